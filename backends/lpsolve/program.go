package lpsolve

import (
	"math"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/backends/internal/driver"
	"github.com/railmilp/railmilp/internal/modelcheck"
	"github.com/railmilp/railmilp/milp"
)

// program is a model by columns, with the basis of its last solve. It lives in
// Go and is loaded afresh for each run, because lp_solve keeps scale factors
// and split columns between solves that edits do not update reliably.
type program struct {
	c             *api
	sense, offset float64
	cols          []column
	rows          []variable
	closed        bool
	tuning        map[string]string
	log           *logger // may be nil
}

// variable is a column or the activity of a row.
type variable struct {
	lower, upper float64
	place        place
}

// place is where a variable stands in a basis.
type place uint8

const (
	atLower place = iota
	atUpper
	basic
)

type column struct {
	variable
	cost    float64
	integer bool
	rows    []milp.Row
	coefs   []float64
}

func newProgram(c *api, m *milp.Model) *program {
	p := &program{c: c, sense: driver.Sense(m), offset: m.Offset, cols: make([]column, m.NumCols()), rows: make([]variable, m.NumRows())}
	for j := range p.cols {
		lower, upper := modelcheck.Bounds(m, milp.Col(j))
		p.cols[j] = column{variable: variable{lower: lower, upper: upper}, cost: m.Cost[j], integer: m.Integer[j]}
	}
	for r := range milp.Row(m.NumRows()) {
		p.rows[r] = variable{lower: m.RowLower[r], upper: m.RowUpper[r]}
		cols, coefs := m.Terms(r)
		p.addEntries(r, cols, coefs)
	}
	return p
}

func (p *program) addEntries(r milp.Row, cols []milp.Col, coefs []float64) {
	for i, j := range cols {
		col := &p.cols[j]
		col.rows, col.coefs = append(col.rows, r), append(col.coefs, coefs[i])
	}
}

func (p *program) without(status backends.Status) backends.Result {
	return backends.Result{Status: status, Bound: -p.sense * math.Inf(1)}
}

func (p *program) objective(values []float64) float64 {
	sum := p.offset
	for j, col := range p.cols {
		sum += col.cost * values[j]
	}
	return sum
}

// feasible checks values that lp_solve gave, with room for its tolerances.
func (p *program) feasible(values []float64, integer bool) bool {
	const tolerance = 1e-6
	activity, size := make([]float64, len(p.rows)), make([]float64, len(p.rows))
	for j, col := range p.cols {
		v := values[j]
		if !col.admits(v, tolerance*(1+math.Abs(v))) || integer && col.integer && math.Abs(v-math.Round(v)) > 10*tolerance {
			return false
		}
		for i, r := range col.rows {
			activity[r] += col.coefs[i] * v
			size[r] += math.Abs(col.coefs[i]) * max(1, math.Abs(v))
		}
	}
	for r, row := range p.rows {
		if !row.admits(activity[r], tolerance*(1+size[r])) {
			return false
		}
	}
	return true
}

func (v variable) admits(value, slack float64) bool {
	return value >= v.lower-slack && value <= v.upper+slack
}

// variable returns one by lp_solve's number: from 1, rows before columns.
func (p *program) variable(number int) *variable {
	if number <= len(p.rows) {
		return &p.rows[number-1]
	}
	return &p.cols[number-1-len(p.rows)].variable
}

// hasBasis reports whether the edits since the last solve have left a basis.
func (p *program) hasBasis() bool {
	count := 0
	for number := 1; number <= len(p.rows)+len(p.cols); number++ {
		if p.variable(number).place == basic {
			count++
		}
	}
	return count == len(p.rows) && count > 0
}

// basis lists the basic variables and then the others, from index 1, each
// negated unless it is at its upper bound.
func (p *program) basis() []int32 {
	list := make([]int32, 1, 1+len(p.rows)+len(p.cols))
	var nonbasic []int32
	for number := 1; number <= len(p.rows)+len(p.cols); number++ {
		switch v := p.variable(number); {
		case v.place == basic:
			list = append(list, int32(-number))
		case v.place == atUpper && !math.IsInf(v.upper-v.lower, 0):
			nonbasic = append(nonbasic, int32(number))
		default:
			nonbasic = append(nonbasic, int32(-number))
		}
	}
	return append(list, nonbasic...)
}

// keepBasis is the inverse of basis.
func (p *program) keepBasis(list []int32) {
	total := len(p.rows) + len(p.cols)
	for number := 1; number <= total; number++ {
		p.variable(number).place = atLower
	}
	for i, signed := range list[1:] {
		switch number := int(max(signed, -signed)); {
		case number == 0 || number > total:
		case i < len(p.rows):
			p.variable(number).place = basic
		case signed > 0:
			p.variable(number).place = atUpper
		}
	}
}
