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
	if t.separator == ";" {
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

// Whole returns 12 for a whole number that is written as 12.0, 12,00, 1.2E+01 or
// in full-width digits, and any other text as it is.
func Whole(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return r < '0' || r > '9' }) {
		return text
	}
	narrow := width.Narrow.String(text)
	if strings.Trim(narrow, "0123456789") == "" {
		return narrow
	}
	// A long number in this form has lost digits.
	if n, err := strconv.ParseFloat(narrow, 64); err == nil && strings.Contains(narrow, "E+") && n == math.Trunc(n) && math.Abs(n) < 1e6 {
		return strconv.Itoa(int(n))
	}
	i := strings.IndexAny(text, ".,")
	if i <= 0 || i == len(text)-1 || strings.Trim(text[i+1:], "0") != "" || strings.Trim(text[:i], "0123456789") != "" {
		return text
	}
	return text[:i]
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

var spanPattern = regexp.MustCompile(`^(?:([\d.,]+) ?(?:h|hrs?|hours?|std)\.? ?)?(?:([\d.,]+) ?(?:m|mins?|minutes?|')\.? ?)?(?:([\d.,]+) ?(?:s|secs?|seconds?)\.?)?$`)

// Span reads a duration that may well be hours: 90 s, 10 min, 1 h 30 min or
// 1:30:00. The unit, in seconds, is that of a bare number and of the first part
// of 1:30. If it is 0, bare says that a number was taken for seconds.
func (n Numbers) Span(text string, unit float64) (seconds int64, bare bool, err error) {
	lower, total := plain(text), 0.0
	if value, err := n.Float(lower); err == nil {
		if bare = unit == 0 && value != 0; bare && value > 0 && value < 60 {
			return 0, false, fmt.Errorf("%q is ambiguous: seconds or minutes; write \"%[2]s min\" or \"%[2]s s\", or put (min) in the header", text, lower)
		}
		total = value * max(unit, 1)
	} else if m := minSeconds.FindStringSubmatch(lower); m != nil {
		for _, part := range m[1:] {
			value, _ := strconv.ParseFloat(part, 64) // missing hours are 0
			total = 60*total + value
		}
		if m[1] == "" && unit < 60 && total > 0 {
			return 0, false, fmt.Errorf("%q is ambiguous: hours or minutes; write \"%s h %s min\" or \"%[2]s min %[3]s s\"", text, m[2], m[3])
		}
		if m[1] == "" {
			total *= unit / 60
		}
	} else if total, err = n.withUnits(lower); err != nil {
		return 0, false, fmt.Errorf("%q is not a duration; write 90 s, 10 min or 2 h", text)
	}
	if total < 0 || total > maxDays*day {
		return 0, false, fmt.Errorf("%q is not between 0 and %d days", text, maxDays)
	}
	return int64(math.Round(total)), bare, nil
}

func (n Numbers) withUnits(text string) (seconds float64, err error) {
	m := spanPattern.FindStringSubmatch(text)
	if m == nil || text == "" {
		return 0, strconv.ErrSyntax
	}
	for _, part := range m[1:] {
		value := 0.0
		if part != "" && err == nil {
			value, err = n.Float(part)
		}
		seconds = 60*seconds + value
	}
	return seconds, err
}
