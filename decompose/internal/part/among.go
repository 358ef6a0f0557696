package part

import (
	"math"
	"slices"

	"github.com/railmilp/railmilp/problem/dispatch"
)

// Among returns some trains among all the others, which keep their routes and
// times. It is a neighbourhood: the trains must stay near their present times,
// and only what the others do then is in it. Connections with the others are not.
func Among(p *dispatch.Problem, s *dispatch.Solution, trains []int) *Part {
	part, number := choose(p, trains)
	routes := make([][]dispatch.Event, len(p.Trains))
	for _, e := range s.Events {
		routes[e.Train] = append(routes[e.Train], e)
	}
	w := windowOf(p, routes, trains)
	for i, train := range part.problem.Trains {
		part.problem.Trains[i] = w.confine(train)
	}
	// first is the step of each route at which its obstacle begins.
	first := make([]int, len(p.Trains))
	for t, route := range routes {
		if number[t] >= 0 {
			continue
		}
		if obstacle, begin := w.obstacle(p.Trains[t], route); obstacle != nil {
			number[t], first[t] = len(part.problem.Trains), begin
			part.problem.Trains = append(part.problem.Trains, obstacle)
		}
	}
	steps := make([]int, len(p.Trains))
	for _, e := range s.Events {
		t, step := number[e.Train], steps[e.Train]-first[e.Train]
		steps[e.Train]++
		switch {
		case t < 0:
		case t < len(trains):
			part.start.Events = append(part.start.Events, dispatch.Event{Time: e.Time, Train: t, Operation: e.Operation})
		case step >= 0 && step < len(part.problem.Trains[t]):
			part.start.Events = append(part.start.Events, dispatch.Event{Time: e.Time, Train: t, Operation: step})
		}
	}
	return part
}

// window is where and when the chosen trains may run.
type window struct {
	from, until int64
	// release is the longest release time of the chosen trains on each resource.
	release map[string]int64
}

// windowOf returns the time in which some trains hold resources, and a quarter as
// much again on either side.
func windowOf(p *dispatch.Problem, routes [][]dispatch.Event, trains []int) window {
	w := window{from: math.MaxInt64, until: math.MinInt64, release: map[string]int64{}}
	for _, t := range trains {
		for i, e := range routes[t] {
			if len(p.Trains[t][e.Operation].Resources) > 0 || i == len(routes[t])-1 {
				w.from, w.until = min(w.from, e.Time), max(w.until, e.Time)
			}
		}
		for _, op := range p.Trains[t] {
			for _, use := range op.Resources {
				w.release[use.Resource] = max(w.release[use.Resource], use.ReleaseTime)
			}
		}
	}
	margin := (w.until - w.from) / 4
	w.from, w.until = w.from-margin, w.until+margin
	return w
}

// confine returns a train that holds resources only within the window.
func (w window) confine(train dispatch.Train) dispatch.Train {
	train = slices.Clone(train)
	for i := range train {
		op := &train[i]
		if len(op.Resources) > 0 {
			op.StartLB = max(op.StartLB, w.from)
		}
		if op.StartUB == nil || *op.StartUB > w.until {
			op.StartUB = &w.until
		}
	}
	return train
}

// obstacle returns the stretch of a route that reaches into the window, as a
// train that cannot move, and the step at which it begins. It is nil if none does.
func (w window) obstacle(train dispatch.Train, route []dispatch.Event) (dispatch.Train, int) {
	ops := make(dispatch.Train, len(route))
	first, last := len(route), -1
	for i, e := range route {
		ops[i] = dispatch.Operation{StartLB: e.Time, StartUB: &route[i].Time}
		for _, use := range train[e.Operation].Resources {
			release, wanted := w.release[use.Resource]
			if wanted && e.Time <= w.until+release && (i == len(route)-1 || route[i+1].Time+use.ReleaseTime >= w.from) {
				ops[i].Resources = append(ops[i].Resources, use)
				first, last = min(first, i), i
			}
		}
	}
	if last < 0 {
		return nil, 0
	}
	ops = ops[first:min(last+2, len(ops))]
	for i := range len(ops) - 1 {
		ops[i].Successors = []int{i + 1}
	}
	return ops, first
}
