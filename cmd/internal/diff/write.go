package diff

import (
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"

	"github.com/railmilp/railmilp/internal/files/sheet"
	"github.com/railmilp/railmilp/problem"
)

// Lines describes the difference for a planner, a line for each change.
func (d *Difference) Lines() []string {
	lines := []string{fmt.Sprintf("objective %s; %d changed, %d unchanged", fromTo(d.ObjectiveA, d.ObjectiveB), len(d.Changes), d.Unchanged)}
	share := "cost "
	if d.Maximise {
		share = "profit "
	}
	for i := range d.Changes {
		lines = append(lines, "  "+d.Changes[i].describe(share))
	}
	return append(lines, d.Remarks...)
}

func (c *Change) describe(share string) string {
	parts := []string{c.Train + ": " + c.What}
	if c.Time != nil {
		parts[0] += fmt.Sprintf(" from %s at %v", c.Place, problem.Instant(*c.Time))
	}
	if len(c.TracksA)+len(c.TracksB) > 0 {
		parts = append(parts, listed(c.TracksB)+" instead of "+listed(c.TracksA))
	}
	switch {
	case c.Shift == 0:
	case c.EndShift == 0:
		parts = append(parts, "up to "+moved(c.Shift)+", but not at the end")
	case c.EndShift == c.Shift:
		parts = append(parts, moved(c.EndShift)+" at the end")
	default:
		parts = append(parts, "up to "+moved(c.Shift)+", "+moved(c.EndShift)+" at the end")
	}
	if c.extra() != 0 {
		parts = append(parts, share+fromTo(*c.CostA, *c.CostB))
	}
	return strings.Join(parts, "; ")
}

// listed names the first few tracks. A table has them all.
func listed(tracks []string) string {
	const most = 3
	switch {
	case len(tracks) == 0:
		return "nothing"
	case len(tracks) > most:
		return fmt.Sprintf("%s and %d more", strings.Join(tracks[:most], ", "), len(tracks)-most)
	}
	return strings.Join(tracks, ", ")
}

func moved(seconds int64) string {
	if seconds < 0 {
		return (time.Duration(-seconds) * time.Second).String() + " earlier"
	}
	return (time.Duration(seconds) * time.Second).String() + " later"
}

func fromTo(a, b float64) string {
	number := func(x float64) string { return strconv.FormatFloat(round(x), 'f', -1, 64) }
	sign := ""
	if b >= a {
		sign = "+"
	}
	return fmt.Sprintf("%s -> %s (%s%s)", number(a), number(b), sign, number(b-a))
}

// WriteCSV writes a row for each change.
func (d *Difference) WriteCSV(w io.Writer) error {
	header, rows := d.table()
	return sheet.WriteCSV(w, header, rows)
}

// WriteXLSX writes a workbook with a row for each change.
func (d *Difference) WriteXLSX(w io.Writer) error {
	header, rows := d.table()
	return sheet.WriteXLSX(w, "Changes", header, rows)
}

func (d *Difference) table() (header []string, rows [][]sheet.Value) {
	for _, c := range d.Changes {
		var at sheet.Value
		if c.Time != nil {
			at = sheet.Time(*c.Time)
		}
		row := []sheet.Value{
			sheet.Text(c.Train), sheet.Text(c.What), sheet.Text(c.Place), at, sheet.Int(c.Shift), sheet.Int(c.EndShift),
			sheet.Text(strings.Join(c.TracksA, ", ")), sheet.Text(strings.Join(c.TracksB, ", ")), sheet.Int(c.DelayA), sheet.Int(c.DelayB),
		}
		if c.CostA != nil && c.CostB != nil {
			row = append(row, sheet.Float(round(*c.CostA)), sheet.Float(round(*c.CostB)), sheet.Float(c.extra()))
		}
		rows = append(rows, row)
	}
	return strings.Fields("train change place time shift_seconds end_shift_seconds tracks_a tracks_b " +
		"delay_a_seconds delay_b_seconds cost_a cost_b cost_change"), rows
}
