package sheet

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"golang.org/x/text/width"
)

const (
	day = 86400
	// maxDays limits the span of the dates in one table.
	maxDays = 30
	quotes  = "'\"`´‘’“”"
)

var (
	clockPattern   = regexp.MustCompile(`^(\d{1,3})(?:\s?[:.,h]\s?(\d\d)(?:[:.](\d\d)(?:[.,]\d+)?)?)?\s?(?:([ap])\.?\s?(?:m\.?)?|uhr|h)?$`)
	datedPattern   = regexp.MustCompile(`^(\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4})(?:t|,? )(.+?)z?$`)
	decimalPattern = regexp.MustCompile(`^(\d+)(?:[.,](\d+))?(e-\d+)?$`)
)

// Clock reads the times of one table. What 0.25 or a date means depends on the
// table's other times.
type Clock struct {
	dotted    bool // some time is like 08.05
	fractions bool // some time is like 0.3368, a share of a day
	firstDay  time.Time
}

// NewClock returns a clock for a table with these times in it.
func NewClock(times []string) *Clock {
	c := &Clock{}
	for _, text := range times {
		if strings.Contains(text, ":") && len(text) <= len("00:00:00 pm") {
			continue
		}
		text = plain(text)
		if m := decimalPattern.FindStringSubmatch(text); m != nil {
			c.fractions = c.fractions || len(m[2]) > 2
			c.dotted = c.dotted || len(m[2]) == 2 && m[1] != "0" && m[1] != "1"
		}
		if date, _, ok := splitDate(text); ok && (c.firstDay.IsZero() || date.Before(c.firstDay)) {
			c.firstDay = date
		}
	}
	return c
}

// Beside returns a clock for the times of another table, whose dates count from
// the same midnight as those of c, unless only one of the two has true dates.
func (c *Clock) Beside(times []string) *Clock {
	other := NewClock(times)
	if c != nil && !c.firstDay.IsZero() && c.dated() == other.dated() {
		other.firstDay = c.firstDay
	}
	return other
}

// dated reports whether the dates are true ones, and not those that programs give a bare time.
func (c *Clock) dated() bool { return c.firstDay.Year() > 1970 }

// IsTime reports whether text has the look of a time.
func IsTime(text string) bool {
	text = plain(text)
	_, ok := clockTime(text)
	m := decimalPattern.FindStringSubmatch(text)
	return ok || datedPattern.MatchString(text) && strings.Contains(text, ":") || m != nil && len(m[1]) == 1 && m[2] != ""
}

// Seconds reads a time as seconds after the first midnight.
func (c *Clock) Seconds(text string) (int64, error) {
	lower := plain(text)
	if m := decimalPattern.FindStringSubmatch(lower); m != nil {
		return c.number(lower, m[1], m[2])
	}
	if seconds, ok := clockTime(lower); ok {
		return seconds, nil
	}
	if date, rest, ok := splitDate(lower); ok {
		midnight := int64(date.Sub(c.firstDay) / time.Second)
		if midnight >= maxDays*day {
			return 0, fmt.Errorf("%q is %d days or more after the table's first date, %s", text, maxDays, c.firstDay.Format(time.DateOnly))
		}
		if seconds, ok := clockTime(rest); ok {
			return midnight + seconds, nil
		}
	} else if datedPattern.MatchString(lower) {
		return 0, fmt.Errorf("in %q the order of day and month is ambiguous; write the date as 2024-02-01, or leave it out", text)
	}
	return 0, fmt.Errorf("%q is not a time; write 8:05, 08:05:30, 8:05 PM or, after midnight, 24:05", text)
}

// number reads a time that is spelled like a number.
func (c *Clock) number(text, whole, decimals string) (int64, error) {
	days, _ := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	asFraction := int64(math.Round(min(days, 1000) * day))
	asClock, isClock := clockTime(text)
	if decimals == "" && len(whole) == 4 {
		asClock, isClock = clockTime(whole[:2] + ":" + whole[2:])
	}
	switch {
	case days < 10 && len(whole) == 1 && (len(decimals) > 2 || c.fractions && !c.dotted):
		return asFraction, nil
	case isClock && (c.dotted || days >= 2 || len(whole) > 1):
		return asClock, nil
	case days < 2 && !c.dotted:
		return 0, fmt.Errorf("%q is ambiguous: a time of day, or a spreadsheet's share of a day (%d:%02d); write it with a colon", text, asFraction/3600, asFraction/60%60)
	}
	return 0, fmt.Errorf("%q is ambiguous as a time (a spreadsheet may have dropped a zero); write it with a colon, as 8:50", text)
}

func plain(text string) string { return strings.ToLower(width.Narrow.String(Unquote(text))) }

// Unquote drops the apostrophes with which people keep a spreadsheet from
// changing a time.
func Unquote(text string) string {
	if bare := strings.TrimLeft(text, quotes); bare != text {
		return strings.TrimSpace(strings.TrimRight(bare, quotes))
	}
	return text
}

// clockTime reads hours and minutes, perhaps with seconds and AM or PM.
func clockTime(text string) (int64, bool) {
	m := clockPattern.FindStringSubmatch(strings.ToLower(text))
	if m == nil || m[2] == "" && m[4] == "" {
		return 0, false
	}
	var part [3]int64
	for i := range part {
		part[i], _ = strconv.ParseInt(m[i+1], 10, 64) // a missing part is 0
	}
	if m[4] != "" {
		if part[0] > 12 {
			return 0, false
		}
		if part[0] %= 12; m[4] == "p" {
			part[0] += 12
		}
	}
	return 3600*part[0] + 60*part[1] + part[2], part[1] < 60 && part[2] < 60
}

// splitDate cuts a date that has only one reading from the front of a time.
func splitDate(text string) (date time.Time, rest string, ok bool) {
	m := datedPattern.FindStringSubmatch(text)
	if m == nil {
		return date, "", false
	}
	for _, layout := range []string{"2006-1-2", "2006/1/2", "2.1.2006", "2/1/2006", "1/2/2006"} {
		reading, err := time.Parse(layout, m[1])
		if err != nil {
			continue
		}
		if ok && !reading.Equal(date) {
			return date, "", false
		}
		date, ok = reading, true
	}
	// Spreadsheets put a bare time on their day zero, which has two names.
	if zero := time.Date(1899, 12, 31, 0, 0, 0, 0, time.UTC); ok && date.Before(zero) {
		date = zero
	}
	return date, m[2], ok
}
