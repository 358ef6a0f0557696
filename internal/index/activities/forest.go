package activities

import (
	"cmp"
	"slices"
)

// Forest is a set of rooted trees that span a graph, or a part of it.
type Forest struct {
	graph *Graph
	// Order lists the nodes, each after its parent.
	Order []int32
	// Up is the arc from each node to its parent, or -1 at a root.
	Up    []int32
	Depth []int32
}

// Step is an arc of a cycle, with Sign 1 if the cycle follows it and -1 if not.
type Step struct {
	Arc, Sign int32
}

// NewForest returns a forest that holds no node yet.
func NewForest(g *Graph) *Forest {
	return &Forest{graph: g, Up: make([]int32, len(g.At)), Depth: make([]int32, len(g.At))}
}

// Add hangs a node on the forest by an arc, or makes it a root if that is -1.
func (f *Forest) Add(node, up int32) {
	f.Order, f.Up[node], f.Depth[node] = append(f.Order, node), up, 0
	if up >= 0 {
		f.Depth[node] = f.Depth[f.Parent(node)] + 1
	}
}

// Parent returns the node above one that is no root.
func (f *Forest) Parent(node int32) int32 { return f.graph.Arcs[f.Up[node]].Other(node) }

// Holds reports whether an arc is in the forest.
func (f *Forest) Holds(arc int32) bool {
	a := f.graph.Arcs[arc]
	return f.Up[a.From] == arc || f.Up[a.To] == arc
}

// Cycle appends the cycle that an arc closes in its tree, in order and beginning
// with that arc.
func (f *Forest) Cycle(dst []Step, arc int32) []Step {
	a := f.graph.Arcs[arc]
	top, other := a.To, a.From
	for top != other {
		if f.Depth[top] < f.Depth[other] {
			top, other = other, top
		}
		top = f.Parent(top)
	}
	dst = f.climb(append(dst, Step{arc, 1}), a.To, top, 1)
	turn := len(dst)
	dst = f.climb(dst, a.From, top, -1)
	slices.Reverse(dst[turn:])
	return dst
}

func (f *Forest) climb(dst []Step, node, top, sign int32) []Step {
	for ; node != top; node = f.Parent(node) {
		if up := f.Up[node]; f.graph.Arcs[up].From == node {
			dst = append(dst, Step{up, sign})
		} else {
			dst = append(dst, Step{up, -sign})
		}
	}
	return dst
}

// Times returns the times at which each root is at 0 and each arc of the forest
// has the given slack.
func (f *Forest) Times(slack func(arc int32) int32) []int32 {
	times := make([]int32, len(f.Up))
	for _, node := range f.Order {
		if up := f.Up[node]; up >= 0 {
			a := f.graph.Arcs[up]
			if takes := int(a.Lower + slack(up)); a.To == node {
				times[node] = f.graph.Mod(int(times[a.From]) + takes)
			} else {
				times[node] = f.graph.Mod(int(times[a.To]) - takes)
			}
		}
	}
	return times
}

// Narrowest returns a spanning forest of least total span, among the arcs whose
// span is at most the given one. Of equal arcs it prefers those that before puts first.
func (g *Graph) Narrowest(most int32, before func(a, b int32) int) *Forest {
	var arcs []int32
	for i, a := range g.Arcs {
		if a.Span <= most {
			arcs = append(arcs, int32(i))
		}
	}
	slices.SortStableFunc(arcs, func(a, b int32) int {
		if order := cmp.Compare(g.Arcs[a].Span, g.Arcs[b].Span); order != 0 || before == nil {
			return order
		}
		return before(a, b)
	})
	return g.Span(arcs)
}

// Span returns the forest of those of some arcs that close no cycle with earlier ones.
func (g *Graph) Span(arcs []int32) *Forest {
	leader := make([]int32, len(g.At))
	for i := range leader {
		leader[i] = int32(i)
	}
	find := func(node int32) int32 {
		for ; leader[node] != node; node = leader[node] {
			leader[node] = leader[leader[node]]
		}
		return node
	}
	chosen := make([]bool, len(g.Arcs))
	for _, i := range arcs {
		if from, to := find(g.Arcs[i].From), find(g.Arcs[i].To); from != to {
			leader[from], chosen[i] = to, true
		}
	}
	f, seen := NewForest(g), make([]bool, len(g.At))
	for root := range seen {
		if seen[root] {
			continue
		}
		next := len(f.Order)
		f.Add(int32(root), -1)
		for ; next < len(f.Order); next++ {
			node := f.Order[next]
			seen[node] = true
			for _, i := range g.At[node] {
				if chosen[i] && i != f.Up[node] {
					f.Add(g.Arcs[i].Other(node), i)
				}
			}
		}
	}
	return f
}

// Reach returns the least and the most time that a cycle can take, where an arc
// that it does not follow counts negative. In a timetable it takes whole periods.
func (g *Graph) Reach(cycle []Step) (least, most int) {
	for _, s := range cycle {
		a := g.Arcs[s.Arc]
		if s.Sign > 0 {
			least, most = least+int(a.Lower), most+int(a.Lower+a.Span)
		} else {
			least, most = least-int(a.Lower+a.Span), most-int(a.Lower)
		}
	}
	return least, most
}
