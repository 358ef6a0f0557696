package ladder

import (
	"encoding/csv"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/internal/typeset"
	"github.com/railmilp/railmilp/report"
)

// Table returns the rungs as lines for a terminal. The families that add no row share one.
func Table(rungs []Rung) []string {
	rungs, notes := fold(rungs)
	width := len("rung")
	for _, r := range rungs {
		width = max(width, len(r.Name))
	}
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', tabwriter.AlignRight)
	rows := []string{fmt.Sprintf("%-*s\trows\tcolumns\tbinaries\tlargest M\tLP bound\tgap closed\troot bound\tnodes\tseconds\tobjective\t  status", width, "rung")}
	for _, r := range rungs {
		rows = append(rows, fmt.Sprintf("%-*s\t%d\t%d\t%d\t%.0f\t%s\t%s\t%s\t%d\t%.2f\t%s\t  %s", width, r.Name, r.Rows, r.Columns, r.Binaries, r.LargestM,
			figure("%.1f", r.LPBound, 1), figure("%.0f %%", r.GapClosed, 100), figure("%.1f", r.RootBound, 1), r.Nodes, r.Seconds, figure("%.10g", r.Objective, 1), r.Status))
	}
	_, _ = io.WriteString(table, strings.Join(rows, "\n")+"\n") // a strings.Builder takes everything
	_ = table.Flush()
	var lines []string
	for line := range strings.Lines(text.String()) {
		lines = append(lines, strings.TrimSpace(line))
	}
	return append(lines, notes...)
}

func figure(format string, value *float64, scale float64) string {
	if value == nil {
		return "-"
	}
	return fmt.Sprintf(format, *value*scale)
}

// fold returns the rungs that are worth a line, and a sentence that names the others.
func fold(all []Rung) (rungs []Rung, notes []string) {
	var idle []string
	for _, r := range all {
		if r.Detail != nil && r.Detail.Idle {
			idle = append(idle, r.Name)
		} else {
			rungs = append(rungs, r)
		}
	}
	if idle != nil {
		notes = []string{"no rows for this problem: " + strings.Join(idle, ", ")}
	}
	return rungs, notes
}

// WriteHTML writes the rungs as one self-contained page to teach from. It draws the LP
// points and the trees of rungs that were measured with [Options.Pictures].
func WriteHTML(w io.Writer, title string, p railmilp.Problem, rungs []Rung) error {
	page := report.Ladder{Title: title, Maximise: maximises(p, rungs), Best: best(p, rungs)}
	rungs, page.Notes = fold(rungs)
	for _, r := range rungs {
		shown := report.Rung{
			Name: r.Name, Change: r.Change, Inequality: r.Inequality, Why: r.Why, Instance: r.Instance, Flags: r.Flags, Status: string(r.Status),
			Rows: r.Rows, Columns: r.Columns, Binaries: r.Binaries, LargestM: r.LargestM, LPBound: r.LPBound, GapClosed: r.GapClosed,
			RootBound: r.RootBound, Objective: r.Objective, Nodes: r.Nodes, Seconds: r.Seconds,
		}
		if d := r.Detail; d != nil {
			shown.Relaxation, shown.Tree, shown.Bare = d.Relaxation, d.Tree, d.Bare
			for _, s := range slices.Concat(d.Notation.Sets, d.Notation.Columns) {
				if symbol := [2]string{s.Math, s.Meaning}; !slices.Contains(page.Symbols, symbol) {
					page.Symbols = append(page.Symbols, symbol)
				}
			}
		}
		page.Rungs = append(page.Rungs, shown)
	}
	return page.WriteHTML(w)
}

// WriteCSV writes a line for every rung, under the keys of its JSON. A figure that was not reached is empty.
func WriteCSV(w io.Writer, rungs []Rung) error {
	cell := func(value *float64) string {
		if value == nil {
			return ""
		}
		return strconv.FormatFloat(*value, 'f', -1, 64)
	}
	lines := [][]string{{"name", "rows", "columns", "binaries", "largest_m", "lp_bound", "gap_closed", "root_bound", "nodes", "seconds", "objective", "status"}}
	for _, r := range rungs {
		lines = append(lines, []string{
			r.Name, strconv.Itoa(r.Rows), strconv.Itoa(r.Columns), strconv.Itoa(r.Binaries), cell(&r.LargestM), cell(r.LPBound), cell(r.GapClosed), cell(r.RootBound),
			strconv.FormatInt(r.Nodes, 10), figure("%.3f", &r.Seconds, 1), cell(r.Objective), string(r.Status),
		})
	}
	return csv.NewWriter(w).WriteAll(lines)
}

// WriteLaTeX writes the table as a document, from which it can be lifted into a paper.
func WriteLaTeX(w io.Writer, title string, rungs []Rung) error {
	rungs, notes := fold(rungs)
	var b strings.Builder
	fmt.Fprintf(&b, "%s\\section*{%s}\n{\\small\\setlength{\\tabcolsep}{3.5pt}\n\\begin{tabular}{lrrrrrrrrrrl}\n\\hline\n", typeset.Preamble, typeset.Text(title))
	b.WriteString(`Rung & Rows & Columns & Binaries & Max $M$ & LP bound & Closed & Root & Nodes & Seconds & Objective & Status \\` + "\n\\hline\n")
	number := func(format string, value *float64, scale float64) string {
		if value == nil {
			return "--"
		}
		return "$" + figure(format, value, scale) + "$"
	}
	for _, r := range rungs {
		fmt.Fprintf(&b, "%s & %d & %d & %d & %.0f & %s & %s & %s & %d & %.2f & %s & %s \\\\\n", typeset.Text(r.Name), r.Rows, r.Columns, r.Binaries, r.LargestM,
			number("%.1f", r.LPBound, 1), number(`%.0f\,\%%`, r.GapClosed, 100), number("%.1f", r.RootBound, 1), r.Nodes, r.Seconds, number("%.10g", r.Objective, 1), r.Status)
	}
	fmt.Fprintf(&b, "\\hline\n\\end{tabular}}\n\n\\medskip %s\n\\end{document}\n", typeset.Text(strings.Join(notes, " ")))
	_, err := io.WriteString(w, b.String())
	return err
}
