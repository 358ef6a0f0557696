package tubes

import (
	"math/bits"
	"slices"

	"github.com/railmilp/railmilp/formulate/pathpacking"
)

// stride is the distance between the cells of two tubes: tube u at its shift s is the cell
// u × stride + s. A tube has fewer shifts than that, so that a bit can mark their end.
const stride = 32

// tube is a set of paths of one train, at each of some consecutive shifts.
type tube struct {
	// place is its index among the train's tubes.
	train, place int32
	// It has so many shifts, from the first on.
	first, shifts int32
	// open has a bit for each of them that has not been ruled out.
	open uint32
	legs shape
}

// openShifts yields the place and the value of each open shift.
func (u *tube) openShifts(yield func(s, shift int32) bool) {
	for left := u.open; left != 0; left &= left - 1 {
		if s := int32(bits.TrailingZeros32(left)); !yield(s, u.first+s) {
			return
		}
	}
}

// shape bounds a path's waiting on each leg. Both bounds of the last are the stretch.
type shape []bounds

// bounds say that a path has waited from least to most steps in all when it leaves
// onto a leg, and at most wait of them at that station.
type bounds struct {
	least, most, wait int16
}

func (s shape) stretch() int { return int(s[len(s)-1].most) }

// holds reports whether a path has the shape, whatever its shift.
func (s shape) holds(offsets []int32) bool {
	for i, b := range s {
		if waited := offsets[i] - offsets[0]; waited < int32(b.least) || waited > int32(b.most) || offsets[i]-offsets[max(i-1, 0)] > int32(b.wait) {
			return false
		}
	}
	return true
}

// firstTubes returns tubes that hold every useful path of a train: one for each
// stretch, or several if it goes with many shifts.
func firstTubes(t *pathpacking.Train) (all []tube) {
	for stretch := range int16(t.MaxStretch + 1) {
		legs := slices.Repeat(shape{{0, stretch, stretch}}, t.Legs)
		legs[t.Legs-1].least, legs[0].most, legs[0].wait = stretch, 0, 0
		if !legs.tighten() {
			break
		}
		for shift := -t.MaxShift; shift <= t.MaxShift; shift++ {
			u := tube{first: int32(shift), legs: legs}
			for u.shifts < stride-1 && t.Useful(shift+int(u.shifts), int(stretch)) {
				u.shifts++
			}
			if u.shifts > 0 {
				u.open = 1<<u.shifts - 1
				all, shift = append(all, u), shift+int(u.shifts)-1
			}
		}
	}
	return all
}

// tighten makes the bounds of the legs agree, and reports whether a path is left.
func (s shape) tighten() bool {
	for i := 1; i < len(s); i++ {
		s[i].least, s[i].most = max(s[i].least, s[i-1].least), min(s[i].most, s[i-1].most+s[i].wait)
	}
	for i := len(s) - 1; i > 0; i-- {
		s[i-1].least, s[i-1].most = max(s[i-1].least, s[i].least-s[i].wait), min(s[i-1].most, s[i].most)
	}
	for i := 1; i < len(s); i++ {
		s[i].wait = min(s[i].wait, s[i].most-s[i-1].least)
	}
	return !slices.ContainsFunc(s, func(b bounds) bool { return b.least > b.most })
}

// split returns narrower shapes that together hold all of its paths, or nil if it has
// only one. Passed is, by leg, the least wait before it in which the train can be overtaken.
func (s shape) split(passed []int16) []shape {
	if !slices.ContainsFunc(s[1:], func(b bounds) bool { return int(b.wait) != s.stretch() }) {
		if parts := s.byPassing(passed); len(parts) > 1 {
			return parts
		}
	}
	return s.halves()
}

// byPassing returns a shape for each station, with the paths that first wait long enough
// to be overtaken there, and one for the paths that never do.
func (s shape) byPassing(passed []int16) (parts []shape) {
	rest := slices.Clone(s)
	for i := 1; i < len(s); i++ {
		if passed[i] > rest[i].wait {
			continue
		}
		part, spare := slices.Clone(rest), int16(s.stretch())-passed[i]
		for other := range part {
			if other != i {
				part[other].wait = min(part[other].wait, spare)
			}
		}
		part[i].least, part[i-1].most = max(part[i].least, passed[i]), min(part[i-1].most, spare)
		parts, rest[i].wait = append(parts, part), passed[i]-1
	}
	return slices.DeleteFunc(append(parts, rest), func(part shape) bool { return !part.tighten() })
}

// halves divides the paths by how long they have waited at one leg, where that takes
// most of the room between the bounds from both parts.
func (s shape) halves() []shape {
	best, leg, by := 0, 0, int16(0)
	for i, b := range s {
		for waited := b.least; waited < b.most; waited++ {
			above, below := 0, 0
			for _, before := range s[:i+1] {
				above += int(max(before.most-waited, 0))
			}
			for _, after := range s[i:] {
				below += int(max(waited+1-after.least, 0))
			}
			if above*below > best {
				best, leg, by = above*below, i, waited
			}
		}
	}
	if best == 0 {
		return nil
	}
	early, late := slices.Clone(s), slices.Clone(s)
	early[leg].most, late[leg].least = by, by+1
	return slices.DeleteFunc([]shape{early, late}, func(part shape) bool { return !part.tighten() })
}
