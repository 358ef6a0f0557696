package logicbenders

import (
	"context"
	"errors"
	"fmt"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/logicbenders/regions"
	"github.com/railmilp/railmilp/decompose/smt"
	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/problem/dispatch"
)

const source = "logic-benders"

// Options steer [Solve]. The zero value finds its own regions and reuses nothing.
type Options struct {
	// Regions splits the resources. Without it, [regions.Find] does.
	Regions []regions.Region
	// Library has cuts of problems that differ from this one in earliest times alone;
	// the caller answers for that. Those that another split made may be passed over.
	Library []Cut
	// Direct puts the whole library into the master at once. Otherwise a cut waits
	// until a solution of the master breaks it.
	Direct bool
	// Rounds, if not zero, is the most rounds of the master.
	Rounds int
	// Threads is the number of regions that are checked at a time.
	Threads int
	Seed    int
	// MaxNonzeros limits the size of the master's MILPs; 0 is the default limit.
	MaxNonzeros int
	// Master, if set, is shown the whole master as a MILP before each round.
	Master func(*milp.Model) error
}

// Result holds the cuts of a solve, and counts its work.
type Result struct {
	// New has the cuts that the regions made, and Reused those of the library that
	// entered the master.
	New, Reused []Cut
	// Rounds counts the rounds of the master, and Checks the times that the regions were asked.
	Rounds, Checks int
}

type search struct {
	opts     Options
	board    *decompose.Board
	backend  backends.Backend
	program  *disjunctive.Program
	scenario *scenario
	master   *master
	regions  []*subproblem
	waiting  []stored
	draft    draft
	// best is the master's share of the best timetable, and mended the last schedule of a dive. Either may be nil.
	best, mended *disjunctive.Schedule
	largest      int // the most trains in a group
	result       Result
}

// Solve solves a valid problem on its board, until the optimum is proven or the
// context ends. It posts timetables and bounds, and starts each round of the
// master from the board's best timetable. The result holds even beside an error.
func Solve(ctx context.Context, board *decompose.Board, p *dispatch.Problem, backend backends.Backend, opts Options) (Result, error) {
	s := &search{opts: opts, board: board, backend: backend, program: disjunctive.FromDispatch(p)}
	s.scenario = newScenario(s.program, p.Horizon())
	err := s.divide(ctx)
	if err == nil {
		err = s.load()
	}
	if err == nil {
		err = s.run(ctx)
	}
	if s.record(); ctx.Err() != nil && errors.Is(err, ctx.Err()) {
		err = nil
	}
	return s.result, err
}

func (s *search) divide(ctx context.Context) error {
	parts := s.opts.Regions
	if parts == nil {
		parts = regions.Find(s.program, 0)
	}
	regionOf, count, err := regions.Assign(s.program, parts)
	if err != nil {
		return err
	}
	split := newSplit(s.program, regionOf)
	s.master = newMaster(split)
	for region := 0; region < count && ctx.Err() == nil; region++ {
		s.regions = append(s.regions, newSubproblem(split, owner(region), s.scenario.horizon))
	}
	s.board.Record("regions", float64(count))
	s.board.Record("boundary_events", float64(len(s.master.Events)-1))
	s.board.Note(source, fmt.Sprintf("%d regions; the master holds %d of %d events and %d of %d route choices",
		count, len(s.master.Events)-1, len(s.program.Events)-1, len(s.master.Choices)-1, len(s.program.Choices)-1))
	return ctx.Err()
}

// clauseOf returns a cut as the master sees it, unless it is void or names what the master lacks.
func (s *search) clauseOf(cut Cut) (clause, bool) {
	measured, useful := s.scenario.measure(cut)
	if !useful {
		return clause{}, false
	}
	return s.master.clause(measured)
}

func (s *search) run(ctx context.Context) error {
	err := errInfeasible
	if s.master.narrow(s.program) {
		s.draft = newDraft(s.master)
		err = s.round(ctx)
	}
	for err == nil && ctx.Err() == nil && s.result.Rounds != s.opts.Rounds {
		if err = errTolerance; s.regroup() {
			err = s.round(ctx)
		}
	}
	switch {
	case errors.Is(err, errInfeasible):
		return s.board.Refute(source, smt.Explain(ctx, s.program)...)
	case errors.Is(err, errTolerance):
		s.board.Explain("The search ends early: " + err.Error() + ".")
		return nil
	}
	return err
}

// round solves the master, and gathers the cuts that its solution breaks.
func (s *search) round(ctx context.Context) error {
	s.result.Rounds++
	s.record()
	err := s.takeBest()
	if err == nil {
		err = s.show(ctx)
	}
	if err == nil {
		err = s.solveStale(ctx)
	}
	if err != nil {
		return err
	}
	mender, err := s.draft.settle(s.master)
	switch {
	case err == nil:
		if err := s.board.Bound(source, s.bound()); err != nil {
			return err
		}
		return s.dive(ctx, mender)
	case s.result.Rounds == 1: // a train with no choice has no times
		return errInfeasible
	default:
		return fmt.Errorf("internal error: the groups of the master do not fit together: %w", err)
	}
}

var errWrongCut = errors.New("a cut rules out a timetable that keeps every rule")

// takeBest notes the master's share of the board's best timetable, and tries the cuts on it.
func (s *search) takeBest() error {
	known := s.board.State().Solution
	if known == nil {
		return nil
	}
	best := s.master.take(s.program.ScheduleOf(known))
	if s.master.rulesOut(best) {
		return fmt.Errorf("internal error: %w", errWrongCut)
	}
	if s.master.Fits(best) {
		s.best = best
	}
	return nil
}

// show hands the whole master to the caller who has asked for it.
func (s *search) show(ctx context.Context) error {
	if s.opts.Master == nil {
		return nil
	}
	_, model, err := s.formulate(ctx, s.master.allTrains())
	if err != nil {
		return err
	}
	return s.opts.Master(model.MILP)
}

func (s *search) record() {
	s.board.Record("rounds", float64(s.result.Rounds))
	s.board.Record("largest_group", float64(s.largest))
	s.board.Record("checks", float64(s.result.Checks))
	s.board.Record("new_cuts", float64(len(s.result.New)))
	s.board.Record("reused_cuts", float64(len(s.result.Reused)))
}
