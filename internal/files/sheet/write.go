package sheet

import (
	"encoding/csv"
	"fmt"
	"io"
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"github.com/railmilp/railmilp/problem"
)

// Value is the content of a cell to be written. The zero value is an empty cell.
type Value struct {
	kind   valueKind
	text   string
	number int64
	real   float64
}

type valueKind int

const (
	textValue valueKind = iota
	intValue
	floatValue
	timeValue
)

// Text returns a cell that no spreadsheet takes for a formula.
func Text(text string) Value { return Value{text: text} }

// Int returns a cell with a whole number.
func Int(n int64) Value { return Value{kind: intValue, number: n} }

// Float returns a cell with a number, in its shortest exact form.
func Float(x float64) Value { return Value{kind: floatValue, real: x} }

// Time returns a cell with a time, given in seconds after the first midnight.
func Time(seconds int64) Value { return Value{kind: timeValue, number: seconds} }

// String returns the cell as people read it.
func (v Value) String() string {
	switch v.kind {
	case intValue:
		return strconv.FormatInt(v.number, 10)
	case floatValue:
		return strconv.FormatFloat(v.real, 'f', -1, 64)
	case timeValue:
		return problem.Instant(v.number).String()
	default:
		return v.text
	}
}

// formulaStarts are the characters with which a spreadsheet starts a formula.
const formulaStarts = "=+-@\t\r"

// guard puts an apostrophe before text that would be read as a formula.
func guard(text string) string {
	if rest := strings.TrimLeft(text, " '"); rest != "" && strings.IndexByte(formulaStarts, rest[0]) >= 0 {
		return "'" + text
	}
	return text
}

// unguard undoes guard, and unwraps the ="007" with which some programs keep zeros.
func unguard(text string) string {
	if rest, ok := strings.CutPrefix(text, "'"); ok && guard(rest) == text {
		return rest
	}
	if len(text) > 3 && strings.HasPrefix(text, `="`) && strings.Count(text, `"`) == 2 && strings.HasSuffix(text, `"`) {
		return text[2 : len(text)-1]
	}
	return text
}

// WriteCSV writes a header and rows in UTF-8. If any text is not ASCII it starts
// with the byte-order mark without which Excel misreads it.
func WriteCSV(w io.Writer, header []string, rows [][]Value) error {
	return StreamCSV(w, header, slices.Values(rows))
}

// StreamCSV is [WriteCSV] for more rows than should be held. It reads them twice.
func StreamCSV(w io.Writer, header []string, rows iter.Seq[[]Value]) error {
	titles := make([]Value, len(header))
	for i, title := range header {
		titles[i] = Text(title)
	}
	all := func(yield func([]Value) bool) {
		if yield(titles) {
			rows(yield)
		}
	}
	for row := range all {
		if slices.ContainsFunc(row, func(v Value) bool { return utf8.RuneCountInString(v.text) != len(v.text) }) {
			if _, err := io.WriteString(w, "\ufeff"); err != nil {
				return err
			}
			break
		}
	}
	out, record := csv.NewWriter(w), make([]string, len(header))
	for row := range all {
		clear(record)
		for i, v := range row {
			if record[i] = v.String(); v.kind == textValue || v.kind == timeValue {
				record[i] = guard(record[i])
			}
		}
		if err := out.Write(record); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

// Sheet is one sheet of a workbook to be written.
type Sheet struct {
	Name   string
	Header []string
	Rows   [][]Value
}

// WriteXLSX writes a workbook with one sheet.
func WriteXLSX(w io.Writer, name string, header []string, rows [][]Value) error {
	return WriteWorkbook(w, []Sheet{{name, header, rows}})
}

// WriteWorkbook writes sheets whose headers stay in view, and whose times are
// times to the spreadsheet.
func WriteWorkbook(w io.Writer, sheets []Sheet) error {
	book := excelize.NewFile()
	defer book.Close()
	if err := book.SetSheetName(book.GetSheetName(0), sheets[0].Name); err != nil {
		return err
	}
	bold, err := book.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}})
	if err != nil {
		return err
	}
	clock, err := book.NewStyle(&excelize.Style{CustomNumFmt: new("[hh]:mm:ss")})
	if err != nil {
		return err
	}
	for _, s := range sheets {
		if err := s.addTo(book, bold, clock); err != nil {
			return err
		}
	}
	return book.Write(w)
}

func (s Sheet) addTo(book *excelize.File, headerStyle, clockStyle int) error {
	if len(s.Rows) >= excelize.TotalRows {
		return fmt.Errorf("%d rows are more than a sheet holds; write CSV instead", len(s.Rows))
	}
	if _, err := book.NewSheet(s.Name); err != nil {
		return err
	}
	stream, err := book.NewStreamWriter(s.Name)
	if err != nil {
		return err
	}
	if err := writeHeader(stream, s.Header, s.Rows, headerStyle); err != nil {
		return err
	}
	for i, row := range s.Rows {
		if err := stream.SetRow("A"+strconv.Itoa(i+2), workbookRow(row, clockStyle)); err != nil {
			return err
		}
	}
	return stream.Flush()
}

func writeHeader(stream *excelize.StreamWriter, header []string, rows [][]Value, style int) error {
	cells := make([]any, len(header))
	for i, title := range header {
		cells[i] = excelize.Cell{Value: title, StyleID: style}
		widest := len(title)
		for _, row := range rows {
			if i < len(row) {
				widest = max(widest, len(row[i].String()))
			}
		}
		if err := stream.SetColWidth(i+1, i+1, float64(min(widest, 50)+2)); err != nil {
			return err
		}
	}
	if err := stream.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}); err != nil {
		return err
	}
	return stream.SetRow("A1", cells)
}

func workbookRow(row []Value, clockStyle int) []any {
	cells := make([]any, len(row))
	for i, v := range row {
		switch {
		case v.kind == intValue:
			cells[i] = v.number
		case v.kind == floatValue && !math.IsNaN(v.real) && !math.IsInf(v.real, 0):
			cells[i] = v.real
		case v.kind == timeValue && v.number >= 0: // a spreadsheet shows no negative time
			cells[i] = excelize.Cell{Value: float64(v.number) / day, StyleID: clockStyle}
		case v != Value{}:
			cells[i] = v.String()
		}
	}
	return cells
}
