package linedive

import (
	"context"
	"math"
	"slices"

	"github.com/railmilp/railmilp/internal/algo/minheap"
	"github.com/railmilp/railmilp/internal/index/network"
)

// unlimited is the capacity of an arc that has none.
const unlimited = math.MaxInt32 / 2

// flowGraph solves minimum-cost flows for their duals, by the primal-dual method.
// It starts from the distances to the sink, so that it looks only at nodes near
// the shortest routes.
type flowGraph struct {
	first []int32 // of each node's arcs, and one more
	arcs  []flowArc
	// toSink caches the distance of each node to some sinks.
	toSink map[int32][]int64

	potential, distance []int64
	// tried counts each node's arcs that lead nowhere in this phase.
	tried   []int32
	onPath  []bool
	labeled []int32
	// carrying lists the arcs that the last flow used, some more than once.
	carrying []int32
	open     minheap.Heap
}

// flowArc is an arc or the reverse of one, with the capacity that it has left.
type flowArc struct {
	to, reverse, seconds, room int32
	forward                    bool
}

func newFlowGraph(nodes int, eachArc func(add func(from, to int32, seconds int))) *flowGraph {
	g := &flowGraph{
		first: make([]int32, nodes+1), toSink: map[int32][]int64{}, potential: make([]int64, nodes),
		distance: slices.Repeat([]int64{network.Unreached}, nodes), tried: make([]int32, nodes), onPath: make([]bool, nodes),
	}
	eachArc(func(from, to int32, _ int) { g.first[from+1]++; g.first[to+1]++ })
	for node := range nodes {
		g.first[node+1] += g.first[node]
	}
	g.arcs = make([]flowArc, g.first[nodes])
	next := slices.Clone(g.first)
	eachArc(func(from, to int32, seconds int) {
		arc := next[from]
		next[from]++
		reverse := next[to]
		next[to]++
		g.arcs[arc], g.arcs[reverse] = flowArc{to, reverse, int32(seconds), unlimited, true}, flowArc{from, arc, int32(-seconds), 0, false}
	})
	return g
}

// firstCapacity returns the capacity of a node's first arc, to set.
func (g *flowGraph) firstCapacity(node int32) *int32 { return &g.arcs[g.first[node]].room }

// send routes an amount at least cost, and returns the dual of the source less
// that of the sink: the cost of the last bit, or longest if that is less. Call
// eachPrice next. If the context ends, the duals are feasible but not the best.
func (g *flowGraph) send(ctx context.Context, source, sink, amount int32, longest int64) int64 {
	copy(g.potential, g.distancesTo(sink))
	for amount > 0 && ctx.Err() == nil && g.raise(source, sink, longest-g.potential[source]) {
		clear(g.tried)
		for pushed := int32(1); pushed > 0 && amount > 0; amount -= pushed {
			pushed = g.push(source, sink, amount)
		}
	}
	return g.potential[source]
}

// eachPrice gives the tail and the dual of each full arc that has one, and takes
// the flow out again.
func (g *flowGraph) eachPrice(do func(from int32, price int64)) {
	for _, i := range g.carrying {
		arc := &g.arcs[i]
		reverse := &g.arcs[arc.reverse]
		if reverse.room == 0 {
			continue
		}
		if price := -g.reduced(reverse.to, arc); price > 0 {
			do(reverse.to, price)
		}
		arc.room, reverse.room = arc.room+reverse.room, 0
	}
	g.carrying = g.carrying[:0]
}

func (g *flowGraph) reduced(from int32, arc *flowArc) int64 {
	return int64(arc.seconds) + g.potential[arc.to] - g.potential[from]
}

func (g *flowGraph) distancesTo(sink int32) []int64 {
	const cacheLimit = 1 << 24
	if known := g.toSink[sink]; known != nil {
		return known
	}
	distance := slices.Repeat([]int64{network.Unreached}, len(g.potential))
	distance[sink] = 0
	for g.open.Push(0, sink); len(g.open) > 0; {
		at, node := g.open.Pop()
		if at > distance[node] {
			continue
		}
		for _, arc := range g.arcs[g.first[node]:g.first[node+1]] {
			if through := at - int64(arc.seconds); !arc.forward && through < distance[arc.to] {
				distance[arc.to] = through
				g.open.Push(through, arc.to)
			}
		}
	}
	if len(g.toSink)*len(distance) < cacheLimit {
		g.toSink[sink] = distance
	}
	return distance
}

// raise lifts the potentials on the source's side until a path of zero reduced
// cost leads to the sink, but by no more than most. It reports whether one does.
func (g *flowGraph) raise(source, sink int32, most int64) bool {
	g.labeled, g.distance[source] = append(g.labeled[:0], source), 0
	for g.open.Push(0, source); len(g.open) > 0; {
		at, node := g.open.Pop()
		if at >= min(most, g.distance[sink]) {
			break
		}
		if at > g.distance[node] {
			continue
		}
		for i := g.first[node]; i < g.first[node+1]; i++ {
			arc := &g.arcs[i]
			if arc.room == 0 {
				continue
			}
			if through := at + g.reduced(node, arc); through < min(most, g.distance[arc.to]) {
				g.distance[arc.to], g.labeled = through, append(g.labeled, arc.to)
				g.open.Push(through, arc.to)
			}
		}
	}
	lift := min(most, g.distance[sink])
	for _, node := range g.labeled {
		g.potential[node] += max(lift-g.distance[node], 0)
		g.distance[node] = network.Unreached
	}
	g.open = g.open[:0]
	return lift < most
}

// push sends flow along one path of zero reduced cost, and returns how much.
func (g *flowGraph) push(node, sink, most int32) int32 {
	if node == sink {
		return most
	}
	g.onPath[node] = true
	defer func() { g.onPath[node] = false }()
	for ; g.first[node]+g.tried[node] < g.first[node+1]; g.tried[node]++ {
		i := g.first[node] + g.tried[node]
		arc := &g.arcs[i]
		if arc.room == 0 || g.onPath[arc.to] || g.reduced(node, arc) != 0 {
			continue
		}
		if pushed := g.push(arc.to, sink, min(most, arc.room)); pushed > 0 {
			if arc.forward && g.arcs[arc.reverse].room == 0 {
				g.carrying = append(g.carrying, i)
			}
			arc.room -= pushed
			g.arcs[arc.reverse].room += pushed
			return pushed
		}
	}
	return 0
}
