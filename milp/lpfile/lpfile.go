package lpfile

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"

	"github.com/railmilp/railmilp/internal/files/jsonfile"
)

// MaxBytes is the most that a file may hold.
const MaxBytes = 16 << 20

// File is what a file says.
type File struct {
	Name      string
	Rows      []Row
	Columns   []Column   // in the order of their first declaration
	Objective *Objective // nil if the file has none

	lines []string
}

// Term is a coefficient times a column. A name may stand in several terms of a row.
type Term struct {
	Name         string // as written; see [Compact]
	Coef         float64
	Line, Column int // from 1, in characters
}

// Row is Lower ≤ the sum of Terms ≤ Upper. A side that is open is infinite.
type Row struct {
	Name         string // may be empty
	Line         int
	Text         string // as written, on one line, without its name and comments
	Terms        []Term
	Lower, Upper float64
}

// Column gathers what the file declares about one name.
type Column struct {
	Name         string
	Line, Column int      // of its first declaration
	Lower, Upper *float64 // nil if not given; infinite for a free column
	Integer      bool     // true for a binary column too
	Binary       bool     // within [0, 1], besides Lower and Upper
}

// Objective is the sum of Terms and Constant.
type Objective struct {
	Line     int
	Maximise bool
	Terms    []Term
	Constant float64
}

// Parse reads a file's content, which may be gzipped or in UTF-16. The name is
// for errors. Quadratic terms, special ordered sets, semi-continuous columns and
// indicators are errors.
func Parse(name string, data []byte) (*File, error) {
	data, err := jsonfile.ReadAll(bytes.NewReader(data))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if len(data) > MaxBytes {
		return nil, fmt.Errorf("%s: larger than the limit of %d MiB", name, MaxBytes>>20)
	}
	if len(bytes.TrimSpace(data)) == 0 {
		return nil, fmt.Errorf("%s: the file is empty", name)
	}
	text := strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(data))
	f := &File{Name: name, lines: strings.Split(text, "\n")}
	tokens, err := f.scan()
	if err != nil {
		return nil, err
	}
	p := &parser{File: f, tokens: tokens, declared: map[string]int{}}
	if err := p.statements(); err != nil {
		return nil, err
	}
	return f, nil
}

var loose = regexp.MustCompile(`[\s\p{Zs}]*([()\[\]{},])[\s\p{Zs}]*`)

// Compact returns a name without the spaces around its brackets and commas.
func Compact(name string) string { return loose.ReplaceAllString(name, "$1") }

// ErrorAt returns an error that names a place in the file, and shows its line
// with a mark under that place.
func (f *File) ErrorAt(line, column int, cause string) error {
	if line < 1 || line > len(f.lines) {
		return fmt.Errorf("%s: %s", f.Name, cause)
	}
	const reach = 70 // characters shown on each side
	text := []rune(f.lines[line-1])
	at := min(max(column-1, 0), len(text))
	from, to := max(at-reach, 0), min(at+reach, len(text))
	shown := strings.Map(func(r rune) rune {
		if r < ' ' || r >= 0x7f && r <= 0xa0 {
			return ' '
		}
		return r
	}, string(text[from:to]))
	return fmt.Errorf("%s: line %d: %s\n  %s\n  %s^", f.Name, line, cause, shown, strings.Repeat(" ", at-from))
}
