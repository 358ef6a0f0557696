package pesp

import (
	"slices"
	"strings"

	"github.com/railmilp/railmilp/internal/files/sheet"
)

// heading holds the titles of a file's columns, which the libraries write as a comment.
type heading struct {
	titles []string
	closed bool // the numbers have begun
	// order has, once a row is read, the column of each name that the file's rows should have, or -1.
	order []int
}

// otherTitles are the libraries' own titles for a column, folded.
var otherTitles = map[string][]string{
	"id": {"eventid", "activityindex", "activityid", "index"}, "event": {"eventid"},
	"from": {"fromevent"}, "to": {"toevent"}, "lower": {"lowerbound"}, "upper": {"upperbound"},
	"stop": {"stopid"}, "line": {"lineid"}, "direction": {"linedirection"}, "repetition": {"linefreqrepetition"},
	"origin": {"leftstopid"}, "destination": {"rightstopid"}, "customers": {"passengers"},
}

// read takes a line from the top of the file. The last with several titles counts.
func (h *heading) read(line string) {
	split := func(text string) []string {
		return strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(";\t,\"\n", r) })
	}
	content, _, _ := strings.Cut(line, "#")
	if h.closed = slices.ContainsFunc(split(content), func(cell string) bool { return isNumber(strings.TrimSpace(cell)) }); h.closed {
		return
	}
	var titles []string
	for _, cell := range split(line) {
		if title := sheet.Fold(cell); title != "" {
			titles = append(titles, title)
		}
	}
	if len(titles) > 1 {
		h.titles = titles
	}
}

// arrange returns a row's cells in the order of the names, if the titles are just those.
func (h *heading) arrange(cells, names []string) []string {
	if len(h.titles) != len(names) || len(cells) > len(names) {
		return cells
	}
	if h.order == nil {
		for _, name := range names {
			h.order = append(h.order, slices.IndexFunc(h.titles, func(title string) bool { return title == name || slices.Contains(otherTitles[name], title) }))
		}
	}
	if slices.Contains(h.order, -1) || slices.IsSorted(h.order) {
		return cells
	}
	arranged := make([]string, len(names))
	for i, column := range h.order {
		arranged[i] = sheet.Row{Cells: cells}.Cell(column)
	}
	return arranged
}
