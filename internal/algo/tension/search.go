package tension

import (
	"math"

	"github.com/railmilp/railmilp/internal/algo/minheap"
)

// direction says which way a search moves its source. To move it later, flow
// leaves it along the halves; to move it earlier, flow comes in against them.
// XORed with a half that leaves a node, it gives the half that carries the flow.
type direction int32

const (
	later   direction = 0
	earlier direction = 1
)

func (d direction) sign() int64 { return 1 - 2*int64(d) }

// search is the state of Dijkstra's algorithm.
type search struct {
	source, sink int32
	way          direction
	supply       float64
	limit        int64

	labels  []label
	round   uint64
	settled []int32
	queue   minheap.Heap
	// blocked is the last step of a path that could take endless flow, or -1.
	blocked int32
}

type label struct {
	distance int64
	// seen and done are the last rounds in which the node was reached and settled.
	seen, done uint64
	// step is the half by which it was settled.
	step int32
}

// run moves the source by up to limit, and with it every node that must follow.
// On the way it sends up to supply along shortest paths to the origin, the sink
// and nodes that want flow. It stops early if its tree of paths breaks, or if a
// path takes endless flow, and returns how much it has sent.
func (n *Network) run(source, sink int32, way direction, supply float64, limit int64) (sent float64) {
	s := &n.search
	s.source, s.sink, s.way, s.supply, s.limit, s.blocked = source, sink, way, supply, limit, -1
	s.round++
	s.settled, s.queue = s.settled[:0], s.queue[:0]
	n.settle(source, -1, 0)
	reach := limit
	for len(s.queue) > 0 {
		distance, step := s.pop()
		node := n.halves[step].head
		if s.labels[node].done == s.round {
			continue
		}
		if demand := n.demand(node); demand > crumb {
			amount, intact := n.augment(step, demand)
			sent += amount
			if !intact {
				reach = distance
				break
			}
			if n.halves[step^int32(way)].room <= crumb {
				continue
			}
		}
		n.settle(node, step, distance)
	}
	for _, node := range s.settled {
		if by := reach - s.labels[node].distance; by > 0 {
			n.move(node, by*way.sign())
		}
	}
	return sent
}

// demand returns how much flow a node takes from the present search.
func (n *Network) demand(node int32) float64 {
	if node == Origin || node == n.search.sink {
		return math.Inf(1)
	}
	return -float64(n.search.way.sign()) * n.excess[node]
}

func (n *Network) settle(node, step int32, distance int64) {
	s := &n.search
	n.Steps++
	s.labels[node] = label{distance: distance, seen: s.round, done: s.round, step: step}
	s.settled = append(s.settled, node)
	for _, h := range n.leaving[node] {
		next := &n.halves[h]
		known := &s.labels[next.head]
		if n.halves[h^int32(s.way)].room <= crumb || known.done == s.round {
			continue
		}
		further := distance + s.way.sign()*(n.times[next.head]-n.times[node]-next.gap)
		switch {
		case further >= s.limit:
		case n.demand(next.head) > crumb:
			s.push(further, true, h) // every way in counts, since each may fill up
		case known.seen != s.round || further < known.distance:
			known.seen, known.distance = s.round, further
			s.push(further, false, h)
		}
	}
}

// augment sends all it can along the path that ends with the given step, and
// reports whether the search can go on.
func (n *Network) augment(last int32, demand float64) (amount float64, intact bool) {
	s := &n.search
	way := int32(s.way)
	inner := s.supply
	for h := n.before(last); h >= 0; h = n.before(h) {
		inner = min(inner, n.halves[h^way].room)
	}
	amount = min(inner, demand, n.halves[last^way].room)
	if math.IsInf(amount, 1) {
		s.blocked = last
		return 0, false
	}
	for h := last; h >= 0; h = n.before(h) {
		n.send(h^way, amount)
	}
	s.supply -= amount
	n.excess[s.source] -= float64(s.way.sign()) * amount
	n.excess[n.halves[last].head] += float64(s.way.sign()) * amount
	return amount, inner-amount > crumb
}

// before returns the step before the given one on its path, or -1.
func (n *Network) before(step int32) int32 {
	return n.search.labels[n.halves[step^1].head].step
}

// push queues a step. Among those of one distance, steps that end a path come first.
func (s *search) push(distance int64, ends bool, step int32) {
	key := 2*distance + 1
	if ends {
		key--
	}
	s.queue.Push(key, step)
}

func (s *search) pop() (distance int64, step int32) {
	key, step := s.queue.Pop()
	return key >> 1, step
}
