// Package pespsolve solves periodic event-activity networks: a first timetable by
// backtracking, annealing on all threads with passengers re-routed, and beside it,
// if there is a backend, a bound from cuts.
package pespsolve

import (
	"context"
	"errors"
	"time"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/internal/fit"
	"github.com/railmilp/railmilp/decompose/mip"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/pesp"
)

// Kind returns the models and methods of event-activity networks.
func Kind() decompose.Kind {
	return decompose.Kind{
		Name: problem.PESP, Owns: fit.Owns[pesp.Problem], Models: models(), Search: quickTimetable,
		Parse: func(data []byte) (problem.Problem, error) { return pesp.Parse(data) }, Recognises: pesp.IsText,
		Open: func(path string) (problem.Problem, bool, error) { return pesp.ReadFolder(path) },
		Methods: []decompose.Method{
			{
				Name: "auto", Summary: "the best mix for the problem", Reads: []decompose.Option{decompose.OptionBackend, decompose.OptionIterations},
				Solve: screened(auto),
			},
			mip.Method(screened(func(ctx context.Context, s *solver, _ *decompose.Run) error { return s.quick(ctx) })),
			{
				Name: "search", Summary: "annealing over lines and trees of events, with no LP", Reads: []decompose.Option{decompose.OptionIterations},
				Solve: screened(func(ctx context.Context, s *solver, r *decompose.Run) error {
					return decompose.Together(ctx, s.searches(r.Threads, r.Iterations)...)
				}),
			},
		},
	}
}

// screened begins a method with the checks and the bound that need no search.
func screened(solve func(context.Context, *solver, *decompose.Run) error) func(context.Context, *decompose.Run) error {
	return func(ctx context.Context, r *decompose.Run) error {
		s := newSolver(r.Problem, r.Board, r.Seed)
		if err := s.screen(); err != nil || r.Board.State().Closed() {
			return err
		}
		s.hint = fit.As[pesp.Solution](r.StartFrom)
		return solve(ctx, s, r)
	}
}

// quickTimetable returns the result of a short, repeatable search, or nil.
func quickTimetable(ctx context.Context, p problem.Problem) problem.Solution {
	return fit.Best(ctx, p, func(ctx context.Context, board *decompose.Board) error { return newSolver(p, board, 0).quick(ctx) })
}

// auto searches on all threads but one, which first works on the bound. With only
// one thread, the bound gets a third of the time.
func auto(ctx context.Context, s *solver, r *decompose.Run) error {
	tasks := s.searches(r.Threads, r.Iterations)
	if r.Iterations > 0 {
		return decompose.Together(ctx, tasks...)
	}
	search := tasks[0]
	tasks[0] = func(ctx context.Context) error {
		if err := s.quick(ctx); err != nil || ctx.Err() != nil {
			return err
		}
		limited := ctx
		if deadline, timed := ctx.Deadline(); timed && r.Threads == 1 {
			var stop context.CancelFunc
			limited, stop = context.WithTimeout(ctx, time.Until(deadline)/3)
			defer stop()
		}
		if err := s.prove(limited, r); err != nil && !errors.Is(err, backends.ErrNotInstalled) && limited.Err() == nil {
			return err
		}
		return search(ctx)
	}
	return decompose.Together(ctx, tasks...)
}
