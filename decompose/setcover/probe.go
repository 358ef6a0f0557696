package setcover

import (
	"context"
	"slices"

	"github.com/railmilp/railmilp/decompose/smt"
)

// Most cores lie among a few trains that have met before. A probe asks about those
// alone, at a small part of the cost of asking about all.

const (
	// probeEffort is the conflicts that a probe gets.
	probeEffort = 100
	// fewTrains are always worth a probe. More are if they are a third of all at most.
	fewTrains = 8
)

// probing is what the probes remember between iterations.
type probing struct {
	trainOf []int32 // by term, or -1
	termsOf [][]int // by train
	// partners has for each train those of the last cut that named it.
	partners [][]int32
	// probed is the allowance of the last iteration.
	probed allowance
	// met holds the pairs of trains whose clash has had its probe.
	met map[[2]int32]bool
}

func (s *scheme) indexTerms() {
	p := s.program
	s.termsOf, s.partners, s.met = make([][]int, len(p.Trains)), make([][]int32, len(p.Trains)), map[[2]int32]bool{}
	for i, t := range s.terms {
		train := max(p.Events[max(t.From, t.To)].Train, p.Choices[t.When].Train)
		if s.trainOf = append(s.trainOf, train); train >= 0 {
			s.termsOf[train] = append(s.termsOf[train], i)
		}
	}
}

// probeChanges probes around each train whose allowance has changed.
func (a *analysis) probeChanges(ctx context.Context) {
	before := a.probed
	if a.probed = slices.Clone(a.allowed); before == nil {
		return
	}
	for train, terms := range a.termsOf {
		if slices.ContainsFunc(terms, func(term int) bool { return a.allowed[term] != before[term] }) {
			a.probe(ctx, int32(train))
		}
	}
}

// probeClashes probes around the clashes that a search has left undecided.
func (a *analysis) probeClashes(ctx context.Context) {
	var pairs [][2]int32
	for first, second := range a.solver.Clashing() {
		if pair := [2]int32{min(first, second), max(first, second)}; !a.met[pair] {
			a.met[pair], pairs = true, append(pairs, pair)
		}
	}
	for _, pair := range pairs {
		a.probe(ctx, pair[:]...)
	}
}

// probe makes cuts around some trains until it finds no more.
func (a *analysis) probe(ctx context.Context, trains ...int32) {
	for !a.exhausted {
		core, found := a.refuteAround(ctx, a.allowed, a.dropped, trains...)
		if !found {
			return
		}
		a.cut(ctx, core)
	}
}

// refuteAround looks for a core among some trains, their neighbours and their partners.
func (s *scheme) refuteAround(ctx context.Context, allowed allowance, dropped []bool, centre ...int32) (core []smt.Assumption, found bool) {
	var trains []int32
	for _, train := range centre {
		if train >= 0 {
			trains = slices.Concat(trains, []int32{train}, s.partners[train], s.solver.Neighbours(train))
		}
	}
	slices.Sort(trains)
	if trains = slices.Compact(trains); len(trains) > max(fewTrains, len(s.termsOf)/3) || ctx.Err() != nil {
		return nil, false
	}
	var budgets []smt.Assumption
	for _, train := range trains {
		for _, term := range s.termsOf[train] {
			if dropped == nil || !dropped[term] {
				budgets = append(budgets, s.solver.Budget(term, allowed[term]))
			}
		}
	}
	return s.solver.Refute(ctx, trains, budgets, probeEffort)
}

// notePartners makes the trains of a cut each other's partners.
func (s *scheme) notePartners(c cut) {
	var trains []int32
	for _, x := range c {
		if train := s.trainOf[x.Term]; train >= 0 && !slices.Contains(trains, train) {
			trains = append(trains, train)
		}
	}
	for _, train := range trains {
		s.partners[train] = trains
	}
}
