package linegraph

import (
	"slices"

	"github.com/railmilp/railmilp/internal/algo/arith"
	"github.com/railmilp/railmilp/internal/index/network"
)

// TrackEnd is one end of a track in one direction, where trains keep a headway.
type TrackEnd struct {
	legs    []int
	lane    int
	arrival bool
	Headway int
}

// trackEnds lists those that have a headway and more than one leg.
func trackEnds(n *network.Network) []TrackEnd {
	on := make([][]int, 2*len(n.Problem.Segments))
	for i, leg := range n.Legs {
		track := 2 * leg.Segment
		if leg.From < leg.To {
			track++
		}
		on[track] = append(on[track], i)
	}
	var ends []TrackEnd
	for _, legs := range on {
		if len(legs) < 2 {
			continue
		}
		leg := n.Legs[legs[0]]
		for lane := range leg.Lanes {
			if headway := leg.ArrivalHeadway; headway > 0 {
				ends = append(ends, TrackEnd{legs, lane, true, headway})
			}
			if headway := leg.DepartureHeadway; headway > 0 {
				ends = append(ends, TrackEnd{legs, lane, false, headway})
			}
		}
	}
	return ends
}

// offset returns the seconds from a leg's departure until it passes the end.
func (e *TrackEnd) offset(n *network.Network, leg int) int {
	if e.arrival {
		return n.Legs[leg].Run
	}
	return 0
}

// HeadwayRow is (4) for arrivals and (5) for departures, from a second t on:
//
//	Σ λ(q) over the trains that pass the end of the track in [t, t + headway) ≤ 1
func HeadwayRow(n *network.Network, e *TrackEnd, second int) *Row {
	row := &Row{Family: "departure_headway", Commodity: -1, Leg: e.legs[0]}
	if e.arrival {
		row.Family = "arrival_headway"
	}
	for _, leg := range e.legs {
		spacing := n.Legs[leg].Spacing
		for by := 0; by < n.Period; by += spacing {
			from := second - e.offset(n, leg) - by
			row.terms = append(row.terms, term{leg: leg, lane: e.lane, window: n.Between(from, from+min(e.Headway, spacing))})
		}
	}
	return row
}

// PairRow is (6) to (9): opposing arrivals, overtaking, crossing and siblings. In
// train graphs it is symmetry and turnarounds too. Let A depart from first to last. Then
//
//	Σ λ(q) with A in [first, last] + Σ λ(q) with B where it clashes with all of these ≤ 1
//
// The paper's ranges [v1, v3) and [v2, v4) are such a pair.
func PairRow(c *network.Clash, lane, first, last int) *Row {
	ofB := c.Against(c.B, last)
	if c.Rule == network.Symmetry {
		ofB = c.Against(c.B, first)
	}
	ofB.Count -= last - first
	family := string(c.Rule)
	if c.Rule == network.Headway {
		family = "overtaking"
	}
	return &Row{Family: family, Commodity: -1, Leg: c.B, terms: []term{
		{leg: c.A, lane: lane, window: network.Window{From: first, Count: last - first + 1, Every: c.Every}},
		{leg: c.B, lane: lane, window: ofB},
	}}
}

// LanesOf returns the lanes on which a clash needs rows of its own.
func LanesOf(c *network.Clash) []int {
	if c.SameLane {
		return []int{0, 1}
	}
	return []int{AnyLane}
}

// platformRow, which the paper lacks, is for a single platform at a second t:
//
//	Σ λ(q) over the trains that have arrived by t and leave after t − step ≤ 1
func platformRow(visits []network.Visit, second int) *Row {
	return &Row{Family: "platform", Commodity: -1, Leg: visits[0].Leg, visits: visits, second: second}
}

// LaneRow ties the two train graphs of a line:
//
//	Σ λ(q) with the leg on one lane + Σ λ(q) with its mirror on the other ≤ 1
func LaneRow(n *network.Network, leg, lane int) *Row {
	return &Row{Family: "lane", Commodity: -1, Leg: leg, terms: []term{
		{leg: leg, lane: lane, window: n.Always()}, {leg: n.Legs[leg].Mirror, lane: 1 - lane, window: n.Always()},
	}}
}

// NeedsLaneRows reports whether a leg begins a run of four-track segments on the way out.
func NeedsLaneRows(n *network.Network, leg int) bool {
	l := &n.Legs[leg]
	return l.Lanes == 2 && l.Mirror >= 0 && !l.Back && !n.KeepsLane(leg)
}

// Point indexes some columns and their values by leg. It is for one goroutine at a time.
type Point struct {
	Ends []TrackEnd
	// Uses and shares hold, for each leg, its departures and the columns of its graph.
	Uses   [][]Use
	shares [][]Share
	Net    *network.Network
}

// NewPoint returns an empty point for columns of any graphs of the network.
func NewPoint(n *network.Network) *Point {
	return &Point{Net: n, Ends: trackEnds(n), shares: make([][]Share, len(n.Legs)), Uses: make([][]Use, len(n.Legs))}
}

// Load makes the point that of some columns.
func (p *Point) Load(point []Share) {
	for leg := range p.Uses {
		p.shares[leg], p.Uses[leg] = p.shares[leg][:0], p.Uses[leg][:0]
	}
	for _, share := range point {
		for i, d := range share.Path {
			leg := share.Graph.Legs.Begin + i
			p.shares[leg] = append(p.shares[leg], share)
			if known := slices.IndexFunc(p.Uses[leg], func(u Use) bool { return u.Departure == d }); known >= 0 {
				p.Uses[leg][known].Value += share.Value
			} else {
				p.Uses[leg] = append(p.Uses[leg], Use{d, share.Value})
			}
		}
	}
}

// Use is a departure with the sum of λ over the columns that make it.
type Use struct {
	network.Departure
	Value float64
}

// Passing is a train at the end of a track.
type Passing struct {
	Second int
	Value  float64
}

// Passings returns the trains in use that pass the end of a track.
func (p *Point) Passings(e *TrackEnd) []Passing {
	n := p.Net
	var all []Passing
	for _, leg := range e.legs {
		for _, u := range p.Uses[leg] {
			for by := 0; by < n.Period && int(u.Lane) == e.lane; by += n.Legs[leg].Spacing {
				all = append(all, Passing{(int(u.Slot)*n.Step + e.offset(n, leg) + by) % n.Period, u.Value})
			}
		}
	}
	return all
}

// PlatformRows returns a row for each second at which a train in use arrives.
func (p *Point) PlatformRows(visits []network.Visit) []*Row {
	var seconds []int
	for _, v := range visits {
		for _, share := range p.shares[v.Leg] {
			for by := 0; by < p.Net.Period; by += p.Net.Legs[v.Leg].Spacing {
				seconds = append(seconds, arith.Mod(share.stay(v).From+by, p.Net.Period))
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

// EachShare gives once each column of the graphs that a row is about.
func (p *Point) EachShare(row *Row, do func(Share)) {
	var seen []*Graph
	visit := func(leg int) {
		if shares := p.shares[leg]; len(shares) > 0 && !slices.Contains(seen, shares[0].Graph) {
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
