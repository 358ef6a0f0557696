package testproblems

import (
	"cmp"
	"slices"

	"github.com/railmilp/railmilp/problem/dispatch"
)

// DispatchOptimum returns an optimal solution of a small problem, or nil if it is
// infeasible. It tries every route of every train and both orders of any two
// operations that share a resource, and shares no code with a formulation.
func DispatchOptimum(p *dispatch.Problem) *dispatch.Solution {
	e := &dispatchEnumerator{problem: p}
	e.routes(0, 0)
	return e.best
}

type dispatchEnumerator struct {
	problem *dispatch.Problem
	events  []dispatch.Event // the chosen routes, train after train
	best    *dispatch.Solution
}

// link makes event to start at least gap after event from, and if listed be
// listed after it.
type link struct {
	from, to int
	gap      int64
	listed   bool
}

func (e *dispatchEnumerator) operation(event int) *dispatch.Operation {
	return &e.problem.Trains[e.events[event].Train][e.events[event].Operation]
}

func (e *dispatchEnumerator) routes(train, operation int) {
	if train == len(e.problem.Trains) {
		e.orders(e.fixedLinks(), e.alternatives())
		return
	}
	e.events = append(e.events, dispatch.Event{Train: train, Operation: operation})
	successors := e.problem.Trains[train][operation].Successors
	for _, next := range successors {
		e.routes(train, next)
	}
	if len(successors) == 0 {
		e.routes(train+1, 0)
	}
	e.events = e.events[:len(e.events)-1]
}

func (e *dispatchEnumerator) fixedLinks() []link {
	var links []link
	in := func(end dispatch.End, i int) bool {
		return e.events[i].Train == end.Train && slices.Contains(end.Operations, e.events[i].Operation)
	}
	for i := range e.events {
		if op := e.operation(i); len(op.Successors) > 0 {
			links = append(links, link{i, i + 1, op.MinDuration, true})
		}
		for j := range e.events {
			for _, c := range e.problem.Connections {
				if in(c.From, i) && in(c.To, j) {
					links = append(links, link{i, j, c.Min, false})
					if c.Max != nil {
						links = append(links, link{j, i, -*c.Max, false})
					}
				}
			}
		}
	}
	return links
}

// alternatives lists, for any two operations that share a resource, the links of
// which one must hold.
func (e *dispatchEnumerator) alternatives() [][]link {
	var all [][]link
	for i := range e.events {
		for j := range i {
			ahead, shared := e.ahead(i, j)
			if behind, _ := e.ahead(j, i); shared && e.events[i].Train != e.events[j].Train {
				all = append(all, append(behind, ahead...))
			}
		}
	}
	return all
}

func (e *dispatchEnumerator) ahead(i, j int) (links []link, shared bool) {
	var release int64
	for _, a := range e.operation(i).Resources {
		for _, b := range e.operation(j).Resources {
			if a.Resource == b.Resource {
				release, shared = max(release, a.ReleaseTime), true
			}
		}
	}
	if len(e.operation(i).Successors) == 0 {
		return nil, shared
	}
	return []link{{i + 1, j, release, true}}, shared
}

// orders prunes by cost, as more links only make events later.
func (e *dispatchEnumerator) orders(links []link, open [][]link) {
	s := e.earliest(links)
	switch {
	case s == nil || e.best != nil && s.ObjectiveValue >= e.best.ObjectiveValue:
	case len(open) == 0:
		e.best = s
	default:
		for _, l := range open[0] {
			e.orders(append(links, l), open[1:])
		}
	}
}

// earliest returns the earliest timetable under the links, or nil if there is none.
func (e *dispatchEnumerator) earliest(links []link) *dispatch.Solution {
	events, depth := slices.Clone(e.events), make([]int, len(e.events))
	for i := range events {
		events[i].Time = e.operation(i).StartLB
	}
	for round, moved := 0, true; moved; round++ {
		moved = false
		if round > len(events) {
			return nil
		}
		for _, l := range links {
			if t := events[l.from].Time + l.gap; t > events[l.to].Time {
				events[l.to].Time, moved = t, true
			}
			if l.listed && depth[l.to] <= depth[l.from] {
				depth[l.to], moved = depth[l.from]+1, true
			}
		}
	}
	s := &dispatch.Solution{}
	order := make([]int, len(events))
	for i, event := range events {
		if ub := e.operation(i).StartUB; ub != nil && event.Time > *ub {
			return nil
		}
		for _, c := range e.problem.Objective {
			if c.Train == event.Train && c.Operation == event.Operation {
				s.ObjectiveValue += c.At(event.Time)
			}
		}
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) int {
		return cmp.Or(cmp.Compare(events[i].Time, events[j].Time), cmp.Compare(depth[i], depth[j]))
	})
	for _, i := range order {
		s.Events = append(s.Events, events[i])
	}
	return s
}
