package smt

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/railmilp/railmilp/decompose/smt/internal/cdcl"
	"github.com/railmilp/railmilp/formulate/deviation"
	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/internal/index/sweep"
)

// Solver decides whether a program has a schedule under given assumptions. It
// keeps what it learns from one call to the next. The same calls give the same
// answers. It is not safe for concurrent use.
type Solver struct {
	program *disjunctive.Program
	prices  *deviation.Prices
	engine  *cdcl.Engine

	choices   []cdcl.Lit
	moments   []moment
	uses      []cdcl.Lit
	options   []option
	contested [][]int32 // the uses of each resource that has several

	whole      scope
	scopes     []scope   // by train
	neighbours [][]int32 // by train

	terms   []term
	termOf  map[cdcl.Var]int // by cost
	regular bool             // no cost falls as time goes on
	total   cdcl.Var
	parts   []cdcl.Var // they add up to total
	sum     cdcl.Sum
	limited bool  // the sum is in the engine
	cutoff  int64 // every schedule must cost less

	atoms     []atom // by the index of the variable, from firstAtom
	firstAtom int
	atomOf    map[[2]precedence]cdcl.Lit
	pairs     []pair
	pairOf    map[[2]int32]int32
	assumed   map[precedence]cdcl.Lit

	guide   *disjunctive.Schedule
	timing  timing
	timed   bool
	sweep   sweep.Sweep
	clashes []clash
	orders  []disjunctive.Arc
}

// New returns a solver for a program, which must not change while it is in use.
func New(p *disjunctive.Program) *Solver {
	s := &Solver{
		program: p, prices: deviation.Price(p), engine: cdcl.New(), regular: true, cutoff: math.MaxInt64,
		atomOf: map[[2]precedence]cdcl.Lit{}, pairOf: map[[2]int32]int32{}, assumed: map[precedence]cdcl.Lit{},
	}
	s.sweep = sweep.Sweep{Program: p, Time: s.time, Present: func(u int32) bool { return s.engine.True(s.uses[u]) }}
	s.engine.Reserve(2*(len(p.Choices)+len(p.Events)+len(s.prices.Terms)), 2*len(p.Arcs))
	s.encodeChoices()
	for _, d := range p.Decisions {
		s.encodeDecision(d)
	}
	s.encodeEvents()
	whens := make([]cdcl.Lit, len(p.Arcs))
	for i, a := range p.Arcs {
		whens[i] = s.both(a.When)
		s.encodeArc(a, whens[i])
	}
	s.encodeForks(whens)
	s.encodeCosts()
	s.indexOptions()
	s.indexTrains()
	s.firstAtom = s.total.Index() + 1
	return s
}

// Status is the answer of a search.
type Status uint8

// The answers of a search.
const (
	// Unknown says that the search was stopped.
	Unknown    = Status(cdcl.Unknown)
	Feasible   = Status(cdcl.Satisfiable)
	Infeasible = Status(cdcl.Unsatisfiable)
)

// Answer is the outcome of [Solver.Solve].
type Answer struct {
	Status Status
	// Schedule is set if the status is Feasible. Its times are the cheapest that its
	// choices, its orders and the assumptions allow.
	Schedule *disjunctive.Schedule
	// Core is set if the status is Infeasible: assumptions that cannot all hold,
	// each loosened as far as the proof allows. It is empty if none is to blame.
	Core []Assumption
}

// Solve looks for a schedule that meets the assumptions. It gives up when the
// context ends, or after so many conflicts if that is not zero. An error is a
// fault of the solver or of the program's making.
func (s *Solver) Solve(ctx context.Context, assumptions []Assumption, conflicts int64) (Answer, error) {
	answer := s.decide(ctx, assumptions, effort{conflicts: conflicts})
	if answer.Status != Feasible {
		return answer, nil
	}
	var err error
	answer.Schedule, err = s.schedule(assumptions)
	return answer, err
}

// effort limits a search. A zero sets no limit.
type effort struct {
	conflicts int64
	// patience is the number of turns that the brancher gets after each conflict.
	// A search with little of it stays near the last conflicts, and only refutes.
	patience int
	// among, if set, is all that the brancher decides. Such a search only refutes, too.
	among *scope
}

func (e effort) onlyRefutes() bool { return e.patience > 0 || e.among != nil }

// decide is Solve without the schedule.
func (s *Solver) decide(ctx context.Context, assumptions []Assumption, limit effort) Answer {
	lits := make([]cdcl.Lit, len(assumptions))
	for i, a := range assumptions {
		lits[i] = a.lit
	}
	answer := Answer{Status: s.search(ctx, lits, limit)}
	if answer.Status == Infeasible {
		answer.Core = blame(assumptions, s.engine.Core())
	}
	return answer
}

func (s *Solver) search(ctx context.Context, assumptions []cdcl.Lit, limit effort) Status {
	if limit.onlyRefutes() {
		// The clashes that wait for a full search are none of this one's business.
		waiting := s.clashes
		s.clashes = waiting[len(waiting):]
		defer func() { s.clashes = waiting }()
	}
	b := &brancher{Solver: s, effort: limit, scope: cmp.Or(limit.among, &s.whole)}
	status := Status(s.engine.Solve(ctx, b, assumptions, cmp.Or(limit.conflicts, math.MaxInt64)))
	if status == Feasible && (b.tired() || limit.among != nil) {
		return Unknown
	}
	return status
}

// schedule returns the schedule of the choices and orders that the search has just accepted.
func (s *Solver) schedule(assumptions []Assumption) (*disjunctive.Schedule, error) {
	picked := make([]bool, len(s.choices))
	for c, l := range s.choices {
		picked[c] = s.engine.True(l)
	}
	s.orders = s.appendOrders(s.orders[:0])
	for _, a := range assumptions {
		if arc, ok := s.arcOf(a); ok && picked[arc.When[0]] && picked[arc.When[1]] {
			s.orders = append(s.orders, arc)
		}
	}
	if !s.regular {
		s.orders = s.appendStepsAvoided(s.orders)
	}
	schedule, err := s.program.Time(picked, s.orders)
	if err != nil {
		return nil, fmt.Errorf("internal error: the SMT engine accepted a timetable that cannot run: %w", err)
	}
	if s.timed && s.prices.In(schedule) >= s.cutoff {
		// Weights that were rounded to units have settled a tie another way.
		for e := range schedule.Times {
			schedule.Times[e] = s.time(disjunctive.Event(e))
		}
	}
	return schedule, nil
}

// appendStepsAvoided keeps events short of the steps that they do not incur now,
// since [disjunctive.Program.Time] weighs only slopes.
func (s *Solver) appendStepsAvoided(dst []disjunctive.Arc) []disjunctive.Arc {
	for _, t := range s.prices.Terms {
		if t.Step > 0 && s.engine.True(s.choices[t.When]) && s.time(t.To)-s.time(t.From) < t.Threshold {
			dst = append(dst, disjunctive.Arc{From: t.To, To: t.From, Gap: 1 - t.Threshold})
		}
	}
	return dst
}

// Guide has later searches start from the choices and orders of a schedule, which
// need not be feasible. With nil, each starts from where the last one ended.
func (s *Solver) Guide(schedule *disjunctive.Schedule) { s.guide = schedule }

// Prices returns the program's objective as the solver counts it.
func (s *Solver) Prices() *deviation.Prices { return s.prices }

// Cutoff rules out for good all schedules that cost so many units or more.
func (s *Solver) Cutoff(units int64) {
	if !s.limited {
		s.parts = s.trainCosts()
		s.sum, s.limited = s.engine.AddSum(s.total, s.parts), true
	}
	s.cutoff = min(s.cutoff, units)
	s.engine.Require(s.total.AtMost(s.cutoff - 1))
}

// Stats counts a solver's work so far.
type Stats struct {
	Conflicts, Decisions, Propagations, Restarts int64
	// Orders is the number of order decisions that clashes have called for.
	Orders int
}

// Stats returns the work done so far.
func (s *Solver) Stats() Stats {
	e := s.engine.Stats
	return Stats{e.Conflicts, e.Decisions, e.Propagations, e.Restarts, len(s.pairs)}
}
