package outline

import (
	"cmp"
	"slices"
)

// friction is a clash between the optima of some groups, with what it costs to end it
// without a change to their orders.
type friction struct {
	groups []*group
	cost   int64
	// trains are the ones that clash.
	trains []int32
}

// combine puts the optima of all groups together, and ends each clash that can be ended
// for nothing. It returns the others, and the orders.
func (pr *prover) combine() (frictions []friction, orders []order) {
	n := &pr.whole.node
	root, height := n.mark(), len(n.clashes)
	n.limit = unlimited
	for _, g := range pr.groups() {
		for _, o := range g.orders {
			n.require(o)
		}
	}
	own, now := len(n.orders), n.update(n.root, height)
	for pr.endFreely(now) {
		now = n.update(now, height)
	}
	for _, c := range n.clashes[now.first:now.end] {
		if !n.going() {
			break
		}
		f := friction{cost: pr.typical}
		if d := n.weigh(c); d.end > d.first {
			f.cost = d.least
		}
		for _, a := range n.parties(c) {
			f.trains = append(f.trains, n.stays[a].train)
			f.add(pr.groupOf[n.stays[a].train])
		}
		if len(f.groups) == 1 {
			pr.blame(&f, c, own)
		}
		frictions = append(frictions, f)
	}
	orders = slices.Clone(n.orders)
	n.undo(root)
	n.clashes = n.clashes[:height]
	return frictions, orders
}

func (f *friction) add(groups ...*group) {
	for _, g := range groups {
		if !slices.Contains(f.groups, g) {
			f.groups = append(f.groups, g)
		}
	}
}

// endFreely takes the free way with the shortest wait out of each clash that has one, and
// reports whether any had.
func (pr *prover) endFreely(now view) bool {
	n := &pr.whole.node
	for _, c := range n.clashes[now.first:now.end] {
		if !n.going() {
			return false
		}
		n.ways, n.shares = n.ways[:0], n.shares[:0]
		if d := n.weigh(c); d.least == 0 && n.ways[d.first].a >= 0 {
			w := slices.MinFunc(n.waysOf(d), func(a, b way) int {
				return cmp.Or(cmp.Compare(a.added, b.added), cmp.Compare(n.wait(n.orderOf(a.a, a.b)), n.wait(n.orderOf(b.a, b.b))))
			})
			if o := n.orderOf(w.a, w.b); !n.holds(o) {
				n.require(o)
			}
		}
	}
	return len(n.trail) > now.trail
}

// blame adds to a clash within one group the groups that have held its trains up. The
// orders from the given number on are not the groups' own.
func (pr *prover) blame(f *friction, c clash, own int) {
	n := &pr.whole.node
	var points []int32
	for _, a := range n.parties(c) {
		points = append(points, n.stays[a].begin, n.stays[a].end)
	}
	seen := make([]bool, len(n.orders))
	for i := 0; i < len(points) && len(f.groups) == 1 && !pr.stop(); i++ {
		at := points[i]
		for k, o := range n.orders {
			if !seen[k] && o.to <= at && n.points[o.to].train == n.points[at].train && n.lag[o.from]+o.gap == n.lag[at] {
				if seen[k], points = true, append(points, o.from); k >= own {
					f.add(pr.groupOf[n.points[o.from].train])
				}
			}
		}
	}
}
