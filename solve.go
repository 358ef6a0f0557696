package railmilp

import (
	"context"
	"errors"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/internal/panics"
)

// grace is how long a method has, once told to stop, to post its last solution.
// A solver that cannot be interrupted is left to finish in the background.
const grace = 400 * time.Millisecond

// run is one call of Solve, as a method sees it.
type run struct {
	problem Problem
	kind    kind
	opts    Options // with defaults filled in
	board   *decompose.Board
	*solver
}

// Solve finds the best timetable that it can within the time limit. Running out
// of time, or the end of the context, is no error: the result holds what was
// found. If a method fails part-way, the result beside the error does too.
func Solve(ctx context.Context, p Problem, opts Options) (Result, error) {
	started := time.Now()
	r, m, err := newRun(p, opts)
	if err != nil {
		return Result{Status: Unknown}, err
	}
	deadline := started.Add(r.opts.TimeLimit)
	if earlier, ok := ctx.Deadline(); ok && earlier.Before(deadline) {
		deadline = earlier
	}
	ctx, cancel := context.WithDeadline(ctx, deadline.Add(-min(deadline.Sub(started)/20, grace/2)))
	defer cancel()

	var first *float64
	r.board, ctx = decompose.NewBoard(ctx, p, func(u decompose.Update) {
		elapsed := time.Since(started)
		if u.Improved && first == nil {
			first = new(elapsed.Seconds())
		}
		if opts.Progress != nil {
			opts.Progress(Progress{Elapsed: elapsed, Source: u.Source, Objective: u.Objective, Bound: u.Bound, Improved: u.Improved, Note: u.Note})
		}
	})
	r.offerStart()
	err = await(ctx, func() error { return m.run(ctx, r) })
	r.board.Stop()

	result := resultOf(r.board.State())
	result.Method, result.Maximise, result.FirstSolutionSeconds = m.name, p.Goal().Maximise, first
	result.Backend, result.BackendVersion = r.used()
	result.Seconds = time.Since(started).Seconds()
	return result, err
}

func newRun(p Problem, opts Options) (*run, method, error) {
	k, err := kindOf(p)
	if err != nil {
		return nil, method{}, err
	}
	if opts, err = opts.settled(); err != nil {
		return nil, method{}, err
	}
	if opts, err = opts.withDeviation(k.name); err != nil {
		return nil, method{}, err
	}
	if _, err = pick("model", opts.Model, k, k.models); err != nil && opts.Model != "" {
		return nil, method{}, err
	}
	if k.validate != nil {
		if err := k.validate(opts.ModelOptions); err != nil {
			return nil, method{}, err
		}
	}
	m, err := pick("method", opts.Method, k, k.methods)
	if err != nil {
		return nil, method{}, err
	}
	s, err := newSolver(opts.Backend)
	return &run{problem: p, kind: k, opts: opts, solver: s}, m, err
}

// offerStart posts the user's own solution if it is sound as it stands.
func (r *run) offerStart() {
	if r.opts.StartFrom == nil {
		return
	}
	verdict := r.problem.Check(r.opts.StartFrom)
	err := verdict.Err()
	if err == nil {
		_, err = r.board.Offer("start", r.opts.StartFrom)
	}
	if err != nil {
		r.board.Note("start", "the given solution does not hold as it stands: "+err.Error())
	}
}

// await runs work until it returns, or until the grace after the context's end.
func await(ctx context.Context, work func() error) error {
	done := make(chan error, 1)
	go func() { done <- guarded(work) }()
	select {
	case err := <-done:
		return err
	case <-ctx.Done():
	}
	select {
	case err := <-done:
		return err
	case <-time.After(grace):
		return nil
	}
}

// together runs tasks side by side until all have returned. The first error
// stops the others.
func together(ctx context.Context, tasks ...func(context.Context) error) error {
	group, ctx := errgroup.WithContext(ctx)
	for _, task := range tasks {
		group.Go(func() error { return guarded(func() error { return task(ctx) }) })
	}
	return group.Wait()
}

// guarded runs a method's work. The end of a context is no error, and a panic
// becomes one, so that the best solution so far is not lost.
func guarded(work func() error) error {
	err := panics.AsError(work)
	if errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
		return nil
	}
	return err
}
