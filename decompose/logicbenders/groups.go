package logicbenders

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/formulate/eventbased"
)

// bound returns a cost that no timetable is below.
func (s *search) bound() float64 {
	bound := s.master.Cost(s.draft.schedule)
	for _, g := range s.draft.groups() {
		bound -= g.doubt
	}
	return bound
}

// regroup joins the trains of each clause that the draft breaks, and reports whether
// that gives any group something new to solve.
func (s *search) regroup() (changed bool) {
	for i, c := range s.master.clauses {
		if !c.brokenBy(s.draft.schedule) {
			continue
		}
		trains := s.master.trainsOf(c)
		if len(trains) == 0 { // no timetable keeps it, and any group will find that out
			trains = []int32{0}
		}
		g := s.draft.groupOf[trains[0]]
		if i >= g.solved || slices.ContainsFunc(trains, func(train int32) bool { return s.draft.groupOf[train] != g }) {
			s.draft.join(trains)
			changed = true
		}
	}
	return changed
}

// These end a search.
var (
	errInfeasible = errors.New("the master has no solution")
	errTolerance  = errors.New("the master's solution holds only within the solver's tolerances")
)

// solveStale solves the groups that have changed, the smallest first.
func (s *search) solveStale(ctx context.Context) error {
	stale := slices.DeleteFunc(s.draft.groups(), func(g *group) bool { return !g.stale })
	if len(stale) == 0 {
		return nil
	}
	slices.SortStableFunc(stale, func(a, b *group) int { return len(a.trains) - len(b.trains) })
	s.largest = max(s.largest, len(stale[len(stale)-1].trains))
	s.board.Note(source, fmt.Sprintf("round %d has %d cuts, and solves %d groups of up to %d trains",
		s.result.Rounds, len(s.result.New)+len(s.result.Reused), len(stale), len(stale[len(stale)-1].trains)))
	for _, g := range stale {
		if err := s.solveGroup(ctx, g); err != nil {
			return err
		}
	}
	return nil
}

// solveGroup gives a group the optimum under the clauses that name it alone, and
// posts how that raises the bound.
func (s *search) solveGroup(ctx context.Context, g *group) error {
	own, model, err := s.formulate(ctx, g.trains)
	if err != nil {
		return err
	}
	others, start := s.bound()-own.Cost(own.take(s.draft.schedule))+g.doubt, model.Formulation().Start
	answer, err := s.backend.Solve(ctx, model.MILP, backends.Options{
		Seed: s.opts.Seed % math.MaxInt32, Start: start, Prove: start != nil,
		AbsoluteGap: 0.7, // every cost is whole
		Progress:    func(p backends.Progress) { s.board.Prove(source, others+p.Bound) },
	})
	if err != nil {
		return err
	}
	if answer.Status == backends.Infeasible {
		return errInfeasible
	}
	if s.board.Prove(source, others+answer.Bound); answer.Values == nil || ctx.Err() != nil {
		return cmp.Or(ctx.Err(), context.DeadlineExceeded)
	}
	schedule, err := model.Schedule(answer.Values)
	if err != nil {
		return fmt.Errorf("%w: %w", errTolerance, err)
	}
	own.give(schedule, s.draft.schedule)
	g.doubt, g.solved, g.stale = max(0, own.Cost(own.take(s.draft.schedule))-math.Ceil(answer.Bound-0.25)), len(s.master.clauses), false
	g.paths = g.paths[:0]
	for _, a := range model.Program.Arcs[len(own.Arcs):] {
		if schedule.Picked[a.When[0]] && schedule.Picked[a.When[1]] {
			g.paths = append(g.paths, disjunctive.Arc{From: own.events[a.From], To: own.events[a.To], Gap: a.Gap, Ranked: a.Ranked})
		}
	}
	return nil
}

// formulate returns the master of some trains, and its MILP under the
// clauses that name no others. It starts from the cheapest known schedule that keeps them.
func (s *search) formulate(ctx context.Context, trains []int32) (*part, *eventbased.Model, error) {
	members := make([]bool, len(s.master.Trains))
	for _, train := range trains {
		members[train] = true
	}
	own := s.master.among(members)
	var within []clause
	for _, c := range s.master.clauses {
		if c, ok := own.clause(c); ok {
			within = append(within, c)
		}
	}
	var start *disjunctive.Schedule
	for _, known := range [...]*disjunctive.Schedule{s.best, s.mended} {
		if known == nil {
			continue
		}
		share := own.take(known)
		if !slices.ContainsFunc(within, func(c clause) bool { return c.brokenBy(share) }) && (start == nil || own.Cost(share) < own.Cost(start)) {
			start = share
		}
	}
	model, err := formulate(ctx, own.Clone(), within, start, s.opts.MaxNonzeros)
	return own, model, err
}
