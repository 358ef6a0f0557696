package disjunctive

import (
	"slices"

	"github.com/railmilp/railmilp/problem/dispatch"
)

// WithArcs returns a copy of a dispatch problem whose timetables also keep some arcs
// between its events, whenever both events are present. An arc becomes a connection,
// or an earliest or latest start. The copy may not be valid.
func WithArcs(p *dispatch.Problem, arcs []Arc) *dispatch.Problem {
	ends := []dispatch.End{{}} // by event
	for train, operations := range p.Trains {
		g := newTrainGraph(operations, Event(len(ends)))
		for _, node := range g.nodes {
			end := dispatch.End{Train: train}
			for _, s := range node.out {
				end.Operations = append(end.Operations, g.steps[s].operation)
			}
			end.Operations = slices.Compact(end.Operations)
			ends = append(ends, end)
		}
	}
	q := *p
	q.Trains, q.Connections = slices.Clone(p.Trains), slices.Clip(p.Connections)
	for _, a := range arcs {
		if min(a.From, a.To) != Origin {
			q.Connections = append(q.Connections, dispatch.Connection{From: ends[a.From], To: ends[a.To], Min: a.Gap})
			continue
		}
		end := ends[max(a.From, a.To)]
		q.Trains[end.Train] = slices.Clone(q.Trains[end.Train])
		for _, i := range end.Operations {
			if op := &q.Trains[end.Train][i]; a.From == Origin {
				op.StartLB = max(op.StartLB, a.Gap)
			} else if op.StartUB == nil || *op.StartUB > -a.Gap {
				op.StartUB = new(-a.Gap)
			}
		}
	}
	return &q
}
