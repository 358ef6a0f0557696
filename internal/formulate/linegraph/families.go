package linegraph

import "github.com/railmilp/railmilp/internal/index/network"

// trackEnd is one end of a track in one direction, where trains keep a headway.
type trackEnd struct {
	legs    []int
	lane    int
	arrival bool
	headway int
}

// trackEnds lists those that have a headway and more than one leg.
func trackEnds(n *network.Network) []trackEnd {
	on := make([][]int, 2*len(n.Problem.Segments))
	for i, leg := range n.Legs {
		track := 2 * leg.Segment
		if leg.From < leg.To {
			track++
		}
		on[track] = append(on[track], i)
	}
	var ends []trackEnd
	for _, legs := range on {
		if len(legs) < 2 {
			continue
		}
		leg := n.Legs[legs[0]]
		for lane := range leg.Lanes {
			if headway := int(n.Problem.Stations[leg.To].ArrivalHeadway); headway > 0 {
				ends = append(ends, trackEnd{legs, lane, true, headway})
			}
			if headway := int(n.Problem.Stations[leg.From].DepartureHeadway); headway > 0 {
				ends = append(ends, trackEnd{legs, lane, false, headway})
			}
		}
	}
	return ends
}

// offset returns the seconds from a leg's departure until it passes the end.
func (e *trackEnd) offset(n *network.Network, leg int) int {
	if e.arrival {
		return n.Legs[leg].Run
	}
	return 0
}

// headwayRow is (4) for arrivals and (5) for departures, from a second t on:
//
//	Σ λ(q) over the trains that pass the end of the track in [t, t + headway) ≤ 1
func headwayRow(n *network.Network, e *trackEnd, second int) *Row {
	row := &Row{Family: "departure_headway", Commodity: -1, leg: e.legs[0]}
	if e.arrival {
		row.Family = "arrival_headway"
	}
	for _, leg := range e.legs {
		spacing := n.Legs[leg].Spacing
		for by := 0; by < n.Period; by += spacing {
			from := second - e.offset(n, leg) - by
			row.terms = append(row.terms, term{leg: leg, lane: e.lane, window: n.Between(from, from+min(e.headway, spacing))})
		}
	}
	return row
}

// pairRow is (6) to (9): opposing arrivals, overtaking, crossing and siblings. In
// train graphs it is symmetry too. Let A depart from first to last. Then
//
//	Σ λ(q) with A in [first, last] + Σ λ(q) with B where it clashes with all of these ≤ 1
//
// The paper's ranges [v1, v3) and [v2, v4) are such a pair.
func pairRow(c *network.Clash, lane, first, last int) *Row {
	ofB := c.Against(c.B, last)
	if c.Rule == network.Symmetry {
		ofB = c.Against(c.B, first)
	}
	ofB.Count -= last - first
	family := string(c.Rule)
	if c.Rule == network.Headway {
		family = "overtaking"
	}
	return &Row{Family: family, Commodity: -1, leg: c.B, terms: []term{
		{leg: c.A, lane: lane, window: network.Window{From: first, Count: last - first + 1, Every: c.Every}},
		{leg: c.B, lane: lane, window: ofB},
	}}
}

// lanesOf returns the lanes on which a clash needs rows of its own.
func lanesOf(c *network.Clash) []int {
	if c.SameLane {
		return []int{0, 1}
	}
	return []int{AnyLane}
}

// platformRow, which the paper lacks, is for a single platform at a second t:
//
//	Σ λ(q) over the trains that have arrived by t and leave after t − step ≤ 1
func platformRow(visits []network.Visit, second int) *Row {
	return &Row{Family: "platform", Commodity: -1, leg: visits[0].Leg, visits: visits, second: second}
}

// laneRow ties the two train graphs of a line:
//
//	Σ λ(q) with the leg on one lane + Σ λ(q) with its mirror on the other ≤ 1
func laneRow(n *network.Network, leg, lane int) *Row {
	return &Row{Family: "lane", Commodity: -1, leg: leg, terms: []term{
		{leg: leg, lane: lane, window: n.Always()}, {leg: n.Legs[leg].Mirror, lane: 1 - lane, window: n.Always()},
	}}
}

// needsLaneRows reports whether a leg begins a run of four-track segments on the way out.
func needsLaneRows(n *network.Network, leg int) bool {
	l := &n.Legs[leg]
	return l.Lanes == 2 && l.Mirror >= 0 && !l.Back && !n.KeepsLane(leg)
}
