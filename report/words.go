package report

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// counted returns "1 train" or "2 trains".
func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return decimal(float64(n)) + " " + noun
}

// decimal writes a number with its thousands grouped, and at most two decimals
// or, below 1, four digits.
func decimal(x float64) string {
	if size := math.Abs(x); size < 1 && size > 1e-9 || !(size < 1e18) {
		return strconv.FormatFloat(x, 'g', 4, 64)
	}
	whole, fraction, _ := strings.Cut(strconv.FormatFloat(math.Abs(x), 'f', 2, 64), ".")
	for i := len(whole) - 3; i > 0; i -= 3 {
		whole = whole[:i] + "," + whole[i:]
	}
	if x <= -1 {
		whole = "-" + whole
	}
	return strings.TrimSuffix(strings.TrimRight(whole+"."+fraction, "0"), ".")
}

// lapse writes a duration in seconds as people say it.
func lapse(seconds int64) string {
	switch {
	case seconds < 0:
		return "-" + lapse(-seconds)
	case seconds < 60:
		return fmt.Sprintf("%d s", seconds)
	case seconds%60 == 0:
		return fmt.Sprintf("%d min", seconds/60)
	}
	return fmt.Sprintf("%d min %d s", seconds/60, seconds%60)
}

// minutes writes a duration to the nearest minute, unless it is shorter than one.
func minutes(seconds int64) string {
	if seconds < 60 {
		return lapse(seconds)
	}
	return lapse((seconds + 30) / 60 * 60)
}

// earlyOrLate describes a difference of times.
func earlyOrLate(seconds int64) string {
	if seconds < 0 {
		return lapse(-seconds) + " earlier"
	}
	return lapse(seconds) + " later"
}

// joined puts a comma between two texts, unless one is empty.
func joined(a, b string) string {
	if a == "" || b == "" {
		return a + b
	}
	return a + ", " + b
}
