package results

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/railmilp/railmilp/cmd/internal/campaign"
	"github.com/railmilp/railmilp/internal/suggest"
)

// paperMeasure is a column of each entry in the table of problems by entries.
type paperMeasure struct {
	key, title string
	of         func(run) float64
	show       func(float64) string
	// moreIsBetter is given whether the problem maximises.
	moreIsBetter func(maximise bool) bool
	// counts says whether a run can make its entry the best.
	counts func(run) bool
}

func paperMeasures() []paperMeasure {
	less := func(bool) bool { return false }
	checked := func(r run) bool { return r.Checked }
	bound := func(r run) float64 { return valueOf(r.Bound) }
	return []paperMeasure{
		{"objective", "Objective", run.objective, exact, func(maximise bool) bool { return maximise }, checked},
		{"bound", "Bound", bound, exact, func(maximise bool) bool { return !maximise }, func(r run) bool { return r.Bound != nil }},
		{"gap", "Gap (%)", percent(run.gap), twoPlaces, less, checked},
		{"proven-gap", "Proven gap (%)", percent(run.provenGap), twoPlaces, less, func(r run) bool { return r.Checked && r.Bound != nil }},
		{"time", "Time (s)", run.time, threeDigits, less, run.finished},
		{"integral", "Primal integral (s)", run.primalIntegral, threeDigits, less, checked},
	}
}

// SetTable chooses the measures of the table of problems by entries. The default is objective and time.
func (r *Report) SetTable(keys []string) error {
	all := paperMeasures()
	known := make([]string, len(all))
	for i, m := range all {
		known[i] = m.key
	}
	var chosen []paperMeasure
	for _, key := range keys {
		i := slices.Index(known, key)
		if i < 0 {
			return fmt.Errorf("the measure %q is unknown%s", key, suggest.Among(key, known))
		}
		chosen = append(chosen, all[i])
	}
	r.paper = chosen
	return nil
}

// paperCell is a measure of one entry on one problem.
type paperCell struct {
	// A run without a value is infinitely bad. All is NaN if the entry did not run.
	spread
	text string
	// missed is the share of the runs that do not count.
	missed float64
	best   bool
}

// none stands for the value of a run that has none.
const none = "–"

func (m *paperMeasure) cell(runs []run) paperCell {
	if len(runs) == 0 || runs[0].Task != campaign.Solve && m.key != "time" {
		return paperCell{spread: spreadOf(nil), missed: 1}
	}
	worst := math.Inf(1)
	if m.moreIsBetter(runs[0].subject.goal.Maximise) {
		worst = -worst
	}
	values := slices.Concat(measured(runs, m.of), slices.Repeat([]float64{worst}, len(runs)))[:len(runs)]
	c := paperCell{spread: spreadOf(values), missed: 1 - float64(len(filter(runs, m.counts)))/float64(len(runs))}
	c.text = c.spread.text(func(x float64) string {
		if math.IsInf(x, 0) {
			return none
		}
		return m.show(x)
	})
	all := func(status campaign.Status) bool {
		return !slices.ContainsFunc(runs, func(r run) bool { return r.Status != status })
	}
	switch {
	case m.key != "objective":
	case all(campaign.Infeasible):
		c.text = "infeasible"
	case all(campaign.Optimal) && c.missed == 0:
		c.text += "*"
	case slices.ContainsFunc(runs, func(r run) bool { return r.Objective != nil && !r.Checked }):
		c.text += "?"
	}
	// With many seeds, the interval would hide a few that failed.
	if lacking := len(runs) - len(measured(runs, m.of)); lacking > 0 && lacking < len(runs) {
		c.text += fmt.Sprintf(" (%d of %d)", len(runs)-lacking, len(runs))
	}
	return c
}

// markBest marks the cells with the fewest runs that do not count, and among those
// the best median, as far as it is shown.
func (m *paperMeasure) markBest(cells []*paperCell, maximise bool) {
	sign := 1.0
	if m.moreIsBetter(maximise) {
		sign = -1
	}
	best := slices.MinFunc(cells, func(a, b *paperCell) int {
		return cmp.Or(cmp.Compare(a.missed, b.missed), cmp.Compare(sign*a.median, sign*b.median))
	})
	for _, c := range cells {
		c.best = c.missed < 1 && c.missed == best.missed && !math.IsInf(c.median, 0) && m.show(c.median) == m.show(best.median)
	}
}

// paperTable has a row for each problem, and a column for each entry and measure.
type paperTable struct {
	subjects []*subject
	columns  []paperColumn
	// known says that some problem has a best known value, and seeded that some cell has several runs.
	known, seeded bool
}

type paperColumn struct {
	entry   string
	measure *paperMeasure
	cells   []paperCell
}

func (r *Report) paperTable() paperTable {
	var t paperTable
	for _, runs := range byProblem(r.runs) {
		t.subjects, t.known = append(t.subjects, runs[0].subject), t.known || runs[0].subject.BestKnown != nil
	}
	for _, entry := range r.entries {
		for k := range r.paper {
			column := paperColumn{entry: entry, measure: &r.paper[k]}
			for _, s := range t.subjects {
				runs := ofEntry(s.runs, entry)
				column.cells, t.seeded = append(column.cells, column.measure.cell(runs)), t.seeded || len(runs) > 1
			}
			if slices.ContainsFunc(column.cells, func(c paperCell) bool { return c.text != "" }) {
				t.columns = append(t.columns, column)
			}
		}
	}
	for k := range r.paper {
		for i, s := range t.subjects {
			contests := map[campaign.Task][]*paperCell{}
			for _, column := range t.columns {
				if runs := ofEntry(s.runs, column.entry); column.measure == &r.paper[k] && runs != nil {
					contests[runs[0].Task] = append(contests[runs[0].Task], &column.cells[i])
				}
			}
			for _, cells := range contests {
				r.paper[k].markBest(cells, s.goal.Maximise)
			}
		}
	}
	return t
}

func (t paperTable) caption() string {
	text := "The best of each row is in bold. * is proven optimal, ? is a claim without a solution, and a dash is no result. " +
		"A run without an answer counts at its time limit, and only a proof can make a time the best."
	if t.seeded {
		text += " Values are medians over the seeds, of which one without a result counts as the worst; an entry with fewer of those ranks first. " + intervalCaption
	}
	return text
}

// flat returns the table with one line of headings, and a last row that counts each column's best cells.
func (t paperTable) flat() table {
	flat := table{Title: "Problems by entries", Caption: t.caption(), Labels: 1, Header: []string{"Problem"}, Bold: map[[2]int]bool{}}
	for _, s := range t.subjects {
		flat.Rows = append(flat.Rows, []string{s.Name})
	}
	flat.Rows = append(flat.Rows, []string{"Times best"})
	add := func(title string, cell func(i int) (text string, best bool), counted bool) {
		count := 0.0
		for i := range t.subjects {
			text, best := cell(i)
			if flat.Rows[i] = append(flat.Rows[i], text); best {
				flat.Bold[[2]int{i, len(flat.Header)}], count = true, count+1
			}
		}
		last := &flat.Rows[len(t.subjects)]
		flat.Header, *last = append(flat.Header, title), append(*last, map[bool]string{true: whole(count)}[counted])
	}
	if t.known {
		add("Best known", func(i int) (string, bool) {
			if known := t.subjects[i].BestKnown; known != nil {
				return exact(*known), false
			}
			return "", false
		}, false)
	}
	for _, c := range t.columns {
		add(c.entry+": "+c.measure.title, func(i int) (string, bool) { return c.cells[i].text, c.cells[i].best }, true)
	}
	return flat
}
