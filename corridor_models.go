package railmilp

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/corridorsolve"
	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/formulate/pathpacking"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/corridor"
	"github.com/railmilp/railmilp/validinequalities"
)

// fewPaths is the most paths that the model "paths" lists in full.
const fewPaths = 20_000

func corridorModels() []model {
	return []model{
		{"arcs", "the compact time-space model", buildArcs},
		{"paths", "set packing over every path, or over a generated pool", buildPaths},
	}
}

func buildArcs(ctx context.Context, b *build) (*formulate.Formulation, error) {
	g, opts, err := corridorGraph(ctx, b)
	if err == nil {
		err = g.CheckArcs(opts)
	}
	if err != nil {
		return nil, err
	}
	needed, err := remember(b, "nodes", func() (corridorsolve.NodeSet, error) {
		return corridorsolve.Strengthen(ctx, g, &opts), ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	opts.Needed = needed.Has
	return g.Arcs(ctx, opts)
}

func buildPaths(ctx context.Context, b *build) (*formulate.Formulation, error) {
	g, opts, err := corridorGraph(ctx, b)
	if err != nil {
		return nil, err
	}
	count := g.CountPaths(fewPaths)
	if count > fewPaths {
		return buildPool(ctx, b, g, opts)
	}
	if !b.decoding {
		corridorsolve.Strengthen(ctx, g, &opts)
	}
	f, err := g.AllPaths(ctx, opts)
	if err == nil {
		f.Notes = append(f.Notes, fmt.Sprintf("the model holds every path that can be part of an optimum, %d in all, and is exact", count))
	}
	return f, err
}

func buildPool(ctx context.Context, b *build, g *pathpacking.Graph, opts pathpacking.ModelOptions) (*formulate.Formulation, error) {
	var pool corridorsolve.Pool
	paths, err := remember(b, "paths", func() ([]pathpacking.Path, error) {
		lp, err := b.incremental()
		if err != nil {
			return nil, fmt.Errorf("there are too many paths to list, and they cannot be generated: %w", err)
		}
		pool, err = corridorsolve.Generate(ctx, g, corridorsolve.Options{Families: opts.Families, LP: lp, Start: opts.Start})
		return pool.Paths, err
	})
	if err != nil {
		return nil, err
	}
	opts.Cliques = pool.Cliques
	f, err := g.Paths(ctx, paths, opts)
	if err != nil {
		return nil, err
	}
	note := fmt.Sprintf("there are too many paths to list, so the model holds the pool of %d that column generation found", len(paths))
	if !pool.Converged {
		note += " within its limit of work"
	}
	f.Notes = append(f.Notes, note)
	return f, nil
}

// corridorGraph returns the graph of a model, narrowed by the profit of a first
// timetable, and the model's options.
func corridorGraph(ctx context.Context, b *build) (*pathpacking.Graph, pathpacking.ModelOptions, error) {
	p := as[*corridor.Problem](b.problem)
	families, err := validinequalities.SelectCorridor(b.opts.Cuts)
	opts := pathpacking.ModelOptions{Families: families, Separated: b.opts.separated(), MaxNonzeros: b.opts.MaxNonzeros, Start: as[*corridor.Solution](b.incumbent)}
	if err = errors.Join(err, refuseBigM(b.opts)); err != nil {
		return nil, opts, err
	}
	known, err := remember(b, "profit", func() (*float64, error) {
		if opts.Start == nil {
			board, ctx := decompose.NewBoard(ctx, p, nil)
			defer board.Stop()
			if err := corridorsolve.Anneal(ctx, p, board, briefSearch(p, nil)); err != nil {
				return nil, err
			}
			opts.Start = as[*corridor.Solution](board.State().Solution)
		}
		if opts.Start == nil {
			return nil, ctx.Err()
		}
		return &opts.Start.ObjectiveValue, ctx.Err()
	})
	if err != nil {
		return nil, opts, err
	}
	g, err := pathpacking.NewGraph(p, pathpacking.Limits{Known: known})
	return g, opts, err
}

func corridorFamilies() []Choice {
	var all []Choice
	for _, f := range validinequalities.CorridorFamilies() {
		all = append(all, Choice{Name: f.Name, Summary: f.Summary, Kinds: []problem.Kind{problem.Corridor}})
	}
	return all
}

// corridorLadder adds the families one by one to the rows that define feasibility.
func corridorLadder(Problem) []Rung {
	rung := func(f pathpacking.Family, cuts string) Rung {
		return Rung{Name: f.Name, Change: f.Summary, Inequality: f.Inequality, Why: f.Why, RowFamily: f.Name, Options: ModelOptions{Model: "arcs", Cuts: cuts}}
	}
	rungs := []Rung{rung(pathpacking.Overtaking(), "none")}
	rungs[0].Name, rungs[0].Change = "textbook", "no cuts: "+rungs[0].Change
	var names []string
	for _, f := range validinequalities.CorridorFamilies() {
		names = append(names, f.Name)
		rungs = append(rungs, rung(f, strings.Join(names, ",")))
	}
	return rungs
}
