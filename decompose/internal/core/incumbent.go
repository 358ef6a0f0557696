package core

import (
	"context"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/internal/fit"
	"github.com/railmilp/railmilp/decompose/lns"
	"github.com/railmilp/railmilp/decompose/mip"
	"github.com/railmilp/railmilp/formulate/bigm"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/dispatch"
)

// A quick search does the same work on any large problem, and so leaves most of it as it is.
// From so many operations on, a further search gets work for each, up to a limit.
const (
	manyOperations   = 10_000
	workPerOperation = 400
	mostWork         = 16_000_000
)

// milpMethod returns the method "milp". It searches further for the start of a large dispatch
// problem if that cuts the times off, since all that it is too dear by widens every window.
func milpMethod() decompose.Method {
	method := mip.Method(nil)
	solve := method.Solve
	method.Solve = func(ctx context.Context, r *decompose.Run) error {
		run := *r
		if r.BigM.Windows == bigm.CutOff && r.Added == nil && r.MaxDeviation == nil && r.Cutoff == nil {
			run.Search = func(ctx context.Context, p problem.Problem) problem.Solution { return searchFurther(ctx, r, p) }
		}
		return solve(ctx, &run)
	}
	return method
}

func searchFurther(ctx context.Context, r *decompose.Run, given problem.Problem) problem.Solution {
	quick := r.Search(ctx, given)
	p, isDispatch := given.(*dispatch.Problem)
	if !isDispatch || quick == nil {
		return quick
	}
	var operations int64
	for _, train := range p.Trains {
		operations += int64(len(train))
	}
	if operations < manyOperations {
		return quick
	}
	if _, err := r.Board.Offer("start", quick); err != nil { // lest the run be stopped in the meantime
		return quick
	}
	ctx, stop := partOf(ctx, 4)
	defer stop()
	return fit.Best(ctx, p, func(ctx context.Context, board *decompose.Board) error {
		if _, err := board.Offer("start", quick); err != nil {
			return err
		}
		return lns.Dispatch(ctx, p, board, lns.DispatchOptions{Seed: 1, Work: min(mostWork, workPerOperation*operations)})
	})
}
