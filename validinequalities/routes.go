package validinequalities

import (
	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/formulate/eventbased"
	"github.com/railmilp/railmilp/milp"
)

func routes() Family {
	return Family{
		Name: "routes", Summary: "earliest times that depend on the route", Default: true,
		Inequality: "t[j] ≥ earliest[j] + Σ[s] (earliest[j | s] − earliest[j]) x[s],  t[j] − t[i] ≥ Σ[s] d[s] x[s]  over alternative steps s",
		Why: "At most one of the alternatives is taken, and it sets its own earliest time further on. Between two events that are on " +
			"every route, the train spends at least the durations of the steps that it takes. Neither row needs an M.",
		Universal: true, Implied: always, Label: func(m *eventbased.Model) milp.Label { return m.EventLabel },
		Rows: routeTimes,
	}
}

func routeTimes(s *Sink) {
	earliest, priced := s.earliest(), s.targets()
	for train := range s.Program.Trains {
		from := s.Routes.First[train]
		for e := from + 1; e < s.Routes.First[train+1]; e++ {
			if s.Present(e) != eventbased.True {
				continue
			}
			if e > from+1 {
				timeBetween(s, from, e)
				earliestByBranch(s, earliest, from, e, newTarget(s.Model, e))
			}
			for _, t := range priced[train] {
				if t.event > e || t.event == e && e == from+1 {
					earliestByBranch(s, earliest, from, e, t)
				}
			}
			from = e
		}
	}
}

// timeBetween adds up the steps between two events that are always present.
//
//	t[j] − t[i] ≥ Σ d x
func timeBetween(s *Sink, from, to disjunctive.Event) {
	sum := s.Sum().Time(1, to).Time(-1, from)
	for e := from; e < to; e++ {
		for _, i := range s.Routes.Out[e] {
			sum.Lit(-float64(s.Routes.Steps[i].Gap), s.Choice(s.Routes.Steps[i].When))
		}
	}
	s.AtLeast(milp.Key{int32(to)}, sum, 0)
}

// earliestByBranch bounds a target's time by which of the steps that pass a point
// of the route is taken, for each point after a branching between two events.
func earliestByBranch(s *Sink, earliest []int64, from, to disjunctive.Event, t *target) {
	var passing []disjunctive.Step
	for e := from; e < to; e++ {
		kept := passing[:0]
		for _, step := range passing {
			if step.To > e {
				kept = append(kept, step)
			}
		}
		passing = kept
		for _, i := range s.Routes.Out[e] {
			passing = append(passing, s.Routes.Steps[i])
		}
		if len(s.Routes.Out[e]) < 2 {
			continue
		}
		base := earliest[t.event]
		sum := s.Sum().Time(1, t.event)
		for _, step := range passing {
			if arrival := t.after(step.To, max(earliest[step.From], step.Earliest)+step.Gap); arrival > base && arrival < never/2 {
				sum.Lit(float64(base-arrival), s.Choice(step.When))
			}
		}
		if sum.Len() > 1 {
			s.AtLeast(milp.Key{int32(t.event)}, sum, float64(base))
		}
	}
}
