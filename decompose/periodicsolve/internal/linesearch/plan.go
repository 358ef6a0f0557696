package linesearch

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/railmilp/railmilp/internal/index/linegraph"
	"github.com/railmilp/railmilp/internal/index/network"
)

// plan is a timetable in the making: each graph is placed, without a fault
// against the others that are, or waits its turn.
type plan struct {
	net     *network.Network
	graphs  []*linegraph.Graph
	graphOf []int // of each leg
	rng     *rand.Rand

	times   network.Timetable
	placed  []bool
	waiting []int
	// firmness makes a graph dearer to push out.
	firmness []float64

	costs  linegraph.Costs
	faults []network.Fault
}

// wish says what a graph's path should be like.
type wish struct {
	flows *flows
	// noise is the spread of a random factor on each transfer's weight.
	noise float64
	// push is the cost of a fault, as a share of one that outweighs all passengers.
	push float64
	// If fixed is set, the leg must take this slot.
	fixed     bool
	leg, slot int
}

func newPlan(n *network.Network, graphs []*linegraph.Graph, rng *rand.Rand) *plan {
	p := &plan{
		net: n, graphs: graphs, rng: rng, times: make(network.Timetable, len(n.Legs)),
		placed: make([]bool, len(graphs)), firmness: make([]float64, len(graphs)),
	}
	for i, g := range graphs {
		for range g.Legs.Len() {
			p.graphOf = append(p.graphOf, i)
		}
	}
	return p
}

// restore makes the plan a whole timetable.
func (p *plan) restore(t network.Timetable) {
	copy(p.times, t)
	clear(p.firmness)
	p.waiting = p.waiting[:0]
	for g := range p.placed {
		p.placed[g] = true
	}
}

func (p *plan) drawLeg(legs network.Range) int { return legs.Begin + p.rng.IntN(legs.Len()) }

func (p *plan) legPlaced(leg int) bool { return p.placed[p.graphOf[leg]] }

// remove puts a graph at the end of the queue, unless it is waiting already.
func (p *plan) remove(g int) {
	if p.placed[g] {
		p.placed[g], p.waiting = false, append(p.waiting, g)
	}
}

// placeNext gives the first waiting graph its best path, and removes the graphs
// that are in its way. It reports whether there was a path.
func (p *plan) placeNext(ctx context.Context, w wish) bool {
	g := p.waiting[0]
	p.waiting = append(p.waiting[:0], p.waiting[1:]...)
	p.costs.Reset(p.graphs[g])
	p.chargePassengers(g, w)
	p.chargeFaults(g, w.push*float64(p.net.Period)*(w.flows.total+1))
	if w.fixed {
		p.costs.FixSlot(w.leg, w.slot)
	}
	p.placed[g] = true
	if !p.findPath(ctx, g) {
		p.remove(g)
		return false
	}
	p.pushOut(g)
	return true
}

// findPath takes the shortest path, and lists its faults. A line that comes back
// to a place can clash with itself in ways that its graph does not see; then one
// of the two legs stays, and the other must move.
func (p *plan) findPath(ctx context.Context, g int) bool {
	const tries = 12
	legs := p.graphs[g].Legs
	for range tries {
		if math.IsInf(p.costs.Shortest(ctx, linegraph.Path(p.times[legs.Begin:])), 1) {
			return false
		}
		p.faults = p.net.Faults(p.faults[:0], p.times, legs, p.legPlaced)
		own, found := p.ownFault(legs)
		if !found {
			return true
		}
		if own.Rule == network.Connection || own.Rule == network.Departs {
			p.keepOwnWindow(own)
			continue
		}
		taken := p.times[own.B]
		p.costs.Fix(own.A, p.times[own.A])
		if own.Rule == network.Platform && !p.net.Legs[own.B].First && p.rng.IntN(2) == 0 {
			own.B, taken = own.B-1, p.times[own.B-1]
		}
		p.costs.BySlot(own.B, int(taken.Lane))[taken.Slot] = math.Inf(1)
	}
	return false
}

// ownFault picks at random a fault between two of the legs.
func (p *plan) ownFault(legs network.Range) (own network.Fault, found bool) {
	seen := 0
	for _, fault := range p.faults {
		if legs.Holds(fault.B) {
			if seen++; p.rng.IntN(seen) == 0 {
				own = fault
			}
		}
	}
	return own, seen > 0
}

// pushOut removes the other graphs of the listed faults, and makes this one firmer.
func (p *plan) pushOut(g int) {
	for _, fault := range p.faults {
		p.remove(p.graphOf[fault.B])
	}
	p.firmness[g]++
}

func (p *plan) chargePassengers(g int, w wish) {
	legs := p.graphs[g].Legs
	// Among paths that suit passengers alike, take a short one, and else any.
	slight := 1e-7 * (w.flows.total + 1)
	p.costs.ChargeTrainTime(slight)
	for leg := legs.Begin; leg < legs.End; leg++ {
		p.costs.ChargeDwell(leg, w.flows.through[leg])
		for _, c := range w.flows.changes[leg] {
			if p.legPlaced(c.other(leg)) {
				w.flows.chargeChange(&p.costs, leg, c, p.times, math.Exp(w.noise*p.rng.NormFloat64()))
			}
		}
		if l := &p.net.Legs[leg]; l.First || l.Lanes == 2 && !p.net.KeepsLane(leg) {
			bySlot := p.costs.BySlot(leg, p.rng.IntN(l.Lanes))
			for slot := range bySlot {
				bySlot[slot] += slight * p.rng.Float64()
			}
		}
	}
}

// chargeFaults prices each fault with a placed graph.
func (p *plan) chargeFaults(g int, cost float64) {
	n, legs := p.net, p.graphs[g].Legs
	against := func(leg int) float64 { return cost * (1 + p.firmness[p.graphOf[leg]]) }
	for leg := legs.Begin; leg < legs.End; leg++ {
		for _, i := range n.ClashesOf(leg) {
			if other := n.Clashes[i].Other(leg); p.legPlaced(other) {
				p.costs.ChargeClash(&n.Clashes[i], leg, p.times[other], against(other))
			}
		}
		if mirror := n.Legs[leg].Mirror; mirror >= 0 && n.Legs[leg].Lanes == 2 && p.legPlaced(mirror) {
			p.costs.Charge(leg, int(1-p.times[mirror].Lane), n.Always(), against(mirror))
		}
	}
	p.chargeWishes(legs, against)
	for v := range n.VisitsOf(legs) {
		if h := n.HallOf(v); h != nil {
			p.chargeHall(v, h, against)
		}
		for _, other := range n.Sharing(v) {
			if p.legPlaced(other.Leg) {
				p.costs.ChargeStay(v, n.Stay(other, p.times), n.Repeat(v.Leg, other.Leg), against(other.Leg)/float64(n.Step))
			}
		}
	}
}
