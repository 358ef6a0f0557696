package solfile

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/railmilp/railmilp/internal/files/charset"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/writers"
)

// The errors for a sound file that holds no solution. They are wrapped.
var (
	ErrInfeasible = errors.New("the solver found the model infeasible")
	ErrUnbounded  = errors.New("the solver found the model unbounded")
	ErrNoSolution = errors.New("the solver found no solution")
)

// Read returns the value of every column of m. A column that the file leaves
// out is zero. It is an error if the file is cut off, names other columns,
// states another objective, or is clearly not feasible in m. The values are
// only as exact as the file, which may have six digits.
func Read(data []byte, m *milp.Model) ([]float64, error) {
	data, err := charset.Decode(data)
	if err != nil {
		return nil, err
	}
	l, err := parse(strings.ReplaceAll(strings.ReplaceAll(string(data), "\r\n", "\n"), "\r", "\n"))
	if err != nil {
		return nil, err
	}
	values, err := l.assign(m)
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(checkColumns(m, values), checkRows(m, values), l.checkObjective(m, values)); err != nil {
		return nil, fmt.Errorf("this is no solution of the model: %w; is the file cut off, or for another model?", err)
	}
	return values, nil
}

// listing is what a file says, in no format.
type listing struct {
	entries []entry
	// columns is the number of columns that the file declares, or 0.
	columns   int
	objective *float64
}

// entry is one column's value. Without a name, the column is known by position.
type entry struct {
	line  int // 0 in a format without lines
	name  string
	value float64
}

func (e entry) errorf(format string, args ...any) error {
	if e.line == 0 {
		return fmt.Errorf(format, args...)
	}
	return fmt.Errorf("line %d: %w", e.line, fmt.Errorf(format, args...))
}

func (l *listing) assign(m *milp.Model) ([]float64, error) {
	n := m.NumCols()
	if l.columns > 0 && l.columns != n && l.columns != n+1 {
		return nil, fmt.Errorf("the file is for another model: it has %d columns, and the model has %d", l.columns, n)
	}
	if len(l.entries) < l.columns {
		return nil, fmt.Errorf("the file is cut off: it lists %d of its %d columns", len(l.entries), l.columns)
	}
	index := make(map[string]int, n+1)
	for c, name := range append(writers.ColumnNames(m), writers.Constant) {
		index[name] = c
	}
	values, seen := make([]float64, n+1), make([]bool, n+1)
	for position, e := range l.entries {
		c, known := index[e.name]
		switch {
		case e.name == "" && position <= n:
			c = position
		case !known && isSlack(e.name):
			continue
		case !known:
			return nil, e.errorf("the model has no column %.100q; is the file for another model?", e.name)
		case seen[c]:
			return nil, e.errorf("column %s is listed twice", e.name)
		}
		values[c], seen[c] = e.value, true
	}
	return values[:n:n], nil
}

// isSlack reports whether a solver has added the column: SCIP does for an
// indicator, and Gurobi for a range.
func isSlack(name string) bool {
	return strings.HasPrefix(name, "indslack_") || strings.HasPrefix(name, "MPS_Rg")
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

func (l *listing) checkObjective(m *milp.Model, values []float64) error {
	if l.objective == nil {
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
	if !within(got, *l.objective, *l.objective, size) {
		return fmt.Errorf("its values cost %g, not the %g that it states", got, *l.objective)
	}
	return nil
}
