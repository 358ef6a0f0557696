package results

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/railmilp/railmilp/cmd/internal/campaign"
)

// column is a measure of the runs of one entry.
type column struct {
	title string
	value func(runs []run) float64
	// show formats a value that is not NaN.
	show func(float64) string
	// has, if not nil, tells the runs that the value covers.
	has func(run) bool
	// text, if not nil, stands in for all the above.
	text func(runs []run) string
}

// cell says how many runs the value covers where that is not all.
func (c column) cell(runs []run) string {
	if c.text != nil {
		return c.text(runs)
	}
	value := c.value(runs)
	if math.IsNaN(value) {
		return ""
	}
	if c.has != nil {
		if covered := len(filter(runs, c.has)); covered < len(runs) {
			return fmt.Sprintf("%s (%d of %d)", c.show(value), covered, len(runs))
		}
	}
	return c.show(value)
}

func whole(x float64) string { return strconv.FormatFloat(x, 'f', 0, 64) }

func twoPlaces(x float64) string { return strconv.FormatFloat(x, 'f', 2, 64) }

// threeDigits keeps three digits, or all those before the point.
func threeDigits(x float64) string {
	places := 2 - math.Floor(math.Log10(math.Abs(x)))
	if x == 0 {
		places = 0
	}
	return strconv.FormatFloat(x, 'f', int(min(6, max(0, places))), 64)
}

// exact keeps a whole number whole, and two places of any other.
func exact(x float64) string {
	if x == math.Round(x) {
		return whole(x)
	}
	return twoPlaces(x)
}

func figure(x float64) string {
	if x == math.Round(x) {
		return whole(x)
	}
	return threeDigits(x)
}

// countOf counts among the runs that solve.
func countOf(title string, keep func(run) bool) column {
	return column{title: title, show: whole, value: func(runs []run) float64 {
		if runs[0].Task != campaign.Solve {
			return math.NaN()
		}
		return float64(len(filter(runs, keep)))
	}}
}

// faultsOf has no value where there is none.
func faultsOf(title string, keep func(run) bool) column {
	return column{title: title, show: whole, value: func(runs []run) float64 {
		if faults := filter(runs, keep); faults != nil {
			return float64(len(faults))
		}
		return math.NaN()
	}}
}

func meanOf(title string, show func(float64) string, measure func(run) float64) column {
	return column{
		title: title, show: show,
		value: func(runs []run) float64 { return mean(measured(runs, measure)) },
		has:   func(r run) bool { return !math.IsNaN(measure(r)) },
	}
}

func mostOf(title string, show func(float64) string, measure func(run) float64) column {
	return column{title: title, show: show, value: func(runs []run) float64 { return most(measured(runs, measure)) }}
}

// gapColumn sums up a gap in percent, with a stand-in for each run that has no
// solution. It has no value if no run has a gap of its own.
func gapColumn(title string, sum func([]float64) float64, gap, orStandIn func(run) float64) column {
	return column{
		title: title, show: twoPlaces,
		value: func(runs []run) float64 {
			if measured(runs, gap) == nil {
				return math.NaN()
			}
			return sum(measured(runs, percent(orStandIn)))
		},
		has: func(r run) bool { return !math.IsNaN(gap(r)) },
	}
}

// medianOf is a measure of the table of problems by entries.
func medianOf(key string) column {
	all := paperMeasures()
	m := all[slices.IndexFunc(all, func(m paperMeasure) bool { return m.key == key })]
	return column{title: m.title, text: func(runs []run) string {
		if measured(runs, m.of) == nil {
			return ""
		}
		return strings.TrimSuffix(m.cell(runs).text, "*")
	}}
}

func percent(measure func(run) float64) func(run) float64 {
	return func(r run) float64 { return 100 * measure(r) }
}

// columns holds the measures of a report.
type columns struct {
	runs, solved, solutions, unchecked, failed, time, slowest, memory column
	objective, bound, gap, worstGap, matched, provenGap, integral     column
	gapsAt, speedUps, stats, model                                    []column
}

func newColumns(settings campaign.ReportSettings) columns {
	c := columns{
		runs:      column{title: "Runs", show: whole, value: func(runs []run) float64 { return float64(len(runs)) }},
		solved:    countOf("Solved", run.proven),
		solutions: countOf("Solutions", func(r run) bool { return r.Objective != nil }),
		unchecked: faultsOf("Unchecked", func(r run) bool { return r.Objective != nil && !r.Checked }),
		failed:    faultsOf("Failed", func(r run) bool { return r.Status.Failed() }),
		time:      column{title: "Time (s)", show: threeDigits, value: func(runs []run) float64 { return meanTime(runs, settings.Shift) }},
		slowest:   mostOf("Longest (s)", threeDigits, func(r run) float64 { return r.Seconds }),
		memory:    mostOf("Memory (MiB)", whole, func(r run) float64 { return float64(r.PeakBytes) / (1 << 20) }),
		objective: medianOf("objective"),
		bound:     medianOf("bound"),
		gap:       gapColumn("Gap (%)", mean, run.gap, orWorst(run.gap)),
		worstGap:  gapColumn("Worst gap (%)", most, run.gap, orWorst(run.gap)),
		matched:   countOf("Matched", func(r run) bool { return r.gap() <= 0 }),
		provenGap: gapColumn("Proven gap (%)", mean, run.provenGap, orWorst(run.provenGap)),
		integral:  meanOf("Primal integral (s)", threeDigits, run.primalIntegral),
	}
	c.worstGap.has = nil
	for _, at := range settings.Times {
		gap := func(r run) float64 { return r.gapAt(at) }
		c.gapsAt = append(c.gapsAt, gapColumn(fmt.Sprintf("Gap at %g s (%%)", at), mean, gap, orWorstIf(gap, func(r run) bool { return at <= r.TimeLimit })))
	}
	for _, baseline := range settings.Baselines {
		c.speedUps = append(c.speedUps, column{title: "Speed-up over " + baseline, show: threeDigits, value: func(runs []run) float64 {
			return newDuel(runs, baseline, settings.Shift).speedUp()
		}})
	}
	for _, key := range settings.Stats {
		c.stats = append(c.stats, meanOf(key, figure, func(r run) float64 { return r.stat(key) }))
	}
	c.model = modelColumns()
	return c
}

// modelColumns returns the measures of an export.
func modelColumns() []column {
	ofExports := func(title string, show func(float64) string, measure func(run) float64) column {
		return meanOf(title, show, func(r run) float64 {
			if value := measure(r); r.Task == campaign.Export && !math.IsInf(value, 0) {
				return value
			}
			return math.NaN()
		})
	}
	return []column{
		ofExports("Rows", whole, func(r run) float64 { return r.stat("rows") }),
		ofExports("Columns", whole, func(r run) float64 { return r.stat("columns") }),
		ofExports("Nonzeros", whole, func(r run) float64 { return r.stat("nonzeros") }),
		ofExports("Bytes", whole, func(r run) float64 { return r.stat("bytes") }),
		ofExports("Rows a second", whole, func(r run) float64 {
			if r.Status.Failed() {
				return 0
			}
			return r.stat("rows") / r.Seconds
		}),
		ofExports("Peak bytes a nonzero", threeDigits, func(r run) float64 { return float64(r.PeakBytes) / r.stat("nonzeros") }),
	}
}

// duelColumns returns the measures of an entry against a baseline.
func duelColumns(baseline string, settings campaign.ReportSettings) []column {
	measure := func(title string, show func(float64) string, of func(duel) float64) column {
		return column{title: title, show: show, value: func(runs []run) float64 {
			if d := newDuel(runs, baseline, settings.Shift); d.ours != nil {
				return of(d)
			}
			return math.NaN()
		}}
	}
	all := []column{
		measure("Problems", whole, func(d duel) float64 { return float64(len(d.ours)) }),
		measure("Speed-up", threeDigits, duel.speedUp),
	}
	for i, title := range []string{"Better", "Same", "Worse"} {
		all = append(all, measure(title, whole, func(d duel) float64 {
			if won, tied, lost := d.score(); won+tied+lost > 0 {
				return float64([]int{won, tied, lost}[i])
			}
			return math.NaN()
		}))
	}
	for _, key := range settings.Predictors {
		all = append(all, measure("Correlation with "+key, twoPlaces, func(d duel) float64 { return d.correlation(key) }))
	}
	return all
}
