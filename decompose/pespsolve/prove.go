package pespsolve

import (
	"context"
	"errors"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/internal/fit"
	"github.com/railmilp/railmilp/decompose/mip"
	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/formulate/eventactivity"
	"github.com/railmilp/railmilp/problem/pesp"
)

// provableNonzeros is about the largest model on which a backend gets anywhere in a minute.
const provableNonzeros = 30_000

// prove has a backend decide whether there is a timetable, if none is known, and
// then raise the bound.
func (s *solver) prove(ctx context.Context, r *decompose.Run) error {
	if _, err := r.Backend(); err != nil {
		return err
	}
	if s.board.State().Solution == nil {
		if err := s.decide(ctx, r); err != nil || s.board.State().Solution == nil {
			return err
		}
	}
	err := s.cutAndSolve(ctx, r)
	if _, tooLarge := errors.AsType[*formulate.TooLargeError](err); tooLarge {
		return nil
	}
	return err
}

// decide solves the rules alone, until anyone has a timetable.
func (s *solver) decide(ctx context.Context, r *decompose.Run) error {
	f, err := eventactivity.Build(ctx, s.net.Problem, eventactivity.Options{FixedPaths: true, MaxNonzeros: 10 * provableNonzeros})
	if _, tooLarge := errors.AsType[*formulate.TooLargeError](err); tooLarge {
		return nil
	}
	if err != nil {
		return err
	}
	clear(f.Model.Cost)
	f.Model.Offset, f.Exact = s.least, true // which is still a bound
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	return decompose.Together(ctx, func(ctx context.Context) error {
		defer stop()
		return mip.Solve(ctx, r, f, 1)
	}, func(ctx context.Context) error {
		defer stop()
		return s.awaitTimetable(ctx)
	})
}

// cutAndSolve raises the bound by cuts. If they run out, it solves the cycle model
// with those that matter. Cuts do nothing for passengers who may choose their paths.
func (s *solver) cutAndSolve(ctx context.Context, r *decompose.Run) error {
	var cuts []backends.NewRow
	if backend, absent := r.LP(); absent == nil && len(s.net.Origins) == 0 {
		var err error
		if cuts, err = s.cut(ctx, backend); err != nil || ctx.Err() != nil {
			return err
		}
	}
	f, err := eventactivity.Build(ctx, s.net.Problem, eventactivity.Options{Start: fit.As[pesp.Solution](s.board.State().Solution), MaxNonzeros: provableNonzeros})
	if err != nil {
		return err
	}
	addCuts(f.Model, cuts)
	return mip.Solve(ctx, r, f, 1)
}
