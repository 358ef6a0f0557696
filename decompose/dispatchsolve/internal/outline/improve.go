package outline

import (
	"math/rand/v2"
	"slices"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/formulate/disjunctive"
)

// improver looks for better solutions by deciding anew the orders of some trains that
// wait for each other, while all other orders stay.
type improver struct {
	board  *decompose.Board
	random *rand.Rand
	stop   func() bool
	// best is the solution to improve, with what each train costs in it.
	best   *disjunctive.Schedule
	shares []int64

	// outline has the best solution's routes if they are tangled. base has the orders that lead
	// to that solution, or is nil until they are worked out.
	*outline
	searcher *searcher
	base     []order

	// size is the number of trains that are set free. It grows while their trees are small.
	size float64
	// spent is the work so far, and gainedAt that up to the last new best.
	spent, gainedAt int64
	// failures counts the finds in a row that were no solutions of the problem.
	failures int
}

const (
	// firstWork limits the search of a neighbourhood. The limit grows by a part of the work since the last new best.
	firstWork = 400_000
	// After maxFailures, the outline has lost too much to be of use.
	maxFailures = 10
)

// isDue reports whether improving has had less than its part of all the work so far. That is half
// while better solutions come, and then ever less. While the gap is wide, it is three quarters and then half.
func (im *improver) isDue(total int64) bool {
	const wideGap = 0.1
	idle, part := im.spent-im.gainedAt, total/2
	if s := im.board.State(); s.Objective-s.Bound <= wideGap*s.Objective {
		part -= idle * (idle / (im.gainedAt + 25*firstWork))
	} else if idle < im.gainedAt {
		part += total / 4
	}
	return im.failures < maxFailures && im.spent+firstWork < part
}

// follow takes up a new best solution, whoever found it.
func (im *improver) follow(best *disjunctive.Schedule) {
	im.best, im.base, im.gainedAt = best, nil, im.spent
}

// improve searches one neighbourhood of the best solution, and returns the work.
func (im *improver) improve() (int64, error) {
	spent := im.spent
	if im.base == nil && (im.tangled || im.searcher == nil) {
		im.outline = draw(im.program, im.best)
		im.searcher = &searcher{node: newNode(&im.line, im.stop), lore: new(lore)}
		im.spent += drawWork * int64(len(im.points))
	}
	before := im.searcher.work
	if im.base == nil {
		im.base = im.retrace()
	}
	if im.searcher.halted {
		im.failures = maxFailures
	}
	if len(im.base) == 0 || im.searcher.halted {
		im.failures++
		return 1 + im.spent - spent, nil
	}
	free, both := im.neighbourhood(), im.random.IntN(2) == 0
	kept := slices.DeleteFunc(slices.Clone(im.base), func(o order) bool {
		a, b := free[im.points[o.from].train], free[im.points[o.to].train]
		return a && b || !both && (a || b)
	})
	limit := firstWork + (im.spent-im.gainedAt)/32
	found, better, err := im.complete(im.searcher, im.board, kept, limit)
	if im.searcher.work-before < limit {
		im.size = min(im.size*1.1, float64(im.trains))
	} else {
		im.size = max(im.size/1.1, 2)
	}
	if im.spent += im.searcher.work - before + 1; better {
		im.failures = 0
	} else if found {
		im.failures++
	}
	return im.spent - spent, err
}

// drawWork is the work of drawing one point.
const drawWork = 100

// retrace ends each clash as the best solution does, and returns the orders: none if it fails.
func (im *improver) retrace() []order {
	n := &im.searcher.node
	root, height := n.mark(), len(n.clashes)
	defer func() { n.undo(root); n.clashes = n.clashes[:height] }()
	n.limit = unlimited
	best := im.timesOf(im.best)
	for now, before := n.update(n.root, height), -1; len(n.trail) > before; now = n.update(now, height) {
		before = len(n.trail)
		for _, c := range n.clashes[now.first:now.end] {
			if o, ok := n.shortestWait(n.parties(c), &best); !n.going() || ok && !n.holds(o) && !n.require(o) {
				return []order{}
			}
		}
	}
	return append([]order{}, n.orders...)
}

// timesOf returns the lags and branches of a schedule.
func (o *outline) timesOf(s *disjunctive.Schedule) times {
	t := times{line: &o.line, left: make([]branches, len(o.forks))}
	for _, p := range o.points {
		t.lag = append(t.lag, s.Times[p.source]<<rankBits+int64(s.Ranks[p.source])-p.offset)
	}
	for _, v := range o.visits {
		t.left[v.fork].first = int32(slices.IndexFunc(v.uses, func(u *disjunctive.Use) bool { return s.Picked[u.When] }))
	}
	return t
}

// shortestWait returns, of the ways out of a clash that some other times take, the one that needs the least wait.
func (n *node) shortestWait(parties []int32, other *times) (best order, ok bool) {
	for _, a := range parties {
		for _, b := range parties {
			if s := &n.stays[a]; a == b && (s.fork == 0 || int(s.branch)+1 == len(n.forks[s.fork])) {
				continue
			}
			if o := n.orderOf(a, b); other.holds(o) && (!ok || n.wait(o) < n.wait(best)) {
				best, ok = o, true
			}
		}
	}
	return best, ok
}

// neighbourhood returns whether each train is free. It starts from a late one, and follows orders at random.
func (im *improver) neighbourhood() []bool {
	free := make([]bool, im.trains)
	var next []int32
	for count := 0; count < int(im.size); {
		if len(next) == 0 {
			next, count = append(next, im.waitingTrain()), count+1
		}
		i := im.random.IntN(len(next))
		train := next[i]
		if next = slices.Delete(next, i, i+1); free[train] {
			continue
		}
		free[train], count = true, count+1
		for _, o := range im.base {
			if a, b := im.points[o.from].train, im.points[o.to].train; a == train && !free[b] {
				next = append(next, b)
			} else if b == train && !free[a] {
				next = append(next, a)
			}
		}
	}
	return free
}

// waitingTrain draws a train that an order holds up, and that is late if there are enough such.
func (im *improver) waitingTrain() (train int32) {
	for range 20 {
		if train = im.points[im.base[im.random.IntN(len(im.base))].to].train; im.shares[train] > 0 {
			break
		}
	}
	return train
}

// complete looks, with so much work, for times that keep some orders and beat the board's
// solution. It reports whether it found any, and whether they are a solution of the problem.
func (o *outline) complete(s *searcher, board *decompose.Board, orders []order, work int64) (found, better bool, err error) {
	state := board.State()
	t := newTree(orders, int64(state.Bound), int64(state.Objective))
	if s.search(t, work); !t.hasFound {
		return false, false, nil
	}
	defer s.undo(s.mark())
	s.limit = unlimited
	for _, o := range t.found {
		s.require(o)
	}
	if solution := o.fill(&s.times); solution != nil {
		better, err = board.Offer(source, solution)
	}
	return true, better, err
}
