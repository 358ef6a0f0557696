// Package modelcheck finds what keeps a model from being written or solved.
package modelcheck

import (
	"fmt"
	"math"

	"github.com/railmilp/railmilp/milp"
)

// Check returns an error that names the first number without a meaning: a NaN,
// an infinite cost or coefficient, or a bound that is infinite on the wrong
// side. It also refuses a malformed indicator.
func Check(m *milp.Model) error {
	if !finite(m.Offset) {
		return fmt.Errorf("the objective's constant is %g", m.Offset)
	}
	for c := range milp.Col(m.NumCols()) {
		if !finite(m.Cost[c]) {
			return fmt.Errorf("column %s: the cost is %g", m.ColName(c), m.Cost[c])
		}
		if !interval(m.Lower[c], m.Upper[c]) {
			return fmt.Errorf("column %s: the bounds are [%g, %g]", m.ColName(c), m.Lower[c], m.Upper[c])
		}
	}
	for r, sound := milp.Row(0), rowsAreSound(m); !sound && int(r) < m.NumRows(); r++ {
		if err := checkRow(m, r); err != nil {
			return fmt.Errorf("row %s: %w", m.RowName(r), err)
		}
	}
	return checkIndicators(m)
}

// rowsAreSound is checkRow for all rows at once, and several times as fast.
func rowsAreSound(m *milp.Model) bool {
	for r, lower := range m.RowLower {
		if !interval(lower, m.RowUpper[r]) {
			return false
		}
	}
	columns, values := uint(m.NumCols()), m.Value[:len(m.Index)]
	for i, c := range m.Index {
		if uint(c) >= columns || !finite(values[i]) {
			return false
		}
	}
	return true
}

// Bounds returns the bounds of a column, rounded inward if it is integer.
func Bounds(m *milp.Model, c milp.Col) (lower, upper float64) {
	if !m.Integer[c] {
		return m.Lower[c], m.Upper[c]
	}
	const noise = 1e-9
	return math.Ceil(m.Lower[c] - noise), math.Floor(m.Upper[c] + noise)
}

func checkRow(m *milp.Model, r milp.Row) error {
	if !interval(m.RowLower[r], m.RowUpper[r]) {
		return fmt.Errorf("the bounds are [%g, %g]", m.RowLower[r], m.RowUpper[r])
	}
	cols, coefs := m.Terms(r)
	for i, c := range cols {
		if c < 0 || int(c) >= m.NumCols() {
			return fmt.Errorf("there is no column %d", c)
		}
		if !finite(coefs[i]) {
			return fmt.Errorf("the coefficient of %s is %g", m.ColName(c), coefs[i])
		}
	}
	return nil
}

func checkIndicators(m *milp.Model) error {
	for i, in := range m.Indicators {
		if in.Row < 0 || int(in.Row) >= m.NumRows() || in.Col < 0 || int(in.Col) >= m.NumCols() {
			return fmt.Errorf("indicator %d: there is no row %d or no column %d", i, in.Row, in.Col)
		}
		lower, upper := m.RowLower[in.Row], m.RowUpper[in.Row]
		switch {
		case i > 0 && m.Indicators[i-1].Row >= in.Row:
			return fmt.Errorf("row %s: it has two indicators, or they are out of order", m.RowName(in.Row))
		case !m.Integer[in.Col] || m.Lower[in.Col] < 0 || m.Upper[in.Col] > 1:
			return fmt.Errorf("row %s: its indicator %s is not binary", m.RowName(in.Row), m.ColName(in.Col))
		case finite(lower) && finite(upper) && lower != upper:
			return fmt.Errorf("row %s: a two-sided row cannot have an indicator", m.RowName(in.Row))
		}
	}
	return nil
}

func finite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

func interval(lower, upper float64) bool { return lower < math.Inf(1) && upper > math.Inf(-1) }
