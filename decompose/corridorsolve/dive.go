package corridorsolve

import (
	"context"
	"fmt"
	"math"
)

// fixingRule is the rule by which a dive fixes paths between two LP solves.
type fixingRule int

// The paper's two constructive heuristics.
const (
	// fixAllWhole fixes every path of value 1, and the largest fractional one.
	fixAllWhole fixingRule = iota
	// fixLargest fixes only the largest fractional path.
	fixLargest
)

// whole is the value from which a path counts as chosen.
const whole = 1 - 1e-6

// dive solves the LP relaxation for a bound, fixes paths until it is integral,
// and improves the result by local search. The defaults give the paper's
// heuristic H1; fixLargest with the first two local searches gives H2.
func (s *solver) dive(ctx context.Context) error {
	m, _, err := s.root(ctx, "dive", 0)
	if err != nil {
		return err
	}
	defer m.Close()
	return s.heuristic(ctx, m, reinsert, freeOne, freeSeveral)
}

// notedIterations is how many of the first iterations of column generation are logged.
const notedIterations = 30

// root solves the LP relaxation with at most so many LP solves, if not 0. It
// posts the bounds, and if it is cut short a rounding of the last point.
func (s *solver) root(ctx context.Context, source string, iterations int) (*master, result, error) {
	m, err := s.newMaster(nil, newSeparation(s.g, s.opts.Families))
	if err != nil {
		return nil, result{}, err
	}
	iteration := 0
	lp, err := m.solve(ctx, atRoot, lpRun{MaxIterations: iterations, Watch: func(r result) bool {
		if iteration++; source == "colgen" && iteration <= notedIterations {
			s.board.Note(source, fmt.Sprintf("iteration %d: %d paths under %d rows earn %.2f, and pricing bounds the LP by %.2f",
				iteration, len(m.Columns()), len(m.Rows()), r.Objective, r.Bound))
		}
		s.board.Prove(source, r.Bound)
		return !s.hopeless(r.Bound)
	}})
	s.record(m)
	if err == nil {
		err = s.prove(source, lp.Bound)
	}
	if lp.Converged {
		s.board.Record("lp_bound", lp.Bound)
		s.board.Note(source, fmt.Sprintf("the LP relaxation is %.2f, with %d paths and %d rows", lp.Bound, len(m.Columns()), len(m.Rows())))
	} else if err == nil {
		err = s.offer("rounding", newTimetable(s.g).round(lp.Point))
	}
	if err != nil {
		m.Close()
		return nil, lp, err
	}
	return m, lp, nil
}

func (s *solver) record(m *master) {
	stats := m.Stats()
	s.board.Record("iterations", float64(stats.Iterations))
	s.board.Record("columns", float64(stats.ColumnsAdded))
	s.board.Record("rows", float64(stats.RowsAdded))
}

// heuristic dives, and applies to the result the local searches of the options,
// or else those given.
func (s *solver) heuristic(ctx context.Context, m *master, searches ...localSearch) error {
	if ctx.Err() != nil {
		return nil
	}
	tt, err := m.dive(ctx, newTimetable(s.g), s.opts.Fixing, math.Inf(-1))
	if err != nil {
		return err
	}
	if tt.sound() {
		s.board.Record("constructed", tt.profit)
	}
	if err := s.offer("dive", tt); err != nil {
		return err
	}
	if s.opts.LocalSearches != nil {
		searches = s.opts.LocalSearches
	}
	for _, search := range searches {
		if err := s.localSearch(ctx, search, tt, m.stages); err != nil {
			return err
		}
	}
	return nil
}

// dive adds paths for the master's trains to a timetable, fixing some and solving
// again until none is fractional. It gives up once they cannot earn more than
// the least, and rounds the last point if the context ends.
func (m *master) dive(ctx context.Context, fixed *timetable, rule fixingRule, least float64) (*timetable, error) {
	var last point
	for {
		if err := m.restrict(fixed.fixing()); err != nil {
			return nil, err
		}
		lp, err := m.solve(ctx, belowRoot, lpRun{Gap: 1e-5, Watch: func(r result) bool { return r.Bound > least }})
		if err != nil || lp.Bound <= least {
			return fixed, err
		}
		if lp.Point.Absent != nil {
			last = lp.Point
		}
		if !lp.Converged {
			return fixed.round(last), nil
		}
		if !fixed.fixFractional(last, rule) {
			fixed.fixWhole(last)
			return fixed, nil
		}
	}
}

// fixFractional applies the rule, and reports whether a fractional path was left.
func (tt *timetable) fixFractional(p point, rule fixingRule) bool {
	if rule == fixAllWhole {
		tt.fixWhole(p)
	}
	for _, c := range ranked(p) {
		if j := c.Data.Train; c.Value < whole && !tt.runs(j) && tt.g.Holds(c.Data) {
			if tt.insert(c.Data); tt.runs(j) {
				return true
			}
		}
	}
	return false
}

func (tt *timetable) fixWhole(p point) {
	for _, c := range p.Columns {
		if c.Value >= whole && tt.g.Holds(c.Data) {
			tt.insert(c.Data)
		}
	}
}
