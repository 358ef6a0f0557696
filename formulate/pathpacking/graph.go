package pathpacking

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/railmilp/railmilp/internal/algo/arith"
	"github.com/railmilp/railmilp/problem/corridor"
)

// Graph is the time-space graph of a problem. Times are counted in steps, and an
// offset is the number of steps by which a departure is later than its ideal.
// A graph is not changed once made.
type Graph struct {
	Problem  *corridor.Problem
	Trains   []Train
	Legs     []Leg
	Segments []Segment
	// Nodes counts the nodes. First come Departures departure nodes, by train, leg
	// and offset; then the variants, by train, stretch and shift.
	Nodes, Departures int
	// Period is in steps, or 0.
	Period int
	// Floor is a profit that no timetable in the graph falls below. Penalty is so
	// large that any choice of paths, once charged with it, does.
	Floor, Penalty float64
}

// Train is a train's part of the graph. Its legs all have the same offsets.
type Train struct {
	// FirstLeg is the index of the first of its Legs legs, and FirstNode that of
	// its first node.
	FirstLeg, Legs, FirstNode int
	// It starts at an offset from −MaxShift to MaxShift, and ends at most
	// MaxStretch later than that and at most at Latest.
	MaxShift, MaxStretch, Latest int
	// The penalties are for one step.
	Profit, ShiftPenalty, StretchPenalty float64
	Mandatory                            bool
	// Clipped says that an optimum may need a path that the graph lacks.
	Clipped bool
	// Absent is the most that the train can earn with no path in the graph: 0 if
	// cancelled, −Penalty if it may not be, or more by a path that was clipped.
	Absent float64
	// Variants are its pairs of shift and stretch.
	Variants Variants
	// atAnyLoss keeps the paths that earn less than cancelling.
	atAnyLoss bool
}

// Width returns the number of offsets of each leg.
func (t *Train) Width() int { return t.MaxShift + t.Latest + 1 }

// Departures returns the number of the train's departure nodes.
func (t *Train) Departures() int { return t.Legs * t.Width() }

// Earns returns the profit of a path by its first and last offsets.
func (t *Train) Earns(first, last int) float64 {
	return t.Profit - t.ShiftPenalty*float64(max(first, -first)) - t.StretchPenalty*float64(last-first)
}

// EarnsOn returns the profit of a path by all its offsets.
func (t *Train) EarnsOn(offsets []int32) float64 {
	return t.Earns(int(offsets[0]), int(offsets[len(offsets)-1]))
}

// Leg is a train's run over one segment.
type Leg struct {
	Train, Segment int
	// Class is the index of its running time in the segment's list.
	Class int
	// Departure is the ideal one. Its offsets run from Earliest to Latest.
	Departure, Earliest, Latest int
	// Ideal is the node of offset 0, so that offset o has node Ideal + o.
	Ideal int
	// Rivals lists the legs that it can conflict with. With a period, one may
	// be listed for several turns of the clock.
	Rivals []Rival
}

// Rival says that a leg conflicts with another if and only if
// Low ≤ its offset − the other's offset ≤ High.
type Rival struct {
	Leg, Low, High int32
}

// Segment is the track from one station to the next.
type Segment struct {
	// Legs is in ascending order.
	Legs []int
	// Running lists the distinct running times, in seconds and ascending.
	Running []int64
	// The headways, in seconds, are those of its two ends.
	DepartureHeadway, ArrivalHeadway int64
}

// Limits on a graph, which then takes about 1 GB to solve on.
const (
	maxNodes  = 12_000_000
	maxRivals = 30_000_000
)

// errTooLarge is the error for a graph past the limits.
var errTooLarge = fmt.Errorf("the time-space graph would have more than %d departure times or %d pairs of runs that can conflict; "+
	"set a coarser step, or give the trains a max_shift and a max_stretch", maxNodes, maxRivals)

// Limits make a graph smaller. The zero value sets none.
type Limits struct {
	// Known is the profit of some timetable. No train then loses more than all do
	// in that one, which keeps every optimum.
	Known *float64
	// Reach is the most steps by which a departure moves. The trains that it
	// restricts are marked as clipped.
	Reach int
	// Leeway, if set, takes the place of both. The graph then holds every path within
	// each train's leeway, however little it earns, and the caller answers for the rest.
	Leeway []Leeway
}

// Leeway is the most steps by which a train may leave early or late, wait longer
// in all, and end late. Late must lie from Shift to Shift + Stretch, and Shift
// must not pass half of a period.
type Leeway struct {
	Shift, Stretch, Late int
}

// NewGraph returns the graph of a valid problem. Unless a train is clipped, it
// holds an optimal timetable if there is any.
func NewGraph(p *corridor.Problem, limits Limits) (*Graph, error) {
	g := &Graph{Problem: p, Period: int(p.Period / p.Grid())}
	if limits.Leeway != nil && (len(limits.Leeway) != len(p.Trains) || slices.ContainsFunc(limits.Leeway, func(w Leeway) bool {
		return w.Shift < 0 || w.Late < w.Shift || w.Late-w.Shift > w.Stretch || g.Period != 0 && w.Shift > g.Period/2
	})) {
		return nil, errors.New("each train needs a leeway with 0 ≤ Shift ≤ Late ≤ Shift + Stretch, and a Shift of at most half a period")
	}
	g.addLegs()
	if err := g.addWindows(limits); err != nil {
		return nil, err
	}
	g.addVariants()
	if err := g.addRivals(); err != nil {
		return nil, err
	}
	return g, nil
}

// Complete reports whether no train is clipped.
func (g *Graph) Complete() bool {
	return !slices.ContainsFunc(g.Trains, func(t Train) bool { return t.Clipped })
}

// Steps returns seconds in steps, rounded up.
func (g *Graph) Steps(seconds int64) int { return int(arith.CeilDiv(seconds, g.Problem.Grid())) }

// Follow returns the least steps between the departures of two trains onto a
// segment, given their running times r(j) and r(k) in that order:
//
//	b(j,k) = max{d, a + r(j) − r(k)}
func (g *Graph) Follow(s *Segment, ahead, behind int64) int {
	return g.Steps(max(s.DepartureHeadway, s.ArrivalHeadway+ahead-behind))
}

// longestFollow returns the largest b(j,k) of a segment that has legs.
func (g *Graph) longestFollow(s *Segment) int {
	return g.Follow(s, s.Running[len(s.Running)-1], s.Running[0])
}

func (g *Graph) addLegs() {
	p := g.Problem
	g.Segments = make([]Segment, len(p.Stations)-1)
	var running []int64
	stations := p.StationIndex()
	for j, t := range p.Trains {
		minutes := float64(p.Grid()) / 60
		g.Trains = append(g.Trains, Train{
			FirstLeg: len(g.Legs), Legs: len(t.Calls) - 1, Mandatory: t.Mandatory,
			Profit: t.Profit, ShiftPenalty: t.ShiftPenalty * minutes, StretchPenalty: t.StretchPenalty * minutes,
		})
		for i, c := range t.Calls[:len(t.Calls)-1] {
			s := &g.Segments[stations[c.Station]]
			running = append(running, int64(*t.Calls[i+1].Arrival-*c.Departure))
			s.Legs, s.Running = append(s.Legs, len(g.Legs)), append(s.Running, running[len(g.Legs)])
			g.Legs = append(g.Legs, Leg{Train: j, Segment: stations[c.Station], Departure: g.Steps(int64(*c.Departure))})
		}
	}
	for i := range g.Segments {
		s := &g.Segments[i]
		s.DepartureHeadway, s.ArrivalHeadway = p.Stations[i].DepartureHeadway, p.Stations[i+1].ArrivalHeadway
		slices.Sort(s.Running)
		s.Running = slices.Compact(s.Running)
		for _, l := range s.Legs {
			g.Legs[l].Class, _ = slices.BinarySearch(s.Running, running[l])
		}
	}
}

// addRivals pairs the legs whose windows come close. It counts them first, so
// that a graph past the limit is refused before its memory is taken.
func (g *Graph) addRivals() error {
	counts, total := make([]int, len(g.Legs)), 0
	for a, b := range g.closePairs {
		g.conflicts(a, b, func(_, _ int) { counts[a]++; counts[b]++; total += 2 })
		if total > maxRivals {
			return errTooLarge
		}
	}
	store := make([]Rival, total)
	for l, n := range counts {
		g.Legs[l].Rivals, store = store[:0:n], store[n:]
	}
	for a, b := range g.closePairs {
		g.conflicts(a, b, func(low, high int) {
			g.Legs[a].Rivals = append(g.Legs[a].Rivals, Rival{int32(b), int32(low), int32(high)})
			g.Legs[b].Rivals = append(g.Legs[b].Rivals, Rival{int32(a), int32(-high), int32(-low)})
		})
	}
	return nil
}

// closePairs yields, once each and lower index first, the pairs of legs on a
// segment of which one can leave within a headway of the other's window.
func (g *Graph) closePairs(yield func(a, b int) bool) {
	opens := func(l int) int { return g.onClock(g.Legs[l].Departure + g.Legs[l].Earliest) }
	for i := range g.Segments {
		s := &g.Segments[i]
		legs := slices.SortedStableFunc(slices.Values(s.Legs), func(a, b int) int { return cmp.Compare(opens(a), opens(b)) })
		length := func(l int) int { return g.Legs[l].Latest - g.Legs[l].Earliest + g.longestFollow(s) }
		for x, a := range legs {
			for y := x + 1; y < x+len(legs) && (y < len(legs) || g.Period != 0); y++ {
				b, wrapped := legs[y%len(legs)], y/len(legs)
				if opens(b)+wrapped*g.Period-opens(a) > length(a) {
					break
				}
				seen := wrapped == 1 && opens(a)-opens(b) <= length(b)
				if !seen && !yield(min(a, b), max(a, b)) {
					return
				}
			}
		}
	}
}

// conflicts reports each range of a's offset − b's offset, for legs a < b, in
// which they conflict: −b(a,b) < a's departure − b's departure < b(b,a).
func (g *Graph) conflicts(a, b int, report func(low, high int)) {
	x, y := &g.Legs[a], &g.Legs[b]
	s := &g.Segments[x.Segment]
	before, after := g.Follow(s, s.Running[x.Class], s.Running[y.Class]), g.Follow(s, s.Running[y.Class], s.Running[x.Class])
	if g.Period != 0 && before > 0 {
		after = max(after, 1) // of two that leave together, a counts as first
	}
	apart := x.Departure - y.Departure
	g.turns(1-before-apart, after-1-apart, x.Earliest-y.Latest, x.Latest-y.Earliest, report)
}

// turns reports the parts of the range from low to high, repeated with the
// period, that lie from first to last. They are disjoint and ascending.
func (g *Graph) turns(low, high, first, last int, report func(low, high int)) {
	switch {
	case low > high:
	case g.Period == 0:
		if low <= last && high >= first {
			report(max(low, first), min(high, last))
		}
	case high-low+1 >= g.Period:
		report(first, last)
	default:
		for shift := arith.CeilDiv(first-high, g.Period) * g.Period; low+shift <= last; shift += g.Period {
			report(max(low+shift, first), min(high+shift, last))
		}
	}
}

// onClock returns a time's place within the period, or the time if there is none.
func (g *Graph) onClock(t int) int {
	if g.Period == 0 {
		return t
	}
	return arith.Mod(t, g.Period)
}
