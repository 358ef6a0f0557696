package linegraph

import (
	"context"
	"math"
	"slices"

	"github.com/railmilp/railmilp/internal/algo/arith"
	"github.com/railmilp/railmilp/internal/index/network"
)

// Path is the departure of each leg of a graph, from its first leg on.
type Path = []network.Departure

// Shortest writes the cheapest path to a slice with a place for each leg, and
// returns its cost. If there is none, or the context ends, the cost is infinite
// and the slice unchanged. It takes time in proportion to the graph's arcs.
func (c *Costs) Shortest(ctx context.Context, path Path) float64 {
	if c.label(ctx) < len(c.graph.layers) {
		return math.Inf(1)
	}
	labels := c.labelsOf(len(c.graph.layers) - 1)
	cost := slices.Min(labels)
	c.trace(slices.Index(labels, cost), path)
	return cost
}

// DeadEnd returns the first leg that no path reaches, or -1 if there is a path.
func (c *Costs) DeadEnd(ctx context.Context) int {
	if reached := c.label(ctx); reached < len(c.graph.layers) && ctx.Err() == nil {
		return c.graph.layers[reached].leg
	}
	return -1
}

func (c *Costs) labelsOf(layer int) []float64 { return c.labels[c.starts[layer]:c.starts[layer+1]] }

// label gives each node the cost of the cheapest way to it, its own included,
// and returns the number of layers that it reaches.
func (c *Costs) label(ctx context.Context) int {
	g, slots := c.graph, c.graph.net.Slots
	c.starts = append(c.starts[:0], 0)
	for i, l := range g.layers {
		c.starts = append(c.starts, c.starts[i]+len(l.states)*slots)
	}
	c.labels = zeroed(c.labels, c.starts[len(g.layers)])
	for i := range g.layers {
		l, labels := &g.layers[i], c.labelsOf(i)
		if i > 0 {
			c.followArcs(l, c.labelsOf(i-1), labels)
		}
		if !c.addNodeCosts(l, labels) || ctx.Err() != nil {
			return i
		}
		c.work += (len(l.arcs) + 5*len(l.states)) * (slots + 10)
	}
	return len(g.layers)
}

func (c *Costs) followArcs(l *layer, before, labels []float64) {
	slots := c.graph.net.Slots
	for node := range labels {
		labels[node] = math.Inf(1)
	}
	for _, a := range l.arcs {
		from, to := before[a.from*slots:][:slots], labels[a.to*slots:][:slots]
		cost := c.arcCost(l, a)
		for _, open := range a.open {
			relax(to[(open.Begin+a.advance)%slots:], from[open.Begin:open.End], cost)
		}
	}
}

func relax(to, from []float64, cost float64) {
	to = to[:len(from)]
	for i, label := range from {
		to[i] = min(to[i], label+cost)
	}
}

func (c *Costs) arcCost(l *layer, a arc) float64 {
	n, first := c.graph.net, c.graph.Legs.Begin
	cost := c.dwell[l.leg-first] * float64(n.DwellAt(l.leg, a.advance))
	if l.mirror >= 0 {
		cost += c.dwell[l.mirror+1-first] * float64(n.DwellAt(l.mirror+1, a.backAdvance))
	}
	return cost
}

// addNodeCosts reports whether any node of the layer is reached.
func (c *Costs) addNodeCosts(l *layer, labels []float64) bool {
	slots := c.graph.net.Slots
	for i, s := range l.states {
		nodes := labels[i*slots:][:slots]
		anyLane, ownLane := c.BySlot(l.leg, AnyLane), c.BySlot(l.leg, s.lane)
		for slot := range nodes {
			nodes[slot] += anyLane[slot] + ownLane[slot]
		}
		if l.mirror < 0 {
			continue
		}
		anyLane, ownLane = c.BySlot(l.mirror, AnyLane), c.BySlot(l.mirror, s.lane)
		for slot := range nodes {
			back := s.sum - slot
			if back < 0 {
				back += slots
			}
			nodes[slot] += anyLane[back] + ownLane[back]
		}
	}
	for node, closed := range l.closed {
		if closed {
			labels[node] = math.Inf(1)
		}
	}
	return slices.ContainsFunc(labels, func(label float64) bool { return !math.IsInf(label, 1) })
}

// trace follows the cheapest arcs back from a node of the last layer.
func (c *Costs) trace(node int, path Path) {
	g, slots := c.graph, c.graph.net.Slots
	for i := len(g.layers) - 1; i >= 0; i-- {
		l, state, slot := &g.layers[i], node/slots, node%slots
		out, back := g.departures(l.states[state], slot)
		path[l.leg-g.Legs.Begin] = out
		if l.mirror >= 0 {
			path[l.mirror-g.Legs.Begin] = back
		}
		best := math.Inf(1)
		for _, a := range l.arcs {
			if a.to != state {
				continue
			}
			before := arith.Mod(slot-a.advance, slots)
			cost := c.labelsOf(i - 1)[a.from*slots+before] + c.arcCost(l, a)
			if cost < best && slices.ContainsFunc(a.open, func(r network.Range) bool { return r.Holds(before) }) {
				best, node = cost, a.from*slots+before
			}
		}
	}
}
