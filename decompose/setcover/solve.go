package setcover

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/smt"
	"github.com/railmilp/railmilp/formulate/deviation"
	"github.com/railmilp/railmilp/formulate/disjunctive"
)

// Options steer [Solve]. The zero value runs Chvátal's master with dynamic discretisation.
type Options struct {
	Master Master
	// Grid has the steps of deviation, and the program must be limited to its
	// maximum by [deviation.Limit]. Without steps, they are made as cores call for them.
	Grid deviation.Grid
	// Restricted says that the program may have lost the problem's optimum, so that
	// nothing is posted as proven. A grid with steps implies it.
	Restricted bool
	// Plain runs Algorithm 1 as the paper has it: one cut an iteration, no step
	// entailing another, and nothing taken back.
	Plain bool
	// Backend solves the [Optimal] master, on so many Threads. No other master needs one.
	Backend backends.Backend
	Threads int
	// Seed is that of the [Random] master.
	Seed uint64
	// Iterations, if not zero, ends the scheme after so many.
	Iterations int
}

// Result sums up a run. Its timetables are on the board.
type Result struct {
	Iterations, Cuts int
	// Objective is the least value that a timetable found has in the scheme's own
	// terms, which on a grid are the discretised ones. It is infinite if none was found.
	Objective float64
	// Bound is the optimal master's last value, in the same terms, or minus infinity.
	Bound float64
	// Empty says that the program is proven to have no schedule.
	Empty bool
}

const (
	source       = "setcover"
	noteInterval = time.Second
	// firstNotes is the number of iterations that are all noted.
	firstNotes = 10
)

// scheme is one run of the Benders scheme.
type scheme struct {
	*covering
	probing
	opts    Options
	master  master
	board   *decompose.Board
	program *disjunctive.Program
	random  *rand.Rand
	rival   func() *disjunctive.Schedule

	iterations int
	best       allowance // what the best timetable needs, or nil
	upper      int64     // its total
	lower      int64     // the optimal master's bound, or -1
	exhausted  bool      // no timetable is left to find
	noted      time.Time
	budgets    []smt.Assumption
}

// Solve runs the scheme on a program, and posts the timetables that it finds on the
// problem's board. It stops at its end or at the context's. If the program is not
// restricted, it posts infeasibility, and the bounds of the [Optimal] master.
func Solve(ctx context.Context, board *decompose.Board, p *disjunctive.Program, opts Options) (Result, error) {
	m, err := opts.validate()
	if err != nil {
		return Result{}, err
	}
	opts.Restricted = opts.Restricted || opts.Grid.Steps > 0
	s := &scheme{
		covering: newCovering(smt.New(p), opts), opts: opts, master: m, board: board, program: p,
		random: rand.New(rand.NewPCG(opts.Seed, 0)), rival: smt.Rival(board, p), upper: math.MaxInt64, lower: -1,
	}
	s.indexTerms()
	err = s.run(ctx)
	if err == nil && s.best != nil && !opts.Plain && m.name != Optimal {
		err = s.takeBack(ctx)
	}
	if errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
		err = nil
	}
	if s.exhausted && s.best != nil && m.name == Optimal {
		s.prove(s.upper)
	}
	s.note()
	result := s.result()
	if err == nil && result.Empty && !opts.Restricted {
		err = board.Refute(source, smt.Explain(ctx, p)...)
	}
	return result, err
}

func (o Options) validate() (master, error) {
	if o.Master == Optimal && o.Backend == nil {
		return master{}, errors.New("the optimal master needs a backend")
	}
	if o.Grid.Steps != 0 {
		if err := o.Grid.Validate(); err != nil {
			return master{}, err
		}
	}
	return o.Master.find()
}

// run is Algorithm 1. Unless it is plain, a master that covers afresh is spared
// most iterations: its cover is extended step by step until it admits a timetable,
// which gathers many cuts and an incumbent.
func (s *scheme) run(ctx context.Context) error {
	s.refreshLeast()
	allowed, fresh := slices.Clone(s.least), true
	for s.opts.Iterations == 0 || s.iterations < s.opts.Iterations {
		if fresh && s.master.cover != nil {
			var err error
			if allowed, err = s.cover(ctx); err != nil || allowed.total() >= s.upper {
				return err
			}
		}
		s.iterations++
		cuts, err := s.analyse(ctx, allowed, fresh || s.best == nil)
		if err != nil || s.exhausted || len(cuts) == 0 && (fresh || s.master.cover == nil) {
			return err
		}
		for _, c := range cuts {
			if s.opts.Plain && s.iterations <= firstNotes {
				s.board.Note(source, s.spell(c))
			}
			if !allowed.covers(c) {
				s.master.extend(s, allowed, c)
			}
		}
		fresh = s.opts.Plain || len(cuts) == 0 || s.cutsOff() && allowed.total() >= s.upper
		if s.iterations <= firstNotes || time.Since(s.noted) >= noteInterval {
			s.note()
		}
	}
	return nil
}

func (s *scheme) cover(ctx context.Context) (allowance, error) {
	if s.cutsOff() {
		s.adopt(s.rival())
	}
	s.refreshLeast()
	return s.master.cover(s, ctx)
}

// cutsOff reports whether the subproblem admits only timetables that are better than the best.
func (s *scheme) cutsOff() bool { return s.master.name == Optimal && s.dynamic() }

// adopt makes a schedule the best if it is better in the scheme's terms, and reports whether it is.
func (s *scheme) adopt(schedule *disjunctive.Schedule) bool {
	if schedule == nil {
		return false
	}
	needs := make(allowance, len(s.terms))
	for i, t := range s.terms {
		needs[i], _ = s.roundUp(i, t.In(schedule))
	}
	if needs.total() >= s.upper {
		return false
	}
	s.best, s.upper = needs, needs.total()
	s.solver.Guide(schedule)
	if s.cutsOff() {
		s.solver.Cutoff(s.upper)
	}
	return true
}

// offer adopts and posts a schedule that the subproblem has found.
func (s *scheme) offer(schedule *disjunctive.Schedule) error {
	s.adopt(schedule)
	if s.program.Cost(schedule) >= s.board.State().Objective {
		return nil
	}
	_, err := s.board.Offer(source, s.program.Solution(schedule))
	return err
}

// prove takes a bound of the optimal master.
func (s *scheme) prove(units int64) {
	s.lower = max(s.lower, min(units, s.upper))
	if !s.opts.Restricted {
		s.board.Prove(source, s.solver.Prices().Cost(s.lower))
	}
}

func (s *scheme) result() Result {
	r := Result{Iterations: s.iterations, Cuts: len(s.cuts), Objective: math.Inf(1), Bound: math.Inf(-1), Empty: s.exhausted && s.best == nil}
	if s.best != nil {
		r.Objective = s.solver.Prices().Cost(s.upper)
	}
	if s.lower >= 0 {
		r.Bound = s.solver.Prices().Cost(s.lower)
	}
	return r
}

// note posts the state of the scheme.
func (s *scheme) note() {
	r := s.result()
	s.board.Record("iterations", float64(r.Iterations))
	s.board.Record("cuts", float64(r.Cuts))
	line, kind := fmt.Sprintf("iteration %d, %d cuts", r.Iterations, r.Cuts), ""
	if !s.dynamic() {
		kind = "discretised "
	}
	if s.lower >= 0 {
		line += fmt.Sprintf(", %smaster bound %.10g", kind, r.Bound)
	}
	if s.best != nil {
		line += fmt.Sprintf(", %sobjective %.10g", kind, r.Objective)
	}
	if s.best != nil && !s.dynamic() {
		s.board.Record(deviation.ObjectiveStat, r.Objective)
	}
	s.board.Note(source, line)
	s.noted = time.Now()
}
