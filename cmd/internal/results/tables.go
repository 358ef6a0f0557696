package results

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// table is ready to be written in any format. Its first Labels columns hold
// names, and the others numbers.
type table struct {
	Title, Caption string
	Labels         int
	Header         []string
	Rows           [][]string
	// Bold has the row and the column of each cell that stands out.
	Bold map[[2]int]bool
}

// IsBold reports whether a cell stands out.
func (t table) IsBold(row, column int) bool { return t.Bold[[2]int{row, column}] }

// line is the runs of one row of a table, and the names that it starts with.
type line struct {
	labels []string
	runs   []run
}

// newTable leaves out the rows and columns that have no value.
func newTable(title, caption string, labels []string, lines []line, columns ...[]column) table {
	rows := make([][]string, len(lines))
	t := table{Title: title, Caption: caption, Labels: len(labels), Header: labels}
	for _, c := range slices.Concat(columns...) {
		cells := make([]string, len(lines))
		for i, l := range lines {
			cells[i] = c.cell(l.runs)
		}
		if strings.Join(cells, "") == "" {
			continue
		}
		t.Header = append(t.Header, c.title)
		for i := range rows {
			rows[i] = append(rows[i], cells[i])
		}
	}
	for i, l := range lines {
		if strings.Join(rows[i], "") != "" {
			t.Rows = append(t.Rows, slices.Concat(l.labels, rows[i]))
		}
	}
	return t
}

// entryLines returns a line for each entry that has any of the runs.
func (r *Report) entryLines(runs []run, labels ...string) []line {
	var lines []line
	for _, entry := range r.entries {
		if own := ofEntry(runs, entry); own != nil {
			lines = append(lines, line{append(slices.Clip(labels), entry), own})
		}
	}
	return lines
}

// groupLines returns a line for each value of a group and each entry.
func (r *Report) groupLines(key func(run) string) (lines []line, values int) {
	keys, groups := partition(r.runs, key)
	for i, runs := range groups {
		if keys[i] != "" {
			lines = append(lines, r.entryLines(runs, keys[i])...)
			values++
		}
	}
	return lines, values
}

// groupKey returns the function that names a run's value of a group, or "".
func groupKey(group string) func(run) string {
	return func(r run) string {
		key, isStat := strings.CutPrefix(group, "stats.")
		switch {
		case group == "family":
			return r.subject.Family
		case group == "set":
			return r.subject.Set
		case !isStat:
			return r.subject.Variables[group]
		case math.IsNaN(r.stat(key)):
			return ""
		default:
			return figure(r.stat(key))
		}
	}
}

// summaries returns the tables that sum runs up.
func (r *Report) summaries() []table {
	c, settings, entries := r.columns, r.plan.Report, r.entryLines(r.runs)
	solving := slices.DeleteFunc(slices.Clone(entries), func(l line) bool { return math.IsNaN(c.solved.value(l.runs)) })
	tables := []table{
		newTable("Summary", fmt.Sprintf("Solved runs proved optimality or infeasibility. Time is the geometric mean shifted by %g s; "+
			"a run without an answer counts at its limit. Memory is the highest peak.", settings.Shift),
			[]string{"Entry"}, entries, []column{c.runs, c.solved, c.solutions, c.unchecked, c.failed, c.time, c.slowest, c.memory}),
		newTable("Quality", "Gaps are means, from the best known value or else the best of any run. A run without a solution counts as 100 %, "+
			"or as its problem's worst run if that is worse; in brackets is how many runs have a gap of their own. "+
			"Matched runs reached that value. The proven gap is to a run's own bound.",
			[]string{"Entry"}, solving, []column{c.gap, c.worstGap, c.matched, c.provenGap, c.integral}, c.gapsAt),
	}
	for _, baseline := range settings.Baselines {
		others := slices.DeleteFunc(slices.Clone(entries), func(l line) bool { return l.labels[0] == baseline })
		tables = append(tables, newTable("Against "+baseline, "On the problems that both ran: the ratio of mean times, and how the objectives compare.",
			[]string{"Entry"}, others, duelColumns(baseline, settings)))
	}
	tables = append(tables, r.seedTable(), r.testTable(), newTable("Statistics", "Means over the runs.", []string{"Entry"}, entries, c.model, c.stats))
	for _, group := range settings.Groups {
		if lines, values := r.groupLines(groupKey(group)); values > 1 || group != "family" {
			tables = append(tables, newTable("By "+group, "", []string{group, "Entry"}, lines,
				[]column{c.runs, c.solved, c.failed, c.time}, c.speedUps[:min(1, len(c.speedUps))], []column{c.gap, c.matched, c.provenGap}, c.gapsAt))
		}
	}
	return slices.DeleteFunc(tables, func(t table) bool { return t.Rows == nil })
}

// problemTable has a row for each problem and entry.
func (r *Report) problemTable() table {
	c := r.columns
	lines, _ := r.groupLines(func(r run) string { return r.Problem })
	known := column{title: "Best known", show: exact, value: func(runs []run) float64 { return valueOf(runs[0].subject.BestKnown) }}
	return newTable("Each problem", "Objectives and bounds are medians over the seeds, and the rest are means.", []string{"Problem", "Entry"}, lines,
		[]column{c.runs, c.solved, c.failed, known, c.objective, c.bound, c.gap, c.provenGap, c.time, c.memory}, c.model, c.stats)
}
