package smt

import (
	"context"
	"slices"

	"github.com/railmilp/railmilp/decompose/internal/explain"
	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/dispatch"
	"github.com/railmilp/railmilp/problem/revision"
)

const (
	// proofEffort is the most conflicts spent on finding a first core.
	proofEffort = 200_000
	// explainEffort is the most conflicts spent on one question about a few trains.
	explainEffort = 5000
)

// Explain says why a program has no schedule, in sentences: which few trains cannot
// all run, the rules of the problem that stand in their way, and by how many seconds
// each falls short. If the problem alone is not to blame, it names only the trains and
// their resources. It returns nil if there is a schedule, or if it finds no proof soon enough.
func Explain(ctx context.Context, p *disjunctive.Program) []string {
	if !explain.Wanted(ctx) {
		return nil
	}
	trains, places, proven := suspects(ctx, p)
	if !proven {
		return nil
	}
	if reasons := explain.Reasons(ctx, p.Problem, trains, decideSoon); reasons != nil {
		return reasons
	}
	if len(trains) == 0 {
		return []string{"A train has no route that it may take, even with the network to itself."}
	}
	var names []string
	for _, train := range trains {
		names = append(names, p.Trains[train])
	}
	line := "  the windows and connections leave no time"
	if places != nil {
		line += " to share " + explain.List(places)
	}
	return []string{explain.Heading(names), line}
}

// decideSoon is an [explain.Decider].
func decideSoon(ctx context.Context, p problem.Problem) (problem.Solution, bool) {
	var program *disjunctive.Program
	switch p := p.(type) {
	case *dispatch.Problem:
		program = disjunctive.FromDispatch(p)
	case *revision.Problem:
		program = disjunctive.FromRevision(p)
	}
	answer, err := New(program).Solve(ctx, nil, explainEffort)
	if err != nil || answer.Status != Feasible {
		return nil, answer.Status == Infeasible
	}
	return program.Solution(answer.Schedule), false
}

// fact is a use, an arc or one end of a window, which can be switched off.
type fact struct {
	// trains may hold -1, for the origin.
	trains [2]int32
	// resource is the name of a use's.
	resource string
}

// suspects proves that a program has no schedule, with every fact as an assumption, and
// returns the trains and resources of those that the proof needs.
func suspects(ctx context.Context, p *disjunctive.Program) (trains []int32, places []string, proven bool) {
	s, assumptions, facts := inquire(p)
	answer := s.decide(ctx, assumptions, effort{conflicts: proofEffort})
	for _, a := range answer.Core {
		if trains = append(trains, facts[a.Tag].trains[:]...); facts[a.Tag].resource != "" {
			places = append(places, facts[a.Tag].resource)
		}
	}
	slices.Sort(trains)
	return slices.DeleteFunc(slices.Compact(trains), func(train int32) bool { return train < 0 }), places, answer.Status == Infeasible
}

// inquire returns a solver for a copy of a program in which every fact is an assumption,
// whose tag indexes the facts.
func inquire(p *disjunctive.Program) (s *Solver, assumptions []Assumption, facts []fact) {
	open := &disjunctive.Program{
		Trains: p.Trains, Resources: p.Resources, Events: widened(p.Events), Uses: slices.Clone(p.Uses), Arcs: slices.Clone(p.Arcs),
		Choices: slices.Clone(p.Choices), Decisions: slices.Clone(p.Decisions),
	}
	var offs []disjunctive.Choice
	guard := func(when *disjunctive.Choice, f fact) {
		off, on := disjunctive.Choice(len(open.Choices)), disjunctive.Choice(len(open.Choices)+1)
		open.Choices = append(open.Choices, disjunctive.ChoiceInfo{}, disjunctive.ChoiceInfo{})
		open.Decisions = append(open.Decisions, disjunctive.Decision{When: *when, Choices: []disjunctive.Choice{off, on}})
		*when, offs, facts = on, append(offs, off), append(facts, f)
	}
	for i, u := range open.Uses {
		guard(&open.Uses[i].When, fact{[2]int32{u.Train, -1}, p.Resources[u.Resource].Name})
	}
	for i, a := range open.Arcs {
		if a.Reason != disjunctive.Running {
			guard(&open.Arcs[i].When[0], fact{trains: [2]int32{p.Events[a.From].Train, p.Events[a.To].Train}})
		}
	}
	s = New(open)
	for i, off := range offs {
		assumptions = append(assumptions, s.Pick(off, false).Tagged(i))
	}
	for e := disjunctive.Origin + 1; int(e) < len(p.Events); e++ {
		info := &p.Events[e]
		assumptions = append(assumptions,
			s.Precedence(disjunctive.Origin, e, info.Earliest, false).Tagged(len(facts)), s.Precedence(e, disjunctive.Origin, -info.Latest, false).Tagged(len(facts)))
		facts = append(facts, fact{trains: [2]int32{info.Train, -1}})
	}
	return s, assumptions, facts
}

// widened returns events whose windows are wide enough not to matter.
func widened(events []disjunctive.EventInfo) []disjunctive.EventInfo {
	var first, last int64
	for _, e := range events {
		first, last = min(first, e.Earliest, e.Latest), max(last, e.Earliest, e.Latest)
	}
	events = slices.Clone(events)
	for i, span := 1, last-first+1; i < len(events); i++ {
		events[i].Earliest, events[i].Latest = first-span, last+span
	}
	return events
}
