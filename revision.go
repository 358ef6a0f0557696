package railmilp

import (
	"context"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/revisionsolve"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/revision"
)

func revisionKind() kind {
	return kind{
		name:   problem.Revision,
		parse:  parser(revision.Parse),
		models: coreModels(),
		methods: append([]method{
			{"auto", "search and proof side by side", revisionMethod(revisionsolve.Solve)},
			{"lns", "large-neighbourhood search", revisionMethod(revisionsolve.Search)},
		}, coreMethods()...),
		ladder:   eventLadder,
		validate: validateCoreOptions,
	}
}

// revisionMethod fits a solver of package revise to the table of methods.
func revisionMethod(solve func(context.Context, *revision.Problem, *decompose.Board, revisionsolve.Options) error) func(context.Context, *run) error {
	return func(ctx context.Context, r *run) error {
		return solve(ctx, as[*revision.Problem](r.problem), r.board, revisionsolve.Options{
			Threads: r.opts.Threads, Seed: r.opts.Seed, Iterations: r.opts.Iterations, Start: as[*revision.Solution](r.opts.StartFrom),
		})
	}
}

// revisionIncumbent returns a good solution of a revision problem after a fixed
// amount of work, the same every time, or nil if it finds none.
func revisionIncumbent(ctx context.Context, p Problem) Solution {
	// A model needs no incumbent, and one that comes with an error has still passed Check.
	if s, _ := revisionsolve.Incumbent(ctx, as[*revision.Problem](p)); s != nil {
		return s
	}
	return nil
}
