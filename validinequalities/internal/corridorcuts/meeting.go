package corridorcuts

import (
	"math"
	"slices"

	"github.com/railmilp/railmilp/formulate/pathpacking"
)

// stretches is a set of stretches, a bit for each.
type stretches = uint32

// meeting says which variants of two trains cannot both run, wherever the trains
// spend their stretch. That depends on their shifts only by the difference.
type meeting struct {
	other int
	// barred holds, for each own shift − other's shift from low to high and each
	// own stretch, the other's stretches that conflict. It is made on first use.
	low, high, rows int
	barred          []stretches
}

func (m *meeting) at(difference, stretch int) stretches {
	if difference < m.low || difference > m.high {
		return 0
	}
	return m.barred[(difference-m.low)*m.rows+stretch]
}

// meetings holds each train's meetings, in the order of the other train.
type meetings struct {
	g  *pathpacking.Graph
	of [][]meeting
	// room is the number of table entries that may still be made. Pairs beyond
	// that count as compatible, which only weakens the rows.
	room int
}

func newMeetings(g *pathpacking.Graph) *meetings {
	all := &meetings{g: g, of: make([][]meeting, len(g.Trains)), room: 1 << 26}
	for j, near := range g.Neighbours() {
		for _, k := range near {
			all.of[j] = append(all.of[j], meeting{other: k})
		}
	}
	return all
}

// between returns the meeting of train j with train k, or nil if they have none.
func (all *meetings) between(j, k int) *meeting {
	i, ok := slices.BinarySearchFunc(all.of[j], k, func(m meeting, k int) int { return m.other - k })
	if !ok {
		return nil
	}
	m := &all.of[j][i]
	if m.rows == 0 {
		all.tabulate(j, m)
	}
	return m
}

// shared is a segment that two trains both run on.
type shared struct {
	rivals []pathpacking.Rival
	// Whether each train has passed a station before it, and so may have waited.
	ownWaits, otherWaits bool
}

func (all *meetings) tabulate(j int, m *meeting) {
	g := all.g
	own, other := &g.Trains[j], &g.Trains[m.other]
	ownStart, otherStart := g.Legs[own.FirstLeg].Segment, g.Legs[other.FirstLeg].Segment
	end := min(ownStart+own.Legs, otherStart+other.Legs)
	var route []shared
	low, high := math.MaxInt32, math.MinInt32
	for segment := max(ownStart, otherStart); segment < end; segment++ {
		s := shared{ownWaits: segment > ownStart, otherWaits: segment > otherStart}
		for _, r := range g.Legs[own.FirstLeg+segment-ownStart].Rivals {
			if g.Legs[r.Leg].Train == m.other {
				s.rivals, low, high = append(s.rivals, r), min(low, int(r.Low)), max(high, int(r.High))
			}
		}
		route = append(route, s)
	}
	// Shifts that differ by more than this conflict only by a last wait, if at all.
	reach := own.Variants.MaxShift + other.Variants.MaxShift
	m.low, m.high, m.rows = max(low, -reach), min(high, reach), own.Variants.MaxStretch+1
	if all.room <= 0 {
		m.high = m.low - 1
	}
	m.barred = make([]stretches, max(m.high-m.low+1, 0)*m.rows)
	all.room -= len(m.barred)
	for difference := m.low; difference <= m.high; difference++ {
		possible := m.barred[(difference-m.low)*m.rows:][:m.rows]
		possible[0] = 1
		for _, s := range route {
			wait(possible, s.ownWaits, s.otherWaits)
			keepApart(possible, difference, s.rivals)
		}
		wait(possible, ownStart+own.Legs > end, otherStart+other.Legs > end)
		for i := range possible {
			possible[i] = ^possible[i]
		}
	}
}

// wait extends the possible pairs of stretches by any wait of either train.
func wait(possible []stretches, own, other bool) {
	var before stretches
	for i, set := range possible {
		if other {
			set |= -set // every stretch from the least on
		}
		if own {
			set |= before
		}
		possible[i], before = set, set
	}
}

// keepApart removes the pairs of stretches at which two legs conflict.
func keepApart(possible []stretches, difference int, rivals []pathpacking.Rival) {
	for _, r := range rivals {
		for own := range possible {
			low, high := max(difference+own-int(r.High), 0), min(difference+own-int(r.Low), pathpacking.MaxVariantStretch)
			if low <= high {
				possible[own] &^= (2<<(high-low) - 1) << low
			}
		}
	}
}
