package corridorsolve

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/internal/fit"
	"github.com/railmilp/railmilp/decompose/mip"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/corridor"
	"github.com/railmilp/railmilp/validinequalities"
)

// Kind returns the models and methods of corridor problems.
func Kind() decompose.Kind {
	dive := []decompose.Parameter{
		fit.OneOf("fixing", "what a dive fixes at a time", "whole", "largest"),
		{Name: "local-search", Summary: "what follows a dive", Check: func(list string) error { _, err := localSearches(list); return err }},
	}
	cuts, lp := decompose.OptionCuts, decompose.OptionBackend
	return decompose.Kind{
		Name: problem.Corridor, Owns: fit.Owns[corridor.Problem], Search: quickSearch, Models: models(),
		Methods: []decompose.Method{
			method(decompose.Method{Name: "auto", Summary: "the best mix for the problem"}, scheme{(*solver).auto, true}, cuts, lp),
			mip.Method(beforeMILP),
			method(decompose.Method{Name: "lns", Summary: "local search alone"}, scheme{run: (*solver).anneal}),
			method(decompose.Method{Name: "lagrangian", Summary: "subgradient bounds with greedy timetables", Baseline: true}, scheme{run: (*solver).subgradient}, cuts),
			method(decompose.Method{Name: "colgen", Summary: "column generation, then a MILP over its paths", Baseline: true}, scheme{run: (*solver).generateAndPack}, cuts, lp),
			method(decompose.Method{Name: "dive", Summary: "column generation, fixing a part at a time", Baseline: true, Parameters: dive}, scheme{run: (*solver).dive}, cuts, lp),
			method(decompose.Method{
				Name: "branch-price", Summary: "exact branch-cut-and-price", Parameters: append(dive, fit.OneOf("branching", "how a node divides", "window", "departure")),
			}, scheme{(*solver).branchAndPrice, true}, cuts, lp),
		},
	}
}

// method completes a description with a solver. Of those that read the backend, only
// "auto" can do without an LP solver.
func method(m decompose.Method, work scheme, reads ...decompose.Option) decompose.Method {
	m.Reads = append(reads, decompose.OptionIterations)
	m.Solve = func(ctx context.Context, r *decompose.Run) error {
		opts := options{
			Families: validinequalities.Cliques(r.Cuts), Threads: r.Threads, Seed: r.Seed, Iterations: r.Iterations, Start: fit.As[corridor.Solution](r.StartFrom),
		}
		if fit.Is(r.Parameters["fixing"], "largest") {
			opts.Fixing = fixLargest
		}
		if fit.Is(r.Parameters["branching"], "departure") {
			opts.Branching = byDeparture
		}
		opts.LocalSearches, _ = localSearches(r.Parameters["local-search"]) // it has passed its check
		if slices.Contains(reads, decompose.OptionBackend) {
			if _, err := r.Backend(); err != nil && !errors.Is(err, backends.ErrNotInstalled) {
				return err
			}
			var absent error
			if opts.LP, absent = r.LP(); absent != nil && m.Name != "auto" {
				return absent
			}
		}
		return work.solve(ctx, fit.As[corridor.Problem](r.Problem), r.Board, opts)
	}
	return m
}

// beforeMILP searches briefly, which gives a start and names any mandatory trains
// that plainly cannot all run.
func beforeMILP(ctx context.Context, r *decompose.Run) error {
	p := fit.As[corridor.Problem](r.Problem)
	return cmp.Or(searchBriefly(ctx, p, r.Board, fit.As[corridor.Solution](r.StartFrom)), ctx.Err())
}

func quickSearch(ctx context.Context, given problem.Problem) problem.Solution {
	p := fit.As[corridor.Problem](given)
	return fit.Best(ctx, p, func(ctx context.Context, board *decompose.Board) error {
		return searchBriefly(ctx, p, board, nil)
	})
}

// searchBriefly makes a short search whose result repeats.
func searchBriefly(ctx context.Context, p *corridor.Problem, board *decompose.Board, start *corridor.Solution) error {
	return scheme{run: (*solver).anneal}.solve(ctx, p, board, options{Iterations: min(5000+100*len(p.Trains), 30_000), Start: start})
}

// localSearches returns nil for the default, and an empty list for "none".
func localSearches(list string) ([]localSearch, error) {
	searches := []localSearch{}
	switch strings.ToLower(strings.TrimSpace(list)) {
	case "":
		return nil, nil
	case "none":
		return searches, nil
	}
	for name := range strings.SplitSeq(list, ",") {
		search, err := fit.Place(name, "reinsert", "free-one", "free-several")
		if err != nil {
			return nil, err
		}
		searches = append(searches, localSearch(search))
	}
	return searches, nil
}
