package tension

import (
	"cmp"
	"math"
	"slices"
)

// Origin is the node whose time is always zero.
const Origin int32 = 0

// crumb is the amount of flow that is taken for rounding error.
const crumb = 1e-9

// Network holds constraints, and times that keep the hard ones.
//
// Build it with [Network.Require] and [Network.Prefer], and call
// [Network.Optimise]. From then on [Network.Impose] adds a constraint and
// [Network.Undo] takes it back, and the times stay optimal.
type Network struct {
	times []int64
	// excess is the flow into each node less the flow out.
	excess []float64
	cost   float64
	// halves holds arc a as 2a, and its reverse as 2a+1.
	halves []half
	// leaving lists the halves that start at each node but the origin.
	leaving [][]int32
	// priced lists the soft constraints at each node but the origin.
	priced [][]soft

	search  search
	journal journal
	// wanted is all zero between calls of Reserve.
	wanted []float64
	// Steps counts the nodes that searches have visited, as a measure of work.
	Steps int64
}

// half is one direction of an arc in the residual network. Its length is its
// slack, t[head] − t[tail] − gap, which is not negative while it has room.
type half struct {
	gap  int64
	room float64
	head int32
	// saved is the last entry of the journal in which room was saved.
	saved uint32
}

type soft struct {
	from, to int32
	gap      int64
	price    float64
}

// New returns a network without constraints, which takes over the given times.
// The first is the origin's.
func New(times []int64) *Network {
	n := &Network{}
	n.Reset(times)
	return n
}

// Reset is [New] in the memory of an old network.
func (n *Network) Reset(times []int64) {
	const usualArcs, usualPrices = 8, 2
	if len(times) != len(n.times) {
		n.excess, n.search.labels = make([]float64, len(times)), make([]label, len(times))
		n.leaving, n.priced = lists[int32](len(times), usualArcs), lists[soft](len(times), usualPrices)
	}
	for node := range times {
		n.excess[node], n.leaving[node], n.priced[node] = 0, n.leaving[node][:0], n.priced[node][:0]
	}
	n.times, n.halves, n.cost = times, n.halves[:0], 0
	n.journal = journal{times: n.journal.times[:0], rooms: n.journal.rooms[:0]}
}

// lists returns empty lists that have room side by side in memory.
func lists[T any](count, room int) [][]T {
	all, memory := make([][]T, count), make([]T, count*room)
	for i := range all {
		all[i] = memory[i*room : i*room : (i+1)*room]
	}
	return all
}

// Times returns the time of each node. The slice is live, and must not be changed.
func (n *Network) Times() []int64 { return n.times }

// Cost returns the price of the soft constraints that the times break.
func (n *Network) Cost() float64 { return n.cost }

// Require adds a hard constraint, which the times must already keep. Every node
// needs one from the origin and one to it: its window.
func (n *Network) Require(from, to int32, gap int64) {
	n.link(from, to, gap, math.Inf(1), 0)
}

// Prefer adds a constraint that may be broken at a price a second.
func (n *Network) Prefer(from, to int32, gap int64, price float64) {
	constraint := soft{from: from, to: to, gap: gap, price: price}
	for _, node := range [...]int32{from, to} {
		if node != Origin && from != to {
			n.priced[node] = append(n.priced[node], constraint)
		}
	}
	if charge := n.charge(constraint); charge > 0 {
		n.cost += charge
		n.link(from, to, gap, 0, price)
	} else {
		n.link(from, to, gap, price, 0)
	}
}

func (n *Network) charge(c soft) float64 {
	return c.price * float64(max(0, n.times[c.from]+c.gap-n.times[c.to]))
}

func (n *Network) link(from, to int32, gap int64, room, flow float64) {
	h := int32(len(n.halves))
	n.halves = append(n.halves, half{head: to, gap: gap, room: room}, half{head: from, gap: -gap, room: flow})
	if from != Origin {
		n.leaving[from] = append(n.leaving[from], h)
	}
	if to != Origin {
		n.leaving[to] = append(n.leaving[to], h+1)
	}
	n.excess[from] -= flow
	n.excess[to] += flow
}

// Optimise makes the times optimal. It is fastest if they start early, and
// nodes are numbered along the constraints.
func (n *Network) Optimise() {
	for node := int32(len(n.times)) - 1; node > Origin; node-- {
		if n.excess[node] > 0 {
			n.balance(node)
		}
	}
	n.gatherShortages()
	for node := Origin + 1; int(node) < len(n.times); node++ {
		n.balance(node)
	}
}

// gatherShortages hands each node's lack of flow back along a hard constraint
// that binds. All the nodes that one delay holds up then need a single search.
func (n *Network) gatherShortages() {
	var order []int32
	for node := int32(len(n.times)) - 1; node > Origin; node-- {
		if n.excess[node] < -crumb {
			order = append(order, node)
		}
	}
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(n.times[b], n.times[a]) })
	for _, node := range order {
		for _, h := range n.leaving[node] {
			lack, cause := -n.excess[node], n.halves[h].head
			if lack > crumb && math.IsInf(n.halves[h^1].room, 1) && n.times[cause]-n.times[node] == n.halves[h].gap {
				n.send(h^1, lack)
				n.excess[node], n.excess[cause] = 0, n.excess[cause]-lack
			}
		}
	}
}

// balance sends a node's excess away, or fetches what it lacks.
func (n *Network) balance(node int32) {
	for node != Origin && math.Abs(n.excess[node]) > crumb {
		way := later
		if n.excess[node] < 0 {
			way = earlier
		}
		n.run(node, Origin, way, math.Abs(n.excess[node]), math.MaxInt64/4)
	}
}

// move shifts a node in time.
func (n *Network) move(node int32, by int64) {
	for _, c := range n.priced[node] {
		n.cost -= n.charge(c)
	}
	n.journal.saveTime(node, n.times[node])
	n.times[node] += by
	for _, c := range n.priced[node] {
		n.cost += n.charge(c)
	}
}

// send puts more flow on a half.
func (n *Network) send(h int32, amount float64) {
	n.journal.saveRoom(n.halves, h&^1)
	n.halves[h].room -= amount
	n.halves[h^1].room += amount
}
