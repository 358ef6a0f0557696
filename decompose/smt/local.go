package smt

import (
	"context"
	"iter"
	"slices"

	"github.com/railmilp/railmilp/formulate/disjunctive"
)

// scope is what a search decides: the routes of some trains, and the orders of their uses.
type scope struct {
	decisions, choices, uses []int32
}

func (s *scope) add(other *scope) {
	s.decisions, s.choices, s.uses = append(s.decisions, other.decisions...), append(s.choices, other.choices...), append(s.uses, other.uses...)
}

// indexTrains gives each train its scope, and as neighbours the trains that it has a connection with.
func (s *Solver) indexTrains() {
	p := s.program
	s.scopes, s.neighbours = make([]scope, len(p.Trains)), make([][]int32, len(p.Trains))
	for i, d := range p.Decisions {
		s.whole.decisions = append(s.whole.decisions, int32(i))
		if len(d.Choices) > 0 && p.Choices[d.Choices[0]].Train >= 0 {
			own := &s.scopes[p.Choices[d.Choices[0]].Train]
			own.decisions = append(own.decisions, int32(i))
		}
	}
	for c, info := range p.Choices {
		if s.whole.choices = append(s.whole.choices, int32(c)); info.Train >= 0 {
			s.scopes[info.Train].choices = append(s.scopes[info.Train].choices, int32(c))
		}
	}
	for u, use := range p.Uses {
		s.scopes[use.Train].uses = append(s.scopes[use.Train].uses, int32(u))
	}
	for _, a := range p.Arcs {
		if a.Reason == disjunctive.Connection {
			s.meet(p.Events[a.From].Train, p.Events[a.To].Train)
		}
	}
}

func (s *Solver) meet(a, b int32) {
	if a != b && min(a, b) >= 0 && !slices.Contains(s.neighbours[a], b) {
		s.neighbours[a], s.neighbours[b] = append(s.neighbours[a], b), append(s.neighbours[b], a)
	}
}

// Neighbours returns the trains that one has a connection with, or has had to be
// kept apart from. The caller must not change the list.
func (s *Solver) Neighbours(train int32) []int32 { return s.neighbours[train] }

// Clashing yields the trains of each clash that the last search saw and did not get to, the earliest first.
func (s *Solver) Clashing() iter.Seq2[int32, int32] {
	return func(yield func(int32, int32) bool) {
		for _, c := range slices.Backward(s.clashes) {
			if !yield(s.program.Uses[c.uses[0]].Train, s.program.Uses[c.uses[1]].Train) {
				return
			}
		}
	}
}

// Refute looks for a core that needs only the given trains to be kept apart, for
// at most so many conflicts. Its work grows with those trains and the assumptions,
// and not with the program.
func (s *Solver) Refute(ctx context.Context, trains []int32, assumptions []Assumption, conflicts int64) (core []Assumption, found bool) {
	answer := s.decide(ctx, assumptions, s.effortAmong(trains, conflicts))
	return answer.Core, answer.Status == Infeasible
}

// effortAmong returns the effort of a search that decides for some trains alone.
func (s *Solver) effortAmong(trains []int32, conflicts int64) effort {
	limit := effort{conflicts: conflicts, among: &scope{}}
	for _, train := range trains {
		limit.among.add(&s.scopes[train])
	}
	return limit
}
