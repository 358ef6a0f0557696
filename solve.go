package railmilp

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/dispatchsolve"
	"github.com/railmilp/railmilp/decompose/logicbenders/cutlibrary"
	"github.com/railmilp/railmilp/decompose/mip"
	"github.com/railmilp/railmilp/decompose/replan"
	"github.com/railmilp/railmilp/internal/tuning"
	"github.com/railmilp/railmilp/problem/dispatch"
)

// grace is how long a method has, once told to stop, to post its last solution.
// A solver that cannot be interrupted is left to finish in the background.
const grace = 400 * time.Millisecond

// Solve is [Toolkit.Solve] for the built-in toolkit.
func Solve(ctx context.Context, p Problem, opts Options) (Result, error) {
	return Builtin().Solve(ctx, p, opts)
}

// Solve finds the best timetable that it can within the time limit. Running out
// of time, or the end of the context, is no error: the result holds what was
// found. If a method fails part-way, the result beside the error does too.
func (t *Toolkit) Solve(ctx context.Context, p Problem, opts Options) (Result, error) {
	started := time.Now()
	j, err := t.newJob(p, opts, false)
	if err != nil {
		return Result{Status: Unknown}, err
	}
	task, err := j.newTask(opts.Replan)
	if err != nil {
		return Result{Status: Unknown}, err
	}
	deadline := started.Add(cmp.Or(opts.TimeLimit, DefaultTimeLimit))
	if earlier, ok := ctx.Deadline(); ok && earlier.Before(deadline) {
		deadline = earlier
	}
	ctx, cancel := context.WithDeadline(ctx, deadline.Add(-min(deadline.Sub(started)/20, grace/2)))
	defer cancel()
	finishTuning, err := j.tune(ctx, opts)
	if err != nil {
		return Result{Status: Unknown}, err
	}

	var first *float64
	result, err := j.solve(ctx, task, func(u decompose.Update) {
		elapsed := time.Since(started)
		if u.Improved && first == nil {
			first = new(elapsed.Seconds())
		}
		if opts.Progress != nil {
			opts.Progress(Progress{Elapsed: elapsed, Source: u.Source, Objective: u.Objective, Bound: u.Bound, Improved: u.Improved, Solution: u.Solution, Note: u.Note})
		}
		if task == nil && opts.Gap > 0 && Gap(u.Objective, u.Bound) <= opts.Gap {
			cancel()
		}
	})
	if mip.Changed(p, opts.Add) {
		result = result.underAddedObjective()
	}
	result.Method, result.Maximise, result.FirstSolutionSeconds = j.method.Name, p.Goal().Maximise, first
	result.Backend, result.BackendVersion = j.usedBackend()
	result.Ignored, result.Seconds = append(j.ignored, finishTuning()...), time.Since(started).Seconds()
	return result, err
}

// tune makes the job's backend heed the solver's options and log. The function that
// it returns ends the log, and lists the flags of those that no solve has read.
func (j *job) tune(ctx context.Context, opts Options) (finish func() []string, err error) {
	var flags []string
	if len(opts.SolverOptions) > 0 {
		flags = append(flags, "--solver-option")
	}
	if opts.SolverLog != nil {
		flags = append(flags, "--solver-log")
	}
	used := func() bool { return false }
	if flags != nil && j.backend == nil {
		j.backend, err = j.toolkit.OpenBackend("")
	}
	if flags != nil && err == nil {
		j.backend, used, err = tuning.Wrap(ctx, j.backend, opts.SolverOptions, opts.SolverLog)
	}
	return func() []string {
		if used() {
			return nil
		}
		return flags
	}, err
}

// solve runs the job's method once or, for a task, as often as that asks.
func (j *job) solve(ctx context.Context, task *replan.Task, watch func(decompose.Update)) (Result, error) {
	if task != nil {
		return j.solveTask(ctx, task, watch)
	}
	ctx, r := j.start(ctx, watch)
	err := await(ctx, func(ctx context.Context) error { return j.method.Solve(ctx, r) })
	r.Board.Stop()
	result := resultOf(r.Board.State())
	result.Problem = r.Problem
	return result, err
}

// start returns the job's run on a new board, with the user's own solution posted
// if it is sound as it stands.
func (j *job) start(ctx context.Context, watch func(decompose.Update)) (context.Context, *decompose.Run) {
	r := j.run
	if r.Board, ctx = mip.NewBoard(ctx, &r.Request, watch); r.StartFrom == nil || r.Added != nil {
		return ctx, &r
	}
	verdict := r.Problem.Check(r.StartFrom)
	err := verdict.Err()
	if err == nil {
		_, err = r.Board.Offer("start", r.StartFrom)
	}
	if err != nil {
		r.Board.Note("start", "the given solution does not hold as it stands: "+err.Error())
	}
	r.Known = r.Board.State().Solution
	return ctx, &r
}

// await runs work until it returns, or until the grace after the context's end.
func await(ctx context.Context, work func(context.Context) error) error {
	done := make(chan error, 1)
	go func() { done <- decompose.Together(ctx, work) }()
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

// LearnCuts solves a dispatch problem by logic-based Benders, and returns its cuts
// as a scenario for [cutlibrary.Add]. With perfect set, it solves the problem again
// until it has a perfect set. The time limit holds for each solve; the cuts of one
// that does not finish are valid all the same. The result is that of the last solve.
func (t *Toolkit) LearnCuts(ctx context.Context, p *dispatch.Problem, opts Options, perfect bool) (cutlibrary.Scenario, Result, error) {
	opts.Method = "logic-benders"
	j, err := t.newJob(p, opts, false)
	if err != nil {
		return cutlibrary.Scenario{}, Result{Status: Unknown}, err
	}
	if !opts.Replan.IsZero() {
		return cutlibrary.Scenario{}, Result{Status: Unknown}, errors.New("cuts are learnt from the problem as it stands; leave Replan unset")
	}
	finishTuning, err := j.tune(ctx, opts)
	if err != nil {
		return cutlibrary.Scenario{}, Result{Status: Unknown}, err
	}
	if opts.Gap > 0 { // the cuts are those of a proof
		j.ignored, j.run.Gap = append(j.ignored, "--gap"), 0
	}
	started, result := time.Now(), Result{}
	scenario, err := dispatchsolve.LearnCuts(p, perfect, func() (context.Context, *decompose.Run, func()) {
		ctx, cancel := context.WithTimeout(ctx, cmp.Or(opts.TimeLimit, DefaultTimeLimit))
		ctx, r := j.start(ctx, nil)
		return ctx, r, func() { result = resultOf(r.Board.State()); cancel() }
	})
	result.Method, result.Ignored, result.Seconds = opts.Method, append(j.ignored, finishTuning()...), time.Since(started).Seconds()
	return scenario, result, errors.Join(err, ctx.Err())
}

// LearnCuts is [Toolkit.LearnCuts] for the built-in toolkit.
func LearnCuts(ctx context.Context, p *dispatch.Problem, opts Options, perfect bool) (cutlibrary.Scenario, Result, error) {
	return Builtin().LearnCuts(ctx, p, opts, perfect)
}
