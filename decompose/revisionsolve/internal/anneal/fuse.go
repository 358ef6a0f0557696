package anneal

import (
	"slices"

	"github.com/railmilp/railmilp/decompose/revisionsolve/internal/route"
	"github.com/railmilp/railmilp/internal/algo/tension"
	"github.com/railmilp/railmilp/internal/index/visits"
)

// Fuse returns the cheapest timetable in which each user runs as in one of two that keep
// all the rules, and two linked trains as in the same.
//
// A user takes its second path only if all whose first paths are in the way do so too.
// That is a minimum cut, found here as the cheapest times of 0 for first and 1 for second.
func Fuse(x *visits.Index, first, second *visits.Timetable) *visits.Timetable {
	paths, others, line := route.Paths(x, first), route.Paths(x, second), route.NewLine(x)
	network, extra := tension.New(make([]int64, len(paths)+1)), make([]float64, len(paths))
	for u, p := range paths {
		if extra[u] = others[u].Cost - p.Cost; !p.Equal(others[u]) {
			line.Add(p)
		}
	}
	for i := range x.Links {
		link := &x.Links[i]
		from, to := x.Visits[link.From].User, x.Visits[link.To].User
		network.Require(from+1, to+1, 0)
		network.Require(to+1, from+1, 0)
		if !x.Holds(first, link) {
			extra[to] -= link.BreakCost
		}
		if !x.Holds(second, link) {
			extra[to] += link.BreakCost
		}
	}
	for u, p := range others {
		node := int32(u + 1)
		network.Require(tension.Origin, node, 0)
		network.Require(node, tension.Origin, -1)
		if extra[u] < 0 {
			network.Prefer(tension.Origin, node, 1, -extra[u])
		} else {
			network.Prefer(node, tension.Origin, 0, extra[u])
		}
		var blockers []int32
		line.Clashing(p, func(v int32) { blockers = append(blockers, x.Visits[v].User+1) })
		slices.Sort(blockers)
		for _, blocker := range slices.Compact(blockers) {
			network.Require(node, blocker, 0)
		}
	}
	network.Optimise()
	for u, side := range network.Times()[1:] {
		if side == 1 {
			paths[u] = others[u]
		}
	}
	return route.Timetable(x, paths)
}
