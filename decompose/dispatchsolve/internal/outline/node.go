package outline

import (
	"cmp"
	"math"
	"slices"
)

// way is a way out of a clash: stay a goes ahead of b, or, if they are the same, to a slower track.
type way struct {
	a, b int32
	// added is what that adds to the cost at once, and the shares from first to end who pays it.
	added      int64
	first, end int32
}

// dilemma is a clash with several ways out, those from first to end.
type dilemma struct {
	first, end int32
	// least is what the cheapest adds.
	least int64
}

// node works out what the clashes of some times must cost.
type node struct {
	finder
	ledger   ledger
	dilemmas []dilemma
	ways     []way
	shares   []share

	// stages may be nil. stage is the one whose turn it is, and owed what each is short of its optimum.
	stages *stages
	stage  int32
	owed   []int64
}

func newNode(l *line, stop func() bool) node {
	return node{finder: newFinder(l, stop), ledger: ledger{entries: make([][]entry, l.trains)}}
}

func (n *node) waysOf(d dilemma) []way  { return n.ways[d.first:d.end] }
func (n *node) sharesOf(w *way) []share { return n.shares[w.first:w.end] }

// settle takes each way that is the only one within the limit, and lists the dilemmas that
// are left. It returns their view and a bound, which is the limit if nothing costs less,
// or if the work has halted.
func (n *node) settle(old view) (now view, bound int64) {
	height := len(n.clashes)
	for now = old; n.cost < n.limit && n.going(); {
		if now = n.update(now, height); n.halted {
			break
		}
		n.dilemmas, n.ways, n.shares = n.dilemmas[:0], n.ways[:0], n.shares[:0]
		for _, c := range n.clashes[now.first:now.end] {
			switch d := n.weigh(c); {
			case !n.going():
				return now, n.limit
			case d.end > d.first+1:
				n.dilemmas = append(n.dilemmas, d)
			case d.end == d.first || !n.require(n.orderOf(n.ways[d.first].a, n.ways[d.first].b)):
				return now, n.limit
			}
		}
		if len(n.trail) > now.trail {
			continue
		}
		bound = n.cost + n.postpone()
		if bound += n.shareOut(); bound >= n.limit || !n.force(n.limit-bound) {
			break
		}
		if len(n.trail) == now.trail {
			return now, bound
		}
	}
	return now, n.limit
}

// weigh tries the ways out of a clash, and lists those within the limit. If the latest
// orders have ended the clash, it may list two that cost nothing and mean nothing.
func (n *node) weigh(c clash) dilemma {
	d, parties := dilemma{first: int32(len(n.ways)), least: math.MaxInt64}, n.parties(c)
	if len(parties) <= n.places[n.stays[c.a].place].tracks || !n.present(&n.stays[c.a]) || !n.present(&n.stays[c.b]) {
		n.ways = append(n.ways, way{a: -1}, way{a: -1})
		return dilemma{first: d.first, end: d.first + 2}
	}
	for _, a := range parties {
		for _, b := range parties {
			if s := &n.stays[a]; a == b && (s.fork == 0 || s.branch+1 == n.left[s.fork].end) {
				continue
			}
			added, ok := n.try(n.orderOf(a, b))
			if n.work += tryWork; !ok {
				continue
			}
			first := int32(len(n.shares))
			for _, train := range n.risen {
				n.shares = append(n.shares, share{train, n.rise[train]})
			}
			n.ways, d.least = append(n.ways, way{a, b, added, first, int32(len(n.shares))}), min(d.least, added)
		}
	}
	d.end = int32(len(n.ways))
	return d
}

// tryWork is the work of a try, beyond the points that it visits.
const tryWork = 6

// shareOut enters the dilemmas in the ledger, the dearest first, and returns what they add to the bound.
func (n *node) shareOut() (sum int64) {
	n.ledger.clear()
	slices.SortFunc(n.dilemmas, func(a, b dilemma) int { return cmp.Compare(b.least, a.least) })
	for _, d := range n.dilemmas {
		ways, worth := n.waysOf(d), d.least
		for i := 0; i < len(ways) && worth > 0; i++ {
			worth = min(worth, n.ledger.unspoken(n.sharesOf(&ways[i])))
		}
		n.ledger.recent = n.ledger.recent[:0]
		for i := 0; i < len(ways) && worth > 0; i++ {
			worth = n.ledger.book(n.sharesOf(&ways[i]), worth)
		}
		sum += worth
	}
	return sum
}

// force takes the way out of each dilemma whose others add the given room or more to
// the bound. It reports false if that leaves none.
func (n *node) force(room int64) bool {
	for _, d := range n.dilemmas {
		var only *way
		count := 0
		for i := d.first; i < d.end; i++ {
			if w := &n.ways[i]; w.added < room || n.ledger.unspoken(n.sharesOf(w)) < room {
				only, count = w, count+1
			}
		}
		if count == 0 || count == 1 && !n.require(n.orderOf(only.a, only.b)) {
			return false
		}
	}
	return true
}
