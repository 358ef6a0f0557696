package tubes

import (
	"cmp"
	"context"
	"slices"
)

// shavingHeat is the temperature of a trial, as a share of the unit.
const shavingHeat = 0.003

// shave is a stronger and far slower [Relaxation.Prune]. It takes each open cell in turn, the
// least valuable first, improves the multipliers for that case, and closes the cell if the bound
// then falls below the least profit. It stops after so much work, and next time goes on from there.
func (r *Relaxation) shave(ctx context.Context, least float64, work int) {
	if len(r.unshaved) == 0 {
		for j := range r.trains {
			r.unshaved = append(r.unshaved, r.openCells(j)...)
		}
		loss := func(cell int32) float64 { return r.worth[r.owner[cell/stride]] - r.value[cell] }
		slices.SortStableFunc(r.unshaved, func(a, b int32) int { return cmp.Compare(loss(b), loss(a)) })
	}
	// The trial has its own multipliers and open cells. It shares what a pricing works out.
	trial := *r
	trial.tubes, trial.absent, trial.lag, trial.rows, trial.temperature = nil, nil, nil, slices.Clone(r.rows), shavingHeat*r.unit
	for end := r.Work + work; len(r.unshaved) > 0 && trial.Work < end && ctx.Err() == nil; r.unshaved = r.unshaved[1:] {
		cell := r.unshaved[0]
		if r.tubes[cell/stride].open>>(cell%stride)&1 == 0 {
			continue
		}
		trial.tubes, trial.absent, trial.lag = append(trial.tubes[:0], r.tubes...), append(trial.absent[:0], r.absent...), append(trial.lag[:0], r.lag...)
		for i := range r.rows {
			trial.rows[i].multiplier = r.rows[i].multiplier
		}
		trial.Bound = r.Bound
		trial.fix(cell)
		if trial.price(); trial.Bound >= least-tolerance(least) {
			trial.descend(ctx)
			trial.price()
		}
		r.closeIf(r.unshaved[:1], func(int32) bool { return trial.Bound < least-tolerance(least) })
	}
	r.Work = trial.Work
	r.price()
}

// fix closes all that rules a cell out.
func (r *Relaxation) fix(cell int32) {
	a := &r.tubes[cell/stride]
	r.absent[a.train] = min(r.absent[a.train], -r.g.Penalty)
	r.closeIf(r.openCells(int(a.train)), func(other int32) bool { return other != cell })
	for i := range r.trains[a.train].rivals {
		v := &r.trains[a.train].rivals[i]
		r.closeIf(r.openCells(int(v.train)), func(other int32) bool { return v.bars(r, cell, other) })
	}
}
