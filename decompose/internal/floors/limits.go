package floors

import (
	"math"
	"slices"
)

// limit limits each train's excess to what the cutoff leaves once the floors of all others are paid.
func (s *search) limit() {
	s.bound = s.lp.Solve()
	slack := s.Cutoff - s.base
	if math.IsInf(slack, 1) {
		return
	}
	floorsOf, binding := make([][]int, len(s.limits)), make([]bool, len(s.limits))
	for i, f := range s.floors {
		for _, t := range f.Trains {
			floorsOf[t] = append(floorsOf[t], i)
		}
	}
	for _, use := range s.lp.Solution() {
		for _, t := range s.floors[use.Col].Trains {
			binding[t] = true
		}
	}
	for t := range int32(len(s.limits)) {
		limit := slack - s.bound
		if binding[t] {
			limit = s.most(t, min(s.limits[t], slack), floorsOf[t])
		}
		s.limits[t] = min(s.limits[t], max(0, limit)+tolerance*(1+s.Cutoff/1000))
	}
	s.bound = s.lp.Solve()
}

// narrow fits the windows to the limits that have fallen by much, and reports whether there were any.
func (s *search) narrow() (narrowed bool) {
	s.limit()
	whole := slices.Repeat([]float64{math.Inf(1)}, len(s.limits))
	for _, g := range s.list { // the windows of other trains do not matter yet
		for _, t := range g.trains {
			if s.limits[t] < 0.95*s.applied[t] {
				narrowed, s.applied[t], whole[t] = true, s.limits[t], s.least[t]+s.limits[t]
			}
		}
	}
	if narrowed {
		s.program.LimitCosts(whole)
		s.forget()
	}
	return narrowed
}

// most lowers a limit on a train's excess. While it pays no more than the limit, the
// others in its floors pay the rest, and that leaves it a lower limit.
func (s *search) most(train int32, limit float64, floors []int) float64 {
	const rounds = 4
	for range rounds {
		for _, i := range floors {
			f := &s.floors[i]
			s.lp.SetValue(i, f.Least-limit*f.Weights[slices.Index(f.Trains, train)])
		}
		before := limit
		if limit = min(limit, s.Cutoff-s.base-s.lp.Solve()); limit > 0.99*before {
			break
		}
	}
	for _, i := range floors {
		s.lp.SetValue(i, s.floors[i].Least)
	}
	return limit
}

// forget drops the points that are beyond the limits.
func (s *search) forget() {
	for _, g := range s.list {
		beyond := func(point []float64) bool {
			for i, t := range g.trains {
				if point[i] > s.limits[t] {
					return true
				}
			}
			return false
		}
		g.stale = g.stale || len(g.points) > 0 && beyond(g.points[0])
		g.points = slices.DeleteFunc(g.points, beyond)
	}
}
