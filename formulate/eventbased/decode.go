package eventbased

import (
	"fmt"
	"math"

	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/problem"
)

func (m *Model) decode(values []float64) (problem.Solution, error) {
	s, err := m.Schedule(values)
	if err != nil {
		return nil, err
	}
	return m.solution(s)
}

func (m *Model) solution(s *disjunctive.Schedule) (problem.Solution, error) {
	if m.Relaxed() {
		return m.relaxation.solution(s)
	}
	return m.Program.Solution(s), nil
}

// Schedule rounds the binaries, and returns the cheapest schedule with those choices
// and orders. The values of the time columns play no part, but for [Named] ones.
func (m *Model) Schedule(values []float64) (*disjunctive.Schedule, error) {
	given, err := m.given(values)
	if err != nil {
		return nil, err
	}
	orders, err := m.orders(values, given, math.MaxInt32)
	if err != nil {
		return nil, err
	}
	return m.cheapest(given, orders)
}

func (m *Model) cheapest(given *disjunctive.Schedule, orders []disjunctive.Arc) (*disjunctive.Schedule, error) {
	for e, t := range given.Times {
		if e := disjunctive.Event(e); m.held(e) && given.Picked[m.Program.Events[e].When] {
			orders = append(orders, disjunctive.Arc{To: e, Gap: t}, disjunctive.Arc{From: e, Gap: -t})
		}
	}
	return m.timing.Time(given.Picked, orders)
}

// given rounds the values of the choices and the times.
func (m *Model) given(values []float64) (*disjunctive.Schedule, error) {
	if len(values) < m.columns {
		return nil, fmt.Errorf("%d values for %d columns", len(values), m.columns)
	}
	s := &disjunctive.Schedule{Picked: make([]bool, len(m.choices)), Times: make([]int64, len(m.times))}
	for c, x := range m.choices {
		s.Picked[c] = x.Value(values) > 0.5
	}
	for i, d := range m.Program.Decisions {
		count := 0.0
		for _, c := range d.Choices {
			count += one(s.Picked[c])
		}
		if count != one(s.Picked[d.When]) {
			return nil, fmt.Errorf("a train takes one track or route at each place that it passes, but the values take %g at (%s)", count, m.decisionLabel(nil, milp.Key{int32(i)}))
		}
	}
	for e := 1; e < len(m.times); e++ {
		s.Times[e] = int64(math.Round(min(max(values[m.times[e]], -1e12), 1e12)))
	}
	return s, nil
}

// orders returns the arcs that keep apart the stays which share a resource. Each
// follows its binary, unless the given times miss that order by more than the
// tolerance and keep the other.
func (m *Model) orders(values []float64, given *disjunctive.Schedule, tolerance int64) (orders []disjunctive.Arc, err error) {
	var sharings [][2]disjunctive.Choice
	for index, pair := range m.Pairs {
		if sharings = m.sharings(sharings[:0], pair.A, pair.B); !anyPicked(sharings, given.Picked) {
			continue
		}
		order := pair.Orders()[0]
		if pair.Behind.Value(values) > pair.Ahead.Value(values) {
			order = pair.Orders()[1]
		}
		first, second := m.Stays[order.First].use, m.Stays[order.Second].use
		switch timed := tolerance < math.MaxInt32; {
		case timed && m.Program.Slack(given, first, second) < -tolerance && m.Program.Slack(given, second, first) >= 0:
			first, second = second, first
		case !timed && order.Literal.Value(values) < 0.5:
			return nil, fmt.Errorf("two trains on one track need an order, but the values give none to (%s)", m.pairLabel(nil, milp.Key{int32(index)}))
		}
		arcs, n := m.Program.Precede(first, second)
		for _, a := range arcs[:n] {
			a.When = [2]disjunctive.Choice{}
			orders = append(orders, a)
		}
	}
	return orders, nil
}
