package sheet

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
)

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
	t.separator = rows.separator
	for total := 0; ; {
		cells, err := rows.Next()
		if errors.Is(err, io.EOF) {
			t.Mended = rows.Mended
			return nil
		}
		if total += len(cells); total > MaxCells {
			err = errTooManyCells
		}
		if err != nil {
			return fmt.Errorf("%s: %w", t.Name, err)
		}
		// Excel reads a first line "sep=;" as the name of the separator, and text
		// that is pasted from Markdown has fences.
		if fence := len(cells) == 1 && strings.HasPrefix(cells[0], "```"); !fence && (len(t.Rows) > 0 || !strings.HasPrefix(cells[0], "sep=")) {
			t.add(rows.Line(), cells)
		}
	}
}
