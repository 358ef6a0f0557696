package replan

import (
	"slices"

	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/internal/index/timetable"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/dispatch"
)

// dispatchDerivation is a derived dispatch problem, with the way there and back.
type dispatchDerivation struct {
	dispatchKind
	task    *Task
	derived *dispatch.Problem
	trains  []*derivedTrain
}

func (k dispatchKind) derive(t *Task, c confinement) *derived {
	d := &dispatchDerivation{dispatchKind: k, task: t, derived: &dispatch.Problem{Name: k.Name, TrainNames: k.TrainNames}}
	floors := make([]int64, len(k.Trains))
	for i, train := range k.Trains {
		d.trains = append(d.trains, &derivedTrain{
			task: t, index: i, given: train, terms: make([][]dispatch.Cost, len(train)), connected: make([]bool, len(train)),
		})
	}
	for _, term := range k.Objective {
		terms := d.trains[term.Train].terms
		terms[term.Operation] = append(terms[term.Operation], term)
	}
	for _, link := range k.Connections {
		for _, end := range [...]dispatch.End{link.From, link.To} {
			for _, op := range end.Operations {
				d.trains[end.Train].connected[op] = true
			}
		}
	}
	for i, train := range d.trains {
		train.build(c)
		d.derived.Trains, d.derived.Objective = append(d.derived.Trains, train.ops), append(d.derived.Objective, train.costs...)
		floors[i] = train.floor
	}
	for _, link := range k.Connections {
		link.From.Operations, link.To.Operations = d.copies(link.From), d.copies(link.To)
		if len(link.From.Operations) > 0 && len(link.To.Operations) > 0 {
			d.derived.Connections = append(d.derived.Connections, link)
		}
	}
	return &derived{Problem: d.derived, in: d.in, out: d.out, lower: d.lower, marks: d.marks, floors: floors}
}

// copies returns the derived operations that stand for those of a connection's end.
func (d *dispatchDerivation) copies(end dispatch.End) (ops []int) {
	for op, origin := range d.trains[end.Train].origins {
		if slices.Contains(end.Operations, origin) {
			ops = append(ops, op)
		}
	}
	return ops
}

// lower gives a program whose windows reach the plan's last time. They would end at
// the derived problem's horizon, which a plan with slack may pass.
func (d *dispatchDerivation) lower() *disjunctive.Program {
	p, last := *d.derived, int64(dawn)
	for _, j := range d.task.plan {
		last = max(last, timeOf(j.Legs, len(j.Legs)))
	}
	if last > p.Horizon() {
		p.Trains = append(slices.Clip(p.Trains), dispatch.Train{{StartLB: last}}) // it only moves the horizon
	}
	return disjunctive.FromDispatch(&p)
}

// marks lowers the problem again with a price on each term, even one that has none.
func (d *dispatchDerivation) marks(*disjunctive.Program) []disjunctive.Cost {
	p := *d.derived
	p.Objective = nil
	for i, train := range d.trains {
		for op := train.future; op < len(train.ops); op++ {
			for _, term := range train.terms[train.origins[op]] {
				p.Objective = append(p.Objective, dispatch.Cost{Train: i, Operation: op, Threshold: term.Threshold, Coeff: 1})
			}
		}
	}
	return disjunctive.FromDispatch(&p).Costs
}

// in leaves out the operations that the derived problem lacks.
func (d *dispatchDerivation) in(s problem.Solution) problem.Solution {
	given, _ := s.(*dispatch.Solution)
	journeys, err := timetable.Journeys(d.Problem, s)
	if err != nil {
		return nil
	}
	mapped, steps := &dispatch.Solution{}, make([]int, len(d.trains))
	branches := make([]*branch, len(d.trains))
	for i, train := range d.trains {
		branches[i] = train.branchFor(&journeys[i])
	}
	for _, e := range given.Events {
		for _, op := range d.trains[e.Train].standIns(branches[e.Train], steps[e.Train], e.Operation) {
			mapped.Events = append(mapped.Events, dispatch.Event{Time: e.Time, Train: e.Train, Operation: op})
		}
		steps[e.Train]++
	}
	mapped.ObjectiveValue = priceOf(d.derived, mapped)
	return mapped
}

// out puts the whole past, as the plan lists it, before the rest.
func (d *dispatchDerivation) out(s problem.Solution) problem.Solution {
	found, _ := s.(*dispatch.Solution)
	mapped := &dispatch.Solution{Events: d.history(d.task)}
	for _, e := range found.Events {
		if e.Train < len(d.trains) && e.Operation >= d.trains[e.Train].future {
			if e.Operation = d.trains[e.Train].origins[e.Operation]; e.Operation != hidden {
				mapped.Events = append(mapped.Events, e)
			}
		}
	}
	mapped.ObjectiveValue = priceOf(d.Problem, mapped)
	return mapped
}

func priceOf(p *dispatch.Problem, s *dispatch.Solution) (cost int64) {
	for _, route := range timetable.Routes(p, s) {
		for _, step := range route {
			cost += step.Cost
		}
	}
	return cost
}
