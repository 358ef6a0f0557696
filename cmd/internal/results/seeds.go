package results

import (
	"fmt"
	"math"
	"slices"
	"strconv"
)

// bySeed groups an entry's runs by seed, on the problems that have all its seeds.
func bySeed(runs []run) [][]run {
	seed := func(r run) string { return strconv.Itoa(r.Seed) }
	all, _ := partition(runs, seed)
	complete := slices.DeleteFunc(byProblem(runs), func(own []run) bool { seeds, _ := partition(own, seed); return len(seeds) < len(all) })
	_, groups := partition(slices.Concat(complete...), seed)
	return groups
}

// text writes a median and, unless all is the same, its interval.
func (s spread) text(show func(float64) string) string {
	if show(s.low) == show(s.high) {
		return show(s.median)
	}
	return fmt.Sprintf("%s [%s, %s]", show(s.median), show(s.low), show(s.high))
}

const intervalCaption = "In brackets is the 95 % confidence interval of the median or, with fewer than nine seeds, their range."

// seedTable says how much each entry's measures depend on the seed.
func (r *Report) seedTable() table {
	c := r.columns
	lines := slices.DeleteFunc(r.entryLines(r.runs), func(l line) bool { return len(bySeed(l.runs)) < 2 })
	columns := []column{{title: "Seeds", show: whole, value: func(runs []run) float64 { return float64(len(bySeed(runs))) }}}
	for _, m := range []column{c.solved, c.time, c.gap, c.integral} {
		if m.title == c.gap.title { // a seed with no solution at all must count too
			m.value = func(runs []run) float64 { return 100 * mean(measured(runs, orWorst(run.gap))) }
		}
		if m.title == c.solved.title {
			m.show = figure
		}
		columns = append(columns, column{title: m.title, text: func(runs []run) string {
			var values []float64
			for _, seed := range bySeed(runs) {
				values = append(values, m.value(seed))
			}
			if slices.ContainsFunc(values, math.IsNaN) {
				return ""
			}
			return spreadOf(values).text(m.show)
		}})
	}
	return newTable("Spread over seeds", "Each seed's measure over the problems, and then the median of those. "+intervalCaption, []string{"Entry"}, lines, columns)
}
