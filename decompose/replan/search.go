package replan

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/problem"
)

const source = "replan"

// Solver is how [Task.Solve] has derived problems solved.
type Solver struct {
	// Run runs a method on a problem, until it is done or the context ends. Start may be
	// nil or break rules; if it breaks none, it is on the board.
	Run func(ctx context.Context, p problem.Problem, board *decompose.Board, start problem.Solution) error
	// Start, if set, is a timetable of the task to improve on or to repair.
	Start problem.Solution
	// Gap, if not zero, ends the work on a level once its bound is within this share of its value.
	Gap float64
	// Watch, if set, is told of each better timetable and bound, one call at a time.
	// An update's objective is the problem's cost, whatever the levels.
	Watch func(decompose.Update)
}

// Outcome is what [Task.Solve] finds.
type Outcome struct {
	// State has the best timetable and its cost. Its bound is infinite unless the first
	// level is that cost.
	State decompose.State
	Score Score
	// Proven says that no timetable is better on any level, given those before it.
	Proven bool
}

// search minimises the levels one after another.
type search struct {
	*Task
	Solver
	// levels are the objective's, and then the changes unless they are priced.
	levels []Level
	// proven marks the levels on which the best timetable cannot be beaten by one that
	// equals it on those before.
	proven        []bool
	best, settled *measured
	// state has all but the solution.
	state decompose.State
	// cores and seen are what the stages have shown, for [hitting].
	cores []core
	seen  []*measured
	// cut says that a stage has run out of its share of the time.
	cut bool
	err error
}

// Solve finds the best timetable that it can before the context ends, which is no
// error. It shares the time to the context's deadline among the levels. If a method
// fails, the outcome beside the error has what was found.
func (t *Task) Solve(ctx context.Context, solver Solver) (Outcome, error) {
	if len(t.options.AtMost) > 0 {
		return Outcome{State: t.newSearch(Solver{}, nil).state}, errors.New("--at-most is for export; solve minimises the levels of --objective in order")
	}
	levels := t.objective
	if t.plan != nil && !t.priced && !slices.Contains(levels, Changes) {
		levels = append(slices.Clip(levels), Changes)
	}
	s := t.newSearch(solver, levels)
	s.run(ctx)
	if s.best == nil {
		return Outcome{State: s.state}, s.err
	}
	s.state.Solution, s.state.Objective, s.state.Reasons = inVersionOf(t.given, s.best.Solution), s.best.cost, nil
	if s.proven[0] && s.plain(s.levels[:1]) {
		s.state.Bound = s.best.cost
	}
	return Outcome{State: s.state, Score: t.score(s.best), Proven: !slices.Contains(s.proven, false)}, s.err
}

// newSearch starts from the better of the plan and the solver's start, if they break no rule.
func (t *Task) newSearch(solver Solver, levels []Level) *search {
	s := &search{Task: t, Solver: solver, levels: levels, proven: make([]bool, len(levels))}
	s.state = decompose.State{Objective: math.Inf(1), Bound: math.Inf(-1), Stats: map[string]float64{}}
	for _, given := range []problem.Solution{t.old, solver.Start} {
		if m, err := t.measure(t.repriced(given)); err == nil {
			s.consider("start", m)
		}
	}
	return s
}

// run minimises the levels, and keeps a tenth of the time to tidy up what they leave open.
func (s *search) run(ctx context.Context) {
	began, part := time.Now(), 1.0
	if s.plan != nil || !slices.Contains(s.levels, Total) {
		part = 0.9
	}
	levels, cancel := share(ctx, part)
	defer cancel()
	s.minimiseAll(ctx, levels)
	switch {
	case s.best == nil || !s.going(ctx):
	case s.plan != nil:
		s.settle(ctx)
	case !slices.Contains(s.levels, Total):
		// Nobody wants needless cost, but nobody has asked to wait for that proof either.
		s.levels, s.proven = append(slices.Clip(s.levels), Total), append(s.proven, false)
		brief, cancel := context.WithTimeout(ctx, max(time.Second, time.Since(began)))
		defer cancel()
		s.minimise(brief, len(s.levels)-1)
		s.proven = s.proven[:len(s.objective)]
	}
}

// minimiseAll works until the second context ends, or the first if it has no timetable by then.
func (s *search) minimiseAll(ctx, levels context.Context) {
	began := time.Now()
	if s.levels[0] == Total && s.changeCost > 0 {
		// The least cost without the price is a good start, and a bound.
		third, cancel := share(levels, 1.0/3)
		defer cancel()
		s.weighted(third, goal{most: unlimited}, prices{cost: 1})
	}
	if s.best == nil && !s.plain(s.levels[:1]) {
		s.ask(ctx, question{confinement: s.unconfined(), enough: math.Inf(1), budget: math.Inf(1)})
	}
	// Time that later levels leave over goes to those that ran out of it.
	for again := true; again; {
		again = s.pass(levels) && left(levels) > time.Since(began)/20
	}
}

// pass works on each level that is not proven, and reports whether more time might help.
func (s *search) pass(ctx context.Context) bool {
	s.cut = false
	for i, level := range s.levels {
		if s.proven[i] || !s.going(ctx) || s.best == nil && !s.plain(s.levels[:i+1]) {
			continue
		}
		part := 0.6
		if i == len(s.levels)-1 {
			part = 1
		} else if i == len(s.objective)-1 {
			part = 0.8
		}
		turn, cancel := share(ctx, part)
		s.proven[i] = s.minimise(turn, i)
		cancel()
		if s.best != nil && len(s.levels) > 1 {
			s.note(level, s.proven[i])
		}
	}
	return s.cut && s.going(ctx) && slices.Contains(s.proven, false)
}

func (s *search) note(level Level, proven bool) {
	note := fmt.Sprintf("%s is %.15g", level, s.value(s.best, level))
	if proven {
		note += ", proven"
	}
	s.tell(decompose.Update{Source: source, Note: note})
}

// plain reports whether some levels are just the problem's cost.
func (s *search) plain(levels []Level) bool {
	return len(levels) == 1 && levels[0] == Total && s.changeCost == 0
}

// minimise improves a level without worsening those before it, and reports whether it is proven.
func (s *search) minimise(ctx context.Context, i int) bool {
	if s.levels[i] == Changes {
		third, cancel := share(ctx, 1.0/3)
		defer cancel()
		s.settle(third)
	}
	g := goal{most: unlimited, capped: slices.Contains(s.levels[:i], MaxDelay)}
	g.levels = slices.DeleteFunc(slices.Clone(s.levels[:i+1]), func(l Level) bool { return l == MaxDelay })
	switch {
	case s.best != nil && s.value(s.best, s.levels[i]) == 0:
		return true
	case s.levels[i] == MaxDelay:
		return s.bisect(ctx, g)
	}
	return s.pursue(ctx, g)
}

// bisect finds the least delay to which all trains can be held at no loss on the goal's levels.
func (s *search) bisect(ctx context.Context, g goal) bool {
	var refuted, tried, challenged int64 = -1, -1, -1
	failed := false
	for g.tie = true; tried+1 < int64(s.best.worst) && s.going(ctx); {
		// A timetable that is found under a loose limit often has the least delay already.
		worst := int64(s.best.worst)
		challenge := failed && challenged != worst
		if g.most = (tried + worst) / 2; challenge {
			g.most, challenged = worst-1, worst
		}
		turn, cancel := share(ctx, 0.25)
		none := s.pursue(turn, g)
		cancel()
		switch failed = int64(s.best.worst) > g.most; {
		case failed && none:
			tried, refuted = g.most, g.most
		case failed && !challenge:
			tried = g.most
		}
	}
	return refuted+1 >= int64(s.best.worst)
}

// compare orders two timetables, and returns the first level on which they differ.
func (s *search) compare(a, b *measured) (sign, level int) {
	for i, level := range s.levels {
		switch x, y := s.value(a, level), s.value(b, level); {
		case less(x, y):
			return -1, i
		case less(y, x):
			return 1, i
		}
	}
	return 0, len(s.levels)
}

// consider makes a timetable the best if it is better.
func (s *search) consider(source string, m *measured) {
	s.seen = append(s.seen, &measured{cost: m.cost, worst: m.worst, late: m.late, changed: m.changed})
	if s.best != nil {
		sign, level := s.compare(m, s.best)
		if sign >= 0 {
			return
		}
		clear(s.proven[level:])
	}
	s.best, s.state.Objective = m, m.cost
	s.tell(decompose.Update{Source: source, Improved: true, Solution: m.Solution})
}

func (s *search) tell(u decompose.Update) {
	if u.Objective, u.Bound = s.state.Objective, s.state.Bound; s.Watch != nil {
		s.Watch(u)
	}
}

func (s *search) going(ctx context.Context) bool {
	return ctx.Err() == nil && s.err == nil && !s.state.Infeasible
}

// share returns a context that has a part of the time that is left.
func share(ctx context.Context, part float64) (context.Context, context.CancelFunc) {
	if _, limited := ctx.Deadline(); !limited || part == 1 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, time.Duration(part*float64(left(ctx))))
}

func left(ctx context.Context) time.Duration {
	deadline, _ := ctx.Deadline()
	return time.Until(deadline)
}
