package linegraph

import (
	"math"
	"slices"

	"github.com/railmilp/railmilp/internal/algo/arith"
	"github.com/railmilp/railmilp/internal/index/network"
)

// AnyLane stands for both lanes of a leg.
const AnyLane = -1

// Costs holds the weights of one graph, and the memory to find its shortest
// path. The zero value is ready for Reset. It is for one goroutine at a time.
type Costs struct {
	graph *Graph
	// departs holds for each leg a cost by slot on any lane, on lane 0 and on lane 1.
	departs []float64
	// dwell holds for each leg the cost of a second's stand before it.
	dwell []float64

	labels []float64
	starts []int // of each layer's labels
	work   int
}

// Reset takes up a graph, with all weights zero.
func (c *Costs) Reset(g *Graph) {
	legs := g.Legs.Len()
	c.graph, c.departs, c.dwell = g, zeroed(c.departs, 3*legs*g.net.Slots), zeroed(c.dwell, legs)
}

func zeroed(buffer []float64, size int) []float64 {
	buffer = slices.Grow(buffer[:0], size)[:size]
	clear(buffer)
	return buffer
}

// Work counts the steps taken so far, each of about a nanosecond.
func (c *Costs) Work() int { return c.work }

// BySlot returns the costs of a leg's departures on a lane, to add to. Those of
// [AnyLane] count on top of each lane's own.
func (c *Costs) BySlot(leg, lane int) []float64 {
	slots := c.graph.net.Slots
	return c.departs[(3*(leg-c.graph.Legs.Begin)+lane+1)*slots:][:slots]
}

// Charge adds to the cost of a leg's departures in a window.
func (c *Costs) Charge(leg, lane int, w network.Window, cost float64) {
	costs := c.BySlot(leg, lane)
	for from := arith.Mod(w.From, w.Every); from < len(costs); from += w.Every {
		for slot, left := from, w.Count; left > 0; slot, left = slot+1, left-1 {
			if slot == len(costs) {
				slot = 0
			}
			costs[slot] += cost
		}
		c.work += 10 + w.Count
	}
}

// ChargeClash adds to the cost of a leg's departures that clash with the other leg's.
func (c *Costs) ChargeClash(clash *network.Clash, leg int, other network.Departure, cost float64) {
	lane := AnyLane
	if clash.SameLane {
		lane = int(other.Lane)
	}
	c.Charge(leg, lane, clash.Against(leg, int(other.Slot)), cost)
}

// ChargeDwell adds to the cost of each second that trains stand before a leg.
func (c *Costs) ChargeDwell(leg int, cost float64) { c.dwell[leg-c.graph.Legs.Begin] += cost }

// ChargeTrainTime adds the cost of each second that a train stands.
func (c *Costs) ChargeTrainTime(cost float64) {
	for leg := c.graph.Legs.Begin; leg < c.graph.Legs.End; leg++ {
		c.ChargeDwell(leg, cost*float64(c.graph.net.Legs[leg].Trains))
	}
}

// ChargeStay adds a cost for each second in which a visit's first train holds
// the platform during a stay that comes again after every so many seconds.
//
// The seconds held are those up to the departure less those up to the arrival.
// Each count is a steady rate, which goes on the dwell, and a part that repeats
// with the period, which goes on a departure.
func (c *Costs) ChargeStay(v network.Visit, during network.Stay, every int, cost float64) {
	n, length := c.graph.net, min(during.Length, every)
	rate := float64(length) / float64(every)
	charge := func(leg, offset int, sign float64) {
		costs := c.BySlot(leg, AnyLane)
		for slot := range costs {
			since := arith.Mod(slot*n.Step+offset-during.From, every)
			costs[slot] += sign * cost * (float64(min(since, length)) - rate*float64(since))
		}
		c.work += 5 * len(costs)
	}
	alone := n.StayOf(v, 0, 0)
	charge(v.Leg, alone.From+alone.Length, 1)
	if v.Ends || n.Legs[v.Leg].First {
		charge(v.Leg, alone.From, -1)
	} else {
		charge(v.Leg-1, n.Legs[v.Leg-1].Run, -1)
		c.ChargeDwell(v.Leg, cost*rate)
	}
	c.Charge(v.Leg, AnyLane, n.Always(), cost*rate*float64(n.Step))
}

// FixSlot allows a leg no other slot.
func (c *Costs) FixSlot(leg, slot int) {
	slots := c.graph.net.Slots
	c.Charge(leg, AnyLane, network.Window{From: slot + 1, Count: slots - 1, Every: slots}, math.Inf(1))
}

// Fix allows a leg no other departure.
func (c *Costs) Fix(leg int, d network.Departure) {
	c.FixSlot(leg, int(d.Slot))
	c.Charge(leg, int(1-d.Lane), c.graph.net.Always(), math.Inf(1))
}
