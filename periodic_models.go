package railmilp

import (
	"context"
	"fmt"
	"slices"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/formulate/linepacking"
	"github.com/railmilp/railmilp/formulate/pesp"
	"github.com/railmilp/railmilp/internal/decompose/linedive"
	"github.com/railmilp/railmilp/internal/decompose/linesearch"
	"github.com/railmilp/railmilp/internal/index/linegraph"
	"github.com/railmilp/railmilp/internal/index/network"
	"github.com/railmilp/railmilp/problem/periodic"
)

func wantsStart(o ModelOptions) bool { return o.BigM == "" || o.BigM == "cutoff" }

func checkPeriodicOptions(o ModelOptions) error {
	if !slices.Contains([]string{"", "global", "horizon", "bounds", "cutoff"}, o.BigM) {
		return fmt.Errorf("a periodic problem has no big-M strategy %q; choose from global, horizon, bounds, cutoff", o.BigM)
	}
	if !slices.Contains([]string{"", "none", "default", "all"}, o.Cuts) {
		return fmt.Errorf("a periodic problem has no cuts %q; all its rows are always on", o.Cuts)
	}
	return nil
}

func buildPeriodicEvents(ctx context.Context, b *build) (*formulate.Formulation, error) {
	if err := checkPeriodicOptions(b.opts); err != nil {
		return nil, err
	}
	opts := pesp.Options{
		OneM: b.opts.BigM == "global", AllRoutes: b.opts.BigM == "global" || b.opts.BigM == "horizon",
		Start: as[*periodic.Solution](b.incumbent), MaxNonzeros: b.opts.MaxNonzeros,
	}
	// The start changes no row or column, so decoding can do without it.
	if opts.Start == nil && wantsStart(b.opts) && !b.decoding {
		var err error
		if opts.Start, err = quickTimetable(ctx, journeysOf(b.problem), 0); err != nil {
			return nil, err
		}
	}
	return pesp.Build(ctx, as[*periodic.Problem](b.problem), opts)
}

// quickTimetable returns the result of a short, repeatable search, or nil.
func quickTimetable(ctx context.Context, j *network.Journeys, seed uint64) (*periodic.Solution, error) {
	board, ctx := decompose.NewBoard(ctx, j.Net.Problem, nil)
	defer board.Stop()
	err := linesearch.Search(ctx, board, j, linesearch.Options{Seed: seed, Moves: quickMoves})
	return as[*periodic.Solution](board.State().Solution), err
}

func buildPeriodicLines(ctx context.Context, b *build) (*formulate.Formulation, error) {
	if err := checkPeriodicOptions(b.opts); err != nil {
		return nil, err
	}
	j := journeysOf(b.problem)
	graphs := linegraph.NewGraphs(j.Net, false)
	pool, err := remember(b, "paths", func() (linegraph.Pool, error) { return generateLines(ctx, b, j, graphs) })
	if err != nil {
		return nil, err
	}
	return linepacking.BuildPaths(ctx, j.Net.Problem, pool, linepacking.Options{MaxNonzeros: b.opts.MaxNonzeros})
}

// generateLines gathers the paths of a few short searches and, where there is an
// LP solver in process, those of column generation and a few dives.
func generateLines(ctx context.Context, b *build, j *network.Journeys, graphs []*linegraph.Graph) (linegraph.Pool, error) {
	const searches, dives = 3, 3
	pool := make(linegraph.Pool, len(graphs))
	for seed := range uint64(searches) {
		s, err := quickTimetable(ctx, j, seed)
		if err != nil {
			return nil, err
		}
		if s != nil {
			pool.AddTimetable(graphs, j.Net.Timetable(s))
		}
	}
	if backend, absent := b.incremental(); absent == nil {
		diver, err := linedive.New(backend, j, linedive.Options{})
		if err == nil {
			err = diver.Fill(ctx, pool, dives)
		}
		if err != nil {
			return nil, err
		}
	}
	return pool, ctx.Err()
}

func periodicLadder(p Problem) []Rung {
	rungs := []Rung{{
		Name: "textbook", Change: "modulo variables, a flow for each trip on all links, one M",
		Inequality: "from + count ≤ t(B) − t(A) − every × z ≤ from + every − 1",
		Why:        "z counts whole turns of the clock, so the row holds the gap between two legs out of their window.",
		RowFamily:  "headway", Options: ModelOptions{Model: "event", BigM: "global"},
	}}
	if len(as[*periodic.Problem](p).Demand) > 0 {
		rungs = append(rungs, Rung{
			Name: "own M", Change: "each link's M is its own range",
			Inequality: "delay ≥ w − (most − least) (1 − x)",
			Why:        "A dwell or a wait never exceeds its least by more than its range.",
			RowFamily:  "delayed", Options: ModelOptions{Model: "event", BigM: "horizon"},
		}, Rung{
			Name: "useful routes", Change: "a trip has no flow on links that are never on its shortest route",
			Inequality: "x = 0 where soonest(from) + least + onward(to) > the trip's slowest time",
			Why:        "Some route is faster at its worst than any through that link at its best.",
			RowFamily:  "balance", Options: ModelOptions{Model: "event", BigM: "bounds"},
		})
	}
	return append(rungs, Rung{
		Name: "start", Change: "a short search gives the solver a first timetable",
		Why:     "A start changes no row; it lets the solver prune from its first node.",
		Options: ModelOptions{Model: "event", BigM: "cutoff"},
	})
}
