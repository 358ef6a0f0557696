package logicbenders

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/internal/panics"
)

const (
	// diveSteps is the most times that one solution of the master is mended.
	diveSteps = 30
	// pathsTried is the most paths of a cut that are priced in order to mend it.
	pathsTried = 4
)

// dive gathers cuts from a solution of the master, mends it greedily to keep them,
// and so on. Each step saves a solve of the MILP, and the last may be a timetable.
//
// As in the paper's Algorithm 1, the regions are asked only about a schedule that
// breaks no known cut.
func (s *search) dive(ctx context.Context, mender mender) error {
	for step := 0; step < diveSteps && ctx.Err() == nil; step++ {
		if !s.reuse(mender.schedule) && !s.master.rulesOut(mender.schedule) {
			if accepted, err := s.consult(ctx, mender.schedule); accepted || err != nil {
				return err
			}
		}
		if !mender.mend(ctx, s.master.clauses) {
			break
		}
		s.mended = mender.schedule
	}
	return nil
}

// consult asks all regions, side by side, about a schedule of the master. It adds
// their cuts to the master or, if all accept, posts the timetable.
func (s *search) consult(ctx context.Context, schedule *disjunctive.Schedule) (accepted bool, err error) {
	whole := newSchedule(s.program)
	s.master.give(schedule, whole)
	cuts, errs := make([][]Cut, len(s.regions)), make([]error, len(s.regions))
	panics.Each(s.opts.Threads, len(s.regions), func(_, i int) { cuts[i], errs[i] = s.regions[i].check(ctx, whole) })
	if err := cmp.Or(errs...); err != nil {
		return false, err
	}
	s.result.Checks++
	found := slices.Concat(cuts...)
	if len(found) == 0 {
		return true, s.post(whole)
	}
	s.result.New = append(s.result.New, found...)
	for _, cut := range found {
		if c, useful := s.clauseOf(cut); useful {
			s.master.clauses = append(s.master.clauses, c)
		}
	}
	return false, nil
}

// post joins the answers of the regions to the master's, and offers the timetable.
func (s *search) post(whole *disjunctive.Schedule) error {
	var orders []disjunctive.Arc
	for _, region := range s.regions {
		region.give(region.answer, whole)
		orders = region.appendOrders(orders)
	}
	schedule, err := s.program.Time(whole.Picked, orders)
	if err == nil {
		_, err = s.board.Offer(source, s.program.Solution(schedule))
	}
	return err
}

// mender changes the times of a schedule of the master by adding paths to it.
type mender struct {
	program  *disjunctive.Program
	schedule *disjunctive.Schedule
	added    []disjunctive.Arc
}

// mend makes the schedule keep the clauses, and reports whether it could.
func (m *mender) mend(ctx context.Context, clauses []clause) bool {
	for again := true; again; {
		again = false
		for _, c := range clauses {
			if !c.brokenBy(m.schedule) {
				continue
			}
			if again = true; ctx.Err() != nil || !m.keep(c) {
				return false
			}
		}
	}
	return true
}

// keep adds the path of a clause that costs least, among those that lack least.
func (m *mender) keep(c clause) bool {
	arcs, before, least := slices.Clone(c.arcs), m.schedule, math.Inf(1)
	slices.SortStableFunc(arcs, func(a, b disjunctive.Arc) int { return cmp.Compare(lack(a, before), lack(b, before)) })
	var best disjunctive.Arc
	for _, a := range arcs[:min(len(arcs), pathsTried)] {
		trial, err := m.program.Time(before.Picked, append(m.added, a))
		if err != nil {
			continue
		}
		if cost := m.program.Cost(trial); cost < least {
			m.schedule, best, least = trial, a, cost
		}
		if least == m.program.Cost(before) {
			break
		}
	}
	m.added = append(m.added, best)
	return m.schedule != before
}
