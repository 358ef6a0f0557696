package relaxation

import (
	"fmt"
	"math"
	"strconv"

	"github.com/railmilp/railmilp/internal/typeset"
	"github.com/railmilp/railmilp/report"
)

// Lines describes a relaxation for a terminal, with its first clashes and cuts.
func Lines(r *report.Relaxation) []string {
	const shown = 5
	lines := []string{r.Headline()}
	if len(r.Clashes) > 0 {
		lines = append(lines, "", "Clashes, and the rows that allow them:")
	}
	for i, c := range r.Clashes[:min(len(r.Clashes), shown)] {
		lines = append(lines, fmt.Sprintf("%d. %s", i+1, c.Message))
		for _, order := range c.Orders {
			lines = append(lines, fmt.Sprintf("     %s = %s", order.Name, brief(order.Value)))
		}
		for _, row := range c.Rows {
			figures := "slack " + brief(math.Round(row.Slack*100)/100)
			if row.M > 0 {
				figures = "M " + brief(row.M) + ", " + figures
			}
			lines = append(lines, fmt.Sprintf("     %s: %s  (%s)", row.Name, shorten(row.Text), figures))
		}
	}
	if r.Clashing > shown {
		lines = append(lines, fmt.Sprintf("and %d more; -o page.html and --json list up to %d", r.Clashing-shown, maxListed))
	}
	if len(r.Cuts) > 0 {
		lines = append(lines, "", "Valid inequalities that cut this point off, most violated first:")
	}
	seen := map[string]bool{}
	for i, cut := range r.Cuts {
		if i < shown || !seen[cut.Family] {
			lines = append(lines, fmt.Sprintf("  by %s  %s: %s", brief(cut.Violation), cut.Name, shorten(cut.Text)))
		}
		seen[cut.Family] = true
	}
	if r.Notes != nil {
		lines = append(lines, "")
	}
	return append(lines, r.Notes...)
}

func brief(value float64) string { return strconv.FormatFloat(math.Round(value*1e4)/1e4, 'f', -1, 64) }

// shorten leaves out the middle of a long row.
func shorten(row string) string {
	const half = 80
	row = typeset.Tidy(row)
	if runes := []rune(row); len(runes) > 2*half+10 {
		return string(runes[:half]) + " … " + string(runes[len(runes)-half:])
	}
	return row
}
