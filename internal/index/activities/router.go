package activities

import (
	"math"
	"math/bits"
)

// Unreached is the time to a node that no path leads to.
const Unreached = math.MaxInt64 / 4

// Router finds the passengers' shortest paths. It is for one goroutine.
type Router struct {
	net   *Network
	first []int32 // of each node's hops
	hops  []hop
	// Time and Via are the result of the last search: for each node its time, and
	// the arc that reaches it, or -1.
	Time []int64
	Via  []int32

	settled []int32
	waiting []float64
	// ring is the queue: a node waits in the bucket of its time >> coarseness. No arc
	// reaches all the way round. That is some times quicker than a heap.
	ring       [][]label
	coarseness int
}

type label struct {
	time int64
	node int32
}

type hop struct{ to, arc, least, takes int32 }

// NewRouter returns a router in which no arc has slack. A backward one follows
// arcs against their direction.
func NewRouter(n *Network, backward bool) *Router {
	nodes := len(n.At)
	r := &Router{net: n, first: make([]int32, nodes+1), Time: make([]int64, nodes), Via: make([]int32, nodes), waiting: make([]float64, nodes)}
	const ringBits = 10
	var longest int64
	for node, arcs := range n.At {
		for _, i := range arcs {
			if a := n.Arcs[i]; n.Problem.Activities[i].Carries() && (a.To == int32(node)) == backward {
				r.hops = append(r.hops, hop{a.Other(int32(node)), i, int32(n.Least(i)), int32(n.Least(i))})
				longest = max(longest, n.Least(i)+int64(n.Period))
			}
		}
		r.first[node+1] = int32(len(r.hops))
	}
	reach := bits.Len64(uint64(longest)) + 1
	r.ring, r.coarseness = make([][]label, 1<<min(reach, ringBits)), max(reach-ringBits, 0)
	return r
}

// SetSlacks gives each arc a slack.
func (r *Router) SetSlacks(slacks []int32) {
	for i := range r.hops {
		h := &r.hops[i]
		h.takes = h.least + slacks[h.arc]
	}
}

// Search finds the shortest paths from any of some nodes.
func (r *Router) Search(from []int32) {
	time := r.Time
	for i := range time {
		time[i] = Unreached
	}
	for _, node := range from {
		time[node], r.Via[node] = 0, -1
		r.ring[0] = append(r.ring[0], label{0, node})
	}
	r.settled = r.settled[:0]
	ring, mask, coarseness := r.ring, int64(len(r.ring)-1), r.coarseness&63
	for at, queued := int64(0), len(from); queued > 0; at = (at + 1) & mask {
		// Within a coarse bucket a node may be reached again, and is then settled again.
		for i := 0; i < len(ring[at]); i++ { //nolint:intrange // the bucket grows
			l := ring[at][i]
			if queued--; l.time > time[l.node] {
				continue
			}
			r.settled = append(r.settled, l.node)
			for _, h := range r.hops[r.first[l.node]:r.first[l.node+1]] {
				if then := l.time + int64(h.takes); then < time[h.to] {
					bucket := &ring[then>>coarseness&mask]
					time[h.to], r.Via[h.to], *bucket = then, h.arc, append(*bucket, label{then, h.to})
					queued++
				}
			}
		}
		ring[at] = ring[at][:0]
	}
}

// Nearest returns the one of some nodes that the last search reached first.
func (r *Router) Nearest(nodes []int32) int32 {
	best := nodes[0]
	for _, node := range nodes[1:] {
		if r.Time[node] < r.Time[best] {
			best = node
		}
	}
	return best
}

// Route sends all passengers along shortest paths, and returns their total time.
// It sets loads to the number on each arc.
func (r *Router) Route(loads []float64) float64 {
	clear(loads)
	total := 0.0
	for _, origin := range r.net.Origins {
		r.Search(origin.Departures)
		for _, trip := range origin.Trips {
			last := r.Nearest(trip.Arrivals)
			r.waiting[last] += trip.Customers
			total += trip.Customers * float64(r.Time[last])
		}
		for i := len(r.settled) - 1; i >= 0; i-- {
			node := r.settled[i]
			if customers, arc := r.waiting[node], r.Via[node]; customers > 0 && arc >= 0 {
				loads[arc] += customers
				r.waiting[r.net.Arcs[arc].From] += customers
			}
			r.waiting[node] = 0
		}
	}
	return total
}

// Price returns the problem's objective at the given slacks. It sets weights to
// what a unit of each arc's slack costs while the passengers keep their paths.
func (r *Router) Price(slacks []int32, weights []float64) float64 {
	r.SetSlacks(slacks)
	total := r.Route(weights)
	for i := range weights {
		weight := r.net.Problem.Activities[i].Weight
		weights[i] += weight
		total += weight * float64(slacks[i])
	}
	return total
}
