package outline

import (
	"context"
	"errors"
	"math"

	"github.com/railmilp/railmilp/internal/panics"
)

// attempt is the search for the optimum of a group. It asks for lags below ever higher
// limits, and each limit that has none is a bound.
type attempt struct {
	// group has the bound and the work so far.
	*group
	solved bool
	// limit is the next to try, and stride the step to the one after. That stays near usual.
	limit, stride, usual int64
	// enough is a cost at which a find ends the search, though it may not be the optimum.
	enough int64

	line      *line
	searchers []*searcher
	tree      *tree
	// began is the work at which the tree began, and earlier that of the tree before.
	began, earlier int64
	// trees counts those without a find, and milestone is the work of the one at which pace last reviewed usual.
	trees, milestone int64
}

// errHalted says that a search has given up, so that the attempt is void.
var errHalted = errors.New("the search has halted")

// growth is how many times as large each tree should be as the one before. Below smallTree,
// their work says nothing about that.
const growth, smallTree = 3, 20_000

// advance does about so much work on a thread for each lore. Some solution is known
// to cost less than the ceiling.
func (a *attempt) advance(ctx context.Context, whole *line, lores []*lore, work, ceiling int64) error {
	if a.line == nil {
		a.line = whole.cut(a.trains)
	}
	for len(a.searchers) < len(lores) {
		s := &searcher{node: newNode(a.line, func() bool { return ctx.Err() != nil }), lore: lores[len(a.searchers)]}
		s.stages, a.searchers = newStages(a.line, a.group), append(a.searchers, s)
	}
	if a.tree == nil {
		if ceiling > a.bound && ceiling < a.limit+a.stride/2 {
			a.limit = ceiling
		}
		a.tree, a.began = newTree(nil, max(a.bound, a.enough), a.limit), a.work
	}
	t := a.tree
	if busy := min(len(lores), len(t.open)); busy == 1 {
		a.searchers[0].search(t, work)
	} else if err := panics.Pool(ctx, busy, func(_ context.Context, i int) error { a.searchers[i].search(t, work); return nil }); err != nil {
		return err
	}
	a.work = 0
	for _, s := range a.searchers {
		if a.work += s.work; s.halted {
			return errHalted
		}
	}
	if t.over() {
		a.conclude()
	}
	return nil
}

// conclude takes in what a complete tree shows.
func (a *attempt) conclude() {
	t := a.tree
	if a.tree = nil; !t.hasFound {
		a.pace()
		a.bound, a.limit = a.limit, a.limit+a.stride
		return
	}
	if cost := t.limit.Load(); cost > a.enough || cost == a.bound {
		a.bound = cost
		for _, o := range t.found {
			o.from, o.to = a.line.points[o.from].source, a.line.points[o.to].source
			a.orders = append(a.orders, o)
		}
	}
	a.solved, a.line, a.searchers = true, nil, nil
}

// pace sets the stride by how the last tree differs from the one before.
func (a *attempt) pace() {
	work, stride := a.work-a.began, 2*float64(a.stride)
	// If a whole run of trees has not grown, the costs at stake are far above the usual ones.
	const run, longer = 32, 16
	if a.trees++; a.trees%run == 0 {
		if work < max(smallTree, growth*a.milestone) {
			a.usual = min(longer*a.usual, maxCost)
		}
		a.milestone = work
	}
	if work >= smallTree && a.earlier == 0 {
		stride /= 2
	} else if work >= smallTree {
		stride = min(stride, float64(a.limit-a.bound)*math.Log(growth)/math.Log(max(1.1, float64(work)/float64(a.earlier))))
	}
	a.stride, a.earlier = min(max(int64(stride), a.usual/4, 1), 2*a.usual), work
}

// forecast returns the work of the tree that would raise the bound by more than so much.
func (a *attempt) forecast(rise int64) float64 {
	next := max(growth*float64(a.earlier), 2*float64(a.work-a.began))
	return next * math.Pow(growth, max(0, float64(rise)/float64(a.stride)-1))
}
