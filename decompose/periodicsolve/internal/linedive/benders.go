package linedive

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/railmilp/railmilp/internal/algo/arith"
	"github.com/railmilp/railmilp/internal/algo/minheap"
	"github.com/railmilp/railmilp/internal/index/linegraph"
	"github.com/railmilp/railmilp/internal/index/network"
)

const (
	// unit is a commodity's whole flow, and epsilon the capacity that every ride
	// has on top of its x, so that rides out of use get duals that mean something.
	unit, epsilon = 10_000_000, 100
	// maxRoutingArcs limits the routing graph, to about 600 MB.
	maxRoutingArcs = 15_000_000
)

// Benders makes optimality cuts from passenger routing (sections 3.5 and 4.5).
//
// The routing graph has a departure and an arrival node for each leg and a
// platform node for each station, at every tick of the period. A ride arc joins
// the first two, with a capacity x: the sum of λ over the columns that have a
// train then. Dwell, transfer, source and sink arcs have no capacity.
//
// It is for one goroutine at a time.
type Benders struct {
	Commodities []Commodity

	net *network.Network
	// tick is the step, or less where the trains of a line are spaced off the grid.
	tick, ticks int
	flow        *flowGraph
}

// NewBenders lays out the routing graph. If clustered, the commodities run
// between representative stations, and their times are not those of the problem.
func NewBenders(j *network.Journeys, clustered bool) (*Benders, error) {
	n := j.Net
	b := &Benders{net: n, tick: n.Step}
	if clustered {
		b.Commodities = commodities(j, clusters(j))
	} else {
		b.Commodities = commodities(j, themselves(j))
	}
	arcs := len(n.Problem.Stations)
	for _, leg := range n.Legs {
		b.tick, arcs = arith.GCD(b.tick, leg.Spacing), arcs+6+leg.MaxAdvance-leg.MinAdvance
	}
	if b.ticks = n.Period / b.tick; arcs*b.ticks > maxRoutingArcs {
		return nil, fmt.Errorf("the routing graph for passenger cuts would have %d arcs, over the limit of %d; use a longer step, or no cuts", arcs*b.ticks, maxRoutingArcs)
	}
	b.flow = newFlowGraph(int(b.source(len(n.Problem.Stations))), b.eachArc)
	return b, nil
}

func (b *Benders) node(row, tick int) int32       { return int32(row*b.ticks + tick%b.ticks) }
func (b *Benders) departure(leg, tick int) int32  { return b.node(leg, tick) }
func (b *Benders) arrival(leg, tick int) int32    { return b.node(len(b.net.Legs)+leg, tick) }
func (b *Benders) platform(station, at int) int32 { return b.node(2*len(b.net.Legs)+station, at) }
func (b *Benders) sink(station int) int32         { return b.source(station) + 1 }

func (b *Benders) source(station int) int32 {
	return b.platform(len(b.net.Problem.Stations), 0) + 2*int32(station)
}

// eachArc gives the ride arcs first, so that each is the first arc of its
// departure node. An arrival node has the tick of the departure before it.
func (b *Benders) eachArc(add func(from, to int32, seconds int)) {
	n := b.net
	for leg := range n.Legs {
		for tick := range b.ticks {
			add(b.departure(leg, tick), b.arrival(leg, tick), n.Legs[leg].Run)
		}
	}
	for i, leg := range n.Legs {
		change := arith.CeilDiv(leg.Run+int(n.Problem.MinTransfer), b.tick)
		for tick := range b.ticks {
			for advance := leg.MinAdvance; advance <= leg.MaxAdvance && !leg.First; advance++ {
				add(b.arrival(i-1, tick), b.departure(i, tick+advance*n.Step/b.tick), n.DwellAt(i, advance))
			}
			if leg.Boards {
				add(b.source(leg.From), b.departure(i, tick), 0)
				add(b.platform(leg.From, tick), b.departure(i, tick), 0)
			}
			if leg.Alights {
				add(b.arrival(i, tick), b.sink(leg.To), 0)
				add(b.arrival(i, tick), b.platform(leg.To, tick+change), change*b.tick-leg.Run)
			}
		}
	}
	for station := range n.Problem.Stations {
		for tick := range b.ticks {
			add(b.platform(station, tick), b.platform(station, tick+1), b.tick)
		}
	}
}

// Cuts returns, for each commodity whose z is too low at a point, the cut (17):
//
//	z + Σ over rides of −π(ride) x(ride) ≥ π(sink) − π(source)
//
// where π are the duals of its flow. If the context ends, it returns those so far.
func (b *Benders) Cuts(ctx context.Context, point []linegraph.Share, z []float64) []*linegraph.Row {
	b.setCapacities(point)
	var cuts []*linegraph.Row
	for i, k := range b.Commodities {
		if ctx.Err() != nil {
			break
		}
		// Flow that finds no room takes a way round this long, which keeps the cut valid.
		longest := int64(k.Ideal) + 3*int64(b.net.Period)
		cut := &linegraph.Row{Family: "benders", Commodity: i, Least: float64(b.flow.send(ctx, b.source(k.From), b.sink(k.To), unit, longest))}
		b.flow.eachPrice(func(departure int32, price int64) { b.addPrice(cut, int(departure), float64(price)) })
		missing := cut.Least - z[i]
		for _, share := range point {
			missing -= share.Value * cut.Coefficient(share.Column)
		}
		if missing > 0.5 { // seconds
			cuts = append(cuts, cut)
		}
	}
	return cuts
}

func (b *Benders) setCapacities(point []linegraph.Share) {
	n := b.net
	for ride := range b.arrival(0, 0) {
		*b.flow.firstCapacity(ride) = epsilon
	}
	for _, share := range point {
		for i, d := range share.Path {
			leg := share.Graph.Legs.Begin + i
			for by := 0; by < n.Period; by += n.Legs[leg].Spacing {
				*b.flow.firstCapacity(b.departure(leg, (int(d.Slot)*n.Step+by)/b.tick)) += int32(math.Round(share.Value * unit))
			}
		}
	}
}

// addPrice adds a ride's price to each slot that gives its leg a train then.
func (b *Benders) addPrice(cut *linegraph.Row, departure int, price float64) {
	n, leg := b.net, departure/b.ticks
	weights := cut.BySlot(n, leg)
	for by := 0; by < n.Period; by += n.Legs[leg].Spacing {
		if first := arith.Mod(departure%b.ticks*b.tick-by, n.Period); first%n.Step == 0 {
			weights[first/n.Step] += price
		}
	}
}

// maxCommodities is the most commodities that get cuts; the largest are taken.
const maxCommodities = 2000

// Commodity is the passengers from one station to another. Its variable z is the
// time of their journey.
type Commodity struct {
	From, To   int
	Passengers float64
	// Ideal is the least that z can be.
	Ideal float64
}

// commodities gathers the demand, with each station replaced by its representative.
func commodities(j *network.Journeys, representative []int) []Commodity {
	passengers := map[[2]int]float64{}
	for _, origin := range j.Origins {
		for _, trip := range origin.Trips {
			if from, to := representative[origin.Station], representative[trip.To]; from != to {
				passengers[[2]int{from, to}] += trip.Passengers
			}
		}
	}
	var all []Commodity
	for ends, count := range passengers {
		all = append(all, Commodity{From: ends[0], To: ends[1], Passengers: count})
	}
	slices.SortFunc(all, func(a, b Commodity) int {
		return cmp.Or(cmp.Compare(b.Passengers, a.Passengers), a.From-b.From, a.To-b.To)
	})
	all = all[:min(len(all), maxCommodities)]
	least, _ := j.Spans()
	departs := map[int][]int64{}
	for i, k := range all {
		if departs[k.From] == nil {
			departs[k.From] = j.From(k.From, least)
		}
		seconds, _ := j.Arrival(k.To, departs[k.From])
		all[i].Ideal = float64(seconds)
	}
	return slices.DeleteFunc(all, func(k Commodity) bool { return k.Ideal >= network.Unreached })
}

// themselves makes every station its own representative.
func themselves(j *network.Journeys) []int {
	representative := make([]int, len(j.Boarding))
	for station := range representative {
		representative[station] = station
	}
	return representative
}

// clusters represents each station by the nearest, in running time, at which the
// tracks end or branch and trains stop (section 5).
func clusters(j *network.Journeys) []int {
	type neighbour struct{ station, run int }
	next := make([][]neighbour, len(j.Boarding))
	seen := make([]bool, len(j.Net.Problem.Segments))
	for _, leg := range j.Net.Legs {
		if !seen[leg.Segment] {
			seen[leg.Segment] = true
			next[leg.From], next[leg.To] = append(next[leg.From], neighbour{leg.To, leg.Run}), append(next[leg.To], neighbour{leg.From, leg.Run})
		}
	}
	representative, distance := themselves(j), slices.Repeat([]int64{network.Unreached}, len(next))
	var open minheap.Heap
	for station := range next {
		if len(next[station]) != 2 && len(j.Boarding[station])+len(j.Alighting[station]) > 0 {
			distance[station] = 0
			open.Push(0, int32(station))
		}
	}
	for len(open) > 0 {
		_, station := open.Pop()
		for _, other := range next[station] {
			if through := distance[station] + int64(other.run); through < distance[other.station] {
				distance[other.station], representative[other.station] = through, representative[station]
				open.Push(through, int32(other.station))
			}
		}
	}
	return representative
}
