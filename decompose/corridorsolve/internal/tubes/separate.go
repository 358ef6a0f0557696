package tubes

import (
	"context"
	"slices"

	"github.com/railmilp/railmilp/internal/algo/clique"
	"github.com/railmilp/railmilp/internal/panics"
)

const (
	// leastFlow is the flow below which a cell is left out of the search for cliques.
	leastFlow = 0.007
	patience  = 20
)

// vertex is a cell with flow.
type vertex struct {
	cell, place int32
}

// separate returns cliques, of cells with flow, whose flow is over 1.
func (r *Relaxation) separate(ctx context.Context) (found []row) {
	var vertices []vertex
	var flows []float64
	first := make([]int32, len(r.trains)+1) // of each train's vertices
	for i, cell := range r.active {
		if flow := r.flow(i); flow >= leastFlow {
			vertices, flows = append(vertices, vertex{cell, r.tubes[cell/stride].place}), append(flows, flow)
			first[r.owner[cell/stride]+1]++
		}
	}
	for j := range r.trains {
		first[j+1] += first[j]
	}
	joined := make([][]int32, len(vertices))
	for i := range r.workers {
		r.workers[i].edges = r.workers[i].edges[:0]
	}
	panics.Each(len(r.workers), len(vertices), func(worker, x int) {
		if w := &r.workers[worker]; ctx.Err() == nil {
			known := len(w.edges)
			w.edges = r.appendJoined(w.edges, int32(x), vertices, first)
			joined[x] = w.edges[known:]
		}
	})
	for _, list := range joined {
		r.Work += 50 * len(list)
	}
	if ctx.Err() != nil {
		return nil
	}
	for _, members := range (clique.Search{Weights: flows, Joined: joined, Patience: patience, Threads: len(r.workers)}).Heavier(ctx, 1) {
		var core []span
		slices.Sort(members)
		for _, x := range members {
			if cell := vertices[x].cell; len(core) > 0 && core[len(core)-1].to == cell {
				core[len(core)-1].to++
			} else {
				core = append(core, span{cell, cell + 1})
			}
		}
		found = append(found, row{spans: core})
	}
	return found
}

// appendJoined appends, in ascending order, the vertices that conflict with one or share its train.
func (r *Relaxation) appendJoined(joined []int32, x int32, vertices []vertex, first []int32) []int32 {
	a, known := &r.tubes[vertices[x].cell/stride], len(joined)
	for i := range r.trains[a.train].rivals {
		v := &r.trains[a.train].rivals[i]
		table := v.row(a.place)
		for y := first[v.train]; y < first[v.train+1]; y++ {
			b := vertices[y]
			clash := table[b.place].Load()
			if clash == 0 {
				clash = v.learn(a, &r.tubes[b.cell/stride])
			}
			if conflict(clash, vertices[x].cell, b.cell) {
				joined = append(joined, y)
			}
		}
	}
	at, _ := slices.BinarySearch(joined[known:], x)
	own := make([]int32, 0, 256)
	for y := first[a.train]; y < first[a.train+1]; y++ {
		if y != x {
			own = append(own, y)
		}
	}
	return slices.Insert(joined, known+at, own...)
}
