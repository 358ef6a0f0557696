package revisionsolve

import (
	"context"
	"slices"

	"github.com/railmilp/railmilp/decompose"
)

const (
	// headStart is the work that the parts get before the groups get any, and tollsDelay
	// what both get before the tolls. Most problems are proven by then.
	headStart, tollsDelay = 20 * turn, 120 * turn
	// tollsGrace is the work that tolls may need to show what they can do.
	tollsGrace = 500 * turn
	// handicap is how many times less work a proof gets while another has a higher bound.
	handicap = 6
)

type proof struct {
	// run posts bounds, and tells each to report.
	run func(ctx context.Context, w *worker, report func(bound float64)) error
	// delay is the work that the others do before it starts, and grace what it may then do without a handicap.
	delay, grace int64
}

// prove has all proofs take turns. Parts suit a few requests, and only they always end
// with an optimum or a refutation. Tolls suit a crowded line.
func prove(ctx context.Context, w *worker) error {
	return takeTurns(ctx, w, append(exactProofs(w), proof{boundByTolls, tollsDelay, tollsGrace}))
}

// proveThenSearch is [prove] with a search that takes over the tolls' turns when they are
// done, unless the gap is so narrow that the exact search may close it.
func proveThenSearch(search task) task {
	tolls := func(ctx context.Context, w *worker, report func(float64)) error {
		if err := boundByTolls(ctx, w, report); err != nil || ctx.Err() != nil {
			return err
		}
		if state := w.board.State(); state.Bound >= (1-nearGap/2)*state.Objective {
			return nil
		}
		return search(ctx, w)
	}
	return func(ctx context.Context, w *worker) error {
		return takeTurns(ctx, w, append(exactProofs(w), proof{tolls, tollsDelay, tollsGrace}))
	}
}

// proveExactly is [prove] without the tolls.
func proveExactly(ctx context.Context, w *worker) error { return takeTurns(ctx, w, exactProofs(w)) }

// exactProofs returns the proof by parts and, for a plan with conflicts, that by groups.
func exactProofs(w *worker) []proof {
	if len(w.Problem.Conflicts()) < 2 {
		return []proof{{run: proveByParts}}
	}
	return []proof{{run: proveByParts}, {run: boundByGroups, delay: headStart}}
}

// tollsThenSearch gives the tolls a thread, and passes it on when they are done.
func tollsThenSearch(search task) task {
	return func(ctx context.Context, w *worker) error {
		if err := boundByTolls(ctx, w, func(float64) {}); err != nil || ctx.Err() != nil {
			return err
		}
		return search(ctx, w)
	}
}

// takeTurns shares a worker's thread among proofs, until the first is done.
func takeTurns(ctx context.Context, w *worker, proofs []proof) error {
	bounds := make([]float64, len(proofs))
	portfolio := decompose.Portfolio{Threads: 1}
	for i, each := range proofs {
		portfolio.Searches = append(portfolio.Searches, func(ctx context.Context, pause func(int64)) error {
			if pause(each.delay); ctx.Err() != nil {
				return nil
			}
			err := each.run(ctx, w.beside(func(work int64) {
				w.pause(work)
				if each.grace -= work; each.grace < 0 && bounds[i] < slices.Max(bounds) {
					work *= handicap
				}
				pause(work)
			}), func(bound float64) { bounds[i] = bound })
			if i > 0 && err == nil {
				bounds[i] = 0
				pause(unlimited) // to return would end the others too
			}
			return err
		})
	}
	return portfolio.Run(ctx)
}
