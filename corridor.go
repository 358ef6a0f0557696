package railmilp

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/corridorsolve"
	"github.com/railmilp/railmilp/internal/suggest"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/corridor"
	"github.com/railmilp/railmilp/validinequalities"
)

// CorridorOptions steer the methods "dive" and "branch-price" for corridor problems.
type CorridorOptions struct {
	// Fixing is what a dive fixes at a time: "whole", every path of value 1 and the
	// largest fractional one, or "largest", only the latter. The default is "whole".
	Fixing string
	// LocalSearch is "none", or a list with commas from "reinsert", "free-one" and
	// "free-several". The default is all three for "dive", and the first two for
	// "branch-price".
	LocalSearch string
	// Branching is "window", the default, or the paper's "departure".
	Branching string
}

func corridorKind() kind {
	return kind{
		name:   problem.Corridor,
		parse:  parser(corridor.Parse),
		models: corridorModels(),
		methods: []method{
			{"auto", "the best mix for the problem", corridorMethod(corridorsolve.Auto, (*run).optionalLP)},
			{"milp", milpSummary, corridorMILP},
			{"lns", "local search alone", corridorMethod(corridorsolve.Anneal, nil)},
			{"lagrangian", "subgradient bounds with greedy timetables", corridorMethod(corridorsolve.Lagrangian, nil)},
			{"colgen", "column generation, then a MILP over its paths", corridorMethod(corridorsolve.Colgen, (*run).incremental)},
			{"dive", "column generation, fixing a part at a time", corridorMethod(corridorsolve.Dive, (*run).incremental)},
			{"branch-price", "exact branch-cut-and-price", corridorMethod(corridorsolve.BranchPrice, (*run).incremental)},
		},
		ladder: corridorLadder,
	}
}

type corridorSolver func(context.Context, *corridor.Problem, *decompose.Board, corridorsolve.Options) error

// corridorMethod fits a solver to the table. If it can use an LP solver, lp finds one.
func corridorMethod(solve corridorSolver, lp func(*run) (backends.Incremental, error)) func(context.Context, *run) error {
	return func(ctx context.Context, r *run) error {
		opts, err := corridorSettings(r.opts)
		if err == nil && lp != nil {
			opts.LP, err = lp(r)
		}
		if err != nil {
			return err
		}
		return solve(ctx, as[*corridor.Problem](r.problem), r.board, opts)
	}
}

// optionalLP returns an LP solver in process, or nil if the backend is none or absent.
func (r *run) optionalLP() (backends.Incremental, error) {
	b, err := r.backend()
	if errors.Is(err, backends.ErrNotInstalled) {
		return nil, nil
	}
	lp, _ := b.(backends.Incremental)
	return lp, err
}

// corridorMILP searches briefly before it solves the model, which gives a start
// and names any mandatory trains that plainly cannot all run.
func corridorMILP(ctx context.Context, r *run) error {
	opts, err := corridorSettings(r.opts)
	if err == nil {
		_, err = r.backend()
	}
	if err != nil {
		return err
	}
	p := as[*corridor.Problem](r.problem)
	if err := corridorsolve.Anneal(ctx, p, r.board, briefSearch(p, opts.Start)); err != nil || ctx.Err() != nil {
		return err
	}
	err = milpMethod().run(ctx, r)
	if r.board.State().Infeasible {
		return r.board.Refute("milp", corridorsolve.NoRoom(p))
	}
	return err
}

// briefSearch returns the options of a short search whose result repeats.
func briefSearch(p *corridor.Problem, start *corridor.Solution) corridorsolve.Options {
	return corridorsolve.Options{Iterations: min(5000+100*len(p.Trains), 30_000), Start: start}
}

func corridorSettings(o Options) (corridorsolve.Options, error) {
	opts := corridorsolve.Options{Threads: o.Threads, Seed: o.Seed, Iterations: o.Iterations, Start: as[*corridor.Solution](o.StartFrom)}
	var errs [5]error
	errs[0] = refuseBigM(o.ModelOptions)
	opts.Families, errs[1] = validinequalities.SelectCorridor(o.Cuts)
	opts.Fixing, errs[2] = numbered[corridorsolve.Fixing]("fixing rule", cmp.Or(o.Corridor.Fixing, "whole"), "whole", "largest")
	opts.Branching, errs[3] = numbered[corridorsolve.Branching]("branching rule", cmp.Or(o.Corridor.Branching, "window"), "window", "departure")
	opts.LocalSearches, errs[4] = localSearches(o.Corridor.LocalSearch)
	return opts, errors.Join(errs[:]...)
}

func refuseBigM(o ModelOptions) error {
	if o.BigM != "" {
		return errors.New("the models of a corridor problem have no M; leave out --big-m")
	}
	return nil
}

// localSearches returns nil for the default, and an empty list for "none".
func localSearches(list string) ([]corridorsolve.LocalSearch, error) {
	searches := []corridorsolve.LocalSearch{}
	switch strings.ToLower(strings.TrimSpace(list)) {
	case "":
		return nil, nil
	case "none":
		return searches, nil
	}
	for name := range strings.SplitSeq(list, ",") {
		search, err := numbered[corridorsolve.LocalSearch]("local search", name, "reinsert", "free-one", "free-several")
		if err != nil {
			return nil, err
		}
		searches = append(searches, search)
	}
	return searches, nil
}

// numbered returns the place of a name, in any case, among those of some constants.
func numbered[T ~int](what, name string, names ...string) (T, error) {
	name = strings.ToLower(strings.TrimSpace(name))
	if i := slices.Index(names, name); i >= 0 {
		return T(i), nil
	}
	return 0, fmt.Errorf("the %s %q is unknown%s", what, name, suggest.Among(name, names))
}
