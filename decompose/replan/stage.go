package replan

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/internal/explain"
	"github.com/railmilp/railmilp/problem"
)

// goal asks for a timetable that beats the best on some levels, which are sums over the trains.
type goal struct {
	levels []Level
	// most is the greatest delay allowed. If capped is set, so is that of the best timetable.
	most   int64
	capped bool
	// tie says that one which equals the best will do, and ends the search.
	tie bool
}

// delayLimit returns the greatest delay that a goal allows now.
func (s *search) delayLimit(g goal) int64 {
	if g.capped {
		return min(g.most, int64(s.best.worst))
	}
	return g.most
}

// pursue improves the best timetable towards a goal, and reports whether it has proven
// that no other meets it.
func (s *search) pursue(ctx context.Context, g goal) bool {
	c := s.unconfined()
	if c.prices = s.weigh(g.levels); !s.canPrice(s.Task, c) {
		return (&hitting{search: s, goal: g}).run(ctx)
	}
	if !g.tie && g.levels[len(g.levels)-1] == Changes {
		// With the old routes the problem is far smaller, and they are most often as good.
		for train := range c.kept {
			c.kept[train] = true
		}
		third, cancel := share(ctx, 1.0/3)
		defer cancel()
		most := c.worth(s.best) - s.value(s.best, Changes) // a price on changes is part of the total, which may tie
		_, bound := s.ask(third, question{confinement: c.limit(s.delayLimit(g)), start: s.old, enough: most, budget: most})
		if changes := s.value(s.best, Changes); changes == 0 || changes == 1 && exceeds(bound, most) {
			return true
		}
	}
	return s.weighted(ctx, g, c.prices)
}

// weigh returns prices at which a unit of each level outweighs all that the best timetable
// has of the later ones.
func (s *search) weigh(levels []Level) (p prices) {
	if len(levels) == 0 {
		return prices{cost: 1} // only to guide the method
	}
	for _, level := range slices.Backward(levels) {
		weight := int64(1)
		if p != (prices{}) {
			weight = int64(min(p.worth(s.best)+1, 1<<53))
		}
		switch level {
		case LateTrains:
			p.late += weight
		case Changes:
			p.changed += weight
		case Total, MaxDelay:
			p.cost, p.changed = weight, p.changed+int64(min(float64(weight)*float64(s.changeCost), 1<<53))
		}
	}
	return p
}

func (p prices) worth(m *measured) float64 {
	return float64(p.cost)*m.cost + float64(p.late)*float64(count(m.late)) + float64(p.changed)*float64(count(m.changed))
}

// weighted is [search.pursue] in one stage, for prices that a derived problem can have.
func (s *search) weighted(ctx context.Context, g goal, p prices) bool {
	limit := s.delayLimit(g)
	q := question{confinement: s.unconfined().limit(limit), enough: math.Inf(-1), budget: math.Inf(1)}
	if q.prices = p; g.tie {
		if len(g.levels) > 0 {
			q.budget = p.worth(s.best)
		}
		q.enough = q.budget
	} else {
		q.gap = s.Gap
	}
	_, bound := s.ask(ctx, q)
	if p == (prices{cost: 1}) {
		s.cores = append(s.cores, core{limit: limit, bound: bound})
	}
	if g.tie {
		return exceeds(bound, q.budget)
	}
	return s.best != nil && !less(bound, p.worth(s.best))
}

// question is one run of a method on a derived problem.
type question struct {
	confinement
	// start, if set, is used instead of the best timetable.
	start problem.Solution
	// It ends at a timetable that is worth no more than enough, or at a bound above the budget.
	enough, budget float64
	// gap, if not zero, ends it too, as in a [Solver].
	gap float64
}

// exceeds reports whether a bound rules out all that is worth no more than most.
func exceeds(bound, most float64) bool { return math.IsInf(bound, 1) || less(most, bound) }

// ask returns the best timetable that it finds, if any, and a bound, which is infinite
// if there is none.
func (s *search) ask(ctx context.Context, q question) (found *measured, bound float64) {
	if !s.going(ctx) {
		s.cut = s.cut || errors.Is(ctx.Err(), context.DeadlineExceeded)
		return nil, math.Inf(-1)
	}
	d := s.derive(s.Task, q.confinement)
	if err := d.Validate(); err != nil {
		s.err = fmt.Errorf("with its plan and delays, the problem passes a limit: %w", err)
		return nil, math.Inf(-1)
	}
	whole := q.whole()
	if !whole {
		ctx = explain.Unwanted(ctx)
	}
	state := s.runMethod(ctx, d, q, whole && q.prices == prices{cost: 1})
	s.cut = s.cut || errors.Is(ctx.Err(), context.DeadlineExceeded)
	for name, value := range state.Stats {
		if _, known := s.state.Stats[name]; !known {
			s.state.Stats[name] = value
		}
	}
	s.state.Stats["stages"]++
	switch {
	case state.Solution != nil:
		if found = s.adopt(source, d.out(state.Solution)); found == nil {
			return nil, math.Inf(-1)
		}
	case whole && s.best == nil:
		if s.state.Infeasible, s.state.Reasons = state.Infeasible, state.Reasons; state.Infeasible {
			s.state.Reasons = s.blame(state.Reasons)
		}
	case whole && state.Infeasible:
		s.err = cmp.Or(s.err, errors.New("internal error: re-planning calls the problem infeasible, but a timetable is known"))
	}
	if state.Infeasible {
		return nil, math.Inf(1)
	}
	return found, state.Bound
}

// adopt judges a timetable that has been mapped back, and considers it.
func (s *search) adopt(source string, found problem.Solution) *measured {
	m, err := s.measure(found)
	if err != nil {
		s.err = cmp.Or(s.err, fmt.Errorf("internal error: re-planning made a timetable that breaks a rule: %w", err))
		return nil
	}
	s.consider(source, m)
	return m
}

// runMethod tells the watcher of the method's steps if they are about the task's own cost.
func (s *search) runMethod(ctx context.Context, d *derived, q question, own bool) decompose.State {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	own = own && s.plain(s.levels[:1])
	board, ctx := decompose.NewBoard(ctx, d.Problem, func(u decompose.Update) {
		found := !math.IsInf(u.Objective, 1)
		if found && (!less(q.enough, u.Objective) || u.Objective-u.Bound <= q.gap*max(1, u.Objective)) || less(q.budget, u.Bound) {
			stop()
		}
		if own {
			s.state.Bound = max(s.state.Bound, u.Bound)
		}
		if u.Improved && math.IsInf(q.enough, -1) {
			s.adopt(u.Source, d.out(u.Solution))
		} else if own && !u.Improved {
			s.tell(u)
		}
	})
	start := cmp.Or(q.start, s.Start, s.old)
	if q.start == nil && s.best != nil {
		start = s.best.Solution
	}
	if start != nil {
		start = d.in(start)
	}
	var err error
	if start != nil && d.Check(start).OK() {
		_, err = board.Offer("start", start)
	}
	if err == nil && ctx.Err() == nil {
		err = s.Run(ctx, d.Problem, board, start)
	}
	board.Stop()
	s.err = cmp.Or(s.err, err)
	return board.State()
}
