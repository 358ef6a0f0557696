package corridorsolve

import (
	"context"
	"errors"
	"math"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/corridorsolve/internal/tubes"
	"github.com/railmilp/railmilp/decompose/internal/fit"
	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/formulate/pathpacking"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/corridor"
)

// The work that goes into the tubes and cliques of a model is limited by count, so that the result repeats.
const (
	modelRounds = 700
	modelWork   = 2e9
)

var errTooManyTubes = errors.New("the trains have too many shifts and stretches for the model tubes; " +
	"use --model arcs, a coarser step, or a smaller max_shift and max_stretch")

func tubeModel() decompose.Model {
	return decompose.Model{
		Name: "tubes", Summary: "orders, with cliques that know where a train waits; the quickest to solve",
		Build: explained(buildTubes), Start: startAdded, Notation: tubes.Notation(),
		Reads: append(editing(), decompose.OptionMaxNonzeros),
		Reader: func(p problem.Problem, record []byte, columns int) (formulate.Reader, error) {
			return tubes.NewReader(fit.As[corridor.Problem](p), record, columns)
		},
	}
}

var compactTubes = compact{plain: plainTubes, strong: strongTubes, unsteady: []string{"cell", "tube", "ahead"}}

func buildTubes(ctx context.Context, r *decompose.Request) (*formulate.Formulation, error) {
	if statesWindows(r) {
		return buildWithin(ctx, r, compactTubes)
	}
	g, opts, err := corridorGraph(ctx, r)
	if err != nil {
		return nil, err
	}
	var search *annealer
	if opts.Start != nil && (!r.WantStart || r.Known == nil) { // a user's start stays as it is
		search = newAnnealer(newTimetable(g, g.PathsOf(opts.Start)...), 0)
	}
	return refineTubes(ctx, g, opts, profitOf(opts.Start), search)
}

// plainTubes returns the model with a tube for each stretch, and no cliques.
func plainTubes(ctx context.Context, g *pathpacking.Graph, opts pathpacking.ModelOptions) (*formulate.Formulation, error) {
	r := tubes.New(g, unit(g), 1)
	if r == nil {
		return nil, errTooManyTubes
	}
	return r.Model(ctx, opts)
}

// strongTubes returns the model with the tubes and cliques that the relaxation finds.
// Given a profit, it leaves out cells that no timetable of that much can use.
func strongTubes(ctx context.Context, g *pathpacking.Graph, opts pathpacking.ModelOptions, profit *float64) (*formulate.Formulation, error) {
	return refineTubes(ctx, g, opts, profit, nil)
}

// refineTubes is strongTubes with a search, or nil, that follows the LP to raise the profit and improve the start.
func refineTubes(ctx context.Context, g *pathpacking.Graph, opts pathpacking.ModelOptions, profit *float64, search *annealer) (*formulate.Formulation, error) {
	r, least := tubes.New(g, unit(g), 1), math.Inf(-1)
	if r == nil {
		return nil, errTooManyTubes
	}
	if profit != nil {
		least = *profit
	}
	known, searchAt := max(g.Floor, least), 2*guideRounds
	if opts.Start != nil {
		known = max(known, opts.Start.ObjectiveValue)
	}
	// Where the known profit is far off, progress is held against a tenth of the loss proven so far.
	done := func() bool {
		return r.Bound <= known+1e-4*unit(g) || stalled(r.History, max(known, r.Bound-(g.Ceiling()-r.Bound)/10), 0.02)
	}
	for ctx.Err() == nil && r.Work < modelWork && len(r.History) < modelRounds && !done() {
		if r.Round(ctx, least); search == nil || len(r.History) < searchAt {
			continue
		}
		search.guide, searchAt = r.Shares(), 2*searchAt
		if search.run(4*movesPerStep, math.Sqrt(hot*cold)); search.best.profit > known+search.tiny() && search.best.sound() {
			opts.Start = g.Solution(search.best.paths())
			known, least = opts.Start.ObjectiveValue, opts.Start.ObjectiveValue
		}
	}
	r.Prune(ctx, least)
	return r.Model(ctx, opts)
}
