package linesearch

import (
	"math"

	"github.com/railmilp/railmilp/internal/index/linegraph"
	"github.com/railmilp/railmilp/internal/index/network"
)

// chargeWishes prices the wishes of some legs that their graph does not hold. Of
// several ways to grant one, it tries one at random.
func (p *plan) chargeWishes(legs network.Range, against func(leg int) float64) {
	n := p.net
	for leg := legs.Begin; leg < legs.End; leg++ {
		for _, i := range n.WishesOf(leg) {
			ways := n.Wishes[i].Ways
			if len(ways) == 1 {
				continue
			}
			switch way := ways[p.rng.IntN(len(ways))]; {
			case way.From < 0:
				p.chargeWay(way, way.To, against(leg))
			case p.legPlaced(way.From):
				p.chargeWay(way, way.To, against(way.From))
			case p.legPlaced(way.To):
				p.chargeWay(way, way.From, against(way.To))
			}
		}
	}
}

// chargeWay adds a cost to the slots of a leg at which a way does not hold.
func (p *plan) chargeWay(way network.Way, leg int, cost float64) {
	bySlot := p.costs.BySlot(leg, linegraph.AnyLane)
	for slot := range bySlot {
		if !p.net.Holds(way, leg, slot, p.times) {
			bySlot[slot] += cost
		}
	}
}

// keepOwnWindow makes the next path keep a departure, or a connection between two
// legs of one graph, that the last has missed. One of the legs stays where it is.
func (p *plan) keepOwnWindow(own network.Fault) {
	n := p.net
	for _, i := range n.ClashesOf(own.B) {
		if c := &n.Clashes[i]; c.Rule == own.Rule && c.Other(own.B) == own.A {
			p.costs.Fix(own.A, p.times[own.A])
			p.costs.ChargeClash(c, own.B, p.times[own.A], math.Inf(1))
		}
	}
	for _, i := range n.WishesOf(own.A) {
		w := &n.Wishes[i]
		if w.Ways[0].Other(own.A) != own.B || n.Granted(w, p.times) {
			continue
		}
		way := w.Ways[p.rng.IntN(len(w.Ways))]
		if way.From >= 0 {
			p.costs.Fix(way.From, p.times[way.From])
		}
		p.chargeWay(way, way.To, math.Inf(1))
	}
}

// chargeHall prices the seconds in which a visit stands in a hall that placed
// trains fill, as dearly as it is to push out the least firm of them.
func (p *plan) chargeHall(v network.Visit, h *network.Hall, against func(leg int) float64) {
	n := p.net
	for during, crowd := range n.Crowds(h, p.times, p.legPlaced) {
		if crowd < h.Platforms {
			continue
		}
		cost := math.Inf(1)
		for _, other := range h.Visits {
			if trains, _ := n.Standing(other, p.times, during.From); trains > 0 && p.legPlaced(other.Leg) {
				cost = min(cost, against(other.Leg))
			}
		}
		p.costs.ChargeStay(v, during, n.Legs[v.Leg].Spacing, cost/float64(n.Step))
	}
}
