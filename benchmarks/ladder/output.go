package ladder

import (
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/report"
)

// Table returns the rungs as lines for a terminal.
func Table(rungs []Rung) []string {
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
	return lines
}

func figure(format string, value *float64, scale float64) string {
	if value == nil {
		return "-"
	}
	return fmt.Sprintf(format, *value*scale)
}

// WriteHTML writes the rungs as one self-contained page with charts.
func WriteHTML(w io.Writer, title string, p railmilp.Problem, rungs []Rung) error {
	page := report.Ladder{Title: title, Maximise: p.Goal().Maximise, Best: best(p, rungs)}
	for _, r := range rungs {
		page.Rungs = append(page.Rungs, report.Rung{
			Name: r.Name, Change: r.Change, Inequality: r.Inequality, Why: r.Why, Instance: r.Instance, Flags: r.Flags, Status: string(r.Status),
			Rows: r.Rows, Columns: r.Columns, Binaries: r.Binaries, LargestM: r.LargestM, LPBound: r.LPBound, GapClosed: r.GapClosed,
			RootBound: r.RootBound, Objective: r.Objective, Nodes: r.Nodes, Seconds: r.Seconds,
		})
	}
	return page.WriteHTML(w)
}
