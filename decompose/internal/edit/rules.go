// Package edit puts the rows, columns and objective of a user's file into a model,
// and holds every timetable that is decoded from it to them.
package edit

import (
	"cmp"
	"fmt"
	"iter"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/railmilp/railmilp/internal/index/catalogue"
	"github.com/railmilp/railmilp/internal/suggest"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/milp/lpfile"
	"github.com/railmilp/railmilp/writers"
)

// Own is the name that stands for the problem's own objective.
const Own = "obj"

// Rules is a user's file, with its names checked and spelt as the model has them.
// No name stands twice in a row.
type Rules struct {
	File *lpfile.File
	// Rows holds the file's rows, and its bounds on the model's own columns.
	Rows []lpfile.Row
	// Objective is nil unless it differs from the problem's.
	Objective *lpfile.Objective
	// Columns holds the user's own, by name.
	Columns map[string]milp.Column
	// Named holds the columns that they name, in the model that they were read for.
	Named map[string]milp.Col
	notes []string
}

// Changes reports whether a file's objective is other than the problem's own.
func Changes(file *lpfile.File, maximise bool) bool {
	o := file.Objective
	return o != nil && (o.Maximise != maximise || o.Constant != 0 || len(o.Terms) != 1 || o.Terms[0].Name != Own || o.Terms[0].Coef != 1)
}

// Read checks a file's names against a model.
func Read(file *lpfile.File, m *milp.Model) (*Rules, error) {
	r := reader{&Rules{File: file, Columns: map[string]milp.Column{}, Named: map[string]milp.Col{}}, catalogue.Of(m), m.Integer, map[string]bool{}}
	rows := slices.Clone(file.Rows)
	for _, c := range file.Columns {
		bounds, err := r.declare(c)
		if err != nil {
			return nil, err
		}
		rows = append(rows, bounds...)
	}
	var err error
	for _, row := range rows {
		if row.Terms, err = r.terms(row.Terms); err != nil {
			return nil, err
		}
		r.Rows = append(r.Rows, row)
	}
	if Changes(file, m.Maximise) {
		r.Objective = new(*file.Objective)
		r.Objective.Terms, err = r.terms(file.Objective.Terms)
	}
	for _, c := range file.Columns {
		if !r.used[r.Spell(c.Name)] {
			r.notes = append(r.notes, fmt.Sprintf("line %d of %s has no effect: %s is a new column, and stands in no row", c.Line, file.Name, c.Name))
		}
	}
	return r.Rules, err
}

type reader struct {
	*Rules
	*catalogue.Names
	integer []bool // of each column
	// used holds the names that have stood in a row or in the objective.
	used map[string]bool
}

// declare makes a new column, or turns the bounds of one of the model's into a row.
func (r reader) declare(c lpfile.Column) ([]lpfile.Row, error) {
	name := r.Spell(c.Name)
	ours := r.Has(name) || r.Resembles(name) || name == Own // a slip in a name of ours declares nothing
	column := milp.Column{Upper: math.Inf(1), Integer: c.Integer}
	if ours {
		column.Lower = math.Inf(-1)
	}
	column.Lower, column.Upper = *cmp.Or(c.Lower, &column.Lower), *cmp.Or(c.Upper, &column.Upper)
	if c.Binary {
		column.Lower, column.Upper = max(column.Lower, 0), min(column.Upper, 1)
	}
	switch _, taken := r.Columns[name]; {
	case c.Integer && (name == Own || r.Has(name) && !r.integer[r.Index[name]]):
		return nil, r.File.ErrorAt(c.Line, c.Column, c.Name+" is the model's own, and cannot be made integer; set a new integer column equal to it")
	case ours:
		text := fmt.Sprintf("%g <= %s <= %g", column.Lower, c.Name, column.Upper)
		return []lpfile.Row{{Line: c.Line, Text: text, Lower: column.Lower, Upper: column.Upper, Terms: []lpfile.Term{{Name: c.Name, Coef: 1, Line: c.Line, Column: c.Column}}}}, nil
	case taken || name == writers.Constant:
		return nil, r.File.ErrorAt(c.Line, c.Column, fmt.Sprintf("a model file would call this column %s, which is taken; choose another name", name))
	case column.Lower > column.Upper:
		return nil, r.File.ErrorAt(c.Line, c.Column, fmt.Sprintf("%s cannot be at least %g and at most %g; a column is at least 0 unless it has another lower bound", c.Name, column.Lower, column.Upper))
	}
	r.Columns[name] = column
	return nil, nil
}

// terms spells some terms, and merges those of one name.
func (r reader) terms(terms []lpfile.Term) (spelt []lpfile.Term, err error) {
	places := map[string]int{}
	for _, t := range terms {
		name := r.Spell(t.Name)
		col, known := r.Index[name]
		if _, own := r.Columns[name]; !known && !own && name != Own {
			return nil, r.File.ErrorAt(t.Line, t.Column, fmt.Sprintf("the model has no column %s; the nearest is %s. To add a column, declare it under Bounds, General or Binary", t.Name, r.nearest(name)))
		}
		if next, repeated := r.Index[name+".2"]; repeated && !r.used[name] {
			r.notes = append(r.notes, r.describeRepeat(name, col, next))
		}
		if r.used[name] = true; known {
			r.Named[name] = col
		}
		if i, seen := places[name]; seen {
			spelt[i].Coef += t.Coef
			continue
		}
		t.Name, places[name] = name, len(spelt)
		spelt = append(spelt, t)
	}
	return slices.DeleteFunc(spelt, func(t lpfile.Term) bool { return t.Coef == 0 }), nil
}

func (r reader) describeRepeat(name string, first, next milp.Col) string {
	if r.Label(first) != r.Label(next) {
		return fmt.Sprintf("%s stands for %s, and %[1]s.2 for %[3]s", name, r.Label(first), r.Label(next))
	}
	return fmt.Sprintf("%s is the first of several columns of that name; the next is %[1]s.2", name)
}

func (r reader) nearest(name string) string {
	names := slices.Concat(slices.Sorted(maps.Keys(r.Columns)), []string{Own}, r.All)
	family, _, _ := strings.Cut(name, "(")
	if kin := slices.DeleteFunc(slices.Clone(names), func(other string) bool { return !strings.HasPrefix(other, family+"(") }); len(kin) > 0 {
		names = kin
	}
	return suggest.Closest(name, names)
}

// Pushed yields each name in some rows and in the objective, and whether a larger
// value of it can help there.
func (r *Rules) Pushed(rows []lpfile.Row) iter.Seq2[string, bool] {
	if o := r.Objective; o != nil && o.Maximise {
		rows = append(slices.Clip(rows), lpfile.Row{Terms: o.Terms, Upper: math.Inf(1)})
	} else if o != nil {
		rows = append(slices.Clip(rows), lpfile.Row{Terms: o.Terms, Lower: math.Inf(-1)})
	}
	return func(yield func(string, bool) bool) {
		for _, row := range rows {
			for _, t := range row.Terms {
				if !yield(t.Name, t.Coef > 0 && !math.IsInf(row.Lower, -1) || t.Coef < 0 && !math.IsInf(row.Upper, 1)) {
					return
				}
			}
		}
	}
}
