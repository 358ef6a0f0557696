package importers

import (
	"regexp"
	"slices"
	"strings"

	"github.com/railmilp/railmilp/internal/files/sheet"
)

// grid is a timetable with a row or two for each station and a column for each
// train. If the file has it the other way round, it has been turned.
type grid struct {
	table  *sheet.Table
	header sheet.Row
	body   []sheet.Row
	// stations and marks are columns; that of "arr" and "dep" is -1 if there is none.
	stations, marks int
	// trains are the columns with times, and others the rest that have a title.
	trains, others []int
	// source holds the file's rows if the grid was turned.
	source []sheet.Row
}

var twoTimes = regexp.MustCompile(`^(\d[\d:.]*\d(?i:\s?[ap]m)?)\s*[-–/ ]\s*(\d[\d:.]*\d(?i:\s?[ap]m)?)$`)

// splitTimes returns the arrival and the departure in a cell, which may be one time.
func splitTimes(text string) (arrival, departure string) {
	if m := twoTimes.FindStringSubmatch(sheet.Unquote(text)); m != nil {
		return m[1], m[2]
	}
	return text, text
}

func holdsTime(text string) bool {
	arrival, _ := splitTimes(text)
	return sheet.IsTime(arrival)
}

// findGrid returns the table as a grid, or nil.
func findGrid(t *sheet.Table) *grid {
	top := t.Rows[:min(len(t.Rows), maxTitleRows)]
	first := slices.IndexFunc(top[1:], func(row sheet.Row) bool { return len(row.Cells) > 1 && slices.ContainsFunc(row.Cells, holdsTime) }) + 1
	if first == 0 {
		return nil
	}
	// The header is the widest row above the times; of equals, one that says what
	// it is, or else the first.
	header := 0
	rank := func(row sheet.Row) int {
		filled := len(slices.DeleteFunc(slices.Clone(row.Cells[1:]), isBlank))
		if colStation.isTitle(row.Cell(0)) || colTrain.isTitle(row.Cell(0)) || colLabel.isTitle(row.Cell(0)) {
			return 2*filled + 1
		}
		return 2 * filled
	}
	for i := range first {
		if rank(top[i]) > rank(top[header]) {
			header = i
		}
	}
	g := &grid{table: t, header: top[header], body: t.Rows[header+1:], marks: -1}
	h := headerAt(t, header)
	if h.has(factColumns()...) || h.has(colArrival, colBegin) && h.has(colDeparture, colEnd) {
		return nil
	}
	if names := g.columnOfTrains(h); names >= 0 {
		g.turn(t.Rows[header:], names)
	} else {
		g.stations = max(h.index[colStation], 0)
	}
	if g.findColumns(); len(g.trains) == 0 {
		return nil
	}
	return g
}

// columnOfTrains returns the column that names the trains if each has a row, or -1.
func (g *grid) columnOfTrains(h *headed) int {
	timesFirst := slices.ContainsFunc(g.body, func(row sheet.Row) bool { return holdsTime(row.Cell(0)) })
	switch {
	case !h.has(colStation) && h.index[colTrain] > 0 && !looksNumbered(g.header.Cells):
		return h.index[colTrain]
	case !h.has(colStation) && h.index[colLabel] > 0 && !looksNumbered(g.header.Cells) && timesFirst:
		return h.index[colLabel]
	case g.hasRowsOfTrains(h):
		return 0
	}
	return -1
}

// hasRowsOfTrains tells the layout by the word in the corner, and by where the
// names hold digits, as those of trains do.
func (g *grid) hasRowsOfTrains(h *headed) bool {
	corner := g.header.Cell(0)
	var names []string
	for _, row := range g.body {
		names = append(names, row.Cell(0))
	}
	switch {
	case looksNumbered(g.header.Cells[1:]):
		return false
	case colTrain.isTitle(corner):
		return true
	case h.has(colStation) || colKm.isTitle(corner) || slices.ContainsFunc(names, holdsTime):
		return false
	}
	return looksNumbered(names) || colRoute.isTitle(corner) || colLabel.isTitle(corner) && !strings.EqualFold(corner, "name")
}

// looksNumbered reports whether most titles hold a digit, as those of trains do.
func looksNumbered(titles []string) bool {
	titles = slices.DeleteFunc(slices.Clone(titles), isBlank)
	plain := slices.DeleteFunc(slices.Clone(titles), func(title string) bool { return strings.ContainsAny(title, "0123456789") })
	return 2*len(plain) < len(titles)
}

// turn makes a grid of rows that are trains.
func (g *grid) turn(rows []sheet.Row, names int) {
	turned := make([]sheet.Row, len(rows[0].Cells))
	for i := range turned {
		turned[i] = sheet.Row{Line: i, Cells: make([]string, len(rows))}
		for k, row := range rows {
			turned[i].Cells[k] = row.Cell(i)
		}
	}
	g.source, g.header = rows, turned[names]
	g.body = slices.Delete(turned, names, names+1)
}

// times returns all that the trains' cells hold.
func (g *grid) times() (times []string) {
	for _, row := range g.body {
		for _, i := range g.trains {
			arrival, departure := splitTimes(row.Cell(i))
			times = append(times, arrival, departure)
		}
	}
	return times
}

func (g *grid) cellError(row sheet.Row, column int, err error) error {
	if g.source != nil {
		return g.table.CellError(g.source[column], row.Line, err)
	}
	return g.table.CellError(row, column, err)
}

func (g *grid) findColumns() {
	width := 0
	for _, row := range g.body {
		width = max(width, len(row.Cells))
	}
	for i := range width {
		holds := func(test func(string) bool) bool {
			return slices.ContainsFunc(g.body, func(row sheet.Row) bool { return test(row.Cell(i)) })
		}
		switch {
		case i == g.stations:
		case colKm.isTitle(g.header.Cell(i)):
			g.others = append(g.others, i)
		case holds(holdsTime):
			g.trains = append(g.trains, i)
		case holds(func(text string) bool { return markOf(text) != colTime }):
			g.marks = i
		case g.header.Cell(i) != "":
			g.others = append(g.others, i)
		}
	}
}

// markOf tells which of its times a row holds: colArrival, colDeparture or, for both, colTime.
func markOf(text string) column {
	switch word := sheet.Fold(text); {
	case word == "a" || word == "到" || slices.Contains(colArrival.titles(), word):
		return colArrival
	case word == "d" || word == "发" || slices.Contains(colDeparture.titles(), word):
		return colDeparture
	}
	return colTime
}

var markedName = regexp.MustCompile(`(?i)^(.*?)[ ,(]+(arr|arrival|arrive|an|dep|departure|depart|ab)\.?\)?$`)
