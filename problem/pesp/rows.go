package pesp

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"github.com/railmilp/railmilp/internal/files/sheet"
)

// row is a line of one of the libraries' files. Its readers keep the first error.
type row struct {
	file  string // empty if the caller names it
	line  int
	cells []string
	names []string // of the cells
	head  *heading
	err   error
}

// place names a line of a file.
func place(file string, line int) string {
	return strings.TrimPrefix(fmt.Sprintf("%s: line %d", file, line), ": ")
}

// splitRows drops comments and empty lines, and splits the rest into cells: at
// semicolons, or in a file without any at tabs or commas, as spreadsheets write.
func splitRows(file string, data []byte) ([]row, error) {
	text := strings.NewReplacer("\r\n", "\n", "\r", "\n", "\ufeff", "").Replace(string(data))
	var rows []row
	head := &heading{}
	separators, line := ";\t,", 0
	found := len(separators) - 1
	for content := range strings.Lines(text) {
		line++
		if !head.closed {
			head.read(content)
		}
		content, _, _ = strings.Cut(content, "#")
		if strings.Trim(content, "\";,\t\n \u00a0") == "" || strings.HasPrefix(content, "sep=") {
			continue
		}
		if len(rows) > maxRows {
			return nil, fmt.Errorf("%s: there are more than the limit of %d rows", place(file, line), maxRows)
		}
		if i := strings.IndexFunc(separators, func(r rune) bool { return strings.ContainsRune(strings.TrimSpace(content), r) }); i >= 0 {
			found = min(found, i)
		}
		rows = append(rows, row{file: file, line: line, cells: []string{content}, head: head})
	}
	for i := range rows {
		cells := strings.Split(rows[i].cells[0], separators[found:found+1])
		for j, cell := range cells {
			cells[j] = strings.TrimFunc(cell, func(r rune) bool { return r == '"' || unicode.IsSpace(r) })
		}
		for len(cells) > 1 && cells[len(cells)-1] == "" {
			cells = cells[:len(cells)-1]
		}
		rows[i].cells = cells
	}
	return rows, nil
}

// withoutHeader drops the opening rows in which no cell is a number.
func withoutHeader(rows []row) []row {
	for len(rows) > 0 && !slices.ContainsFunc(rows[0].cells, isNumber) {
		rows = rows[1:]
	}
	return rows
}

func isNumber(cell string) bool {
	_, err := strconv.ParseFloat(width.Narrow.String(cell), 64)
	return err == nil
}

func (r *row) fail(format string, args ...any) {
	if r.err == nil {
		r.err = fmt.Errorf("%s: %s", place(r.file, r.line), fmt.Sprintf(format, args...))
	}
}

// expect names the cells, of which the first so many must be there. It puts them in
// this order if the file's heading has another.
func (r *row) expect(least int, names ...string) {
	r.cells = r.head.arrange(r.cells, names)
	if len(r.cells) < least || len(r.cells) > len(names) {
		r.fail("a row is %q, but this one has %d fields", strings.Join(names, "; "), len(r.cells))
	}
	r.names = names
}

func (r *row) text(i int) string {
	if i >= len(r.cells) {
		return ""
	}
	return r.cells[i]
}

func (r *row) number(i int) float64 {
	x, err := strconv.ParseFloat(width.Narrow.String(r.text(i)), 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		r.fail("%s is %.40q, but must be a number such as 1200 or 2.5", r.names[i], r.text(i))
	}
	return x
}

// whole reads an integer, which may be written as 12.0 or 1.2E+01. It refuses 12.000,
// which may mean twelve thousand.
func (r *row) whole(i int) int {
	text := width.Narrow.String(r.text(i))
	if strings.Contains(text, "E+") {
		text = sheet.Whole(text)
	}
	n, err := strconv.Atoi(strings.TrimSuffix(strings.TrimSuffix(text, ".00"), ".0"))
	if err != nil {
		r.fail("%s is %.40q, but must be a whole number", r.names[i], r.text(i))
	}
	return n
}

// sources holds the rows that each part of a problem was read from.
type sources map[string][]row

// validated returns the problem, or its first fault with the file and the line.
func (s sources) validated(p *Problem) (*Problem, error) {
	err := p.Validate()
	if f, ok := errors.AsType[*fault](err); ok && max(f.index, 0) < len(s[f.part]) {
		r := s[f.part][max(f.index, 0)]
		return nil, fmt.Errorf("%s: %s", place(r.file, r.line), f.cause)
	}
	if err != nil {
		return nil, err
	}
	return p, nil
}

// readEach reads a value from each row.
func readEach[T any](rows []row, read func(*row) T) ([]T, error) {
	var values []T
	for i := range rows {
		values = append(values, read(&rows[i]))
		if rows[i].err != nil {
			return nil, rows[i].err
		}
	}
	return values, nil
}
