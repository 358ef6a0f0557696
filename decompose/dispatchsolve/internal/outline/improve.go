package outline

import (
	"math/rand/v2"
	"slices"
)

// improver looks for better solutions by deciding anew the orders of some trains that
// wait for each other, while all other orders stay.
type improver struct {
	random *rand.Rand
	// base has orders that lead to the best solution, or to a cheaper one. It is nil until they are worked out.
	base []order
	// size is the number of trains that are set free. It grows while their trees are small.
	size float64
	// futile says that the outline's solutions are not the problem's.
	futile bool
	// spent is the work so far, and gainedAt that up to the last gain.
	spent, gainedAt int64
}

func newImprover() improver { return improver{random: rand.New(rand.NewPCG(0, 0)), size: 4} }

// firstWork limits the search of a neighbourhood. The limit grows by a part of the work since the last gain.
const firstWork = 400_000

// isDue reports whether improving has had less than its part of all the work so far: half
// while it pays, and then ever less.
func (im *improver) isDue(total int64) bool {
	idle := im.spent - im.gainedAt
	return !im.futile && im.spent+firstWork+idle*(idle/(im.gainedAt+25*firstWork)) < total/2
}

// improve searches one neighbourhood of the best solution.
func (pr *prover) improve() error {
	before, objective := pr.whole.work, pr.board.State().Objective
	if pr.base == nil {
		pr.base = pr.retrace()
	}
	if pr.futile = len(pr.base) == 0; pr.futile {
		return nil
	}
	free, both := pr.neighbourhood(), pr.random.IntN(2) == 0
	kept := slices.DeleteFunc(slices.Clone(pr.base), func(o order) bool {
		a, b := free[pr.points[o.from].train], free[pr.points[o.to].train]
		return a && b || !both && (a || b)
	})
	work := firstWork + (pr.spent-pr.gainedAt)/32
	err := pr.complete(kept, work)
	if pr.whole.work-before < work {
		pr.size = min(pr.size*1.1, float64(pr.trains))
	} else {
		pr.size = max(pr.size/1.1, 2)
	}
	if pr.spent += pr.whole.work - before + 1; pr.board.State().Objective < objective {
		pr.gainedAt = pr.spent
	}
	return err
}

// retrace ends each clash as the best solution does, and returns the orders.
func (pr *prover) retrace() []order {
	n := &pr.whole.node
	root, height := n.mark(), len(n.clashes)
	defer func() { n.undo(root); n.clashes = n.clashes[:height] }()
	n.limit = unlimited
	for now, before := n.update(n.root), -1; len(n.trail) > before; now = n.update(now) {
		before = len(n.trail)
		for _, c := range n.clashes[now.first:now.end] {
			if o, ok := pr.shortestWait(n.parties(c)); ok && n.lag[o.from]+o.gap > n.lag[o.to] && !n.require(o) {
				return []order{}
			}
		}
	}
	return append([]order{}, n.orders...)
}

// shortestWait returns, of the orders of some stays that the best solution keeps, the one that needs the least wait.
func (pr *prover) shortestWait(stays []int32) (best order, ok bool) {
	lag := pr.whole.lag
	for _, a := range stays {
		for _, b := range stays {
			o := pr.ahead(a, b)
			if a != b && pr.lags[o.from]+o.gap <= pr.lags[o.to] && (!ok || lag[o.from]+o.gap-lag[o.to] < lag[best.from]+best.gap-lag[best.to]) {
				best, ok = o, true
			}
		}
	}
	return best, ok
}

// neighbourhood returns whether each train is free. It starts from a late one, and follows orders at random.
func (pr *prover) neighbourhood() []bool {
	free := make([]bool, pr.trains)
	var next []order
	for count := 0; count < int(pr.size); {
		var train int32
		if len(next) == 0 {
			o := pr.base[pr.random.IntN(len(pr.base))]
			for tries := 0; tries < 20 && pr.shares[pr.points[o.to].train] == 0; tries++ {
				o = pr.base[pr.random.IntN(len(pr.base))]
			}
			train = pr.points[o.to].train
			count++
		} else {
			i := pr.random.IntN(len(next))
			if train = pr.points[next[i].from].train; free[train] {
				train = pr.points[next[i].to].train
			}
			next = slices.Delete(next, i, i+1)
			if !free[train] {
				count++
			}
		}
		if !free[train] {
			free[train] = true
			for _, o := range pr.base {
				if a, b := pr.points[o.from].train, pr.points[o.to].train; (a == train || b == train) && free[a] != free[b] {
					next = append(next, o)
				}
			}
		}
	}
	return free
}

// complete looks, with so much work, for a better solution that keeps some orders.
func (pr *prover) complete(orders []order, work int64) error {
	state := pr.board.State()
	t := newTree(orders, int64(state.Bound), int64(state.Objective))
	if pr.whole.search(t, work); !t.hasFound {
		return nil
	}
	n := &pr.whole.node
	defer n.undo(n.mark())
	n.limit = unlimited
	for _, o := range t.found {
		n.require(o)
	}
	solution := pr.fill(n.lag)
	if pr.futile = solution == nil; pr.futile {
		return nil
	}
	_, err := pr.board.Offer(source, solution)
	return err
}
