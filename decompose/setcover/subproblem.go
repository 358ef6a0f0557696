package setcover

import (
	"cmp"
	"context"
	"slices"

	"github.com/railmilp/railmilp/decompose/smt"
)

const (
	// sideEffort is the conflicts that a search gets if the scheme can do without its answer.
	sideEffort = 500
	// effortGrowth is what it gets more for each iteration so far.
	effortGrowth = 20
)

// analysis is one iteration's work on the subproblem.
type analysis struct {
	*scheme
	allowed allowance
	// dropped marks the terms whose budgets are given up, because a cut has them.
	dropped []bool
	found   []cut
}

// analyse solves subproblem (8) under an allowance. It returns no cut if there is
// a timetable, or if the answer is not needed and hard to get. Unless the scheme is
// plain, it goes on without the terms of each core, and so finds disjoint ones;
// and once there is a timetable, it asks about all trains only if probes find no core.
func (s *scheme) analyse(ctx context.Context, allowed allowance, needed bool) ([]cut, error) {
	a := &analysis{scheme: s, allowed: allowed, dropped: make([]bool, len(allowed))}
	if !s.opts.Plain {
		if a.probeChanges(ctx); len(a.found) > 0 && s.best != nil {
			return a.found, nil
		}
	}
	for !s.exhausted {
		effort := int64(sideEffort + effortGrowth*s.iterations)
		if len(a.found) == 0 && (needed || s.master.cover == nil) {
			effort = 0
		}
		answer, err := s.solver.Solve(ctx, s.assume(allowed, a.dropped), effort)
		switch {
		case err != nil || answer.Status == smt.Unknown:
			return a.found, cmp.Or(err, ctx.Err())
		case answer.Status == smt.Feasible:
			return a.found, s.offer(answer.Schedule)
		}
		if a.cut(ctx, answer.Core); s.opts.Plain {
			break
		}
		a.probeClashes(ctx)
	}
	return a.found, nil
}

// cut makes the cut of a core, and gives up the budgets that its steps would raise.
func (a *analysis) cut(ctx context.Context, core []smt.Assumption) {
	c := a.add(ctx, a.strengthen(ctx, core, a.allowed))
	a.found, a.exhausted = append(a.found, c), len(c) == 0
	a.notePartners(c)
	for _, x := range c {
		for _, e := range x.entails {
			a.dropped[e.Term] = a.dropped[e.Term] || e.Units > a.allowed[e.Term]
		}
	}
}

// assume returns the budgets of all terms but those that are dropped, if any.
func (s *scheme) assume(allowed allowance, dropped []bool) []smt.Assumption {
	s.budgets = s.budgets[:0]
	for term, units := range allowed {
		if dropped == nil || !dropped[term] {
			s.budgets = append(s.budgets, s.solver.Budget(term, units))
		}
	}
	return s.budgets
}

// strengthen makes a core small, and its budgets as high as they can be. A master
// that goes up a grid one step at a time keeps the budgets that it has set.
func (s *scheme) strengthen(ctx context.Context, core []smt.Assumption, allowed allowance) []smt.Assumption {
	core = s.solver.Sharpen(ctx, core)
	if !s.dynamic() && (s.master.cover == nil || s.opts.Plain) {
		for i := range core {
			core[i].Limit = allowed[core[i].Tag]
		}
	}
	return core
}

// takeBack lowers the allowance to what the best timetable needs. Then it tries
// for each term, the dearest first, whether that can do with less while no other
// gets more, until none can.
func (s *scheme) takeBack(ctx context.Context) error {
	s.refreshLeast()
	var order []int
	for term, units := range s.best {
		if units > s.least[term] {
			order = append(order, term)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(s.best[b]-s.least[b], s.best[a]-s.least[a]) })
	for _, term := range order {
		for before := s.upper + 1; s.upper < before && s.best[term] > s.least[term]; {
			before = s.upper
			if err := s.tryLess(ctx, term); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *scheme) tryLess(ctx context.Context, term int) error {
	allowed := slices.Clone(s.best)
	allowed[term]--
	if !s.dynamic() {
		allowed[term] = s.grid.Below(s.terms[term], s.best[term])
	}
	if slices.ContainsFunc(s.cuts, func(c cut) bool { return !allowed.covers(c) }) {
		return nil
	}
	if _, hopeless := s.refuteAround(ctx, allowed, nil, s.trainOf[term]); hopeless {
		return nil
	}
	answer, err := s.solver.Solve(ctx, s.assume(allowed, nil), sideEffort)
	if err != nil || answer.Status != smt.Feasible {
		return cmp.Or(err, ctx.Err())
	}
	return s.offer(answer.Schedule)
}
