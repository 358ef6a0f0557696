package importers

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/railmilp/railmilp/internal/files/sheet"
	"github.com/railmilp/railmilp/problem"
)

// record reads the cells of a row. Each method returns nil for a blank cell, and
// also for a bad one, of which the record keeps the first error.
type record struct {
	*headed
	row     sheet.Row
	numbers sheet.Numbers
	clock   *sheet.Clock
	result  *Result
	err     error
}

// fail records a fault in a cell, or in the row if the table has no such column.
func (rec *record) fail(c column, format string, args ...any) {
	switch {
	case rec.err != nil:
	case rec.has(c):
		rec.err = rec.cellError(rec.row, c, fmt.Errorf(format, args...))
	default:
		rec.err = rec.Errorf(rec.row, format, args...)
	}
}

// cell returns a cell's text, or "" if it is blank.
func (rec *record) cell(c column) string {
	if text := rec.text(rec.row, c); !isBlank(text) {
		return text
	}
	return ""
}

// read parses a cell unless it is blank.
func read[T any](rec *record, c column, parse func(text string) (T, error)) *T {
	if rec.cell(c) == "" {
		return nil
	}
	value, err := parse(rec.cell(c))
	if err != nil {
		rec.fail(c, "%w", err)
		return nil
	}
	return &value
}

// amount reads a number that is not negative.
func (rec *record) amount(c column) *float64 { return read(rec, c, rec.parseAmount) }

func (rec *record) parseAmount(text string) (float64, error) {
	value, err := rec.numbers.Float(text)
	if err == nil && value < 0 {
		err = fmt.Errorf("%q is negative", text)
	}
	return value, err
}

// length returns metres. A cell's own unit overrides its header's.
func (rec *record) length(c column) *float64 {
	return read(rec, c, func(text string) (float64, error) {
		unit := unitIn(rec.text(rec.header, c))
		for _, own := range [...]string{"km", "m"} {
			if number, found := strings.CutSuffix(text, own); found {
				text, unit = number, own
				break
			}
		}
		value, err := rec.parseAmount(text)
		return value * cmp.Or(metresIn(unit), 1), err
	})
}

// position returns kilometres, from the unit of the header if that has one.
func (rec *record) position(c column) *float64 {
	km := read(rec, c, rec.numbers.Float)
	if metres := metresIn(unitIn(rec.text(rec.header, c))); km != nil && metres > 0 && metres != 1000 {
		*km = *km * metres / 1000
	}
	return km
}

func (rec *record) whole(c column) *int64 {
	return read(rec, c, func(text string) (int64, error) {
		value, err := rec.parseAmount(text)
		if err == nil && value != math.Trunc(value) {
			err = fmt.Errorf("%q is not a whole number", text)
		}
		return int64(value), err
	})
}

// tracks reads a number of tracks, or 0.
func (rec *record) tracks(c column) int {
	return valueOr(read(rec, c, func(text string) (int, error) {
		count, err := rec.numbers.Float(text)
		if err != nil || count < 1 || count > maxTracks || count != math.Trunc(count) {
			return 0, fmt.Errorf("%q is not a number of tracks from 1 to %d", text, maxTracks)
		}
		return int(count), nil
	}), 0)
}

func (rec *record) yesNo(c column) *bool {
	return read(rec, c, func(text string) (bool, error) {
		yes, ok := readYesNo(text)
		if !ok {
			return false, fmt.Errorf("%q is neither yes nor no", text)
		}
		return yes, nil
	})
}

// headway reads a duration of minutes at most, in which 3:00 is three minutes.
func (rec *record) headway(c column) *int64 {
	title := rec.text(rec.header, c)
	_, unit := splitTitle(title)
	return read(rec, c, func(text string) (int64, error) {
		if _, err := rec.numbers.Float(text); err == nil && unit == 0 && unitIn(title) != "" {
			rec.result.assumeOnce(title, secondsRemark)
		}
		return rec.numbers.Seconds(text, unit)
	})
}

const secondsRemark = "columns of durations without a unit of time, which are read as seconds"

// duration reads one of any length.
func (rec *record) duration(c column) *int64 {
	title := rec.text(rec.header, c)
	_, unit := splitTitle(title)
	return read(rec, c, func(text string) (int64, error) {
		seconds, bare, err := rec.numbers.Span(text, unit)
		if bare {
			rec.result.assumeOnce(title, secondsRemark)
		}
		return seconds, err
	})
}

func (rec *record) instant(c column) *problem.Instant {
	return read(rec, c, func(text string) (problem.Instant, error) {
		seconds, err := rec.clock.Seconds(text)
		return problem.Instant(seconds), err
	})
}

// need returns a value that the row must have.
func need[T any](rec *record, c column, value *T, what string) (given T) {
	if value == nil {
		rec.fail(c, "%s is needed here", what)
		return given
	}
	return *value
}
