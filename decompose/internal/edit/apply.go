package edit

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/internal/index/catalogue"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/milp/lpfile"
	"github.com/railmilp/railmilp/problem"
)

// Apply adds the rules to a model with portable names. A name that they were read
// with and that this model lacks stands for 0. The model's start is made to keep the
// rules, or dropped.
func (r *Rules) Apply(ctx context.Context, request *decompose.Request, f *formulate.Formulation) error {
	m := f.Model
	e := &edited{Rules: r, f: f, Names: catalogue.Of(m), own: milp.Col(m.NumCols()), offset: m.Offset}
	for c, cost := range m.Cost {
		if cost != 0 {
			e.costs = append(e.costs, milp.Term{Col: milp.Col(c), Coef: cost})
		}
	}
	names := slices.Sorted(maps.Keys(r.Columns))
	columns := m.NewFamily("", func(dst []byte, key milp.Key) []byte { return append(dst, names[key[0]]...) })
	for i, name := range names {
		e.Index[name] = m.AddCol(columns, milp.Key{int32(i)}, r.Columns[name])
	}
	rows := m.NewFamily("added", r.rowLabel)
	for i := range r.Rows {
		if err := e.addRow(rows, i); err != nil {
			return err
		}
	}
	if err := e.setObjective(); err != nil {
		return err
	}
	e.doubt()
	f.Notes = append(f.Notes, r.notes...)
	f.Read = e.checked(f.Reader())
	f.Decode = f.Read.Decode
	e.mendStart(ctx, request)
	return nil
}

// edited is a model with rules in it.
type edited struct {
	*Rules
	*catalogue.Names
	f   *formulate.Formulation
	own milp.Col // the number of the model's own columns
	// costs and offset are the problem's own objective.
	costs  []milp.Term
	offset float64
}

// rowLabel is the user's name of the row key[0], or its line. The second half of a
// row that had to be split has key[1].
func (r *Rules) rowLabel(dst []byte, key milp.Key) []byte {
	row := &r.Rows[key[0]]
	if dst = append(dst, cmp.Or(row.Name, fmt.Sprint("line_", row.Line))...); key[1] > 0 {
		dst = append(dst, ",upper"...)
	}
	return dst
}

// sum returns some terms over the model's columns, and their constant.
func (e *edited) sum(terms []lpfile.Term) (sum []milp.Term, constant float64) {
	for _, t := range terms {
		if col, known := e.Index[t.Name]; known {
			sum = append(sum, milp.Term{Col: col, Coef: t.Coef})
		} else if t.Name == Own {
			for _, cost := range e.costs {
				sum = append(sum, milp.Term{Col: cost.Col, Coef: t.Coef * cost.Coef})
			}
			constant += t.Coef * e.offset
		}
	}
	return sum, constant
}

// conditions returns the binaries that say whether the terms mean anything, and the
// first term that has one.
func (e *edited) conditions(terms []lpfile.Term) (binaries []milp.Col, first lpfile.Term) {
	for _, t := range slices.Backward(terms) {
		if col, known := e.Index[t.Name]; known && col < e.own && e.f.Present != nil {
			if z, optional := e.f.Present(col); optional {
				binaries, first = append(binaries, z), t
			}
		}
	}
	return binaries, first
}

// addRow adds a row. One on the time of a train that may not run there binds only if it does:
//
//	sum ≥ lower − M Σ (1 − z)
func (e *edited) addRow(family milp.Family, i int) error {
	m, row := e.f.Model, &e.Rows[i]
	sum, constant := e.sum(row.Terms)
	binaries, optional := e.conditions(row.Terms)
	if len(binaries) == 0 {
		m.AddRow(family, milp.Key{int32(i)}, row.Lower-constant, row.Upper-constant, sum...)
		return nil
	}
	e.f.Notes = append(e.f.Notes, fmt.Sprintf("line %d of %s binds only in timetables that have %s", row.Line, e.File.Name, optional.Name))
	for side, sign := range []float64{1, -1} {
		bound, least := sign*([]float64{row.Lower, row.Upper}[side]-constant), 0.0
		var terms []milp.Term
		for _, t := range sum {
			terms = append(terms, milp.Term{Col: t.Col, Coef: sign * t.Coef})
			least += min(sign*t.Coef*m.Lower[t.Col], sign*t.Coef*m.Upper[t.Col])
		}
		if bound <= least {
			continue
		}
		bigM := bound - least
		if math.IsInf(bigM, 0) {
			return e.File.ErrorAt(optional.Line, optional.Column, "not every timetable has this time, so the row needs a big M; give its new columns finite bounds")
		}
		for _, z := range binaries {
			terms = append(terms, milp.Term{Col: z, Coef: -bigM})
		}
		e.f.LargestM = max(e.f.LargestM, bigM)
		m.AtLeast(family, milp.Key{int32(i), int32(side)}, bound-bigM*float64(len(binaries)), terms...)
	}
	return nil
}

func (e *edited) setObjective() error {
	m, o := e.f.Model, e.Objective
	if o == nil {
		return nil
	}
	if binaries, optional := e.conditions(o.Terms); len(binaries) > 0 {
		return e.File.ErrorAt(optional.Line, optional.Column, "not every timetable has this time; put a new column into the objective, and bound that by the time in a row")
	}
	sum, constant := e.sum(o.Terms)
	clear(m.Cost)
	for _, t := range sum {
		m.Cost[t.Col] += t.Coef
	}
	m.Maximise, m.Offset = o.Maximise, constant+o.Constant
	return nil
}

// routing lists the families of columns that take passengers through a periodic model.
var routing = []string{"board", "alight", "flow", "delay"}

// doubt notes what in the rules keeps the model's bounds from being proofs: a big M of
// the user's own, or a say in the routes of passengers.
func (e *edited) doubt() {
	f := e.f
	for _, row := range e.Rows {
		least, most := math.Inf(1), 0.0
		for _, t := range row.Terms {
			least = min(least, math.Abs(t.Coef))
			if col, known := e.Index[t.Name]; known && f.Model.Integer[col] {
				most = max(most, math.Abs(t.Coef))
			}
		}
		if most > least {
			f.LargestM = max(f.LargestM, most/least)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(e.Named)) {
		if family, _, _ := strings.Cut(name, "("); e.Families[routing[0]] && slices.Contains(routing, family) {
			f.Exact, f.Restriction = false, fmt.Sprintf("%s steers passengers, but a timetable is priced by their shortest routes", name)
		}
	}
}

// checked returns a reader that refuses a timetable unless it keeps the rows.
func (e *edited) checked(read formulate.Reader) formulate.Reader {
	return func(a formulate.Answer) (formulate.Decoded, error) {
		m, all := e.f.Model, slices.Clone(a.Values)
		if len(all) != m.NumCols() {
			return formulate.Decoded{}, fmt.Errorf("%d values for %d columns", len(all), m.NumCols())
		}
		decoded, err := read(a)
		if err != nil {
			return decoded, err
		}
		copy(all, decoded.Values)
		for c, integer := range m.Integer {
			if integer {
				all[c] = math.Round(all[c])
			}
		}
		for _, row := range e.Rows {
			binaries, _ := e.conditions(row.Terms)
			value, size := e.value(row.Terms, all, decoded.Solution)
			slack := 1e-5 + 1e-9*size
			if (value < row.Lower-slack || value > row.Upper+slack) && !slices.ContainsFunc(binaries, func(z milp.Col) bool { return all[z] < 0.5 }) {
				return formulate.Decoded{}, fmt.Errorf("the timetable breaks line %d of %s, %s", row.Line, e.File.Name, row.Text)
			}
		}
		if decoded.Values = all; e.Objective != nil {
			value, _ := e.value(e.Objective.Terms, all, decoded.Solution)
			decoded.Objective = new(math.Round((value+e.Objective.Constant)*1e6)/1e6 + 0)
		}
		return decoded, nil
	}
}

// value returns the sum of some terms in a timetable, and the sum of their sizes.
func (e *edited) value(terms []lpfile.Term, values []float64, s problem.Solution) (sum, size float64) {
	for _, t := range terms {
		part := 0.0
		if col, known := e.Index[t.Name]; known {
			part = t.Coef * values[col]
		} else if t.Name == Own {
			part = t.Coef * s.Objective()
		}
		sum, size = sum+part, size+math.Abs(part)
	}
	return sum, size
}
