package corridorsolve

import (
	"context"
	"fmt"
	"math"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/internal/fit"
	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/formulate/bigm"
	"github.com/railmilp/railmilp/formulate/pathpacking"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/corridor"
	"github.com/railmilp/railmilp/validinequalities"
)

// fewPaths is the most paths that the model "paths" lists in full.
const fewPaths = 20_000

func models() []decompose.Model {
	reads := []decompose.Option{decompose.OptionCuts, decompose.OptionCutsAs, decompose.OptionMaxNonzeros}
	return []decompose.Model{
		{
			Name: "arcs", Summary: "the compact time-space model", Build: explained(buildArcs), Reader: reader, Start: startAdded, Ladder: ladder,
			Reads: append(reads, editing()...), Notation: pathpacking.ArcNotation(),
		},
		tubeModel(),
		{
			Name: "paths", Summary: "set packing over every path, or over a generated pool", Build: explained(buildPaths), Reader: reader,
			Reads: append(reads, decompose.OptionBackend), Restricted: true, Notation: pathpacking.PathNotation(),
		},
		{
			Name: "big-m", Summary: "departures and big-M orders, to compare against", Build: explained(buildBigM),
			Reads: []decompose.Option{decompose.OptionMaxNonzeros}, Baseline: true, Notation: pathpacking.BigMNotation(),
		},
	}
}

func reader(p problem.Problem, record []byte, columns int) (formulate.Reader, error) {
	return pathpacking.NewReader(fit.As[corridor.Problem](p), record, columns)
}

type builder = func(context.Context, *decompose.Request) (*formulate.Formulation, error)

// explained lets a model say why it is infeasible, and keeps it from changing a user's start.
func explained(build builder) builder {
	return func(ctx context.Context, r *decompose.Request) (*formulate.Formulation, error) {
		f, err := build(ctx, r)
		if err != nil {
			return nil, err
		}
		f.Explain = func(context.Context) []string { return []string{noRoom(fit.As[corridor.Problem](r.Problem))} }
		if r.WantStart && r.Known != nil && r.Added == nil && f.Start != nil && math.Abs(f.Model.Objective(f.Start)-r.Known.Objective()) > 1e-6 {
			f.Start = nil // it has cancelled what the model cannot hold
		}
		return f, nil
	}
}

// ladder separates the cuts, since a model that lists them drops rows and nodes in return.
func ladder(problem.Problem, []bigm.Strategy) []decompose.Step {
	return []decompose.Step{{
		Name: "textbook", Change: "no cuts: two trains keep their headways and do not overtake between stations",
		RowFamily: pathpacking.Overtaking().Name, Model: "arcs", Cuts: "none", CutsAs: "separated",
	}}
}

func buildArcs(ctx context.Context, r *decompose.Request) (*formulate.Formulation, error) {
	if statesWindows(r) {
		return buildWithin(ctx, r, compact{plain: plainArcs, strong: strongArcs})
	}
	g, opts, err := corridorGraph(ctx, r)
	if err == nil {
		err = g.CheckArcs(opts)
	}
	if err != nil {
		return nil, err
	}
	needed, err := decompose.Remember(r, "nodes", func() (nodeSet, error) {
		return strengthen(ctx, g, &opts, profitOf(opts.Start)), ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	opts.Needed = needed.Has
	return g.Arcs(ctx, opts)
}

func buildBigM(ctx context.Context, r *decompose.Request) (*formulate.Formulation, error) {
	g, opts, err := corridorGraph(ctx, r)
	if err != nil {
		return nil, err
	}
	return g.BigM(ctx, opts)
}

func buildPaths(ctx context.Context, r *decompose.Request) (*formulate.Formulation, error) {
	g, opts, err := corridorGraph(ctx, r)
	if err != nil {
		return nil, err
	}
	count := g.CountPaths(fewPaths)
	if count > fewPaths {
		return buildPool(ctx, r, g, opts)
	}
	if !r.Replay {
		strengthen(ctx, g, &opts, nil)
	}
	f, err := g.AllPaths(ctx, opts)
	if err == nil {
		f.Notes = append(f.Notes, fmt.Sprintf("the model holds every path that can be part of an optimum, %d in all, and is exact", count))
	}
	return f, err
}

func buildPool(ctx context.Context, r *decompose.Request, g *pathpacking.Graph, opts pathpacking.ModelOptions) (*formulate.Formulation, error) {
	var found pool
	paths, err := decompose.Remember(r, "paths", func() ([]pathpacking.Path, error) {
		lp, err := r.LP()
		if err != nil {
			return nil, fmt.Errorf("there are too many paths to list, and they cannot be generated: %w", err)
		}
		found, err = generate(ctx, g, options{Families: opts.Families, LP: lp, Start: opts.Start})
		return found.Paths, err
	})
	if err != nil {
		return nil, err
	}
	opts.Cliques = found.Cliques
	f, err := g.Paths(ctx, paths, opts)
	if err != nil {
		return nil, err
	}
	note := fmt.Sprintf("there are too many paths to list, so the model holds the pool of %d that column generation found", len(paths))
	if !found.Converged {
		note += " within its limit of work"
	}
	f.Notes = append(f.Notes, note)
	return f, nil
}

// corridorGraph returns the graph of a model, narrowed by the profit of a first
// timetable, and the model's options.
func corridorGraph(ctx context.Context, r *decompose.Request) (*pathpacking.Graph, pathpacking.ModelOptions, error) {
	p := fit.As[corridor.Problem](r.Problem)
	opts := modelOptions(r)
	known, err := decompose.Remember(r, "profit", func() (*float64, error) {
		if opts.Start == nil {
			opts.Start = fit.As[corridor.Solution](r.Search(ctx, r.Problem))
		}
		return profitOf(opts.Start), ctx.Err()
	})
	if err != nil {
		return nil, opts, err
	}
	g, err := pathpacking.NewGraph(p, pathpacking.Limits{Known: known})
	return g, opts, err
}

func modelOptions(r *decompose.Request) pathpacking.ModelOptions {
	return pathpacking.ModelOptions{
		Families: validinequalities.Cliques(r.Cuts), Separated: r.Separated, MaxNonzeros: r.MaxNonzeros, Editable: r.Editable, Start: fit.As[corridor.Solution](r.Known),
	}
}

func profitOf(s *corridor.Solution) *float64 {
	if s == nil {
		return nil
	}
	return &s.ObjectiveValue
}
