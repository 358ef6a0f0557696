package corridorsolve

import (
	"context"
	"math"
	"slices"
)

const branchPrice = "branch-price"

// branching is the rule by which a node of the tree is divided.
type branching int

// The branching rules.
const (
	// byWindow makes a train leave a station by some time, or after it.
	byWindow branching = iota
	// byDeparture is the paper's rule, with a child for each time of a departure.
	byDeparture
)

// branchAndPrice is the paper's exact branch-cut-and-price: the heuristic of dive
// at the root, and then a depth-first search over departure times.
func (s *solver) branchAndPrice(ctx context.Context) error {
	m, root, err := s.root(ctx, branchPrice, 0)
	if err != nil {
		return err
	}
	defer m.Close()
	err = s.heuristic(ctx, m, reinsert, freeOne)
	t := newTree(s, m, root.Bound)
	for err == nil && ctx.Err() == nil && len(t.open) > 0 && (s.opts.Iterations == 0 || t.nodes < s.opts.Iterations) {
		err = t.step(ctx)
	}
	s.record(m)
	return err
}

// tree is a search tree that is worked off a node at a time.
type tree struct {
	*solver
	master *master
	open   []*node
	// bestFirst prefers the node of the largest bound to the last.
	bestFirst bool
	// slice, if not 0, is the most LP solves of one step.
	slice int
	// unsettled is the largest bound of a leaf that no timetable has reached,
	// because it counts on a clipped path.
	unsettled float64
	nodes     int
}

type node struct {
	parent *node
	restriction
	bound float64
}

func newTree(s *solver, m *master, bound float64) *tree {
	return &tree{solver: s, master: m, open: []*node{{bound: bound}}, unsettled: math.Inf(-1)}
}

func (n *node) restrictions() []restriction {
	var all []restriction
	for ; n.parent != nil; n = n.parent {
		all = append(all, n.restriction)
	}
	return all
}

// next returns the place of the node to work on. Even a best-first search stays
// with the last node while that is in the upper half of the gap, as its LP then
// starts close to the optimum.
func (t *tree) next() int {
	last := len(t.open) - 1
	best := last
	for i := last; t.bestFirst && i >= 0; i-- {
		if t.open[i].bound > t.open[best].bound {
			best = i
		}
	}
	if t.nodes%plunge != 0 && t.open[last].bound > (t.open[best].bound+t.board.State().Objective)/2 {
		return last
	}
	return best
}

// plunge is the most nodes that a best-first search takes in a row from one branch.
const plunge = 16

// step works on one open node, and posts the bound of the whole tree.
func (t *tree) step(ctx context.Context) error {
	next := t.next()
	n := t.open[next]
	t.open = slices.Delete(t.open, next, next+1)
	if err := t.explore(ctx, n); err != nil {
		return err
	}
	t.open = slices.DeleteFunc(t.open, func(n *node) bool { return t.hopeless(n.bound) })
	bound := t.unsettled
	for _, n := range t.open {
		bound = max(bound, n.bound)
	}
	if best := t.board.State().Objective; t.hopeless(bound) {
		bound = best
	}
	t.board.Record("nodes", float64(t.nodes))
	return t.prove(branchPrice, bound)
}

// explore solves a node's LP and opens its children. A node that is cut short
// is opened again.
func (t *tree) explore(ctx context.Context, n *node) error {
	if err := t.master.restrict(n.restrictions()); err != nil {
		return err
	}
	lp, err := t.master.solve(ctx, belowRoot, lpRun{MaxIterations: t.slice, Watch: func(r result) bool { return !t.hopeless(r.Bound) }})
	if err != nil {
		return err
	}
	if n.bound = min(n.bound, lp.Bound); !lp.Converged && !t.hopeless(n.bound) {
		t.open = append(t.open, n)
		return nil
	}
	t.nodes++
	if err := t.offer(branchPrice, newTimetable(t.g).round(lp.Point)); err != nil || t.hopeless(n.bound) {
		return err
	}
	divide := t.master.fixDeparture
	if t.opts.Branching == byWindow {
		divide = t.master.splitWindow
	}
	children := divide(lp.Point)
	if children == nil {
		t.unsettled = max(t.unsettled, n.bound)
	}
	for _, r := range slices.Backward(children) {
		t.open = append(t.open, &node{parent: n, restriction: r, bound: min(n.bound, t.master.boundWith(r))})
	}
	return nil
}
