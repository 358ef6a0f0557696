package revisionsolve

import (
	"context"

	"github.com/railmilp/railmilp/decompose/revisionsolve/internal/clash"
	"github.com/railmilp/railmilp/decompose/revisionsolve/internal/tolls"
)

// boundByTolls posts the bounds of a [tolls.Relaxation] and passes its advice to the
// searches, until the bound has long closed little of the gap. It tells each bound to report.
func boundByTolls(ctx context.Context, w *worker, report func(bound float64)) error {
	const width, firstAdvice, patience, progress = 3000, 20, 100, 0.01
	if w.solver.Start(clash.Scope{}); w.solver.Empty() {
		return nil
	}
	since := int64(0)
	r := tolls.New(w.Index, func(work int64) bool {
		if since += work; since >= turn {
			w.pause(since)
			since = 0
		}
		return ctx.Err() == nil
	})
	best, marked := 0.0, 0.0
	for round, last := 1, 0; ctx.Err() == nil && round < last+patience; round++ {
		bound := r.Round(width)
		if round >= firstAdvice && ctx.Err() == nil {
			w.advice.Store(r.Advise())
		}
		if gap := min(marked, w.board.State().Objective-marked); bound > marked+progress*gap {
			marked, last = bound, round
		}
		if bound > best {
			best = bound
			report(bound)
			if err := w.board.Bound("tolls", bound); err != nil {
				return err
			}
		}
	}
	return nil
}
