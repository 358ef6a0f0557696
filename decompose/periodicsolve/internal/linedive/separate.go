package linedive

import (
	"github.com/railmilp/railmilp/internal/algo/arith"
	"github.com/railmilp/railmilp/internal/index/linegraph"
	"github.com/railmilp/railmilp/internal/index/network"
)

// violated is the activity above which a packing row is broken.
const violated = 1 + 1e-4

// separator finds the packing rows that a point breaks, by enumeration (section
// 4.2). An integer point that breaks none is a timetable. A separator is for one
// goroutine at a time.
type separator struct{ *linegraph.Point }

// Separate returns the most broken row of each track end and platform. Only where
// all these hold does it turn to the weaker rows of pairs of legs.
func (s *separator) Separate(point []linegraph.Share) []*linegraph.Row {
	s.Load(point)
	var rows []*linegraph.Row
	add := func(row *linegraph.Row) {
		if row != nil {
			rows = append(rows, row)
		}
	}
	for i := range s.Ends {
		add(s.worstHeadway(&s.Ends[i]))
	}
	for _, visits := range s.Net.Platforms {
		add(s.worstOf(s.PlatformRows(visits)))
	}
	for leg := range s.Net.Legs {
		if linegraph.NeedsLaneRows(s.Net, leg) {
			add(s.worstOf([]*linegraph.Row{linegraph.LaneRow(s.Net, leg, 0), linegraph.LaneRow(s.Net, leg, 1)}))
		}
	}
	if len(rows) > 0 {
		return rows
	}
	for i := range s.Net.Clashes {
		for _, lane := range linegraph.LanesOf(&s.Net.Clashes[i]) {
			add(s.worstPair(&s.Net.Clashes[i], lane))
		}
	}
	return rows
}

// worstHeadway centres the row on the trains that break it, so that none gets
// away by moving a single step.
func (s *separator) worstHeadway(e *linegraph.TrackEnd) *linegraph.Row {
	all := s.Passings(e)
	worst, from := violated, 0
	for _, first := range all {
		sum, last := 0.0, 0
		for _, other := range all {
			if later := arith.Mod(other.Second-first.Second, s.Net.Period); later < e.Headway {
				sum, last = sum+other.Value, max(last, later)
			}
		}
		if sum > worst {
			worst, from = sum, first.Second-(min(e.Headway, s.Net.Period)-1-last)/2
		}
	}
	if worst == violated {
		return nil
	}
	return s.worstOf([]*linegraph.Row{linegraph.HeadwayRow(s.Net, e, from)})
}

// worstPair tries as v1 and v2 every two departures in use that clash, and
// centres the best row.
func (s *separator) worstPair(c *network.Clash, lane int) *linegraph.Row {
	sign := 1 // with it, each clash is a window on slot(B) − sign × slot(A)
	if c.Rule == network.Symmetry {
		sign = -1
	}
	var row *linegraph.Row
	worst := violated
	for _, a := range s.Uses[c.A] {
		for _, b := range s.Uses[c.B] {
			v1 := sign * int(a.Slot)
			into := arith.Mod(int(b.Slot)-v1-c.From, c.Every)
			if into >= c.Count {
				continue
			}
			ofA, lastA := s.within(c.A, lane, sign, network.Window{From: v1, Count: into + 1, Every: c.Every})
			ofB, lastB := s.within(c.B, lane, 1, network.Window{From: int(b.Slot), Count: c.Count - into, Every: c.Every})
			if ofA+ofB > worst {
				first, last := sign*(v1-(c.Count-into-1-lastB)/2), sign*(v1+(lastA+into)/2)
				worst, row = ofA+ofB, linegraph.PairRow(c, lane, min(first, last), max(first, last))
			}
		}
	}
	return row
}

// within sums the uses of a leg for which sign × slot lies in a window, and
// returns how far into the window the last one lies.
func (s *separator) within(leg, lane, sign int, w network.Window) (sum float64, last int) {
	for _, u := range s.Uses[leg] {
		if into := arith.Mod(sign*int(u.Slot)-w.From, w.Every); into < w.Count && (lane == linegraph.AnyLane || lane == int(u.Lane)) {
			sum, last = sum+u.Value, max(last, into)
		}
	}
	return sum, last
}

// worstOf returns the most broken of some rows, or nil.
func (s *separator) worstOf(rows []*linegraph.Row) *linegraph.Row {
	var found *linegraph.Row
	worst := violated
	for _, row := range rows {
		activity := 0.0
		s.EachShare(row, func(share linegraph.Share) { activity += share.Value * row.Coefficient(share.Column) })
		if activity > worst {
			worst, found = activity, row
		}
	}
	return found
}
