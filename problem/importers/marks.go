package importers

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/railmilp/railmilp/internal/files/sheet"
)

// isBlank reports whether a cell is empty or holds a mark for "nothing".
func isBlank(text string) bool {
	if strings.Trim(text, "-‐‑‒–—―−－.…·•_:' ") == "" {
		return true
	}
	switch strings.ToLower(text) {
	case "n/a", "na", "n.a.", "#n/a", "#nv", "<na>", "nan", "nat", "null", "(null)", "none", "nil", `\n`:
		return true
	}
	return false
}

// failedFormula matches what a spreadsheet shows in place of a value that it could not work out.
var failedFormula = regexp.MustCompile(`^(#(DIV/0|REF|BEZUG|VALUE|WERT|VALEUR|NUM|ZAHL|NULL|SPILL|CALC)!|#(NAME|NOM)\?|Err:\d{3}|#{3,})$`)

// remarkOnFormulas names the cells whose formula has failed. As a number or a time
// such a cell is refused, but it would pass for the name of a train or a track.
func (r *Result) remarkOnFormulas(t *sheet.Table) {
	for _, row := range t.Rows {
		for i, cell := range row.Cells {
			if (strings.HasPrefix(cell, "#") || strings.HasPrefix(cell, "Err:")) && failedFormula.MatchString(cell) {
				r.assumeOf(fmt.Sprintf("%s, row %d, column %s", t.Name, row.Line, t.Column(i)), "cells with a spreadsheet's error, such as #REF!, which is taken for a name")
			}
		}
	}
}

// isNoTime reports whether a cell that could hold a time says that there is none.
func isNoTime(text string) bool {
	text = sheet.Unquote(text)
	return isBlank(text) || strings.Trim(text, "?*xX×✕:. ") == "" || text == "99:99" || text == "99:99:99" || isPassMark(text)
}

// isPassMark reports whether a cell says that a train passes without a stop.
func isPassMark(text string) bool {
	if text = sheet.Unquote(text); text == "" || text[0] >= '0' && text[0] <= '9' {
		return false
	}
	if strings.Trim(text, `|¦│┃║‖∥｜⋮︙┊↓↑⇓⇑▼▲→←⇒><~≀/\ `) == "" {
		return true
	}
	switch sheet.Fold(text) {
	case "i", "l", "v", "p", "pass", "passes", "passing", "through", "thru", "nonstop", "nostop", "doesnotstop", "skip",
		"durch", "durchfahrt", "keinhalt", "sansarret", "通过", "通過", "レ":
		return true
	}
	return false
}

// readTime returns the time in a cell, or noTime.
func readTime(text string, clock *sheet.Clock) (int32, error) {
	if isNoTime(text) {
		return noTime, nil
	}
	seconds, err := clock.Seconds(text)
	return int32(seconds), err
}

// readYesNo reports what a cell says, and whether it is understood.
func readYesNo(text string) (yes, ok bool) {
	switch word := sheet.Fold(sheet.Whole(text)); {
	case text == "✓" || text == "✔" || slices.Contains([]string{"yes", "y", "true", "1", "x", "ja", "wahr", "oui", "vrai", "是"}, word):
		return true, true
	case slices.Contains([]string{"no", "n", "false", "0", "nein", "falsch", "non", "faux", "否"}, word):
		return false, true
	}
	return false, false
}

const placeholderRemark = `trains with 00:00 where no such time fits, which is taken to mean "no time"`

// dropPlaceholders blanks the times of 00:00 that stand for none: those that
// would make a train wait for over an hour where it starts or ends, and those
// between two times that have no midnight between them.
func dropPlaceholders(calls []call) (dropped bool) {
	if len(calls) == 0 {
		return false
	}
	first, last := &calls[0], &calls[len(calls)-1]
	early, late := first.arrival == 0 && first.departure > 0, last.departure == 0 && last.arrival > 0
	if dropped = early && first.departure > hour || late && last.arrival < day-hour || late && last.arrival > day; dropped {
		if early {
			first.arrival = noTime
		}
		if late {
			last.departure = noTime
		}
	}
	var zeros []*int32
	before := int32(0)
	for i := range calls {
		for _, at := range [...]*int32{&calls[i].arrival, &calls[i].departure} {
			switch {
			case *at == 0:
				zeros = append(zeros, at)
			case *at > 0:
				for _, zero := range zeros {
					if before > 0 && before <= *at && (before > day || *at < day) {
						*zero, dropped = noTime, true
					}
				}
				before, zeros = *at, zeros[:0]
			}
		}
	}
	return dropped
}
