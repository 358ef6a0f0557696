package core

import (
	"context"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/internal/fit"
	"github.com/railmilp/railmilp/decompose/lns"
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

// incumbent returns the request's incumbent, searched further if a large dispatch problem is to
// be solved here: all that it is too dear by widens every window.
func (plan *eventPlan) incumbent(ctx context.Context) problem.Solution {
	quick := plan.Incumbent(ctx)
	p, isDispatch := plan.Problem.(*dispatch.Problem)
	if !isDispatch || !plan.InRounds || quick == nil {
		return quick
	}
	var operations int64
	for _, train := range p.Trains {
		operations += int64(len(train))
	}
	if operations < manyOperations {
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
