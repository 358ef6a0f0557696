package sheet

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"strings"

	"github.com/railmilp/railmilp/internal/files/charset"
)

// maxRecord limits the bytes of one row, so that a file without line ends is
// refused before it fills the memory.
const maxRecord = 1 << 20

// Scanner reads the rows of a CSV file one at a time, whatever its encoding,
// separator and line ends. Unlike encoding/csv, it keeps the harm of a stray
// quotation mark to its own cell.
type Scanner struct {
	// Mended lists the lines so far that had a stray quotation mark.
	Mended []int

	lines     *bufio.Scanner
	separator string
	// ahead holds lines that were read in search of a closing quotation mark.
	ahead       []string
	first, last int // the lines of the latest row
	cells       []string
}

// NewScanner starts to read CSV. The encoding is that of text that is not marked
// as Unicode; "" stands for UTF-8.
func NewScanner(r io.Reader, encoding string) (*Scanner, error) {
	text, err := decoded(r, encoding)
	if err != nil {
		return nil, err
	}
	buffered := bufio.NewReaderSize(text, charset.SampleSize)
	sample, err := buffered.Peek(charset.SampleSize)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	s := &Scanner{lines: bufio.NewScanner(buffered), separator: string(findSeparator(sample))}
	if s.lines.Buffer(nil, maxRecord); !bytes.Contains(sample, []byte("\n")) {
		s.lines.Split(scanReturns)
	}
	return s, nil
}

// scanReturns splits lines that end in a carriage return alone.
func scanReturns(data []byte, atEOF bool) (advance int, line []byte, err error) {
	if i := bytes.IndexByte(data, '\r'); i >= 0 {
		return i + 1, data[:i], nil
	}
	return bufio.ScanLines(data, atEOF)
}

// Next returns the cells of the next row, which the next call overwrites, or
// [io.EOF].
func (s *Scanner) Next() ([]string, error) {
	rest := ""
	for rest == "" {
		if !s.peek(0) {
			return nil, s.end()
		}
		rest = s.ahead[0]
		s.skip(1)
	}
	s.first, s.cells = s.last, s.cells[:0]
	for more := true; more; {
		var cell string
		if quoted, ok := strings.CutPrefix(s.trim(rest), `"`); ok {
			cell, rest = s.quoted(quoted)
			rest, more = strings.CutPrefix(rest, s.separator)
		} else {
			cell, rest, more = strings.Cut(s.trim(rest), s.separator)
		}
		s.cells = append(s.cells, cell)
	}
	return s.cells, nil
}

// Line returns the line on which the last row began, from 1.
func (s *Scanner) Line() int { return s.first }

// peek reports whether there is an nth line ahead, and reads up to it.
func (s *Scanner) peek(n int) bool {
	for len(s.ahead) <= n && s.lines.Err() == nil && s.lines.Scan() {
		s.ahead = append(s.ahead, s.lines.Text())
	}
	return n < len(s.ahead)
}

func (s *Scanner) skip(lines int) {
	if s.last += lines; lines == len(s.ahead) {
		s.ahead = s.ahead[:0] // so that the next line needs no new array
	} else {
		s.ahead = s.ahead[lines:]
	}
}

func (s *Scanner) end() error {
	switch err := s.lines.Err(); {
	case err == nil:
		return io.EOF
	case errors.Is(err, bufio.ErrTooLong):
		return errors.New("a row is longer than the limit of 1 MiB")
	default:
		return err
	}
}

func (s *Scanner) trim(text string) string {
	for text != "" && (text[0] == ' ' || text[0] == '\t' && s.separator != "\t") {
		text = text[1:]
	}
	return text
}

// endsCell reports whether a cell may end before this text.
func (s *Scanner) endsCell(rest string) bool {
	rest = s.trim(rest)
	return rest == "" || strings.HasPrefix(rest, s.separator)
}

// closingQuote returns the index of the first quotation mark that is not doubled, or -1.
func closingQuote(text string) int {
	for i := 0; i < len(text); i++ {
		if text[i] == '"' {
			if i++; i == len(text) || text[i] != '"' {
				return i - 1
			}
		}
	}
	return -1
}

// quoted reads a cell from after its opening quotation mark. It may go on over
// further lines, unless these look like rows of their own.
func (s *Scanner) quoted(text string) (cell, rest string) {
	line, further, end := text, 0, closingQuote(text)
	for size := len(text); end < 0 && size < maxRecord && s.peek(further); further++ {
		line = s.ahead[further]
		if strings.Count(line, s.separator) >= max(1, len(s.cells)) && strings.Contains(text, s.separator) && closingQuote(line) < 0 {
			break
		}
		end, size = closingQuote(line), size+len(line)+1
	}
	if end < 0 || !s.endsCell(line[end+1:]) {
		return s.mend(text)
	}
	if cell = line[:end]; further > 0 {
		cell = strings.Join(append(append([]string{text}, s.ahead[:further-1]...), cell), "\n")
		if strings.Count(cell, s.separator) >= max(2, len(s.cells)+strings.Count(line[end:], s.separator)) {
			return s.mend(text)
		}
		s.skip(further)
	}
	return strings.ReplaceAll(cell, `""`, `"`), s.trim(line[end+1:])
}

// mend reads a quoted cell that breaks the rules. It ends at the first quotation
// mark before a separator or, if no such mark is its own, at the first separator.
func (s *Scanner) mend(text string) (cell, rest string) {
	if n := len(s.Mended); n == 0 || s.Mended[n-1] != s.last {
		s.Mended = append(s.Mended, s.last)
	}
	for i := range len(text) {
		if text[i] != '"' {
			continue
		}
		if strings.HasSuffix(strings.TrimRight(text[:i], " "), s.separator) {
			break // it opens another cell
		}
		if s.endsCell(text[i+1:]) {
			return strings.ReplaceAll(text[:i], `\"`, `"`), s.trim(text[i+1:])
		}
	}
	cell, _, _ = strings.Cut(text, s.separator)
	if rest = text[len(cell):]; strings.Contains(cell, `"`) {
		cell = `"` + cell
	}
	return cell, rest
}
