package revisionsolve

import (
	"context"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/internal/core"
	"github.com/railmilp/railmilp/decompose/internal/fit"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/revision"
)

// Kind returns the models and methods of revision problems.
func Kind() decompose.Kind {
	return decompose.Kind{
		Name: problem.Revision, Owns: fit.Owns[revision.Problem], Search: quickSearch, Models: core.Models(),
		Methods: append([]decompose.Method{
			method("auto", "search and proof side by side", Solve),
			method("lns", "large-neighbourhood search, with no solver", Search),
		}, core.Methods()...),
	}
}

func method(name, summary string, solve func(context.Context, *revision.Problem, *decompose.Board, Options) error) decompose.Method {
	return decompose.Method{Name: name, Summary: summary, Reads: []decompose.Option{decompose.OptionIterations}, Solve: func(ctx context.Context, r *decompose.Run) error {
		return solve(ctx, fit.As[revision.Problem](r.Problem), r.Board, Options{
			Threads: r.Threads, Seed: r.Seed, Iterations: r.Iterations, Start: fit.As[revision.Solution](r.StartFrom),
		})
	}}
}

func quickSearch(ctx context.Context, p problem.Problem) problem.Solution {
	// A model needs no incumbent, and one that comes with an error has still passed Check.
	if s, _ := Incumbent(ctx, fit.As[revision.Problem](p)); s != nil {
		return s
	}
	return nil
}
