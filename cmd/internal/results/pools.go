package results

import (
	"cmp"
	"math"
	"slices"
	"strconv"
)

// addPools adds the runs of each pool under its name, and drops those of hidden members.
func (r *Report) addPools(subjects []*subject) {
	var hidden []string
	for _, pool := range r.plan.Report.Pools {
		if r.entries = append(r.entries, pool.Name); pool.Hide {
			hidden = append(hidden, pool.Entries...)
		}
		for _, s := range subjects {
			members := filter(s.runs, func(one run) bool { return slices.Contains(pool.Entries, one.Entry) })
			if pool.Best {
				_, seeds := partition(members, func(one run) string { return strconv.Itoa(one.Seed) })
				members = nil
				for _, runs := range seeds {
					members = append(members, slices.MinFunc(runs, byMerit))
				}
			}
			for _, one := range members {
				one.Entry = pool.Name
				s.runs, r.runs = append(s.runs, one), append(r.runs, one)
			}
		}
	}
	r.entries = slices.DeleteFunc(r.entries, func(entry string) bool { return slices.Contains(hidden, entry) })
	r.runs = filter(r.runs, func(one run) bool { return !slices.Contains(hidden, one.Entry) })
}

// byMerit puts first the runs that finish their task, then those with better objectives, and then the faster.
func byMerit(a, b run) int {
	merit := func(r run) float64 {
		switch {
		case r.finished():
			return math.Inf(-1)
		case !r.Checked:
			return math.Inf(1)
		}
		return r.gap()
	}
	return cmp.Or(cmp.Compare(merit(a), merit(b)), cmp.Compare(a.time(), b.time()))
}
