package disjunctive

import (
	"encoding/binary"
	"slices"

	"github.com/railmilp/railmilp/problem/dispatch"
)

// nowhere is the node at which the exit ends.
const nowhere int32 = -1

// trainGraph is a dispatch train with its operations on the arcs. Its nodes are
// in topological order.
type trainGraph struct {
	train   dispatch.Train
	first   Event
	nodes   []node
	steps   []step
	stepsOf [][]int32 // by operation
}

type node struct {
	in, out []int32
	when    Choice
}

type step struct {
	operation int
	from, to  int32
	when      Choice
}

// newTrainGraph numbers the nodes by their first operations. That order is
// topological, since an operation precedes all of a node's operations or none.
func newTrainGraph(train dispatch.Train, first Event) *trainGraph {
	g := &trainGraph{train: train, first: first, stepsOf: make([][]int32, len(train))}
	predecessors := make([][]byte, len(train))
	nodeOf, nodeWith := make([]int32, len(train)), map[string]int32{}
	for i, op := range train {
		n, known := nodeWith[string(predecessors[i])]
		if !known {
			n = int32(len(nodeWith))
			nodeWith[string(predecessors[i])] = n
		}
		nodeOf[i] = n
		for _, next := range slices.Compact(slices.Sorted(slices.Values(op.Successors))) {
			predecessors[next] = binary.AppendUvarint(predecessors[next], uint64(i))
		}
	}
	g.nodes = make([]node, len(nodeWith))
	for i, op := range train {
		var targets []int32
		for _, next := range op.Successors {
			targets = append(targets, nodeOf[next])
		}
		slices.Sort(targets)
		if len(targets) == 0 {
			targets = []int32{nowhere}
		}
		for _, to := range slices.Compact(targets) {
			g.addStep(step{operation: i, from: nodeOf[i], to: to})
		}
	}
	return g
}

func (g *trainGraph) addStep(s step) {
	index := int32(len(g.steps))
	g.steps = append(g.steps, s)
	g.stepsOf[s.operation] = append(g.stepsOf[s.operation], index)
	g.nodes[s.from].out = append(g.nodes[s.from].out, index)
	if s.to != nowhere {
		g.nodes[s.to].in = append(g.nodes[s.to].in, index)
	}
}

func (g *trainGraph) event(node int32) Event {
	if node == nowhere {
		return Never
	}
	return g.first + Event(node)
}

func (g *trainGraph) duration(s int32) int64 { return g.train[g.steps[s].operation].MinDuration }

// rejoins reports whether the steps that reach a node are just those that leave another.
func (g *trainGraph) rejoins(n *node) bool {
	return len(n.in) > 0 && slices.Equal(n.in, g.nodes[g.steps[n.in[0]].from].out)
}

// release returns a step's release time of a resource, and whether it holds it.
func (g *trainGraph) release(s int32, resource string) (longest int64, held bool) {
	for _, use := range g.train[g.steps[s].operation].Resources {
		if use.Resource == resource {
			longest, held = max(longest, use.ReleaseTime), true
		}
	}
	return longest, held
}

// hold is an unbroken stay on a resource from one node to another.
type hold struct {
	resource   string
	begin, end int32
	release    int64
	when       Choice
}

// holds lists the train's stays on resources, each as long as its choice makes
// certain, and without those that longer ones cover.
func (g *trainGraph) holds() []hold {
	var holds []hold
	listed := map[hold]bool{}
	for s, step := range g.steps {
		for _, use := range g.train[step.operation].Resources {
			h := g.extend(int32(s), use.Resource)
			if !listed[h] && !g.coveredAhead(h) && !g.coveredBehind(h) {
				listed[h], holds = true, append(holds, h)
			}
		}
	}
	return holds
}

// extend stretches a step's hold over the steps that must come before and after
// it with the same resource.
func (g *trainGraph) extend(s int32, resource string) hold {
	h := hold{resource: resource, begin: g.steps[s].from, end: g.steps[s].to, when: g.steps[s].when}
	h.release, _ = g.release(s, resource)
	for in := g.nodes[h.begin].in; len(in) == 1; in = g.nodes[h.begin].in {
		if _, held := g.release(in[0], resource); !held {
			break
		}
		h.begin = g.steps[in[0]].from
	}
	for h.end != nowhere && len(g.nodes[h.end].out) == 1 && g.outlasts(g.nodes[h.end].out[0], h) {
		next := g.nodes[h.end].out[0]
		h.end = g.steps[next].to
		h.release, _ = g.release(next, resource)
	}
	return h
}

// outlasts reports whether a step that follows a hold keeps the resource closed
// for at least as long.
func (g *trainGraph) outlasts(s int32, h hold) bool {
	release, held := g.release(s, h.resource)
	return held && (g.steps[s].to == nowhere || g.duration(s)+release >= h.release)
}

// coveredAhead reports whether every branch after a hold carries it on.
func (g *trainGraph) coveredAhead(h hold) bool {
	return h.end != nowhere && len(g.nodes[h.end].out) > 1 && !slices.ContainsFunc(g.nodes[h.end].out, func(s int32) bool {
		return !g.outlasts(s, h) || g.extend(s, h.resource).begin != h.begin
	})
}

// coveredBehind reports whether every branch before a hold extends over it.
func (g *trainGraph) coveredBehind(h hold) bool {
	return len(g.nodes[h.begin].in) > 1 && !slices.ContainsFunc(g.nodes[h.begin].in, func(s int32) bool {
		_, held := g.release(s, h.resource)
		return !held || g.extend(s, h.resource).end != h.end
	})
}
