package pespsolve

import (
	"slices"

	"github.com/railmilp/railmilp/internal/index/activities"
	"github.com/railmilp/railmilp/problem/pesp"
)

// repeats finds the changes that come again within the period, because the lines
// that they join run several evenly spaced trains. A passenger who misses such a
// change takes the next. It returns, for each arc, after what time that comes.
func repeats(n *activities.Network, c *activities.Contracted) []int32 {
	type meeting struct {
		from, to int32
		stop     int
		least    int64
	}
	every, alike := make([]int32, len(c.Arcs)), map[meeting][]int{}
	for i, a := range c.Arcs {
		if every[i] = c.Period; c.Free(a) && n.Problem.Activities[i].Type == pesp.Change {
			m := meeting{a.From, a.To, n.Problem.Events[n.Arcs[i].From].Stop, n.Least(int32(i))}
			alike[m] = append(alike[m], i)
		}
	}
	for _, arcs := range alike {
		var times []int32
		for _, i := range arcs {
			times = append(times, c.Arcs[i].Lower)
		}
		slices.Sort(times)
		times = slices.Compact(times)
		gap := c.Period / int32(len(times))
		even := gap*int32(len(times)) == c.Period && !slices.ContainsFunc(times, func(t int32) bool { return (t-times[0])%gap != 0 })
		for _, i := range arcs {
			if even {
				every[i] = gap
			}
		}
	}
	return every
}
