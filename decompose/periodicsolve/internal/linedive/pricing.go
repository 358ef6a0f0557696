package linedive

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/railmilp/railmilp/decompose/colgen"
	"github.com/railmilp/railmilp/internal/index/linegraph"
	"github.com/railmilp/railmilp/internal/index/network"
)

type (
	column = colgen.Column[linegraph.Column]
	row    = colgen.Row[*linegraph.Row]
	point  = colgen.Point[linegraph.Column]
	master = colgen.Master[linegraph.Column, *linegraph.Row]
)

// pricer is the pricing problem of section 4.1.1, under the nodes fixed so far.
// It also leaves out the nodes that clash with a fixed one, which no timetable
// below this point of a dive could use.
type pricer struct {
	net    *network.Network
	graphs []*linegraph.Graph
	// lengthWeight is the weight of path length in the objective.
	lengthWeight float64
	// fixed marks the legs that must depart as in at.
	fixed []bool
	at    network.Timetable

	duals   []colgen.Dual[*linegraph.Row]
	workers []worker
}

type worker struct {
	costs linegraph.Costs
	rng   *rand.Rand
}

func newPricer(n *network.Network, opts Options) *pricer {
	p := &pricer{
		net: n, graphs: linegraph.NewGraphs(n, opts.TrainGraphs), lengthWeight: 1,
		fixed: make([]bool, len(n.Legs)), at: make(network.Timetable, len(n.Legs)), workers: make([]worker, opts.Threads),
	}
	for i := range p.workers {
		p.workers[i].rng = rand.New(rand.NewPCG(opts.Seed, uint64(i+1)))
	}
	return p
}

func (p *pricer) Coefficient(r *linegraph.Row, c column) float64 { return r.Coefficient(c.Data) }

func (p *pricer) SetDuals(duals []colgen.Dual[*linegraph.Row]) { p.duals = duals }

// Price returns the shortest path of a graph. Of paths that cost the same, it
// takes one at random, so that lines do not all crowd into the first slots.
func (p *pricer) Price(worker, group int) []column {
	const tieBreak = 1e-8
	g, w := p.graphs[group], &p.workers[worker]
	if p.settled(g) {
		return []column{p.column(group, p.at[g.Legs.Begin:g.Legs.End])}
	}
	w.costs.Reset(g)
	w.costs.ChargeTrainTime(p.lengthWeight)
	for _, dual := range p.duals {
		w.costs.ChargeRow(dual.Row, -dual.Value)
	}
	for leg := g.Legs.Begin; leg < g.Legs.End; leg++ {
		p.restrict(&w.costs, leg)
	}
	for lane := range 2 {
		bySlot := w.costs.BySlot(g.Legs.Begin+w.rng.IntN(g.Legs.Len()), lane)
		for slot := range bySlot {
			bySlot[slot] += tieBreak * w.rng.Float64()
		}
	}
	path := make(linegraph.Path, g.Legs.Len())
	if math.IsInf(w.costs.Shortest(context.Background(), path), 1) {
		return nil
	}
	return []column{p.column(group, path)}
}

// settled reports whether all of a graph's legs are fixed.
func (p *pricer) settled(g *linegraph.Graph) bool {
	return !slices.Contains(p.fixed[g.Legs.Begin:g.Legs.End], false)
}

func (p *pricer) column(group int, path []network.Departure) column {
	c := linegraph.Column{Graph: p.graphs[group], Path: slices.Clone(path)}
	return column{Group: group, Cost: p.lengthWeight * c.Length(), Data: c}
}

func (p *pricer) restrict(costs *linegraph.Costs, leg int) {
	if p.fixed[leg] {
		costs.Fix(leg, p.at[leg])
		return
	}
	for _, i := range p.net.ClashesOf(leg) {
		if c := &p.net.Clashes[i]; p.fixed[c.Other(leg)] {
			costs.ChargeClash(c, leg, p.at[c.Other(leg)], math.Inf(1))
		}
	}
}

// allows reports whether Price could return a column.
func (p *pricer) allows(c column) bool {
	for i, d := range c.Data.Path {
		leg := c.Data.Graph.Legs.Begin + i
		if p.fixed[leg] {
			if d != p.at[leg] {
				return false
			}
			continue
		}
		for _, i := range p.net.ClashesOf(leg) {
			clash := &p.net.Clashes[i]
			other := clash.Other(leg)
			if p.fixed[other] && (leg == clash.A && clash.Broken(d, p.at[other]) || leg == clash.B && clash.Broken(p.at[other], d)) {
				return false
			}
		}
	}
	return true
}
