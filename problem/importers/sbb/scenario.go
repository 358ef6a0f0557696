package sbb

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/railmilp/railmilp/problem/dispatch"
)

// Scenario is a problem of the challenge.
type Scenario struct {
	// Problem is its valid dispatch form.
	Problem *dispatch.Problem
	// Scale is the cost in Problem of one of the challenge's penalty points.
	Scale int64
	// Assumed lists where Problem is not exactly the scenario.
	Assumed []string

	file    problemFile
	trains  [][]step
	byID    map[string]int
	release map[string]duration
}

// Parse reads a problem in the challenge's format.
func Parse(data []byte) (*Scenario, error) {
	s := &Scenario{byID: map[string]int{}, release: map[string]duration{}}
	if err := decode(data, &s.file); err != nil {
		return nil, err
	}
	if len(s.file.Intentions) == 0 {
		return nil, errors.New("there are no service_intentions, so this is no problem of the SBB challenge")
	}
	for _, r := range s.file.Resources {
		if s.release[r.ID.String()] = r.Release; r.Following {
			s.assume("resources that allow following are taken to hold one train at a time")
		}
	}
	for i := range s.file.Intentions {
		if err := s.addTrain(&s.file.Intentions[i]); err != nil {
			return nil, fmt.Errorf("service intention %s: %w", s.file.Intentions[i].ID, err)
		}
	}
	s.chooseScale()
	var err error
	if s.Problem, err = s.lower(second); err != nil {
		return nil, err
	}
	if err := s.Problem.Validate(); err != nil {
		return nil, err
	}
	return s, nil
}

func (s *Scenario) assume(text string) {
	if !slices.Contains(s.Assumed, text) {
		s.Assumed = append(s.Assumed, text)
	}
}

func (s *Scenario) addTrain(train *intention) error {
	if _, again := s.byID[train.ID.String()]; again || train.ID == "" {
		return errors.New("it needs an id of its own")
	}
	s.byID[train.ID.String()] = len(s.trains)
	r := slices.IndexFunc(s.file.Routes, func(r route) bool { return r.ID.String() == train.Route.String() })
	if r < 0 {
		return fmt.Errorf("there is no route %s", train.Route)
	}
	arcs, err := s.file.Routes[r].arcs()
	if err != nil {
		return fmt.Errorf("route %s: %w", train.Route, err)
	}
	for _, a := range arcs {
		for _, use := range a.Occupations {
			if _, known := s.release[use.Resource.String()]; !known {
				return fmt.Errorf("route section %s: there is no resource %s", a.name, use.Resource)
			}
		}
	}
	slices.SortStableFunc(train.Requirements, func(a, b requirement) int { return cmp.Compare(a.Sequence, b.Sequence) })
	graph, err := steps(arcs, train.Requirements)
	s.trains = append(s.trains, graph)
	return err
}

// chooseScale takes the least of 60, 600, 6,000 and 60,000 that makes every cost whole.
func (s *Scenario) chooseScale() {
	const maxScale = 60_000
	s.Scale = 60
	fit := func(points float64) {
		fractional := func() bool { cost := points * float64(s.Scale); return math.Abs(cost-math.Round(cost)) > 1e-6 }
		for fractional() && s.Scale < maxScale {
			s.Scale *= 10
		}
		if fractional() {
			s.assume("delay weights and penalties are rounded to whole costs")
		}
	}
	for _, train := range s.trains {
		for _, step := range train {
			if step.arc != nil {
				fit(step.arc.Penalty)
			}
			if step.enters != nil {
				fit(step.enters.EntryWeight / 60)
				fit(step.enters.ExitWeight / 60)
			}
		}
	}
}

// lowering makes a dispatch problem whose unit of time is a tick.
type lowering struct {
	*Scenario
	p    *dispatch.Problem
	tick int64
}

func (s *Scenario) lower(tick int64) (*dispatch.Problem, error) {
	l := lowering{s, &dispatch.Problem{Objective: []dispatch.Cost{}}, tick}
	l.p.Note = fmt.Sprintf("SBB challenge problem %s. A cost of %d is one penalty point.", s.file.Label, s.Scale)
	for i, graph := range s.trains {
		train := make(dispatch.Train, len(graph))
		for k, step := range graph {
			train[k] = l.operation(step)
			l.addCosts(i, k, step)
		}
		train[0].Name, train[len(train)-1].Name = "entry", "exit"
		train[0].StartLB = math.MaxInt64
		for _, first := range train[0].Successors {
			train[0].StartLB = min(train[0].StartLB, train[first].StartLB)
		}
		l.p.Trains, l.p.TrainNames = append(l.p.Trains, train), append(l.p.TrainNames, s.file.Intentions[i].ID.String())
		if err := l.addConnections(i); err != nil {
			return nil, fmt.Errorf("service intention %s: %w", s.file.Intentions[i].ID, err)
		}
	}
	return l.p, nil
}

// ticks rounds a least time up, so that a timetable in ticks keeps the rule.
func (l lowering) ticks(least int64) int64 {
	if least%l.tick != 0 {
		l.assume("earliest times and durations are rounded up to whole seconds")
	}
	return (least + l.tick - 1) / l.tick
}

func (l lowering) operation(s step) dispatch.Operation {
	op := dispatch.Operation{Successors: append([]int{}, s.next...)}
	if s.leaves != nil {
		op.StartLB = l.ticks(int64(s.leaves.ExitEarliest))
	}
	if s.arc == nil {
		return op
	}
	op.Name, op.MinDuration = s.arc.name, l.ticks(int64(s.arc.MinRun))
	if s.enters != nil {
		op.Name += " " + s.enters.Marker
		op.StartLB = max(op.StartLB, l.ticks(int64(s.enters.EntryEarliest)))
		op.MinDuration = l.ticks(int64(s.arc.MinRun + s.enters.MinStop))
	}
	for _, use := range s.arc.Occupations {
		name := use.Resource.String()
		op.Resources = append(op.Resources, dispatch.Use{Resource: name, ReleaseTime: l.ticks(int64(l.release[name]))})
	}
	return op
}

func (l lowering) addCosts(train, operation int, s step) {
	add := func(c dispatch.Cost) {
		if c.Type, c.Train, c.Operation = dispatch.OpDelay, train, operation; c.Coeff != 0 || c.Increment != 0 {
			l.p.Objective = append(l.p.Objective, c)
		}
	}
	scaled := func(points float64) int64 { return int64(math.Round(min(points*float64(l.Scale), 1e15))) }
	if s.leaves != nil && s.leaves.ExitLatest != nil {
		add(dispatch.Cost{Threshold: int64(*s.leaves.ExitLatest) / l.tick, Coeff: scaled(s.leaves.ExitWeight / 60)})
	}
	if s.enters != nil && s.enters.EntryLatest != nil {
		add(dispatch.Cost{Threshold: int64(*s.enters.EntryLatest) / l.tick, Coeff: scaled(s.enters.EntryWeight / 60)})
	}
	if s.arc != nil {
		add(dispatch.Cost{Increment: scaled(s.arc.Penalty)})
	}
}

// addConnections makes each onward train leave its section late enough after
// the feeder has entered its own.
func (l lowering) addConnections(feeder int) error {
	requirements := l.file.Intentions[feeder].Requirements
	for i := range requirements {
		for _, c := range requirements[i].Connections {
			onward, known := l.byID[c.Onto.String()]
			if !known {
				return fmt.Errorf("its connection at %s leads to service intention %s, which does not exist", requirements[i].Marker, c.Onto)
			}
			from := l.end(feeder, func(s step) bool { return s.enters == &requirements[i] })
			to := l.end(onward, func(s step) bool { return s.leaves != nil && s.leaves.Marker == c.Marker })
			if len(to.Operations) == 0 {
				return fmt.Errorf("its connection at %s leads to service intention %s, which has no requirement %q", requirements[i].Marker, c.Onto, c.Marker)
			}
			l.p.Connections = append(l.p.Connections, dispatch.Connection{From: from, To: to, Min: l.ticks(int64(c.Min))})
		}
	}
	return nil
}

func (l lowering) end(train int, belongs func(step) bool) dispatch.End {
	end := dispatch.End{Train: train}
	for k, s := range l.trains[train] {
		if belongs(s) {
			end.Operations = append(end.Operations, k)
		}
	}
	return end
}
