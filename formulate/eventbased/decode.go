package eventbased

import (
	"fmt"

	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/problem"
)

func (m *Model) decode(values []float64) (problem.Solution, error) {
	s, err := m.Schedule(values)
	if err != nil {
		return nil, err
	}
	if m.Relaxed() {
		return m.relaxation.solution(s)
	}
	return m.Program.Solution(s), nil
}

// Schedule rounds the binaries, and returns the cheapest schedule with those
// choices and orders. The values of the time columns play no part.
func (m *Model) Schedule(values []float64) (*disjunctive.Schedule, error) {
	if len(values) != m.MILP.NumCols() {
		return nil, fmt.Errorf("%d values for %d columns", len(values), m.MILP.NumCols())
	}
	picked, err := m.picked(values)
	if err != nil {
		return nil, err
	}
	var orders []disjunctive.Arc
	var sharings [][2]disjunctive.Choice
	for index, pair := range m.Pairs {
		if sharings = m.sharings(sharings[:0], pair.A, pair.B); !anyPicked(sharings, picked) {
			continue
		}
		order := pair.Orders()[0]
		if pair.Behind.Value(values) > pair.Ahead.Value(values) {
			order = pair.Orders()[1]
		}
		if order.Literal.Value(values) < 0.5 {
			return nil, fmt.Errorf("the values give no order to (%s)", m.pairLabel(nil, milp.Key{int32(index)}))
		}
		arcs, n := m.Arcs(order)
		for _, a := range arcs[:n] {
			a.When = [2]disjunctive.Choice{}
			orders = append(orders, a)
		}
	}
	return m.timing.Time(picked, orders)
}

func (m *Model) picked(values []float64) ([]bool, error) {
	picked := make([]bool, len(m.choices))
	for c, x := range m.choices {
		picked[c] = x.Value(values) > 0.5
	}
	for i, d := range m.Program.Decisions {
		count := 0.0
		for _, c := range d.Choices {
			count += one(picked[c])
		}
		if count != one(picked[d.When]) {
			return nil, fmt.Errorf("the values take %g ways at (%s)", count, m.decisionLabel(nil, milp.Key{int32(i)}))
		}
	}
	return picked, nil
}
