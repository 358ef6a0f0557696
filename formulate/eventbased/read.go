package eventbased

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/problem"
)

// Reader returns what reads answers to the model, which was made from the problem.
// Unless an answer says otherwise, it keeps the solver's times or makes them the earliest.
func (m *Model) Reader(p problem.Problem, times formulate.Times) formulate.Reader {
	return func(a formulate.Answer) (decoded formulate.Decoded, err error) {
		given, err := m.given(a.Values)
		if len(a.Values) >= m.columns {
			err = cmp.Or(m.checkWhole(a), err)
		}
		if err != nil {
			return decoded, err
		}
		// In rounds, the solver's times are no timetable yet.
		timeless := a.Partial && !m.opts.Editable || m.Relaxed()
		var s *disjunctive.Schedule
		switch {
		case timeless && a.Times == formulate.SolverTimes:
			return decoded, errors.New("the answer holds no times; leave out --times solver")
		case timeless || a.Times == formulate.EarliestTimes:
			s, err = m.Schedule(a.Values)
		default:
			s, err = m.solversSchedule(p, a, given, cmp.Or(a.Times, times) == formulate.SolverTimes)
		}
		if err == nil {
			decoded.Solution, err = m.solution(s)
		}
		if err != nil {
			return decoded, err
		}
		if m.opts.Named != nil {
			decoded.Values = m.valuesIn(decoded.Solution, a.Values)
		}
		if timeless {
			decoded.Notes = []string{"the answer holds no times, so they are the earliest that its routes and orders allow"}
		} else {
			decoded.Notes = m.describeMoves(a, given, s, cmp.Or(a.Times, times) == formulate.SolverTimes)
		}
		return decoded, nil
	}
}

// checkWhole refuses a file in which a train takes part of a way.
func (m *Model) checkWhole(a formulate.Answer) error {
	for c, x := range m.choices {
		if a.Digits > 0 && min(math.Abs(x.Value(a.Values)), math.Abs(1-x.Value(a.Values))) > 0.01 {
			return fmt.Errorf("a train takes a track or route whole or not at all, but take(%s) is %g, as in a solution of the LP relaxation", m.ChoiceLabel(nil, milp.Key{int32(c)}), x.Value(a.Values))
		}
	}
	return nil
}

// solversSchedule refuses an answer whose times are no timetable, beyond what rounding
// explains. It returns those times, mended if need be, or else the cheapest.
func (m *Model) solversSchedule(p problem.Problem, a formulate.Answer, given *disjunctive.Schedule, keep bool) (*disjunctive.Schedule, error) {
	tolerance := m.tolerance(a, given)
	orders, err := m.orders(a.Values, given, tolerance)
	if err != nil {
		return nil, err
	}
	s := given
	if ranked, err := m.notBefore(given, orders, func(t int64, _ disjunctive.EventInfo) (int64, int64) { return t, math.MaxInt64 / 4 }); err == nil {
		s.Ranks = ranked.Ranks
	}
	if verdict := p.Check(m.Program.Solution(s)); !verdict.OK() {
		for _, back := range []int64{0, (tolerance + 1) / 2} {
			s, err = m.notBefore(given, orders, func(t int64, e disjunctive.EventInfo) (int64, int64) {
				return min(max(t-back, e.Earliest), e.Latest), e.Latest
			})
			if err == nil {
				break
			}
		}
		if _, most := m.moves(given, s); err != nil || most > tolerance {
			return nil, verdict.Err()
		}
	}
	if keep {
		return s, nil
	}
	return m.cheapest(given, orders)
}

// notBefore returns the earliest schedule within windows that are made from given times.
func (m *Model) notBefore(given *disjunctive.Schedule, orders []disjunctive.Arc, window func(int64, disjunctive.EventInfo) (earliest, latest int64)) (*disjunctive.Schedule, error) {
	p := m.Program.Clone()
	for e := 1; e < len(p.Events); e++ {
		p.Events[e].Earliest, p.Events[e].Latest = window(given.Times[e], p.Events[e])
	}
	p.Costs = nil
	return p.Time(given.Picked, orders)
}

// tolerance returns the seconds by which two times can be off against each other: by the
// digits of a file, by rounding, and by a binary that is off by 10⁻⁵ under the largest M.
func (m *Model) tolerance(a formulate.Answer, given *disjunctive.Schedule) int64 {
	off := 0.0
	for e := 1; e < len(m.times); e++ {
		value := a.Values[m.times[e]]
		if off = max(off, math.Abs(value-float64(given.Times[e]))); a.Digits > 0 && math.Abs(value) >= math.Pow10(a.Digits) {
			off = max(off, math.Pow10(int(math.Log10(math.Abs(value)))+1-a.Digits)/2)
		}
	}
	if off > 1e-3 {
		off = max(off, 0.5)
	}
	return int64(min(2*(off+1e-5*float64(m.largestM)), 3600))
}

// moves counts the times that differ between two schedules, and returns the most that any does.
func (m *Model) moves(given, s *disjunctive.Schedule) (count int, most int64) {
	for e := disjunctive.Origin + 1; s != nil && int(e) < len(m.times); e++ {
		if move := s.Times[e] - given.Times[e]; move != 0 && given.Picked[m.Program.Meant(e)] {
			count, most = count+1, max(most, move, -move)
		}
	}
	return count, most
}

func (m *Model) describeMoves(a formulate.Answer, given, s *disjunctive.Schedule, kept bool) (notes []string) {
	rounded, coarse := 0, false
	for e := 1; e < len(m.times); e++ {
		if value := a.Values[m.times[e]]; given.Picked[m.Program.Meant(disjunctive.Event(e))] {
			rounded += int(one(math.Abs(value-float64(given.Times[e])) > 1e-3))
			coarse = coarse || a.Digits > 0 && value >= math.Pow10(a.Digits)
		}
	}
	count, most := m.moves(given, s)
	if rounded > 0 && (kept || count == 0) {
		notes = append(notes, fmt.Sprintf("rounded %d of the solver's times to whole seconds", rounded))
	}
	if coarse && kept {
		notes = append(notes, fmt.Sprintf("the file gives times to only %d digits; have the solver write more, or your own rows may not hold", a.Digits))
	}
	switch {
	case count == 0:
		return notes
	case kept:
		notes = append(notes, fmt.Sprintf("moved %d of the solver's times by up to %d s, as they kept the rules only within its tolerance", count, most))
	default:
		notes = append(notes, fmt.Sprintf("moved %d of the solver's times by up to %d s, to the earliest that its routes and orders allow; "+
			"a row that you added on times may no longer hold, and --times solver keeps them", count, most))
	}
	if before, after := m.Program.Cost(given), m.Program.Cost(s); math.Abs(before-after) > 1e-6 {
		notes = append(notes, fmt.Sprintf("that changed the cost from %.15g to %.15g", before, after))
	}
	return notes
}
