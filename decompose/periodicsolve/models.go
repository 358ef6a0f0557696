package periodicsolve

import (
	"context"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/internal/fit"
	"github.com/railmilp/railmilp/decompose/periodicsolve/internal/linedive"
	"github.com/railmilp/railmilp/decompose/periodicsolve/internal/linesearch"
	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/formulate/bigm"
	"github.com/railmilp/railmilp/formulate/linepacking"
	"github.com/railmilp/railmilp/formulate/pesp"
	"github.com/railmilp/railmilp/internal/index/linecolumns"
	"github.com/railmilp/railmilp/internal/index/linegraph"
	"github.com/railmilp/railmilp/internal/index/network"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/periodic"
)

func models() []decompose.Model {
	return []decompose.Model{
		{
			Name: "event", Summary: "times and orders of events", Reads: []decompose.Option{decompose.OptionBigM, decompose.OptionMaxNonzeros, decompose.OptionEditable},
			Strategies: []string{"global", "horizon", "bounds", "cutoff"}, Build: buildEvents, Reader: reader, Start: startWithRows, Ladder: ladder, Notation: pesp.Notation(),
		},
		{
			Name: "lines", Summary: "generated paths of whole lines", Reads: []decompose.Option{decompose.OptionMaxNonzeros, decompose.OptionBackend},
			Lacks: linegraph.Lacks(), Restricted: true, Build: buildLines, Reader: reader, Notation: linepacking.Notation(),
		},
	}
}

func reader(p problem.Problem, record []byte, columns int) (formulate.Reader, error) {
	return linecolumns.Recorded(journeysOf(p), record, columns)
}

func wantsStart(r *decompose.Request) bool { return r.BigM.Windows == bigm.CutOff }

func buildEvents(ctx context.Context, r *decompose.Request) (*formulate.Formulation, error) {
	opts := pesp.Options{
		OneM: r.BigM.Name == "global", AllRoutes: r.BigM.Windows == bigm.Given,
		Start: fit.As[periodic.Solution](r.Known), MaxNonzeros: r.MaxNonzeros, Editable: r.Editable,
	}
	// The start changes no row or column, so a replay can do without it.
	if opts.Start == nil && (wantsStart(r) || r.WantStart) && !r.Replay {
		opts.Start = fit.As[periodic.Solution](r.Search(ctx, r.Problem))
	}
	p := fit.As[periodic.Problem](r.Problem)
	f, err := pesp.Build(ctx, p, opts)
	if err != nil {
		return nil, err
	}
	f.Sketch = func(values []float64) formulate.Sketch { return sketchEvents(network.New(p), f.Model, values) }
	f.Explain = func(ctx context.Context) []string {
		backend, err := r.Backend()
		if err != nil {
			return nil
		}
		return linesearch.Explain(ctx, network.New(p), backend)
	}
	return f, nil
}

// quickTimetable returns the result of a short, repeatable search, or nil.
func quickTimetable(ctx context.Context, j *network.Journeys, seed uint64) problem.Solution {
	return fit.Best(ctx, j.Net.Problem, func(ctx context.Context, board *decompose.Board) error {
		return linesearch.Search(ctx, board, j, linesearch.Options{Seed: seed, Moves: quickMoves})
	})
}

func buildLines(ctx context.Context, r *decompose.Request) (*formulate.Formulation, error) {
	j := journeysOf(r.Problem)
	graphs := linegraph.NewGraphs(j.Net, false)
	pool, err := decompose.Remember(r, "paths", func() (linegraph.Pool, error) { return generateLines(ctx, r, j, graphs) })
	if err != nil {
		return nil, err
	}
	f, err := linepacking.BuildPaths(ctx, j.Net.Problem, pool, linepacking.Options{MaxNonzeros: r.MaxNonzeros})
	if err == nil {
		f.Sketch = func(values []float64) formulate.Sketch { return sketchLines(j.Net, pool, values) }
	}
	return f, err
}

// generateLines gathers the paths of a few short searches and, where there is an
// LP solver in process, those of column generation and a few dives.
func generateLines(ctx context.Context, r *decompose.Request, j *network.Journeys, graphs []*linegraph.Graph) (linegraph.Pool, error) {
	const searches, dives = 3, 3
	pool := make(linegraph.Pool, len(graphs))
	for seed := range uint64(searches) {
		if s := fit.As[periodic.Solution](quickTimetable(ctx, j, seed)); s != nil {
			pool.AddTimetable(graphs, j.Net.Timetable(s))
		}
	}
	if backend, absent := r.LP(); absent == nil {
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

func ladder(p problem.Problem, _ []bigm.Strategy) []decompose.Step {
	rungs := []decompose.Step{{
		Name: "textbook", Change: "modulo variables, a flow for each trip on all links, one M",
		RowFamily: "headway", Model: "event", BigM: "global",
	}}
	if len(fit.As[periodic.Problem](p).Demand) > 0 {
		rungs = append(rungs, decompose.Step{
			Name: "own M", Change: "each link's M is its own range",
			Inequality: "M = most[e] − least[e]",
			Why:        "A dwell or a wait never exceeds its least by more than its range.",
			RowFamily:  "delayed", Model: "event", BigM: "horizon",
		}, decompose.Step{
			Name: "useful routes", Change: "a trip has no flow on links that are never on its shortest route",
			Inequality: "x[p, e] = 0  if  soonest[p, e] + least[e] + onward[p, e] > slowest[p]",
			Why:        "Some route is faster at its worst than any through that link at its best.",
			RowFamily:  "balance", Model: "event", BigM: "bounds",
		})
	}
	return rungs
}
