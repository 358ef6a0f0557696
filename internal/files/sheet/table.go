package sheet

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/railmilp/railmilp/internal/files/jsonfile"
)

// Limits on a table that is read whole.
const (
	// MaxBytes limits a file, and what a workbook unpacks to.
	MaxBytes = 256 << 20
	// MaxCells limits the cells of one table.
	MaxCells = 20_000_000
)

// Options settles what a file leaves open. The zero value finds out what it can
// and refuses to guess the rest.
type Options struct {
	// Encoding names the code page of a CSV file that is not Unicode.
	Encoding string
	// Decimal is the decimal mark: "." or ",".
	Decimal string
}

// Table is a CSV file or one sheet of a workbook, without its empty rows and
// leading empty columns.
type Table struct {
	// Name is the file's name, followed by the sheet's if it is a workbook.
	Name string
	Rows []Row
	// Assumed is a guess that was made in reading it, or "".
	Assumed string
	// Mended lists the lines that had a stray quotation mark.
	Mended []int
	// Hidden names the hidden sheets of a workbook, in its first table.
	Hidden []string

	margin    int    // empty columns cut from the left
	separator string // "" in a workbook
	decimal   string
}

// Row is a row of cleaned cells.
type Row struct {
	// Line counts from 1 in the file.
	Line  int
	Cells []string
}

// Cell returns the text in a column, or "" if the row has no such column.
func (r Row) Cell(column int) string {
	if column < 0 || column >= len(r.Cells) {
		return ""
	}
	return r.Cells[column]
}

// Errorf returns an error that names the table and the row.
func (t *Table) Errorf(row Row, format string, args ...any) error {
	return fmt.Errorf("%s, row %d: %w", t.Name, row.Line, fmt.Errorf(format, args...))
}

// Column returns the letters by which a spreadsheet knows a column.
func (t *Table) Column(column int) string { return columnName(column + t.margin) }

// CellError returns err with the table, row and column before it.
func (t *Table) CellError(row Row, column int, err error) error {
	return fmt.Errorf("%s, row %d, column %s: %w", t.Name, row.Line, t.Column(column), err)
}

// Read returns the table in a CSV file, or those in a workbook's visible sheets.
// The content decides which it is, and whether it is gzipped.
func Read(path string, opts Options) ([]*Table, error) {
	data, err := readLimited(path)
	if err != nil {
		return nil, err
	}
	name := filepath.Base(path)
	var tables []*Table
	var hidden []string
	switch {
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		tables, hidden, err = readWorkbook(name, data)
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		err = fmt.Errorf("%s is an old .xls workbook, or has a password; save it as plain .xlsx or CSV", name)
	default:
		tables = []*Table{{Name: name}}
		err = tables[0].readCSV(data, opts.Encoding)
	}
	if err != nil {
		return nil, err
	}
	tables = slices.DeleteFunc(tables, func(t *Table) bool { return len(t.Rows) == 0 })
	if len(tables) == 0 {
		return nil, fmt.Errorf("%s is empty", name)
	}
	tables[0].Hidden = hidden
	for _, t := range tables {
		t.decimal = opts.Decimal
		t.cutMargin()
		t.dropZeroDecimals()
	}
	return tables, nil
}

func readLimited(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	plain, err := jsonfile.Unzip(file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	data, err := io.ReadAll(io.LimitReader(plain, MaxBytes+1))
	switch {
	case len(data) > MaxBytes:
		return nil, fmt.Errorf("%s is larger than the limit of %d MiB", path, MaxBytes>>20)
	case err != nil:
		return nil, fmt.Errorf("%s is cut off or cannot be read: %w", path, err)
	}
	return data, nil
}

var errTooManyCells = errors.New("the table has more than the limit of 20 million cells")

// add cleans a row and keeps it unless it is empty.
func (t *Table) add(line int, cells []string) {
	row := Row{Line: line, Cells: make([]string, len(cells))}
	used := 0
	for i, cell := range cells {
		if row.Cells[i] = unguard(Clean(cell)); row.Cells[i] != "" {
			used = i + 1
		}
	}
	if row.Cells = row.Cells[:used]; used > 0 {
		t.Rows = append(t.Rows, row)
	}
}

func (t *Table) cutMargin() {
	t.margin = MaxCells
	for _, row := range t.Rows {
		t.margin = min(t.margin, slices.IndexFunc(row.Cells, func(cell string) bool { return cell != "" }))
	}
	for i := range t.Rows {
		t.Rows[i].Cells = t.Rows[i].Cells[t.margin:]
	}
}

// dropZeroDecimals turns 101.0 into 101 in each column whose numbers are all
// written so, as programs do with a column of whole numbers that has gaps.
func (t *Table) dropZeroDecimals() {
	mixed := map[int]bool{}
	for _, row := range t.Rows {
		for i, cell := range row.Cells {
			if !mixed[i] && strings.ContainsAny(cell, ".,") && !hasZeroDecimal(cell) && strings.Trim(cell, "0123456789.,+-e") == "" {
				mixed[i] = true
			}
		}
	}
	for _, row := range t.Rows {
		for i, cell := range row.Cells {
			if !mixed[i] && hasZeroDecimal(cell) {
				row.Cells[i] = Whole(cell)
			}
		}
	}
}

// hasZeroDecimal reports whether text is like 101.0, and not like the time 8.00.
func hasZeroDecimal(text string) bool {
	return (strings.HasSuffix(text, ".0") || strings.HasSuffix(text, ",0")) && Whole(text) != text
}

// Clean trims text, turns each run of white space into one space, drops
// invisible characters and composes accents.
func Clean(text string) string {
	text = strings.TrimSpace(text)
	if !strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r > '~' }) && !strings.Contains(text, "  ") {
		return text
	}
	text = strings.Map(func(r rune) rune {
		if r == '\ufeff' || r == '\u200b' || unicode.Is(unicode.Bidi_Control, r) || unicode.IsControl(r) && !unicode.IsSpace(r) {
			return -1
		}
		return r
	}, text)
	return norm.NFC.String(strings.Join(strings.Fields(text), " "))
}

// Fold reduces text to its letters and digits, in lower case and without the
// accents of Latin letters, so that two spellings of a name compare equal.
func Fold(text string) string {
	return strings.Map(func(r rune) rune {
		const firstAccent, lastAccent = 0x300, 0x36f
		if r >= firstAccent && r <= lastAccent || !unicode.In(r, unicode.L, unicode.N, unicode.M) {
			return -1
		}
		return unicode.ToLower(unicode.ToUpper(r))
	}, strings.ReplaceAll(norm.NFKD.String(text), "ß", "ss"))
}

// columnName returns "A" for 0, as spreadsheets do.
func columnName(column int) string {
	name := ""
	for n := column + 1; n > 0; n = (n - 1) / 26 {
		name = string(rune('A'+(n-1)%26)) + name
	}
	return name
}
