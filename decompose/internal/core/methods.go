// Package core holds the models and methods that dispatch and revision problems
// share, because both lower to a disjunctive program.
package core

import (
	"context"
	"fmt"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/internal/fit"
	"github.com/railmilp/railmilp/decompose/setcover"
	"github.com/railmilp/railmilp/decompose/smt"
	"github.com/railmilp/railmilp/formulate/deviation"
	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/dispatch"
	"github.com/railmilp/railmilp/problem/revision"
)

// Program lowers a dispatch or revision problem.
func Program(p problem.Problem) *disjunctive.Program {
	if d, ok := p.(*dispatch.Problem); ok {
		return disjunctive.FromDispatch(d)
	}
	return disjunctive.FromRevision(fit.As[revision.Problem](p))
}

// Methods lists the methods that work on the disjunctive core.
func Methods() []decompose.Method {
	return []decompose.Method{milpMethod(), {
		Name: "smt", Summary: "clause learning over difference constraints", Solve: runSMT,
		Reads: []decompose.Option{decompose.OptionIterations, decompose.OptionMaxDeviation},
	}, {
		Name: "setcover", Summary: "set-covering Benders with the master of --master", Baseline: true, Solve: runSetCover,
		Reads: []decompose.Option{decompose.OptionIterations, decompose.OptionMaxDeviation, decompose.OptionSteps, decompose.OptionBackend},
		Parameters: []decompose.Parameter{
			{Name: "master", Summary: "the master problem", Check: func(name string) error { return setcover.Master(name).Validate() }},
			fit.Switch("plain", "run the paper's algorithm alone"),
		},
	}}
}

// runSMT starts from the same quick timetable as a MILP does.
func runSMT(ctx context.Context, r *decompose.Run) error {
	program, conflicts := Program(r.Problem), int64(r.Iterations)
	whole := restrict(program, r.MaxDeviation) == ""
	if quick := r.Incumbent(ctx); quick != nil && (whole || deviation.Largest(program, program.ScheduleOf(quick)) <= *r.MaxDeviation) {
		if _, err := r.Board.Offer("start", quick); err != nil {
			return err
		}
	}
	if whole {
		return smt.Solve(ctx, r.Board, program, conflicts)
	}
	empty, err := smt.SolveRestricted(ctx, r.Board, program, conflicts)
	if empty {
		r.Board.Explain(tooTight(*r.MaxDeviation))
	}
	return err
}

func runSetCover(ctx context.Context, r *decompose.Run) (err error) {
	opts := setcover.Options{
		Master: setcover.Master(r.Parameters["master"]), Plain: fit.Is(r.Parameters["plain"], "true"),
		Threads: r.Threads, Seed: r.Seed, Iterations: r.Iterations,
	}
	if opts.Master == setcover.Optimal {
		if opts.Backend, err = r.Backend(); err != nil {
			return fmt.Errorf("--master optimal needs a MILP solver, which the other masters do not: %w", err)
		}
	}
	program, limit := Program(r.Problem), r.MaxDeviation
	if r.Steps != 0 {
		if opts.Grid, err = gridOf(ctx, &r.Request, program); err != nil {
			return err
		}
		limit = &opts.Grid.Max
		r.Board.Note("setcover", describeGrid(opts.Grid))
	}
	opts.Restricted = restrict(program, limit) != ""
	result, err := setcover.Solve(ctx, r.Board, program, opts)
	if result.Empty && opts.Restricted {
		r.Board.Explain(tooTight(*limit))
	}
	return err
}
