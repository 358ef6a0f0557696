package sheet

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/width"
)

var (
	// eitherWay matches a number whose mark may group thousands or start decimals.
	eitherWay  = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}[.,]\d{3}$`)
	withPoint  = regexp.MustCompile(`^[-+]?(\d*|\d{1,3}(,\d{2,3})*,\d{3})(\.\d*)?([eE][-+]?\d+)?$`)
	withComma  = regexp.MustCompile(`^[-+]?(\d*|\d{1,3}(\.\d{3})+)(,\d*)?([eE][-+]?\d+)?$`)
	withUnit   = regexp.MustCompile(`(?s)^(.*?)\s*(s|secs?|seconds?|m|mins?|minutes?)?$`)
	minSeconds = regexp.MustCompile(`^(?:(\d{1,2}):)?(\d{1,2}):([0-5]\d)$`)
)

// maxNumber limits the size of a number in a cell.
const maxNumber = 1e12

// Numbers reads the numbers of one table, or of one of its columns. What 1.234
// means depends on the others.
type Numbers struct {
	decimal string // "" if nothing tells
	usual   string // the mark of files with this separator
}

// Numbers returns a reader for numbers like these cells of the table.
func (t *Table) Numbers(cells []string) Numbers {
	n := Numbers{decimal: t.decimal, usual: "."}
	if t.separator == ';' {
		n.usual = ","
	}
	for i := 0; i < len(cells) && n.decimal == ""; i++ {
		text := bareNumber(cells[i])
		switch point, comma := withPoint.MatchString(text), withComma.MatchString(text); {
		case eitherWay.MatchString(text) || point == comma:
		case point:
			n.decimal = "."
		default:
			n.decimal = ","
		}
	}
	return n
}

func bareNumber(text string) string {
	return strings.Map(func(r rune) rune {
		switch r {
		case ' ', '\'', '’':
			return -1
		case '−':
			return '-'
		}
		return r
	}, width.Narrow.String(text))
}

// Float reads a number with either decimal mark, and perhaps grouped thousands.
func (n Numbers) Float(text string) (float64, error) {
	bare := bareNumber(text)
	point, comma := withPoint.MatchString(bare), withComma.MatchString(bare)
	switch {
	case eitherWay.MatchString(bare):
		if n.decimal == "" && !strings.Contains(bare, n.usual) {
			return 0, fmt.Errorf("%q is ambiguous: its mark may group thousands or start decimals; say which mark is decimal with --decimal point or --decimal comma", text)
		}
		point = n.decimal == "." || n.decimal == "" && n.usual == "."
	case strings.HasPrefix(strings.TrimLeft(bare, "+-"), "0,"):
		point = false
	}
	if point {
		bare = strings.ReplaceAll(bare, ",", "")
	} else {
		bare = strings.Replace(strings.ReplaceAll(bare, ".", ""), ",", ".", 1)
	}
	value, err := strconv.ParseFloat(bare, 64)
	switch {
	case !point && !comma, errors.Is(err, strconv.ErrSyntax):
		return 0, fmt.Errorf("%q is not a number", text)
	case math.Abs(value) > maxNumber:
		return 0, fmt.Errorf("%q is beyond the limit of %g", text, maxNumber)
	}
	return value, nil
}

// Seconds reads a duration of up to an hour: 180, 3 min, 3:00 or 0:03:00. The
// unit, 1 or 60, is that of a bare number; 0 means that the table names none.
func (n Numbers) Seconds(text string, unit float64) (int64, error) {
	seconds, err := n.duration(text, unit)
	if err == nil && (seconds < 0 || seconds > 3600) {
		err = fmt.Errorf("%q is not between 0 and an hour; write seconds, or minutes as \"3 min\"", text)
	}
	return int64(math.Round(seconds)), err
}

func (n Numbers) duration(text string, unit float64) (float64, error) {
	if m := minSeconds.FindStringSubmatch(text); m != nil {
		seconds := 0.0
		for _, part := range m[1:] {
			value, _ := strconv.ParseFloat(part, 64) // missing hours are 0
			seconds = 60*seconds + value
		}
		if m[1] == "" && seconds > 0 && seconds < 15 {
			return 0, fmt.Errorf("%q is ambiguous: seconds or minutes; write \"%g min\" or \"%[2]g s\"", text, seconds)
		}
		return seconds, nil
	}
	m := withUnit.FindStringSubmatch(strings.ToLower(text))
	value, err := n.Float(m[1])
	switch {
	case err != nil:
		return 0, fmt.Errorf("%q is not a duration; write seconds, or minutes as \"3 min\"", text)
	case strings.HasPrefix(m[2], "m"):
		return 60 * value, nil
	case m[2] != "":
		return value, nil
	case unit == 0 && value > 0 && value < 15:
		return 0, fmt.Errorf("%q is ambiguous: seconds or minutes; write \"%[2]s min\" or \"%[2]s s\", or put (min) in the header", text, m[1])
	}
	return value * max(unit, 1), nil
}
