// Package periodicsolve solves periodic problems: by a search over whole lines, by
// dives on column generation, and with a backend's proof beside the search.
package periodicsolve

import (
	"context"
	"errors"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/internal/fit"
	"github.com/railmilp/railmilp/decompose/mip"
	"github.com/railmilp/railmilp/decompose/periodicsolve/internal/linedive"
	"github.com/railmilp/railmilp/decompose/periodicsolve/internal/linesearch"
	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/formulate/pesp"
	"github.com/railmilp/railmilp/internal/index/linegraph"
	"github.com/railmilp/railmilp/internal/index/network"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/periodic"
)

// Kind returns the models and methods of periodic problems.
func Kind() decompose.Kind {
	return decompose.Kind{
		Name: problem.Periodic, Owns: fit.Owns[periodic.Problem], Models: models(),
		Search: func(ctx context.Context, p problem.Problem) problem.Solution {
			return quickTimetable(ctx, journeysOf(p), 0)
		},
		Methods: []decompose.Method{
			method("auto", "the best mix for the problem", (*periodicRun).auto, decompose.OptionBackend),
			mip.Method(screened((*periodicRun).beforeMILP)),
			method("search", "annealing over whole lines, with no LP", func(r *periodicRun, ctx context.Context) error {
				return r.search(ctx, r.Threads, 0, r.Iterations)
			}),
			divingMethod("lns", "large-neighbourhood search", (*linedive.Solver).LNS),
			divingMethod("dive", "dive-cut-and-price", (*linedive.Solver).Dive),
			divingMethod("random", "random dives from the root", (*linedive.Solver).Random),
			divingMethod("colgen", "column generation", (*linedive.Solver).Bound),
		},
	}
}

// periodicRun is a run on a periodic problem.
type periodicRun struct {
	*decompose.Run
	journeys *network.Journeys
}

func journeysOf(p problem.Problem) *network.Journeys {
	return network.NewJourneys(network.New(fit.As[periodic.Problem](p)))
}

// screened begins a method with the checks and the bound that need no search.
func screened(solve func(*periodicRun, context.Context) error) func(context.Context, *decompose.Run) error {
	return func(ctx context.Context, r *decompose.Run) error {
		j := journeysOf(r.Problem)
		if err := linesearch.Screen(ctx, r.Board, j); err != nil || r.Board.State().Closed() {
			return err
		}
		return solve(&periodicRun{r, j}, ctx)
	}
}

func method(name, summary string, solve func(*periodicRun, context.Context) error, reads ...decompose.Option) decompose.Method {
	return decompose.Method{Name: name, Summary: summary, Reads: append(reads, decompose.OptionIterations), Solve: screened(solve)}
}

func divingMethod(name, summary string, solve func(*linedive.Solver, context.Context, *decompose.Board) error) decompose.Method {
	m := method(name, summary, func(r *periodicRun, ctx context.Context) error {
		backend, err := r.LP()
		if err != nil {
			return err
		}
		given := r.Parameters
		s, err := linedive.New(backend, r.journeys, linedive.Options{
			Threads: r.Threads, Seed: r.Seed, Iterations: r.Iterations,
			TrainGraphs: fit.Is(given["train-graphs"], "true"), Cuts: fit.Is(given["passenger-cuts"], "true"), NoClusters: fit.Is(given["no-clusters"], "true"),
			Alpha: fit.Number(given["alpha"]), CutShare: fit.Number(given["cut-share"]), Destroy: int(fit.Number(given["destroy"])), AcceptByLength: fit.Is(given["accept"], "length"),
		})
		if err != nil {
			return err
		}
		return solve(s, ctx, r.Board)
	}, decompose.OptionBackend)
	m.Lacks = linegraph.Lacks()
	m.Baseline, m.Parameters = true, []decompose.Parameter{
		fit.Switch("train-graphs", "price each direction of a line by itself"),
		fit.Switch("passenger-cuts", "add passenger time to the LP by Benders cuts"),
		fit.Between("alpha", "the weight of passenger time beside train time", 0, 1e15),
		fit.Switch("no-clusters", "make cuts for every trip"),
		fit.Between("cut-share", "the share of the time in which cuts are made", 0, 1),
		fit.Between("destroy", "the lines that a move removes", 0, 1e9),
		fit.OneOf("accept", "whose time a move must shorten", "passengers", "length"),
	}
	return m
}

// search runs the native search. Runs of one solve differ by their stream.
func (r *periodicRun) search(ctx context.Context, threads int, stream uint64, moves int) error {
	return linesearch.Search(ctx, r.Board, r.journeys, linesearch.Options{Threads: threads, Seed: r.Seed + stream<<32, Moves: moves})
}

// quickMoves is the length of a search for a first good timetable.
const quickMoves = 500

func (r *periodicRun) beforeMILP(ctx context.Context) error {
	if !wantsStart(&r.Request) {
		return nil
	}
	return r.search(ctx, 1, 0, quickMoves)
}

// auto searches, and where a backend has a chance of a proof it gets a thread,
// or with only one a third of the time.
func (r *periodicRun) auto(ctx context.Context) error {
	threads := r.Threads
	if r.Iterations > 0 {
		return r.search(ctx, threads, 0, r.Iterations)
	}
	if err := r.search(ctx, threads, 1, quickMoves); err != nil || ctx.Err() != nil {
		return err
	}
	search := func(threads int, stream uint64) decompose.Task {
		return func(ctx context.Context, _ func(int64)) error { return r.search(ctx, threads, stream, 0) }
	}
	portfolio := decompose.Portfolio{Threads: threads, Prove: r.prove, Share: 1.0 / 3, Then: search(1, 2)}
	if threads > 1 {
		portfolio.Searches = []decompose.Task{search(threads-1, 3)}
	}
	return portfolio.Run(ctx)
}

// provableNonzeros is about the largest event model that a backend closes in a minute.
const provableNonzeros = 20_000

// prove has a backend, if there is one, decide whether there is a timetable at
// all, and then solve the event model if that is small.
func (r *periodicRun) prove(ctx context.Context, _ func(int64)) error {
	backend, err := r.Backend()
	if err == nil && r.Board.State().Solution == nil {
		err = linesearch.Decide(ctx, r.Board, r.journeys, backend)
	}
	if start := fit.As[periodic.Solution](r.Board.State().Solution); err == nil && start != nil {
		var f *formulate.Formulation
		if f, err = pesp.Build(ctx, r.journeys.Net.Problem, pesp.Options{Start: start, MaxNonzeros: provableNonzeros}); err == nil {
			err = mip.Solve(ctx, r.Run, f, 1)
		}
	}
	if _, tooLarge := errors.AsType[*formulate.TooLargeError](err); tooLarge || errors.Is(err, backends.ErrNotInstalled) || ctx.Err() != nil {
		return nil
	}
	return err
}
