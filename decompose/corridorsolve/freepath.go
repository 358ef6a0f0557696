package corridorsolve

import (
	"math"
	"math/bits"
	"slices"

	"github.com/railmilp/railmilp/formulate/pathpacking"
)

// bestFree returns the train's best path that conflicts with no other train, or
// nil if none earns more than least. From each start the best path leaves every
// station as soon as it can. Of equal shifts it takes the earlier, or the later.
// The result is valid until the next call.
func (tt *timetable) bestFree(j int, least float64, later bool) []int32 {
	t := &tt.g.Trains[j]
	if t.Profit <= least || !tt.bar(t) {
		return nil
	}
	best, found := 0, false
	for n := 0; n <= 2*t.MaxShift; n++ {
		shift := (n + 1) / 2
		if (n%2 == 0) != later {
			shift = -shift
		}
		if t.Earns(shift, shift) <= least {
			break
		}
		if earns := tt.hurry(t, shift, least); earns > least {
			least, best, found = earns, shift, true
		}
	}
	if !found {
		return nil
	}
	tt.hurry(t, best, math.Inf(-1))
	return tt.found
}

// bar sets a bit for each of a train's nodes that another train bars, and
// reports whether a way through is left.
func (tt *timetable) bar(t *pathpacking.Train) bool {
	width, earliest := t.Width(), 0
	words := width/64 + 1
	tt.barred = slices.Grow(tt.barred[:0], words*t.Legs)[:words*t.Legs]
	clear(tt.barred)
	for i := range t.Legs {
		leg := tt.barred[i*words:][:words]
		for _, r := range tt.g.Legs[t.FirstLeg+i].Rivals {
			at := int(tt.offsets[r.Leg]) + t.MaxShift
			for low, end := max(at+int(r.Low), 0), min(at+int(r.High)+1, width); low < end; low = (low | 63) + 1 {
				leg[low>>6] |= (1<<uint(end-low) - 1) << (low & 63)
			}
		}
		if earliest = nextClear(leg, earliest); earliest >= width {
			return false
		}
	}
	return true
}

// hurry follows the path that starts at a shift and waits only where it must,
// and returns what it earns, or −∞ once that is sure to be at most least.
func (tt *timetable) hurry(t *pathpacking.Train, shift int, least float64) float64 {
	words, at := t.Width()/64+1, shift
	tt.found = tt.found[:0]
	for i := range t.Legs {
		if next := nextClear(tt.barred[i*words:][:words], at+t.MaxShift) - t.MaxShift; next != at {
			if at = next; i == 0 || at > t.Latest || at-shift > t.MaxStretch || t.Earns(shift, at) <= least {
				return math.Inf(-1)
			}
		}
		tt.found = append(tt.found, int32(at))
	}
	return t.Earns(shift, at)
}

// nextClear returns the first clear bit at or after from. The last bit is clear.
func nextClear(set []uint64, from int) int {
	for {
		if free := ^set[from>>6] >> (from & 63); free != 0 {
			return from + bits.TrailingZeros64(free)
		}
		from = (from | 63) + 1
	}
}
