package importers

import (
	"math"
	"slices"
)

// kilometres returns where the stations between the ends lie: as the
// infrastructure says, or along straight lines, or nil. Stations without a
// position get one from the running times.
func (l *line) kilometres(infra *infrastructure, r *Result) []float64 {
	stops := l.stops()
	km := make([]float64, len(stops))
	var known []int
	for i, s := range stops {
		if given := infra.stations[s].km; given != nil {
			km[i], known = *given, append(known, i)
		}
	}
	var placed []place
	for _, i := range known {
		placed = append(placed, stops[i])
	}
	measured := len(known) < 2 || infra.kilometres(placed) == nil
	if measured {
		for _, s := range placed {
			r.leaveOut(l.name(s), "the km of stations, since they are too few, or do not rise or fall along the line")
		}
		known = l.straightLines(km)
	}
	if len(known) < 2 {
		return nil
	}
	at := l.at[l.first : l.last+1]
	for i, s := range stops {
		next, given := slices.BinarySearch(known, i)
		if given {
			continue
		}
		next = min(max(next, 1), len(known)-1)
		a, b := known[next-1], known[next]
		km[i] = math.Round(1000*(km[a]+(km[b]-km[a])*(at[i]-at[a])/(at[b]-at[a]))) / 1000
		r.assumeOf(l.name(s), "stations whose km is estimated from the running times")
	}
	for i := len(km) - 1; i >= 0 && measured; i-- {
		km[i] = math.Round(1000*(km[i]-km[0])) / 1000
	}
	return km
}

// straightLines measures the way through the stations that have a position of
// their own, and returns their indices.
func (l *line) straightLines(km []float64) (known []int) {
	stops := l.stops()
	for i, s := range stops {
		if !l.list[s].located {
			continue
		}
		if km[i] = 0; len(known) > 0 {
			last := known[len(known)-1]
			metres := math.Round(1000 * l.length(stops[last], s))
			if metres == 0 {
				continue
			}
			km[i] = (math.Round(1000*km[last]) + metres) / 1000
		}
		known = append(known, i)
	}
	return known
}
