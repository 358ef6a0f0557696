package revisionsolve

import (
	"cmp"
	"context"
	"slices"

	"github.com/railmilp/railmilp/decompose/revisionsolve/internal/clash"
	"github.com/railmilp/railmilp/decompose/revisionsolve/internal/tolls"
)

const (
	// neckWidth is how many sequences of a length the search of a neck keeps.
	neckWidth = 3000
	// caseRounds is the number of rounds that each case gets, and mostCases limits the memory of all.
	caseRounds, mostCases = 25, 500
	// nearGap is the gap up to which a bound is worth more than another search.
	nearGap = 0.08
)

// taxer posts the bounds of a [tolls.Relaxation], and passes its advice to the searches.
type taxer struct {
	*worker
	relaxation *tolls.Relaxation
	report     func(bound float64)
	best       float64
}

// boundByTolls runs until the tolls can do little more.
func boundByTolls(ctx context.Context, w *worker, report func(bound float64)) error {
	if w.solver.Start(clash.Scope{}); w.solver.Empty() {
		return nil
	}
	t := newTaxer(ctx, w, report)
	if err := t.boundWhole(ctx); err != nil || len(w.Problem.Maintenance) == 0 || t.best < (1-nearGap)*w.board.State().Objective {
		return err
	}
	return t.boundCases(ctx, mostCases)
}

func newTaxer(ctx context.Context, w *worker, report func(bound float64)) *taxer {
	since := int64(0)
	return &taxer{worker: w, report: report, relaxation: tolls.New(w.Index, func(work int64) bool {
		if since += work; since >= turn {
			w.pause(since)
			since = 0
		}
		return ctx.Err() == nil
	})}
}

func (t *taxer) post(bound float64) error {
	if bound <= t.best {
		return nil
	}
	t.best = bound
	t.report(bound)
	return t.board.Bound("tolls", bound)
}

// boundWhole runs rounds until the bound has long closed little of the gap.
func (t *taxer) boundWhole(ctx context.Context) error {
	const firstAdvice, patience, progress = 20, 40, 0.03
	for round, last, marked := 1, patience, 0.0; round < last+patience && ctx.Err() == nil; round++ {
		if err := t.post(t.relaxation.Round(neckWidth)); err != nil || ctx.Err() != nil {
			return err
		}
		if round >= firstAdvice {
			t.advice.Store(t.relaxation.Advise())
		}
		if gap := min(marked, t.board.State().Objective-marked); t.best > marked+progress*gap {
			marked, last = t.best, max(last, round)
		}
	}
	return nil
}

// boundCases splits the case with the lowest bound, again and again. That pays at a work,
// where the relaxation hides clashes by mixing many orders of the trains.
func (t *taxer) boundCases(ctx context.Context, most int) error {
	type leaf struct {
		bound  float64
		halves []*tolls.Case
	}
	if ctx.Err() != nil {
		return nil
	}
	r := t.relaxation
	for leaves := []leaf{{t.best, r.Split()}}; len(leaves) < most && leaves[0].halves != nil && ctx.Err() == nil; {
		lowest := leaves[0]
		leaves = leaves[1:]
		for _, half := range lowest.halves {
			r.Enter(half)
			bound := lowest.bound
			for round := 0; round == 0 || round < caseRounds && bound < t.board.State().Objective; round++ {
				if bound = max(bound, r.Round(neckWidth)); ctx.Err() != nil {
					return nil
				}
			}
			leaves = append(leaves, leaf{bound, r.Split()})
			if bound < t.board.State().Objective {
				t.advice.Store(r.Advise())
			}
		}
		slices.SortStableFunc(leaves, func(a, b leaf) int { return cmp.Compare(a.bound, b.bound) })
		if err := t.post(leaves[0].bound); err != nil {
			return err
		}
	}
	return nil
}
