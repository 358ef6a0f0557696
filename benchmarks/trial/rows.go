package trial

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/railmilp/railmilp/benchmarks/internal/measure"
	"github.com/railmilp/railmilp/internal/algo/arith"
	"github.com/railmilp/railmilp/internal/index/catalogue"
	"github.com/railmilp/railmilp/milp/lpfile"
)

// objective is the name by which a row speaks of the problem's objective.
const objective = "obj"

// sortColumns returns the columns that the file brings, and its bounds on the model's as rows.
func (t *trial) sortColumns() (own []lpfile.Column, bounds []lpfile.Row) {
	names := catalogue.Of(t.with.Model)
	for _, c := range t.rows.Columns {
		if col, known := names.Index[names.Spell(c.Name)]; known && measure.ColFamily(t.with.Model, col) == "" {
			own = append(own, c)
			continue
		}
		row := lpfile.Row{
			Line: c.Line, Text: "the bounds of " + c.Name, Terms: []lpfile.Term{{Name: c.Name, Coef: 1, Line: c.Line, Column: c.Column}},
			Lower: *cmp.Or(c.Lower, new(math.Inf(-1))), Upper: *cmp.Or(c.Upper, new(math.Inf(1))),
		}
		if c.Binary {
			row.Lower, row.Upper = max(row.Lower, 0), min(row.Upper, 1)
		}
		bounds = append(bounds, row)
	}
	return own, bounds
}

// judgeRows looks, for each side of each row in turn, for a timetable that breaks it. It
// stops at the first, and reports whether it is proven that there is none.
func (t *trial) judgeRows(ctx context.Context) (valid bool, err error) {
	ctx, stop := share(ctx, 2)
	defer stop()
	own, bounds := t.sortColumns()
	if own != nil {
		t.Notes = append(t.Notes, fmt.Sprintf("The file has columns of its own, such as %s, so only the optimum is judged.", own[0].Name))
		return false, nil
	}
	valid = true
	names := catalogue.Of(t.with.Model)
	for _, row := range slices.Concat(t.rows.Rows, bounds) {
		for _, opposite := range t.opposites(row, names) {
			refuted, err := t.search(ctx, opposite)
			if ctx.Err() != nil && !refuted && t.CounterExample == nil {
				t.Notes = append(t.Notes, fmt.Sprintf("Line %d was neither proven nor broken in half of the time limit.", row.Line))
				return false, nil
			}
			if err != nil || t.CounterExample != nil {
				t.BrokenLine = row.Line
				return false, err
			}
			if valid = valid && refuted; !refuted {
				t.Notes = append(t.Notes, fmt.Sprintf("Line %d is broken by a solution of the model, but by no timetable that was found, or the model's M is too large for a proof.", row.Line))
			}
		}
	}
	return valid, nil
}

// wholeFamilies names the continuous columns that are whole in every timetable.
var wholeFamilies = []string{"late", "early", "slow", "track_change", "wait", "change", "slack"}

// opposites returns a row that says "this side is broken" for each side of a row that the
// columns' bounds do not already keep. Where the row's sum moves in steps, it is then broken
// by a whole step; any other sum by a thousandth of its least coefficient.
func (t *trial) opposites(row lpfile.Row, names *catalogue.Names) (opposites []lpfile.Row) {
	const parts = 1e6
	m := t.with.Model
	least, most, smallest, step, stepped := 0.0, 0.0, 1.0, int64(0), true
	for _, term := range row.Terms {
		unit, lower, upper := t.Problem.Goal().Step, math.Inf(-1), math.Inf(1)
		if col, known := names.Index[names.Spell(term.Name)]; known {
			family := measure.ColFamily(m, col)
			if lower, upper = m.Lower[col], m.Upper[col]; m.Integer[col] || slices.Contains(wholeFamilies, family) {
				unit = 1
			} else {
				unit = 0
			}
		} else if term.Name != objective {
			continue // it is 0 in every timetable
		}
		if term.Coef == 0 {
			continue
		}
		least, most = least+min(term.Coef*lower, term.Coef*upper), most+max(term.Coef*lower, term.Coef*upper)
		scaled := math.Abs(term.Coef * unit * parts)
		stepped = stepped && scaled >= 1 && scaled < 1e15 && math.Abs(scaled-math.Round(scaled)) < 1e-6
		smallest, step = min(smallest, math.Abs(term.Coef)), arith.GCD(step, int64(math.Round(scaled)))
	}
	below := func(bound float64) float64 {
		if size := float64(step) / parts; stepped && step > 0 {
			return size * (math.Ceil(bound/size-1e-9) - 1)
		}
		return bound - smallest/1000
	}
	row.Name, row.Text = "", "the opposite of "+row.Text
	if under := row; least < row.Lower {
		under.Lower, under.Upper = math.Inf(-1), below(row.Lower)
		opposites = append(opposites, under)
	}
	if over := row; most > row.Upper {
		over.Lower, over.Upper = -below(-row.Upper), math.Inf(1)
		opposites = append(opposites, over)
	}
	return opposites
}

// search looks for a timetable that keeps a row and has all the times that it names, and
// makes that the counter-example. It reports whether it is proven that there is none.
func (t *trial) search(ctx context.Context, row lpfile.Row) (refuted bool, err error) {
	file := *t.rows
	file.Rows, file.Columns, file.Objective = []lpfile.Row{row}, nil, nil
	f, err := t.formulate(ctx, &file, true)
	if err != nil {
		return false, err
	}
	f.Exact = true // the question is about its windows alone
	names := catalogue.Of(f.Model)
	for _, term := range row.Terms {
		if col, known := names.Index[names.Spell(term.Name)]; known && f.Present != nil && term.Coef != 0 {
			if present, optional := f.Present(col); optional && f.Model.Upper[present] < 1 {
				return true, nil
			} else if optional {
				f.Model.Lower[present] = 1
			}
		}
	}
	if f.Start != nil && f.Model.Verify(f.Start, 1e-6) != nil {
		f.Start = nil
	}
	solver := t.Solver
	solver.Added, solver.First = &file, true
	state, err := solver.Solve(ctx, f)
	t.CounterExample = state.Solution
	return state.Infeasible, err
}
