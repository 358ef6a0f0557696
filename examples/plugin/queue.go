package main

import (
	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/validinequalities"
)

func queue() validinequalities.Family {
	return validinequalities.Family{
		Name: "queue", Summary: "a train waits for all those ahead of it on a single track",
		Inequality: "t[B] ≥ opens + Σ[A] least[A] z[A, B]",
		Why:        "The trains ahead use the track one after the other, and none before it opens.",
		Kinds:      []problem.Kind{problem.Dispatch}, Universal: true,
		Label: validinequalities.TrainsAt, Rows: queueRows,
	}
}

func queueRows(s *validinequalities.Sink) {
	shortest := s.Routes.Shortest()
	for track, stays := range s.On {
		for _, b := range stays {
			opens, counted := s.Earliest(s.Stays[b].Begin), map[int32]bool{}
			sum := s.Sum().Time(1, s.Stays[b].Begin)
			for _, a := range stays {
				first := s.Stays[a]
				pair, meet := s.Pair(min(a, b), max(a, b))
				if !meet || len(first.Tracks) > 1 || first.End == disjunctive.Never || counted[first.Train] {
					continue
				}
				ahead := pair.Ahead
				if a > b {
					ahead = pair.Behind
				}
				opens, counted[first.Train] = min(opens, s.Earliest(first.Begin)), true
				sum.Lit(-float64(max(0, shortest[first.End]-shortest[first.Begin])), ahead)
			}
			s.AtLeast(milp.Key{b, b, int32(track)}, sum, float64(opens))
		}
	}
}
