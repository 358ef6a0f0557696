package results

import (
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/railmilp/railmilp/internal/files/sheet"
)

// pairedTest compares two entries by one measure, on the problems that both ran. Less is better.
type pairedTest struct {
	entry, against, measure string
	problems                []string
	ours, theirs            []float64
	signedRanks
	// adjusted is p by Holm's method, among the tests of this measure.
	adjusted float64
}

// rivalries returns each entry with each baseline or, if there is none, with each
// entry before it. Of many entries, that is only the first.
func (r *Report) rivalries() (pairs [][2]string) {
	const few = 6
	baselines := r.plan.Report.Baselines
	if baselines == nil && len(r.entries) > few {
		baselines = r.entries[:1]
	} else if baselines == nil {
		baselines = r.entries
	}
	for k, baseline := range baselines {
		for _, entry := range r.entries {
			if !slices.Contains(baselines[:k+1], entry) {
				pairs = append(pairs, [2]string{entry, baseline})
			}
		}
	}
	return pairs
}

// pairedTests has one number for each problem and entry: the mean over its seeds.
func (r *Report) pairedTests() (tests []pairedTest) {
	shift := r.plan.Report.Shift
	measures := []struct {
		name string
		of   func(run) float64
	}{
		{"time", func(one run) float64 { return math.Log(one.time() + shift) }},
		{"gap", orWorst(run.gap)},
		{"primal integral", run.primalIntegral},
	}
	var duels []duel
	pairs := r.rivalries()
	for _, pair := range pairs {
		duels = append(duels, newDuel(ofEntry(r.runs, pair[0]), pair[1], shift))
	}
	for _, m := range measures {
		first := len(tests)
		var p []float64
		for k, d := range duels {
			t := pairedTest{entry: pairs[k][0], against: pairs[k][1], measure: m.name}
			var differences []float64
			for i := range d.ours {
				if ours, theirs := steadyMean(measured(d.ours[i], m.of)), steadyMean(measured(d.theirs[i], m.of)); !math.IsNaN(ours - theirs) {
					t.problems, t.ours, t.theirs = append(t.problems, d.ours[i][0].Problem), append(t.ours, ours), append(t.theirs, theirs)
					differences = append(differences, ours-theirs)
				}
			}
			if t.signedRanks = wilcoxon(differences); len(differences) > 1 {
				tests, p = append(tests, t), append(p, t.p)
			}
		}
		for k, adjusted := range holm(p) {
			tests[first+k].adjusted = adjusted
		}
	}
	return tests
}

// steadyMean is a mean whose rounding makes no difference between equal sets of
// values, in whatever order, nor between any numbers of one value.
func steadyMean(values []float64) float64 {
	if slices.Sort(values); len(values) > 0 && values[0] == values[len(values)-1] {
		return values[0]
	}
	return mean(values)
}

func pValue(p float64) string { return strconv.FormatFloat(p, 'g', 3, 64) }

func (r *Report) testTable() table {
	t := table{
		Title: "Paired tests", Labels: 3, Header: []string{"Measure", "Entry", "Against", "Better", "Same", "Worse", "Effect size", "p", "p (Holm)"},
		Caption: "Wilcoxon's two-sided signed-rank test over the problems; time is compared by its ratio. A small p says that chance alone would rarely " +
			"give such a lead, and Holm's p allows for the number of tests. The effect size runs from -1 (worse wherever they differ) to 1 (better).",
	}
	for _, test := range r.pairedTests() {
		t.Rows = append(t.Rows, []string{
			test.measure, test.entry, test.against, strconv.Itoa(test.below), strconv.Itoa(test.zero), strconv.Itoa(test.above),
			twoPlaces(test.effect), pValue(test.p), pValue(test.adjusted),
		})
	}
	return t
}

func (t *pairedTest) labels() []sheet.Value {
	return []sheet.Value{sheet.Text(t.measure), sheet.Text(t.entry), sheet.Text(t.against)}
}

func (r *Report) writeTestsCSV(w io.Writer) error {
	var rows [][]sheet.Value
	for _, t := range r.pairedTests() {
		row := t.labels()
		for _, x := range []float64{float64(t.below), float64(t.zero), float64(t.above), t.effect, t.p, t.adjusted} {
			row = append(row, numberCell(x))
		}
		rows = append(rows, row)
	}
	return sheet.WriteCSV(w, []string{"measure", "entry", "against", "better", "same", "worse", "effect_size", "p", "p_holm"}, rows)
}

// writePairsCSV writes the numbers that were tested, so that others can repeat the tests.
func (r *Report) writePairsCSV(w io.Writer) error {
	var rows [][]sheet.Value
	for _, t := range r.pairedTests() {
		for i, problem := range t.problems {
			rows = append(rows, append(t.labels(), sheet.Text(problem), numberCell(t.ours[i]), numberCell(t.theirs[i])))
		}
	}
	return sheet.WriteCSV(w, []string{"measure", "entry", "against", "problem", "entry_value", "against_value"}, rows)
}
