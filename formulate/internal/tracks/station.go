// Package tracks reads the names of tracks, to name rows and columns for people.
package tracks

import "strings"

// separators may stand between the name of a station and that of its track.
const separators = "./_ "

// Station returns "Bern" for names such as "Bern.1" and "Bern.2": what comes before
// the last separator of the first. It reports false unless there are several names,
// and all begin with that and the separator.
func Station(names []string) (string, bool) {
	if len(names) < 2 {
		return "", false
	}
	cut := strings.LastIndexAny(names[0], separators)
	if cut <= 0 {
		return "", false
	}
	for _, name := range names[1:] {
		if !strings.HasPrefix(name, names[0][:cut+1]) {
			return "", false
		}
	}
	return names[0][:cut], true
}

// Place returns the [Station] of one or more names, or else the first.
func Place(names []string) string {
	if station, ok := Station(names); ok {
		return station
	}
	return names[0]
}
