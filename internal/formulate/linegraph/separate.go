package linegraph

import (
	"slices"

	"github.com/railmilp/railmilp/internal/algo/arith"
	"github.com/railmilp/railmilp/internal/index/network"
)

// violated is the activity above which a packing row is broken.
const violated = 1 + 1e-4

// Separator finds the packing rows that a point breaks, by enumeration (section
// 4.2). An integer point that breaks none is a timetable. A separator is for one
// goroutine at a time.
type Separator struct {
	net  *network.Network
	ends []trackEnd
	// shares and uses hold, for each leg, the columns of its graph and its departures.
	shares [][]Share
	uses   [][]use
}

// use is a departure with the sum of λ over the columns that make it.
type use struct {
	network.Departure
	value float64
}

// NewSeparator returns a separator for columns of any graphs of the network.
func NewSeparator(n *network.Network) *Separator {
	return &Separator{net: n, ends: trackEnds(n), shares: make([][]Share, len(n.Legs)), uses: make([][]use, len(n.Legs))}
}

func (s *Separator) load(point []Share) {
	for leg := range s.uses {
		s.shares[leg], s.uses[leg] = s.shares[leg][:0], s.uses[leg][:0]
	}
	for _, share := range point {
		for i, d := range share.Path {
			leg := share.Graph.Legs.Begin + i
			s.shares[leg] = append(s.shares[leg], share)
			if known := slices.IndexFunc(s.uses[leg], func(u use) bool { return u.Departure == d }); known >= 0 {
				s.uses[leg][known].value += share.Value
			} else {
				s.uses[leg] = append(s.uses[leg], use{d, share.Value})
			}
		}
	}
}

// Separate returns the most broken row of each track end and platform. Only where
// all these hold does it turn to the weaker rows of pairs of legs.
func (s *Separator) Separate(point []Share) []*Row {
	s.load(point)
	var rows []*Row
	add := func(row *Row) {
		if row != nil {
			rows = append(rows, row)
		}
	}
	for i := range s.ends {
		add(s.worstHeadway(&s.ends[i]))
	}
	for _, visits := range s.net.Platforms {
		add(s.worstOf(s.platformRows(visits)))
	}
	for leg := range s.net.Legs {
		if needsLaneRows(s.net, leg) {
			add(s.worstOf([]*Row{laneRow(s.net, leg, 0), laneRow(s.net, leg, 1)}))
		}
	}
	if len(rows) > 0 {
		return rows
	}
	for i := range s.net.Clashes {
		for _, lane := range lanesOf(&s.net.Clashes[i]) {
			add(s.worstPair(&s.net.Clashes[i], lane))
		}
	}
	return rows
}

// passing is a train at the end of a track.
type passing struct {
	second int
	value  float64
}

func (s *Separator) passings(e *trackEnd) []passing {
	n := s.net
	var all []passing
	for _, leg := range e.legs {
		for _, u := range s.uses[leg] {
			for by := 0; by < n.Period && int(u.Lane) == e.lane; by += n.Legs[leg].Spacing {
				all = append(all, passing{(int(u.Slot)*n.Step + e.offset(n, leg) + by) % n.Period, u.value})
			}
		}
	}
	return all
}

// worstHeadway centres the row on the trains that break it, so that none gets
// away by moving a single step.
func (s *Separator) worstHeadway(e *trackEnd) *Row {
	all := s.passings(e)
	worst, from := violated, 0
	for _, first := range all {
		sum, last := 0.0, 0
		for _, other := range all {
			if later := arith.Mod(other.second-first.second, s.net.Period); later < e.headway {
				sum, last = sum+other.value, max(last, later)
			}
		}
		if sum > worst {
			worst, from = sum, first.second-(min(e.headway, s.net.Period)-1-last)/2
		}
	}
	if worst == violated {
		return nil
	}
	return s.worstOf([]*Row{headwayRow(s.net, e, from)})
}

// worstPair tries as v1 and v2 every two departures in use that clash, and
// centres the best row.
func (s *Separator) worstPair(c *network.Clash, lane int) *Row {
	sign := 1 // with it, each clash is a window on slot(B) − sign × slot(A)
	if c.Rule == network.Symmetry {
		sign = -1
	}
	var row *Row
	worst := violated
	for _, a := range s.uses[c.A] {
		for _, b := range s.uses[c.B] {
			v1 := sign * int(a.Slot)
			into := arith.Mod(int(b.Slot)-v1-c.From, c.Every)
			if into >= c.Count {
				continue
			}
			ofA, lastA := s.within(c.A, lane, sign, network.Window{From: v1, Count: into + 1, Every: c.Every})
			ofB, lastB := s.within(c.B, lane, 1, network.Window{From: int(b.Slot), Count: c.Count - into, Every: c.Every})
			if ofA+ofB > worst {
				first, last := sign*(v1-(c.Count-into-1-lastB)/2), sign*(v1+(lastA+into)/2)
				worst, row = ofA+ofB, pairRow(c, lane, min(first, last), max(first, last))
			}
		}
	}
	return row
}

// within sums the uses of a leg for which sign × slot lies in a window, and
// returns how far into the window the last one lies.
func (s *Separator) within(leg, lane, sign int, w network.Window) (sum float64, last int) {
	for _, u := range s.uses[leg] {
		if into := arith.Mod(sign*int(u.Slot)-w.From, w.Every); into < w.Count && (lane == AnyLane || lane == int(u.Lane)) {
			sum, last = sum+u.value, max(last, into)
		}
	}
	return sum, last
}

// platformRows returns a row for each second at which a train in use arrives.
func (s *Separator) platformRows(visits []network.Visit) []*Row {
	var seconds []int
	for _, v := range visits {
		for _, share := range s.shares[v.Leg] {
			for by := 0; by < s.net.Period; by += s.net.Legs[v.Leg].Spacing {
				seconds = append(seconds, arith.Mod(share.stay(v).From+by, s.net.Period))
			}
		}
	}
	slices.Sort(seconds)
	var rows []*Row
	for _, second := range slices.Compact(seconds) {
		rows = append(rows, platformRow(visits, second))
	}
	return rows
}

// worstOf returns the most broken of some rows, or nil.
func (s *Separator) worstOf(rows []*Row) *Row {
	var found *Row
	worst := violated
	for _, row := range rows {
		activity := 0.0
		s.eachShare(row, func(share Share) { activity += share.Value * row.Coefficient(share.Column) })
		if activity > worst {
			worst, found = activity, row
		}
	}
	return found
}

// eachShare gives once each column of the graphs that a row is about.
func (s *Separator) eachShare(row *Row, do func(Share)) {
	var seen []*Graph
	visit := func(leg int) {
		if shares := s.shares[leg]; len(shares) > 0 && !slices.Contains(seen, shares[0].Graph) {
			seen = append(seen, shares[0].Graph)
			for _, share := range shares {
				do(share)
			}
		}
	}
	for _, t := range row.terms {
		visit(t.leg)
	}
	for _, v := range row.visits {
		visit(v.Leg)
	}
}

// allRows yields rows that between them forbid every fault among the columns loaded.
func (s *Separator) allRows(yield func(*Row) bool) {
	for i := range s.ends {
		for _, first := range s.passings(&s.ends[i]) {
			if !yield(headwayRow(s.net, &s.ends[i], first.second)) {
				return
			}
		}
	}
	for _, visits := range s.net.Platforms {
		for _, row := range s.platformRows(visits) {
			if !yield(row) {
				return
			}
		}
	}
	for leg := range s.net.Legs {
		if needsLaneRows(s.net, leg) && (!yield(laneRow(s.net, leg, 0)) || !yield(laneRow(s.net, leg, 1))) {
			return
		}
	}
	for i := range s.net.Clashes {
		c := &s.net.Clashes[i]
		for _, a := range s.uses[c.A] {
			lane := AnyLane
			if c.SameLane {
				lane = int(a.Lane)
			}
			if !yield(pairRow(c, lane, int(a.Slot), int(a.Slot))) {
				return
			}
		}
	}
}
