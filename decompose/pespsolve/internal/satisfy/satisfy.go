// Package satisfy finds times that keep all arcs of a periodic graph, or proves
// that there are none. It is a backtracking search that keeps each node's set of
// possible times consistent with each arc, branches where times are few and
// conflicts were many, and starts again at growing intervals.
package satisfy

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/railmilp/railmilp/internal/index/activities"
)

// Status is the answer of a search.
type Status int

// The answers of a search.
const (
	Unknown Status = iota
	Found
	Impossible
)

// Search is for one goroutine.
type Search struct {
	*activities.Graph
	rng   *rand.Rand
	words int
	sets  []uint64
	size  []int32   // of each node's set
	blame []float64 // how often each node was in a conflict
	// Times is the answer after Found, and until then the times to try first.
	Times []int32

	trail         []int32  // the nodes whose sets were narrowed
	saved         []uint64 // and their sets before
	queue         []int32
	queued        []bool
	next, scratch times
	left          int // conflicts until the next restart
}

// New prepares a search among the arcs that are not free.
func New(g *activities.Graph, rng *rand.Rand) *Search {
	nodes, words := len(g.At), int(g.Period+63)/64
	s := &Search{
		Graph: g, rng: rng, words: words, sets: make([]uint64, nodes*words), size: make([]int32, nodes), blame: make([]float64, nodes),
		Times: make([]int32, nodes), queued: make([]bool, nodes), next: make(times, words), scratch: make(times, words),
	}
	for node := range s.Times {
		s.Times[node], s.blame[node] = -1, 1+rng.Float64()/8
	}
	return s
}

func (s *Search) set(node int32) times { return s.sets[int(node)*s.words:][:s.words] }

// Run searches until it has met about so many conflicts, or the context ends.
// It may be called again.
func (s *Search) Run(ctx context.Context, conflicts int) Status {
	for _, a := range s.Arcs {
		if a.From == a.To && s.Mod(-int(a.Lower)) > a.Span {
			s.blame[a.From]++
			return Impossible
		}
	}
	for node := range s.size {
		s.set(int32(node)).fill(s.Period)
		s.size[node] = s.Period
	}
	s.trail, s.saved = s.trail[:0], s.saved[:0]
	for _, part := range s.parts() {
		status := Unknown
		for budget := 50; status == Unknown; budget += budget / 4 {
			if conflicts <= 0 || ctx.Err() != nil {
				return Unknown
			}
			s.left = budget
			status = s.solve(ctx, part)
			conflicts -= budget - s.left
		}
		if status == Impossible {
			return status
		}
	}
	return Found
}

// Suspects lists the nodes, with those first that were in most conflicts.
func (s *Search) Suspects() []int32 {
	nodes := make([]int32, len(s.At))
	for i := range nodes {
		nodes[i] = int32(i)
	}
	slices.SortFunc(nodes, func(a, b int32) int { return cmp.Compare(s.blame[b], s.blame[a]) })
	return nodes
}

// parts returns the sets of nodes that arcs which are not free connect.
func (s *Search) parts() [][]int32 {
	forest := s.Narrowest(s.Period-2, nil)
	var parts [][]int32
	for _, node := range forest.Order {
		if forest.Up[node] < 0 {
			parts = append(parts, nil)
		}
		parts[len(parts)-1] = append(parts[len(parts)-1], node)
	}
	return parts
}

type decision struct {
	node, time int32
	mark       int // the length of the trail before it
}

// solve times a part, or leaves it as it was.
func (s *Search) solve(ctx context.Context, part []int32) Status {
	var path []decision
	for node := s.choose(part); node >= 0; node = s.choose(part) {
		d := decision{node, s.timeFor(node), len(s.trail)}
		path = append(path, d)
		clear(s.next)
		s.next[d.time>>6] = 1 << (d.time & 63)
		for !s.impose(d.node) {
			d, path = path[len(path)-1], path[:len(path)-1]
			if s.undo(d.mark); len(path) == 0 {
				// A timetable stays one when all its times move, so the first choice was free.
				return Impossible
			}
			if s.left--; s.left <= 0 {
				s.undo(path[0].mark)
				return Unknown
			}
			copy(s.next, s.set(d.node))
			s.next[d.time>>6] &^= 1 << (d.time & 63)
		}
		if ctx.Err() != nil {
			return Unknown
		}
	}
	for _, node := range part {
		s.timeFor(node)
	}
	return Found
}

// choose returns the open node with the fewest times for its blame, or -1.
func (s *Search) choose(part []int32) int32 {
	best, least := int32(-1), 0.0
	for _, node := range part {
		if size := float64(s.size[node]); size > 1 && (best < 0 || size < least*s.blame[node]) {
			best, least = node, size/s.blame[node]
		}
	}
	return best
}

// timeFor returns the time that a node had last if that is possible, and else any that is.
func (s *Search) timeFor(node int32) int32 {
	set, t := s.set(node), s.Times[node]
	if t < 0 || !set.has(t) {
		for t = s.rng.Int32N(s.Period); !set.has(t); {
			t = (t + 1) % s.Period
		}
	}
	s.Times[node] = t
	return t
}

// impose narrows a node to the set next, and others as follows. It reports
// whether each still has a time.
func (s *Search) impose(first int32) bool {
	s.queue = s.queue[:0]
	s.narrow(first)
	ok := true
	for i := 0; i < len(s.queue); i++ { //nolint:intrange // the queue grows
		node := s.queue[i]
		s.queued[node] = false
		ok = ok && s.spread(node)
	}
	return ok
}

func (s *Search) spread(node int32) bool {
	for _, i := range s.At[node] {
		a := s.Arcs[i]
		if s.size[node]+a.Span >= s.Period {
			continue // every time is reached
		}
		lower, other := int(a.Lower), a.Other(node)
		if a.To == node {
			lower = -int(a.Lower + a.Span)
		}
		if s.next.reach(s.set(node), s.Mod(lower), a.Span, s.Period, s.scratch); !s.narrow(other) {
			continue
		}
		if s.size[other] == 0 {
			s.blame[node]++
			s.blame[other]++
			return false
		}
	}
	return true
}

// narrow keeps those of a node's times that are in next, and reports whether any went.
func (s *Search) narrow(node int32) bool {
	set := s.set(node)
	for i := range set {
		s.next[i] &= set[i]
	}
	size := int32(s.next.count())
	if size == s.size[node] {
		return false
	}
	s.trail, s.saved = append(s.trail, node), append(s.saved, set...)
	copy(set, s.next)
	if s.size[node] = size; !s.queued[node] {
		s.queued[node], s.queue = true, append(s.queue, node)
	}
	return true
}

func (s *Search) undo(mark int) {
	for i := len(s.trail) - 1; i >= mark; i-- {
		node := s.trail[i]
		copy(s.set(node), s.saved[i*s.words:])
		s.size[node] = int32(s.set(node).count())
	}
	s.trail, s.saved = s.trail[:mark], s.saved[:mark*s.words]
}
