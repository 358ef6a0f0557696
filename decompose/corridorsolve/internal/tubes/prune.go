package tubes

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/railmilp/railmilp/internal/panics"
)

// Prune closes cells that no timetable of at least some profit uses. From then on, the bound
// holds only for such timetables. With a cell taken, it falls by what that cell loses against
// its train's best, and by what each rival loses in the best of its cells that fit beside it.
func (r *Relaxation) Prune(ctx context.Context, least float64) {
	if r.price(); math.IsInf(least, -1) {
		return
	}
	gap := r.last - least + tolerance(least)
	ranked := make([][]int32, len(r.trains))
	for j := range r.trains {
		if r.worth[j]-r.absent[j] > gap {
			r.absent[j] = min(r.absent[j], -r.g.Penalty)
		}
		ranked[j] = r.closeIf(r.openCells(j), func(cell int32) bool { return r.worth[j]-r.value[cell] > gap })
		slices.SortStableFunc(ranked[j], func(a, b int32) int { return cmp.Compare(r.value[b], r.value[a]) })
	}
	for j := 0; j < len(ranked) && ctx.Err() == nil; j++ {
		ranked[j] = r.closeIf(ranked[j], func(cell int32) bool {
			left, rivals := gap-(r.worth[j]-r.value[cell]), r.trains[j].rivals
			for i := 0; i < len(rivals) && left >= 0; i++ {
				left -= r.worth[rivals[i].train] - r.bestBeside(cell, &rivals[i], ranked[rivals[i].train])
			}
			return left < 0
		})
	}
	r.price()
}

// tolerance is more than the rounding error of a bound near a profit.
func tolerance(profit float64) float64 { return 1e-6 + 1e-9*math.Abs(profit) }

// closeIf closes some of the cells, and returns the rest.
func (r *Relaxation) closeIf(cells []int32, useless func(cell int32) bool) []int32 {
	return slices.DeleteFunc(cells, func(cell int32) bool {
		if !useless(cell) {
			return false
		}
		r.tubes[cell/stride].open &^= 1 << (cell % stride)
		r.lag[cell], r.closed = math.MaxFloat32, r.closed+1
		return true
	})
}

// bestBeside returns the best value that a rival has beside a cell, given its cells best first.
func (r *Relaxation) bestBeside(cell int32, v *rival, ranked []int32) float64 {
	for _, other := range ranked {
		if r.Work += 2; !v.bars(r, cell, other) {
			return max(r.value[other], r.absent[v.train])
		}
	}
	return r.absent[v.train]
}

func (r *Relaxation) openCells(j int) (cells []int32) {
	for _, id := range r.trains[j].tubes {
		for s := range r.tubes[id].openShifts {
			cells = append(cells, id*stride+s)
		}
	}
	return cells
}

// Open returns the number of cells that are not closed.
func (r *Relaxation) Open() (cells int) {
	for i := range r.tubes {
		cells += bits.OnesCount32(r.tubes[i].open)
	}
	return cells
}

// relift lifts all cliques again, as closed cells no longer keep others out of them,
// and merges those that become equal. A chance match of two only costs strength.
func (r *Relaxation) relift(ctx context.Context) {
	r.liftRows(ctx, r.rows)
	r.relifted = r.closed
	first, kept := map[uint64]int{}, r.rows[:0]
	for _, w := range r.rows {
		hash := uint64(0)
		for _, s := range w.spans {
			mixed := (uint64(s.from)<<32 | uint64(s.to)) * 0x9e3779b97f4a7c15
			hash += (mixed ^ mixed>>29) * mixed
		}
		if i, seen := first[hash]; seen {
			kept[i].multiplier += w.multiplier
		} else if len(w.spans) > 0 {
			first[hash], kept = len(kept), append(kept, w)
		}
	}
	r.rows = kept
}

func (r *Relaxation) liftRows(ctx context.Context, rows []row) {
	panics.Each(len(r.workers), len(rows), func(worker, i int) {
		if ctx.Err() == nil {
			rows[i].spans = r.workers[worker].lift(r, rows[i].spans)
		}
	})
	for _, w := range rows {
		r.Work += 2 * len(w.spans) * len(w.spans)
	}
}
