package outline

import (
	"math/bits"
	"slices"
)

// order states lag[to] ≥ lag[from] + gap. One with a fork also rules out some of its branches:
// those before branch, or, if that is negative, those from −branch on.
type order struct {
	from, to     int32
	gap          int64
	fork, branch int32
}

// orderOf returns the order that has stay a over before b begins, or, if they are the same,
// its train take a slower branch.
func (l *line) orderOf(a, b int32) order {
	first, second := &l.stays[a], &l.stays[b]
	if a == b {
		return order{first.begin, first.begin + 1, l.forks[first.fork][first.branch+1], first.fork, first.branch + 1}
	}
	return order{from: first.end, to: second.begin, gap: first.until - second.from}
}

// not returns the opposite order.
func (o order) not() order {
	if o.fork != 0 {
		return order{from: o.from, to: o.to, fork: o.fork, branch: -o.branch}
	}
	return order{from: o.to, to: o.from, gap: 1 - o.gap}
}

// branches are those of a fork that are left, from first up to end.
type branches struct{ first, end int32 }

// times has every point of a line as early as some orders allow.
type times struct {
	*line
	lag []int64
	// cost is that of the lags. An order that would take it to limit is refused.
	cost, limit int64
	// work counts elementary steps.
	work int64

	orders []order
	// newest is the last order from each point, and older the one before each order; or -1.
	newest, older []int32
	// left has the branches of each fork, and wasLeft those before each order with one.
	left, wasLeft []branches
	// felt has a bit for each point at which a delay has an effect or ends: where it
	// costs, where an order starts, and at the end of a train.
	felt  []uint64
	trail []change
	queue []change

	// risen lists the trains whose cost the last try raised, by so much.
	risen []int32
	rise  []int64
}

// change is a lag of a point: the one before in the trail, and the next in the queue.
type change struct {
	point int32
	lag   int64
}

func newTimes(l *line) times {
	t := times{
		line: l, lag: slices.Clone(l.earliest), newest: slices.Repeat([]int32{-1}, len(l.points)),
		felt: make([]uint64, len(l.points)/64+1), rise: make([]int64, l.trains),
	}
	for _, fork := range l.forks {
		t.left = append(t.left, branches{0, int32(len(fork))})
	}
	for i := range l.points {
		t.cost += l.points[i].cost(t.lag[i])
		t.review(int32(i))
	}
	return t
}

// review sets or clears a point's bit in felt.
func (t *times) review(i int32) {
	t.felt[i>>6] &^= 1 << (i & 63)
	if p := &t.points[i]; p.last || p.costs != nil || t.newest[i] >= 0 {
		t.felt[i>>6] |= 1 << (i & 63)
	}
}

func (t *times) nextFelt(i int32) int32 {
	for t.felt[i>>6]>>(i&63) == 0 {
		i = i&^63 + 64
	}
	return i + int32(bits.TrailingZeros64(t.felt[i>>6]>>(i&63)))
}

// mark is a state of the times to go back to.
type mark struct {
	trail, orders int
	cost          int64
}

func (t *times) mark() mark { return mark{len(t.trail), len(t.orders), t.cost} }

func (t *times) undo(m mark) {
	for i := len(t.trail) - 1; i >= m.trail; i-- {
		t.lag[t.trail[i].point] = t.trail[i].lag
	}
	for i := len(t.orders) - 1; i >= m.orders; i-- {
		t.newest[t.orders[i].from] = t.older[i]
		t.review(t.orders[i].from)
		if fork, last := t.orders[i].fork, len(t.wasLeft)-1; fork != 0 {
			t.left[fork], t.wasLeft = t.wasLeft[last], t.wasLeft[:last]
		}
	}
	t.trail, t.orders, t.older, t.cost = t.trail[:m.trail], t.orders[:m.orders], t.older[:m.orders], m.cost
}

// require adds an order, and reports whether it can hold within the limit. If not, it must be undone.
func (t *times) require(o order) bool {
	t.orders, t.older = append(t.orders, o), append(t.older, t.newest[o.from])
	t.newest[o.from] = int32(len(t.orders) - 1)
	t.review(o.from)
	return (o.fork == 0 || t.ruleOut(o)) && t.push(o, false)
}

// ruleOut reports whether an order leaves its fork a branch.
func (t *times) ruleOut(o order) bool {
	left := &t.left[o.fork]
	if t.wasLeft = append(t.wasLeft, *left); o.branch < 0 {
		left.end = min(left.end, -o.branch)
	} else if o.branch > left.first {
		// The trail shows that the stays at this point have changed.
		left.first, t.trail = o.branch, append(t.trail, change{o.from, t.lag[o.from]})
	}
	return left.first < left.end
}

// wait returns how much later an order makes its point, or less than nothing.
func (t *times) wait(o order) int64 { return t.lag[o.from] + o.gap - t.lag[o.to] }

// holds reports whether an order holds already.
func (t *times) holds(o order) bool {
	return t.wait(o) <= 0 && (o.fork == 0 || o.branch <= t.left[o.fork].first)
}

// try returns what an order would add to the cost, and false if it cannot hold within
// the limit. It changes only risen and rise.
func (t *times) try(o order) (added int64, ok bool) {
	for _, train := range t.risen {
		t.rise[train] = 0
	}
	t.risen = t.risen[:0]
	m, word := t.mark(), t.felt[o.from>>6]
	t.felt[o.from>>6] |= 1 << (o.from & 63)
	ok = t.push(o, true)
	t.felt[o.from>>6], added = word, t.cost-m.cost
	t.undo(m)
	return added, ok
}

// push passes on the delay that an order causes. It fails if that comes back to the
// order's own start. A trial skips the points at which the delay is not felt.
func (t *times) push(o order, trial bool) bool {
	lags := t.lag
	t.queue = append(t.queue[:0], change{o.to, lags[o.from] + o.gap})
	for next := 0; next < len(t.queue); next++ {
		i, lag := t.queue[next].point, t.queue[next].lag
		if lag > t.points[i].latest {
			return false
		}
		for ; ; i++ {
			if t.work++; trial {
				i = t.nextFelt(i)
			}
			if lag <= lags[i] {
				break
			}
			p := &t.points[i]
			if i == o.from || p.costs != nil && !t.pay(p, lags[i], lag, trial) {
				return false
			}
			t.trail, lags[i] = append(t.trail, change{i, lags[i]}), lag
			for k := t.newest[i]; k >= 0; k = t.older[k] {
				if on := &t.orders[k]; lag+on.gap > lags[on.to] {
					t.queue = append(t.queue, change{on.to, lag + on.gap})
				}
			}
			if p.last {
				break
			}
		}
	}
	return true
}

// pay adds the cost of a later lag at a point, and reports whether the limit allows it.
func (t *times) pay(p *point, old, lag int64, trial bool) bool {
	more := p.cost(lag) - p.cost(old)
	if trial && more > 0 {
		if t.rise[p.train] == 0 {
			t.risen = append(t.risen, p.train)
		}
		t.rise[p.train] += more
	}
	t.cost += more
	return t.cost < t.limit
}

func (t *times) present(s *stay) bool { return s.fork == 0 || t.left[s.fork].first == s.branch }
func (t *times) begins(s *stay) int64 { return t.lag[s.begin] + s.from }
func (t *times) ends(s *stay) int64   { return t.lag[s.end] + s.until }
