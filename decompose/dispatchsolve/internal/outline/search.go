package outline

import (
	"cmp"
	"math"
	"slices"
	"sync"
	"sync/atomic"
)

// tree is a search for lags without a clash that cost less than a limit. Several
// searchers may work on it at once.
type tree struct {
	// limit falls to the cost of each find.
	limit atomic.Int64
	// floor is a cost at which a find ends the search.
	floor int64

	mu sync.Mutex
	// open has the orders of each node that is yet to be searched, the next one last.
	open [][]order
	// found has the orders of the best find, if hasFound.
	found    []order
	hasFound bool
}

// newTree returns the search among the lags that keep some orders.
func newTree(orders []order, floor, limit int64) *tree {
	t := &tree{floor: floor, open: [][]order{orders}}
	t.limit.Store(limit)
	return t
}

func (t *tree) next() (orders []order, ok bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.over() {
		return nil, false
	}
	orders, t.open = t.open[len(t.open)-1], t.open[:len(t.open)-1]
	return orders, true
}

// over reports whether the search is complete, given that no searcher is at work.
func (t *tree) over() bool { return len(t.open) == 0 || t.limit.Load() <= t.floor }

func (t *tree) note(cost int64, orders []order) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if cost < t.limit.Load() {
		t.limit.Store(cost)
		t.found, t.hasFound = slices.Clone(orders), true
	}
}

// searcher goes through a tree depth first.
type searcher struct {
	node
	tree *tree
	lore *lore
	// until is the work at which it stops, and left the nodes that it then leaves, the next one first.
	until int64
	left  [][]order
	// branches is a stack of the ways that the nodes on the path are still to take.
	branches []way
}

// search works on a tree until it has done so much work, or no node is open. If it halts, it loses nodes.
func (s *searcher) search(t *tree, work int64) {
	s.tree, s.until, s.left = t, s.work+work, s.left[:0]
	for s.work < s.until && s.going() {
		orders, ok := t.next()
		if !ok {
			return
		}
		root := s.mark()
		if s.limit = t.limit.Load(); !slices.ContainsFunc(orders, func(o order) bool { return !s.require(o) }) {
			s.visit(s.root, nil, 0, 0)
		}
		s.undo(root)
	}
	slices.Reverse(s.left)
	t.mu.Lock()
	defer t.mu.Unlock()
	t.open = append(t.open, s.left...)
}

// visit searches the node that a way has led to from one with the given view and bound.
func (s *searcher) visit(old view, via *way, before int64, stage int32) {
	height := len(s.clashes)
	s.limit = s.tree.limit.Load()
	now, bound := s.settle(old)
	if via != nil && s.stage == stage {
		gain := float64(bound - before)
		if bound >= s.limit { // the gain may be more than the room
			gain = max(gain, s.lore.gain(s.line, via))
		}
		s.lore.learn(s.line, via, gain)
	}
	switch {
	case bound >= s.limit || s.limit <= s.tree.floor:
	case len(s.dilemmas) == 0:
		s.tree.note(s.cost, s.orders)
	default:
		s.branch(now, bound)
	}
	s.clashes = s.clashes[:height]
}

// branch takes each way out of the dilemma that promises the smallest tree.
func (s *searcher) branch(now view, bound int64) {
	first, stage := len(s.branches), s.stage
	s.branches = append(s.branches, s.waysOf(s.choose(s.limit-bound))...)
	end := len(s.branches)
	slices.SortStableFunc(s.branches[first:], func(a, b way) int { return cmp.Compare(a.added, b.added) })
	for i := first; i < end; i++ {
		w, m := s.branches[i], s.mark()
		o := s.orderOf(w.a, w.b)
		if s.work >= s.until {
			s.left = append(s.left, append(slices.Clone(s.orders), o))
		} else if s.require(o) {
			s.visit(now, &w, bound, stage)
		}
		// No times may lie in two branches. The two orders on a single track exclude each
		// other; after any other way, the later branches get its opposite.
		if s.undo(m); (w.a == w.b || s.places[s.stays[w.a].place].tracks > 1) && !s.require(o.not()) {
			break
		}
	}
	s.branches = s.branches[:first]
}

// choose takes the size of a tree to fall exponentially with the gain in its bound.
func (s *searcher) choose(room int64) dilemma {
	best, least := s.dilemmas[0], math.Inf(1)
	scale := 2 / float64(room)
	for _, d := range s.dilemmas {
		size := 0.0
		for i := d.first; i < d.end && size < least; i++ {
			size += math.Exp(-scale * s.lore.gain(s.line, &s.ways[i]))
		}
		if size < least {
			best, least = d, size
		}
	}
	return best
}

// lore remembers by how much more than its cost each way has raised the bound of late, as
// the pseudo-costs of a MILP solver do.
// Ways that share a slot only mislead the choice of a branch.
type lore [1 << 16]struct{ sum, count float32 }

func slot(l *line, w *way) uint32 {
	return (l.stays[w.a].name*0x9E3779B1 + l.stays[w.b].name) * 0x85EBCA6B >> 16
}

func (k *lore) learn(l *line, w *way, gain float64) {
	const memory = 0.97
	e := &k[slot(l, w)]
	e.sum, e.count = memory*e.sum+float32(gain-float64(w.added)), memory*e.count+1
}

func (k *lore) gain(l *line, w *way) float64 {
	e := &k[slot(l, w)]
	return max(0, float64(w.added)+float64(e.sum/(e.count+1)))
}
