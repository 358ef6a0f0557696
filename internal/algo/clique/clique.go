// Package clique looks for heavy cliques in a graph with weights on its vertices.
package clique

import (
	"cmp"
	"context"
	"slices"
	"sync/atomic"

	"github.com/railmilp/railmilp/internal/panics"
)

// Search is a tabu search in a graph.
type Search struct {
	// Weights is by vertex. They lie from a millionth to about 1.
	Weights []float64
	// Joined lists each vertex's neighbours in ascending order. Each edge is listed at both ends.
	Joined [][]int32
	// Patience is the number of moves without a heavier clique that ends a search.
	Patience int
	// With more than one of Threads, the result need not repeat.
	Threads int
}

// Heavier returns cliques of more than the least weight. It searches round each vertex,
// heaviest first, that no clique seen so far holds, until the context ends.
func (s Search) Heavier(ctx context.Context, least float64) [][]int32 {
	seeds := make([]int32, len(s.Weights))
	for v := range seeds {
		seeds[v] = int32(v)
	}
	slices.SortStableFunc(seeds, func(u, v int32) int { return cmp.Compare(s.Weights[v], s.Weights[u]) })
	covered, found, walks := make([]atomic.Bool, len(seeds)), make([][]int32, len(seeds)), make([]walk, max(s.Threads, 1))
	panics.Each(len(walks), len(seeds), func(worker, i int) {
		if covered[seeds[i]].Load() || ctx.Err() != nil {
			return
		}
		w := &walks[worker]
		if w.gain == nil {
			w.Search, w.gain = s, slices.Clone(s.Weights)
		}
		best, weight := w.round(seeds[i])
		for _, v := range best {
			covered[v].Store(true)
		}
		if weight > least {
			found[i] = best
		}
	})
	return slices.DeleteFunc(found, func(members []int32) bool { return members == nil })
}

// walk is the state of a search.
type walk struct {
	Search
	members []int32
	total   float64
	// gain is, by vertex, its weight with that of the members joined to it; less
	// barred if it is a member or has just been one.
	gain []float64
	// left holds those that have left in each of the last moves.
	left [tabuMoves + 1][]int32
}

const (
	// tabuMoves is the number of moves for which a vertex that has left stays out.
	tabuMoves = 7
	barred    = 1 << 16
)

// round searches among the cliques that hold the seed. Each move takes in the vertex
// that gains most after the members not joined to it have left.
func (w *walk) round(seed int32) (best []int32, weight float64) {
	w.enter(seed)
	best, weight = []int32{seed}, w.total
	for move, idle := 0, 0; idle < w.Patience; move, idle = move+1, idle+1 {
		left := &w.left[move%len(w.left)]
		for _, v := range *left {
			w.gain[v] += barred
		}
		*left = (*left)[:0]
		next, most := int32(-1), 0.0
		for _, v := range w.Joined[seed] {
			if w.gain[v] > most {
				next, most = v, w.gain[v]
			}
		}
		if next < 0 {
			break
		}
		for i := len(w.members) - 1; i > 0 && most-w.Weights[next] < w.total-1e-7; i-- {
			v := w.members[i]
			if _, ok := slices.BinarySearch(w.Joined[next], v); !ok {
				*left, w.members = append(*left, v), slices.Delete(w.members, i, i+1)
				w.spread(v, -w.Weights[v])
			}
		}
		if w.enter(next); w.total > weight+1e-9 {
			best, weight, idle = append(best[:0], w.members...), w.total, 0
		}
	}
	w.reset()
	return best, weight
}

func (w *walk) enter(v int32) {
	w.members = append(w.members, v)
	w.gain[v] -= barred
	w.spread(v, w.Weights[v])
}

func (w *walk) spread(v int32, weight float64) {
	w.total += weight
	gain := w.gain
	for _, u := range w.Joined[v] {
		gain[u] += weight
	}
}

// reset empties the clique.
func (w *walk) reset() {
	restore := func(vertices []int32) {
		for _, v := range vertices {
			w.gain[v] = w.Weights[v]
		}
	}
	restore(w.members)
	for _, v := range w.members {
		restore(w.Joined[v])
	}
	for i, left := range w.left {
		restore(left)
		w.left[i] = left[:0]
	}
	w.members, w.total = w.members[:0], 0
}
