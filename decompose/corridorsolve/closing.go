package corridorsolve

import (
	"context"
	"fmt"
	"math"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/decompose/corridorsolve/internal/tubes"
	"github.com/railmilp/railmilp/formulate/pathpacking"
	"github.com/railmilp/railmilp/milp"
)

const byTubes = "tubes"

const (
	// guideRounds is the number of rounds after which annealing gets the LP's flows anew.
	guideRounds = 10
	// fewCells is the most open cells with which a MILP solver is likely to finish.
	fewCells = 2000
)

// narrow takes a round of the relaxation over tubes, which looks only for timetables better
// than the board's. It reports whether more rounds are worth their time.
func (s *solver) narrow(ctx context.Context, r *tubes.Relaxation) (more bool, err error) {
	profit := s.board.State().Objective
	r.Round(ctx, s.beating(profit))
	if err := s.prove(byTubes, max(r.Bound, profit)); err != nil || ctx.Err() != nil {
		return false, err
	}
	if len(r.History)%guideRounds == 0 {
		s.guide.Store(new(r.Shares()))
	}
	known := max(profit, s.g.Floor)
	// A MILP solver cannot take turns, so it would overrun a limit on iterations.
	if stalled(r.History, known, 0.02) && s.opts.LP != nil && s.opts.Iterations == 0 && s.g.Complete() && !math.IsInf(profit, -1) && r.Open() <= fewCells {
		return false, s.settle(ctx, r, profit)
	}
	return !stalled(r.History, known, 0.01), nil
}

// settle solves the model of the open cells, for timetables that beat a profit.
func (s *solver) settle(ctx context.Context, r *tubes.Relaxation, profit float64) error {
	f, err := r.Model(ctx, pathpacking.ModelOptions{})
	if err != nil {
		return nil //nolint:nilerr // it is too large, or the time is up
	}
	var objective []milp.Term
	for col, cost := range f.Model.Cost {
		objective = append(objective, milp.Term{Col: milp.Col(col), Coef: cost})
	}
	f.Model.AtLeast(f.Model.NewFamily("better", nil), milp.Key{}, s.beating(profit), objective...)
	s.board.Note(byTubes, fmt.Sprintf("%s takes over, with %d cells open", s.opts.LP.Name(), r.Open()))
	post := func(values []float64, bound float64) error {
		if solution, err := f.Decode(values); err == nil { // values may be missing, or hold only within tolerances
			if _, err := s.board.Offer(byTubes, solution); err != nil {
				return err
			}
		}
		return s.board.Bound(byTubes, max(bound, s.board.State().Objective))
	}
	result, err := s.opts.LP.Solve(ctx, f.Model, backends.Options{
		Prove: true, AbsoluteGap: 0.7 * s.step,
		Progress: func(p backends.Progress) {
			if math.IsInf(p.Bound, 0) {
				p.Bound = r.Bound
			}
			_ = post(p.Values, p.Bound) // the last is posted again below
		},
	})
	switch {
	case err != nil:
		return err
	case result.Status == backends.Infeasible:
		result.Bound = profit
	case result.Status == backends.Optimal && s.step == 0:
		result.Bound -= 1e-4 // an objective without a step is met only within the tolerance
	case math.IsInf(result.Bound, 0):
		result.Bound = r.Bound
	}
	return post(result.Values, result.Bound)
}
