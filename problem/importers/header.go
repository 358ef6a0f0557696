package importers

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/railmilp/railmilp/internal/files/sheet"
	"github.com/railmilp/railmilp/problem"
)

// headed is a table whose header has been found.
type headed struct {
	*sheet.Table
	header sheet.Row
	body   []sheet.Row
	index  [columnCount]int // -1 if absent
	// locate, if set, names the place in the file of a cell that has been moved.
	locate func(row sheet.Row, index int, err error) error
}

// maxTitleRows is how far down a header is sought.
const maxTitleRows = 30

// findHeader returns the table under the first row that fits, or nil.
func findHeader(t *sheet.Table, fits func(*headed) bool) *headed {
	for i := range min(len(t.Rows), maxTitleRows) {
		if h := headerAt(t, i); fits(h) {
			// Long tables repeat their header on each page.
			h.body = slices.DeleteFunc(slices.Clone(h.body), func(row sheet.Row) bool { return slices.Equal(row.Cells, h.header.Cells) })
			return h
		}
	}
	return nil
}

func headerAt(t *sheet.Table, row int) *headed {
	h := &headed{Table: t, header: t.Rows[row], body: t.Rows[row+1:]}
	titles := make([]string, len(h.header.Cells))
	for i, cell := range h.header.Cells {
		titles[i], _ = splitTitle(cell)
	}
	for c := range columnCount {
		h.index[c] = -1
		for _, title := range c.titles() {
			if i := slices.Index(titles, title); i >= 0 {
				h.index[c], titles[i] = i, ""
				break
			}
		}
	}
	return h
}

// has reports whether the table has any of the columns.
func (h *headed) has(columns ...column) bool {
	return slices.ContainsFunc(columns, func(c column) bool { return h.index[c] >= 0 })
}

// firstUnknown returns the first column whose title means nothing to us, or -1.
func (h *headed) firstUnknown() int {
	for i, title := range h.header.Cells {
		if title != "" && !slices.Contains(h.index[:], i) {
			return i
		}
	}
	return -1
}

func (h *headed) text(row sheet.Row, c column) string { return row.Cell(h.index[c]) }

func (h *headed) cellError(row sheet.Row, c column, err error) error {
	if h.locate != nil {
		return h.locate(row, h.index[c], err)
	}
	return h.CellError(row, h.index[c], err)
}

// standIn lets the first of some other columns be one that the table lacks.
func (h *headed) standIn(c column, others ...column) {
	for _, other := range others {
		if !h.has(c) {
			h.index[c], h.index[other] = h.index[other], -1
		}
	}
}

// cells returns all that some columns hold.
func (h *headed) cells(columns ...column) []string {
	var cells []string
	for i := 0; i < len(h.body) && h.has(columns...); i++ {
		for _, c := range columns {
			if text := h.text(h.body[i], c); text != "" {
				cells = append(cells, text)
			}
		}
	}
	return cells
}

// remarkOnUnused lists the columns that have none of the given meanings, or one
// that is of no use to the kind of problem.
func (h *headed) remarkOnUnused(r *Result, kind problem.Kind, used ...column) {
	kind = cmp.Or(kind, problem.Corridor)
	filled := make([]bool, len(h.header.Cells))
	for _, row := range h.body {
		filled = append(filled, make([]bool, max(0, len(row.Cells)-len(filled)))...)
		for i, text := range row.Cells {
			filled[i] = filled[i] || text != ""
		}
	}
	for i := range filled {
		title := h.header.Cell(i)
		switch c := slices.IndexFunc(used, func(c column) bool { return h.index[c] == i }); {
		case c < 0 && (title != "" || filled[i]):
			r.leaveOut(cmp.Or(title, "column "+h.Column(i)), "columns that were not read, in "+h.Name)
		case c >= 0 && filled[i] && !used[c].usedBy(kind):
			r.leaveOut(title, fmt.Sprintf("columns that a %s problem has no use for (--kind), in %s", kind, h.Name))
		}
	}
}
