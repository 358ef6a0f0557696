package solfile

import (
	"cmp"
	"fmt"
	"math"

	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/writers"
)

// Read is [ReadNamed] for an answer to m itself. It is an error too if the file
// names other columns, states another objective, or is clearly not feasible in m.
func Read(data []byte, m *milp.Model) ([]float64, error) {
	a, err := ReadNamed(data, writers.ColumnNames(m))
	if err != nil {
		return nil, err
	}
	if len(a.Unknown) > 0 {
		return nil, fmt.Errorf("the model has no column %.100q; is the file for another model?", a.Unknown[0])
	}
	if err := cmp.Or(checkColumns(m, a.Values), checkRows(m, a.Values), checkObjective(m, a.Values, a.Objective)); err != nil {
		return nil, fmt.Errorf("this is no solution of the model: %w; is the file cut off, or for another model?", err)
	}
	return a.Values, nil
}

// precision is the relative error that six digits, or a solver's tolerance on
// an integer, can put on a value.
const precision = 2e-5

func within(v, lower, upper, size float64) bool {
	return v >= lower-precision*(1+size) && v <= upper+precision*(1+size)
}

func checkColumns(m *milp.Model, values []float64) error {
	for c, v := range values {
		if !within(v, m.Lower[c], m.Upper[c], math.Abs(v)) {
			return fmt.Errorf("column %s is %g, outside [%g, %g]", m.ColName(milp.Col(c)), v, m.Lower[c], m.Upper[c])
		}
		if m.Integer[c] && math.Abs(v-math.Round(v)) > 1e-3 {
			return fmt.Errorf("column %s is %g, not an integer, as in a solution of the LP relaxation", m.ColName(milp.Col(c)), v)
		}
	}
	return nil
}

func checkRows(m *milp.Model, values []float64) error {
	off := make(map[milp.Row]bool, len(m.Indicators))
	for _, in := range m.Indicators {
		off[in.Row] = (values[in.Col] > 0.5) != in.Value
	}
	for r := range milp.Row(m.NumRows()) {
		size := 0.0
		cols, coefs := m.Terms(r)
		for i, c := range cols {
			size += math.Abs(coefs[i]) * max(1, math.Abs(values[c]))
		}
		if v := m.Activity(r, values); !off[r] && !within(v, m.RowLower[r], m.RowUpper[r], size) {
			return fmt.Errorf("row %s is %g, outside [%g, %g]", m.RowName(r), v, m.RowLower[r], m.RowUpper[r])
		}
	}
	return nil
}

func checkObjective(m *milp.Model, values []float64, stated *float64) error {
	if stated == nil {
		return nil
	}
	size := math.Abs(m.Offset)
	for c, cost := range m.Cost {
		size += math.Abs(cost) * max(1, math.Abs(values[c]))
	}
	got := m.Objective(values)
	if m.Maximise { // the file holds the negated costs
		got = -got
	}
	if !within(got, *stated, *stated, size) {
		return fmt.Errorf("its values cost %g, not the %g that it states", got, *stated)
	}
	return nil
}
