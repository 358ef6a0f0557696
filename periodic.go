package railmilp

import (
	"context"
	"errors"
	"time"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/formulate/pesp"
	"github.com/railmilp/railmilp/internal/decompose/linedive"
	"github.com/railmilp/railmilp/internal/decompose/linesearch"
	"github.com/railmilp/railmilp/internal/index/network"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/periodic"
)

// PeriodicOptions steer the methods dive, lns, random and colgen on periodic
// problems. The zero value is the best variant of their paper.
type PeriodicOptions struct {
	// TrainGraphs prices each direction of a line by itself, with symmetry in rows.
	TrainGraphs bool
	// PassengerCuts adds passenger time to the LP, by Benders cuts.
	PassengerCuts bool
	// Alpha weighs passenger time against the time of trains; 0 stands for one
	// over the number of passengers.
	Alpha float64
	// NoClusters makes cuts for the trips themselves, and not between the stations
	// where the tracks end or branch.
	NoClusters bool
	// CutShare is the share, of the time left when cuts begin, in which they are
	// made; 0 stands for a tenth.
	CutShare float64
	// Destroy is the number of lines that a move of lns removes; 0 stands for 5.
	Destroy int
	// AcceptByLength accepts a shorter time of trains, and not of passengers.
	AcceptByLength bool
}

func periodicKind() kind {
	return kind{
		name:  problem.Periodic,
		parse: parser(periodic.Parse),
		models: []model{
			{"event", "times and orders of events", buildPeriodicEvents},
			{"lines", "generated paths of whole lines", buildPeriodicLines},
		},
		methods: []method{
			periodicMethod("auto", "the best mix for the problem", (*periodicRun).auto),
			periodicMethod("milp", milpSummary, (*periodicRun).milp),
			periodicMethod("search", "annealing over whole lines, with no LP", func(r *periodicRun, ctx context.Context) error {
				return r.search(ctx, r.opts.Threads, 0, r.opts.Iterations)
			}),
			divingMethod("lns", "large-neighbourhood search", (*linedive.Solver).LNS),
			divingMethod("dive", "dive-cut-and-price", (*linedive.Solver).Dive),
			divingMethod("random", "random dives from the root", (*linedive.Solver).Random),
			divingMethod("colgen", "column generation", (*linedive.Solver).Bound),
		},
		validate: checkPeriodicOptions,
		ladder:   periodicLadder,
	}
}

// periodicRun is a run on a periodic problem.
type periodicRun struct {
	*run
	journeys *network.Journeys
}

func journeysOf(p Problem) *network.Journeys {
	return network.NewJourneys(network.New(as[*periodic.Problem](p)))
}

// periodicMethod begins every method with the checks and the bound that need no search.
func periodicMethod(name, summary string, solve func(*periodicRun, context.Context) error) method {
	return method{name, summary, func(ctx context.Context, r *run) error {
		j := journeysOf(r.problem)
		if err := linesearch.Screen(ctx, r.board, j); err != nil || r.board.State().Closed() {
			return err
		}
		return solve(&periodicRun{r, j}, ctx)
	}}
}

func divingMethod(name, summary string, solve func(*linedive.Solver, context.Context, *decompose.Board) error) method {
	return periodicMethod(name, summary, func(r *periodicRun, ctx context.Context) error {
		s, err := r.diver(r.opts.Periodic, r.opts.Threads)
		if err != nil {
			return err
		}
		return solve(s, ctx, r.board)
	})
}

func (r *periodicRun) diver(o PeriodicOptions, threads int) (*linedive.Solver, error) {
	backend, err := r.incremental()
	if err != nil {
		return nil, err
	}
	return linedive.New(backend, r.journeys, linedive.Options{
		Threads: threads, Seed: r.opts.Seed, Iterations: r.opts.Iterations, TrainGraphs: o.TrainGraphs, Cuts: o.PassengerCuts,
		Alpha: o.Alpha, NoClusters: o.NoClusters, CutShare: o.CutShare, Destroy: o.Destroy, AcceptByLength: o.AcceptByLength,
	})
}

// search runs the native search. Runs of one solve differ by their stream.
func (r *periodicRun) search(ctx context.Context, threads int, stream uint64, moves int) error {
	return linesearch.Search(ctx, r.board, r.journeys, linesearch.Options{Threads: threads, Seed: r.opts.Seed + stream<<32, Moves: moves})
}

// quickMoves is the length of a search for a first good timetable.
const quickMoves = 500

func (r *periodicRun) milp(ctx context.Context) error {
	if _, err := r.backend(); err != nil {
		return err
	}
	if wantsStart(r.opts.ModelOptions) {
		if err := r.search(ctx, 1, 0, quickMoves); err != nil || r.board.State().Closed() {
			return err
		}
	}
	return milpMethod().run(ctx, r.run)
}

// auto searches, and where a backend has a chance of a proof it gets a thread,
// or with only one a third of the time.
func (r *periodicRun) auto(ctx context.Context) error {
	threads := r.opts.Threads
	if r.opts.Iterations > 0 {
		return r.search(ctx, threads, 0, r.opts.Iterations)
	}
	if err := r.search(ctx, threads, 1, quickMoves); err != nil || ctx.Err() != nil {
		return err
	}
	proveThenSearch := func(ctx context.Context) error {
		if err := r.prove(ctx, threads == 1); err != nil || ctx.Err() != nil {
			return err
		}
		return r.search(ctx, 1, 2, 0)
	}
	if threads == 1 {
		return proveThenSearch(ctx)
	}
	return together(ctx, proveThenSearch, func(ctx context.Context) error { return r.search(ctx, threads-1, 3, 0) })
}

// provableNonzeros is about the largest event model that a backend closes in a minute.
const provableNonzeros = 20_000

// prove has a backend, if there is one, decide whether there is a timetable at
// all, and then solve the event model if that is small.
func (r *periodicRun) prove(ctx context.Context, hurry bool) error {
	if deadline, timed := ctx.Deadline(); timed && hurry {
		var stop context.CancelFunc
		ctx, stop = context.WithTimeout(ctx, time.Until(deadline)/3)
		defer stop()
	}
	backend, err := r.backend()
	if err == nil && r.board.State().Solution == nil {
		err = linesearch.Decide(ctx, r.board, r.journeys, backend)
	}
	if start := as[*periodic.Solution](r.board.State().Solution); err == nil && start != nil {
		var f *formulate.Formulation
		if f, err = pesp.Build(ctx, r.journeys.Net.Problem, pesp.Options{Start: start, MaxNonzeros: provableNonzeros}); err == nil {
			err = r.solveModel(ctx, f, 1)
		}
	}
	if _, tooLarge := errors.AsType[*formulate.TooLargeError](err); tooLarge || errors.Is(err, backends.ErrNotInstalled) || ctx.Err() != nil {
		return nil
	}
	return err
}
