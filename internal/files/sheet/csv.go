package sheet

import (
	"bufio"
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/railmilp/railmilp/internal/files/charset"
)

// maxRecord limits the bytes of one row, so that a file without line ends is
// refused before it fills the memory.
const maxRecord = 1 << 20

// Scanner reads the rows of a CSV file one at a time, whatever its encoding,
// separator and line ends.
type Scanner struct {
	records *csv.Reader
	source  *recordLimit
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
	source := &recordLimit{reader: buffered, bareReturns: !bytes.Contains(sample, []byte("\n"))}
	records := csv.NewReader(source)
	records.Comma = findSeparator(sample)
	records.FieldsPerRecord, records.LazyQuotes, records.ReuseRecord = -1, true, true
	records.TrimLeadingSpace = records.Comma != '\t'
	return &Scanner{records: records, source: source}, nil
}

// Next returns the cells of the next row, which the next call overwrites, or
// [io.EOF].
func (s *Scanner) Next() ([]string, error) {
	s.source.read = 0
	cells, err := s.records.Read()
	if err != nil {
		return nil, err
	}
	for i, cell := range cells {
		if strings.Contains(cell, "\n") && strings.Count(cell, string(s.records.Comma)) >= max(2, len(cells)-1) {
			line, _ := s.records.FieldPos(i)
			return nil, fmt.Errorf("a quotation mark in line %d is not closed, and swallows the rows after it", line)
		}
	}
	return cells, nil
}

// Line returns the line on which the last row began, from 1.
func (s *Scanner) Line() int {
	line, _ := s.records.FieldPos(0)
	return line
}

// recordLimit fails when one row grows past maxRecord.
type recordLimit struct {
	reader      io.Reader
	read        int
	bareReturns bool // lines end in a carriage return alone
}

func (l *recordLimit) Read(p []byte) (int, error) {
	if l.read > maxRecord {
		return 0, errors.New("a row is longer than the limit of 1 MiB")
	}
	n, err := l.reader.Read(p)
	l.read += n
	for i := 0; l.bareReturns && i < n; i++ {
		if p[i] == '\r' {
			p[i] = '\n'
		}
	}
	return n, err
}

// findSeparator picks the separator that most lines hold equally often. Commas
// lose a tie, since they may be decimal marks.
func findSeparator(sample []byte) rune {
	lines := bytes.FieldsFunc(sample, func(r rune) bool { return r == '\n' || r == '\r' })
	lines = lines[:min(len(lines), 200)]
	best, bestScore := ',', 0
	for _, separator := range "\t;,|" {
		linesWith := map[int]int{}
		score := 0
		for _, line := range lines {
			if n := countUnquoted(line, byte(separator)); n > 0 {
				linesWith[n]++
				score++
			}
		}
		alike := 0
		for _, n := range linesWith {
			alike = max(alike, n)
		}
		// Holding it at all counts most: rows may be ragged.
		if score = 4*score + alike; score > bestScore {
			best, bestScore = separator, score
		}
	}
	return best
}

func countUnquoted(line []byte, separator byte) int {
	count, quoted := 0, false
	for _, b := range line {
		if b == '"' {
			quoted = !quoted
		} else if b == separator && !quoted {
			count++
		}
	}
	return count
}

func (t *Table) readCSV(data []byte, encoding string) error {
	encoding, assumed, err := settleEncoding(data, encoding)
	if err != nil {
		return fmt.Errorf("%s: %w", t.Name, err)
	}
	if assumed != "" {
		t.Assumed = t.Name + " " + assumed
	}
	rows, err := NewScanner(bytes.NewReader(data), encoding)
	if err != nil {
		return fmt.Errorf("%s: %w", t.Name, err)
	}
	t.separator = rows.records.Comma
	for total := 0; ; {
		cells, err := rows.Next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if total += len(cells); total > MaxCells {
			err = errTooManyCells
		}
		if err != nil {
			return fmt.Errorf("%s: %w", t.Name, err)
		}
		// Excel reads a first line "sep=;" as the name of the separator.
		if len(t.Rows) > 0 || !strings.HasPrefix(cells[0], "sep=") {
			t.add(rows.Line(), cells)
		}
	}
}
