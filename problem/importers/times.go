package importers

import (
	"fmt"
	"math"
	"slices"
)

// mergeRepeats joins successive calls at one station.
func mergeRepeats(calls []call) []call {
	merged := calls[:0]
	for _, c := range calls {
		last := len(merged) - 1
		if last < 0 || merged[last].station != c.station {
			merged = append(merged, c)
			continue
		}
		merged[last].departure = c.departure
		merged[last].stop = merged[last].stop || c.stop
	}
	return merged
}

const repeatsRemark = "trains with successive calls at one station, which became one stop"

// completeTimes gives a call with one time the same other time, and moves on by
// a day the times that start again after midnight. It returns the index of the
// first call at which time still runs backwards, or -1.
func completeTimes(calls []call) (backwards int, wrapped bool) {
	latest := int32(noTime)
	for i := range calls {
		c := &calls[i]
		if c.arrival == noTime {
			c.arrival = c.departure
		}
		if c.departure == noTime {
			c.departure = c.arrival
		}
		if c.arrival == noTime {
			continue
		}
		for _, at := range [...]*int32{&c.arrival, &c.departure} {
			if back := int64(latest) - int64(*at); back > 0 {
				days := (back + day - 1) / day
				if days*day-back > longestNightRun || back < day/2 {
					return i, wrapped
				}
				*at, wrapped = *at+int32(days*day), true
			}
			latest = *at
		}
	}
	return -1, wrapped
}

// longestNightRun is the longest run across midnight that is believed. It is
// under 12 hours, so that afternoon times without PM are not taken for tomorrow's.
const longestNightRun = 9 * hour

// fillBlanks interpolates the times of calls that have none, between those that
// have. The position of each call is its distance from the start, in any unit;
// where positions do not rise, the calls are spaced evenly.
func fillBlanks(calls []call, position []float64) (filled bool) {
	last := 0
	for i := 1; i < len(calls); i++ {
		if calls[i].arrival == noTime {
			continue
		}
		measured := position != nil && position[i] > position[last] && slices.IsSorted(position[last:i+1])
		for k := last + 1; k < i; k++ {
			share := float64(k-last) / float64(i-last)
			if measured {
				share = (position[k] - position[last]) / (position[i] - position[last])
			}
			at := between(calls[last].departure, calls[i].arrival, share)
			calls[k].arrival, calls[k].departure, calls[k].estimated, filled = at, at, true, true
		}
		last = i
	}
	return filled
}

func between(from, to int32, share float64) int32 {
	return from + int32(math.Round(share*float64(to-from)))
}

func onGrid(t, step int32) int32 { return (t + step/2) / step * step }

// snap rounds times to a grid and makes every run last at least a step. It
// reports whether it moved a time that the source gave.
func snap(calls []call, step int64) (moved bool) {
	grid := int32(step)
	round := func(t int32) int32 { return onGrid(t, grid) }
	earliest := int32(0)
	for i := range calls {
		c := &calls[i]
		arrival := max(round(c.arrival), earliest)
		if c.estimated { // leave room for the runs up to the next given time
			ahead := slices.IndexFunc(calls[i:], func(c call) bool { return !c.estimated })
			if ahead > 0 {
				arrival = max(earliest, min(arrival, round(calls[i+ahead].arrival)-int32(ahead)*grid))
			}
			c.arrival, c.departure = arrival, arrival
		}
		departure := max(round(c.departure), arrival)
		moved = moved || i > 0 && arrival != c.arrival || i < len(calls)-1 && departure != c.departure
		c.arrival, c.departure, earliest = arrival, departure, departure+grid
	}
	return moved
}

func snappedRemark(step int64) string {
	return fmt.Sprintf("trains whose times were moved onto the grid of %s, with at least that between stations (--step)", span(step))
}
