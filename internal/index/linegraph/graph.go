package linegraph

import (
	"slices"

	"github.com/railmilp/railmilp/internal/algo/arith"
	"github.com/railmilp/railmilp/internal/index/network"
)

// maxArcs is the most arcs of a symmetric line graph. A line whose graph would
// have more, for a wide gap on a fine grid, gets two train graphs.
const maxArcs = 20_000_000

// Graph is a time-space graph whose paths are the timetables of a range of legs.
//
// A symmetric line graph (section 3.3) covers both directions of a line. It has
// a layer for each segment, whose nodes give the departure out, the departure
// back and the lane; it leaves out the nodes and arcs at which the two
// directions are not symmetric, cannot turn or get in each other's way. A train
// graph (section 3.2) covers one direction. Both leave out the nodes outside a
// departure's window.
type Graph struct {
	Legs network.Range

	net    *network.Network
	layers []layer
}

// layer holds the nodes of one leg: each state at each slot of the leg.
type layer struct {
	leg, mirror int // mirror is -1 in a train graph
	states      []state
	// arcs lead here from the layer before.
	arcs []arc
	// closed marks the nodes left out, by state and slot. It may be nil.
	closed []bool
}

// state is a lane, and the sum of the slots of a leg and its mirror.
type state struct{ sum, lane int }

// arc is a run and a dwell in each direction.
type arc struct {
	from, to int // states
	// advance is the slots from the leg before to this layer's; backAdvance is
	// from this layer's mirror to the mirror of the leg before.
	advance, backAdvance int
	// open holds the slots of the layer before at which the arc exists. No range
	// passes the end of the period in either layer.
	open []network.Range
}

// NewGraphs returns graphs that cover all legs, in order: a symmetric line graph
// for each line that is symmetric, and train graphs for the others. With
// trainGraphs, every direction has its own, as in section 5.2.1.
func NewGraphs(n *network.Network, trainGraphs bool) []*Graph {
	var graphs []*Graph
	for _, line := range n.Lines {
		middle := (line.Begin + line.End) / 2
		switch {
		case n.Legs[line.Begin].Mirror < 0:
			graphs = append(graphs, newGraph(n, line, false))
		case !trainGraphs && fitsOneGraph(n, network.Range{Begin: line.Begin, End: middle}):
			graphs = append(graphs, newGraph(n, line, true))
		default:
			graphs = append(graphs, newGraph(n, network.Range{Begin: line.Begin, End: middle}, false), newGraph(n, network.Range{Begin: middle, End: line.End}, false))
		}
	}
	return graphs
}

func fitsOneGraph(n *network.Network, out network.Range) bool {
	gap := n.Problem.SymmetryGap
	if gap == nil {
		return false
	}
	sums, arcs := min(2*int(*gap)/n.Step+1, n.Slots), 0
	for _, leg := range n.Legs[out.Begin:out.End] {
		dwells := leg.MaxAdvance - leg.MinAdvance + 2
		arcs += n.Slots * leg.Lanes * sums * dwells * min(dwells, sums)
	}
	return arcs <= maxArcs
}

func newGraph(n *network.Network, legs network.Range, symmetric bool) *Graph {
	g := &Graph{Legs: legs, net: n}
	for leg := legs.Begin; leg < legs.End && (leg == legs.Begin || !n.Legs[leg].First); leg++ {
		l := layer{leg: leg, mirror: -1}
		if symmetric {
			l.mirror = n.Legs[leg].Mirror
		}
		g.addNodes(&l)
		if leg > legs.Begin {
			g.addArcs(&g.layers[len(g.layers)-1], &l)
		}
		g.layers = append(g.layers, l)
	}
	return g
}

// departures returns those of a layer's leg and mirror at a node.
func (g *Graph) departures(s state, slot int) (out, back network.Departure) {
	return network.Departure{Slot: int16(slot), Lane: int16(s.lane)},
		network.Departure{Slot: int16(arith.Mod(s.sum-slot, g.net.Slots)), Lane: int16(s.lane)}
}

// between returns the clashes of one leg with another; none if that is -1.
func (g *Graph) between(a, b int) []*network.Clash {
	var clashes []*network.Clash
	for _, i := range g.net.ClashesOf(a) {
		if c := &g.net.Clashes[i]; c.Other(a) == b {
			clashes = append(clashes, c)
		}
	}
	return clashes
}

// breaks reports whether any of the clashes between an outward and a back leg is broken.
func breaks(clashes []*network.Clash, out, back network.Departure) bool {
	for _, c := range clashes {
		if c.Broken(out, back) {
			return true
		}
	}
	return false
}

func (g *Graph) addNodes(l *layer) {
	n := g.net
	if len(g.between(l.leg, l.leg)) > 0 || l.mirror >= 0 && len(g.between(l.mirror, l.mirror)) > 0 {
		return
	}
	sums, clashes := 1, g.between(l.leg, l.mirror)
	if l.mirror >= 0 {
		sums = n.Slots
	}
	for sum := range sums {
		if slices.ContainsFunc(clashes, func(c *network.Clash) bool { return c.Rule == network.Symmetry && c.Holds(sum) }) {
			continue
		}
		for lane := range n.Legs[l.leg].Lanes {
			l.states = append(l.states, state{sum, lane})
		}
	}
	l.closed = marks(len(l.states)*n.Slots, func(node int) bool {
		out, back := g.departures(l.states[node/n.Slots], node%n.Slots)
		return breaks(clashes, out, back) || !n.MayDepart(l.leg, int(out.Slot)) ||
			l.mirror >= 0 && (!n.MayDepart(l.mirror, int(back.Slot)) || g.meetAtEnd(l.leg, out, back) || g.meetAtEnd(l.mirror, back, out))
	})
}

// meetAtEnd reports whether a leg ends its train at a single platform just as
// its mirror begins there.
func (g *Graph) meetAtEnd(leg int, own, mirror network.Departure) bool {
	n := g.net
	ends, begins := network.Visit{Leg: leg, Ends: true}, network.Visit{Leg: n.Legs[leg].Mirror}
	return n.Legs[leg].Last && len(n.Sharing(ends)) > 0 && n.Overlap(ends, begins, n.StayOf(ends, int(own.Slot), 0), n.StayOf(begins, int(mirror.Slot), 0))
}

// marks returns the result of a test for each index, or nil if it holds for none.
func marks(size int, test func(int) bool) []bool {
	var marked []bool
	for i := range size {
		if test(i) {
			if marked == nil {
				marked = make([]bool, size)
			}
			marked[i] = true
		}
	}
	return marked
}

func (g *Graph) addArcs(before, l *layer) {
	n := g.net
	leg, back := n.Legs[l.leg], network.Leg{}
	if l.mirror >= 0 {
		back = n.Legs[before.mirror]
	}
	meet := g.meetingTest(before, l)
	for from, a := range before.states {
		for to, b := range l.states {
			if n.KeepsLane(l.leg) && a.lane != b.lane {
				continue
			}
			for advance := leg.MinAdvance; advance <= leg.MaxAdvance; advance++ {
				next := arc{from: from, to: to, advance: advance}
				if l.mirror >= 0 {
					next.backAdvance = back.MinAdvance + arith.Mod(a.sum+advance-b.sum-back.MinAdvance, n.Slots)
				}
				if next.backAdvance > back.MaxAdvance {
					continue
				}
				next.open = g.openSlots(next, meet)
				l.arcs = append(l.arcs, next)
			}
		}
	}
}

func (g *Graph) openSlots(a arc, meet func(a arc, slot int) bool) []network.Range {
	wraps := g.net.Slots - a.advance%g.net.Slots
	if meet == nil {
		return []network.Range{{End: wraps}, {Begin: wraps, End: g.net.Slots}}
	}
	var open []network.Range
	for slot := range g.net.Slots {
		switch last := len(open) - 1; {
		case meet(a, slot):
		case last >= 0 && open[last].End == slot && slot != wraps:
			open[last].End++
		default:
			open = append(open, network.Range{Begin: slot, End: slot + 1})
		}
	}
	return open
}

// meetingTest returns a test of whether, on an arc, a line's two directions break
// a rule at the station between two layers. It is nil if they never can.
func (g *Graph) meetingTest(before, l *layer) func(a arc, slot int) bool {
	if l.mirror < 0 {
		return nil
	}
	n := g.net
	arrivals := g.between(before.leg, l.mirror)
	out, back := network.Visit{Leg: l.leg}, network.Visit{Leg: before.mirror}
	singlePlatform := len(n.Sharing(out)) > 0
	if len(arrivals) == 0 && !singlePlatform {
		return nil
	}
	return func(a arc, slot int) bool {
		arriving, leavingBack := g.departures(before.states[a.from], slot)
		leaving, arrivingBack := g.departures(l.states[a.to], (slot+a.advance)%n.Slots)
		return breaks(arrivals, arriving, arrivingBack) || singlePlatform && n.Overlap(out, back,
			n.StayOf(out, int(leaving.Slot), n.DwellAt(out.Leg, a.advance)),
			n.StayOf(back, int(leavingBack.Slot), n.DwellAt(back.Leg, a.backAdvance)))
	}
}

// Mirror returns the leg that shares a leg's nodes, or -1 in a train graph.
func (g *Graph) Mirror(leg int) int {
	if mirror := g.net.Legs[leg].Mirror; g.Legs.Holds(mirror) {
		return mirror
	}
	return -1
}
