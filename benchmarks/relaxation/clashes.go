package relaxation

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/railmilp/railmilp/benchmarks/internal/measure"
	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/report"
)

// maxRows is the most rows that are listed for one clash.
const maxRows = 4

// add lists a clash with the tightest of its rows, unless the list is full.
func (x point) add(r *report.Relaxation, v problem.Violation, cols []milp.Col, rows []milp.Row) {
	if r.Clashing++; len(r.Clashes) == maxListed {
		return
	}
	clash := report.Clash{Violation: v, Orders: []report.Fraction{}, Rows: []report.Row{}}
	slices.SortStableFunc(rows, func(a, b milp.Row) int {
		return cmp.Compare(measure.Slack(x.Model, a, x.values), measure.Slack(x.Model, b, x.values))
	})
	for _, row := range rows[:min(len(rows), maxRows)] {
		clash.Rows = append(clash.Rows, x.row(row))
	}
	for _, c := range cols {
		if f := x.fraction(c); !slices.Contains(clash.Orders, f) && len(clash.Orders) < maxRows {
			clash.Orders = append(clash.Orders, f)
		}
	}
	r.Clashes = append(r.Clashes, clash)
}

// loose is a row on two trains, with the fractional column that weighs most in it.
type loose struct {
	formulate.Meaning
	row milp.Row
	col milp.Col
}

func pairOf(a, b string) [2]string { return [2]string{min(a, b), max(a, b)} }

// looseRows finds, by their two trains, the rows that have a fractional column.
func (x point) looseRows() map[[2]string][]loose {
	all := map[[2]string][]loose{}
	for r := range milp.Row(x.Model.NumRows()) {
		cols, coefs := x.Model.Terms(r)
		found, weight := loose{row: r}, 0.0
		for i, c := range cols {
			if x.fractional(c) && math.Abs(coefs[i]) >= weight {
				found.col, weight = c, math.Abs(coefs[i])
			}
		}
		if weight == 0 {
			continue
		}
		if found.Meaning = x.Row(r); found.Train != "" {
			pair := pairOf(found.Train, cmp.Or(found.OtherTrain, found.Train))
			all[pair] = append(all[pair], found)
		}
	}
	return all
}

// describeTimetable gives each rule that trains break between them the rows that allow
// it: those on the same trains, and if there are such, at the same place and of that rule.
func (x point) describeTimetable(violations []problem.Violation, r *report.Relaxation) {
	byPair := x.looseRows()
	slices.SortStableFunc(violations, func(a, b problem.Violation) int {
		return cmp.Compare(*cmp.Or(a.Time, new(int64)), *cmp.Or(b.Time, new(int64)))
	})
	for _, v := range violations {
		if len(v.Trains) == 0 {
			continue
		}
		rows := byPair[pairOf(v.Trains[0], v.Trains[len(v.Trains)-1])]
		rows = narrow(rows, func(l loose) bool { return slices.Contains(x.Conflicts, l.Family) && l.Place == v.Place })
		rows = narrow(rows, func(l loose) bool { return l.Place == v.Place })
		rows = narrow(rows, func(l loose) bool {
			return l.Place != "" && (strings.Contains(v.Place, l.Place) || strings.Contains(l.Place, v.Place))
		})
		rows = narrow(rows, func(l loose) bool { return strings.HasPrefix(l.Family, v.Rule) })
		rows = narrow(rows, func(l loose) bool { return slices.Contains(x.Conflicts, l.Family) })
		if len(rows) == 0 && x.Model.Indicators == nil || len(v.Trains) == 1 && !slices.ContainsFunc(rows, func(l loose) bool { return strings.HasPrefix(l.Family, v.Rule) }) {
			continue // only rounding has broken it
		}
		cols, numbers := make([]milp.Col, len(rows)), make([]milp.Row, len(rows))
		for i, l := range rows {
			cols[i], numbers[i] = l.col, l.row
		}
		x.add(r, v, cols, numbers)
	}
}

// narrow returns the rows that pass a test or, if none does, all.
func narrow(rows []loose, test func(loose) bool) []loose {
	if !slices.ContainsFunc(rows, test) {
		return rows
	}
	return slices.DeleteFunc(slices.Clone(rows), func(l loose) bool { return !test(l) })
}

// rowsWith returns for each of some columns the rows that it stands in.
func (x point) rowsWith(cols []milp.Col) map[milp.Col][]milp.Row {
	rows := map[milp.Col][]milp.Row{}
	for _, c := range cols {
		rows[c] = nil
	}
	for r := range milp.Row(x.Model.NumRows()) {
		terms, _ := x.Model.Terms(r)
		for _, c := range terms {
			if known, wanted := rows[c]; wanted {
				rows[c] = append(known, r)
			}
		}
	}
	return rows
}

// describePaths gives each clash of two paths the rows that hold both.
func (x point) describePaths(clashes []formulate.Clash, r *report.Relaxation) {
	var cols []milp.Col
	for _, c := range clashes {
		cols = append(cols, c.Columns[:]...)
	}
	rows := x.rowsWith(cols)
	for _, c := range clashes {
		both := slices.DeleteFunc(slices.Clone(rows[c.Columns[0]]), func(row milp.Row) bool { return !slices.Contains(rows[c.Columns[1]], row) })
		x.add(r, c.Violation, c.Columns[:], both[:min(len(both), 1)])
	}
}

// describeFractions is for a model that gives no timetable to draw. Each column that is
// not whole is a clash.
func (x point) describeFractions(cols []milp.Col, r *report.Relaxation) {
	rows := x.rowsWith(cols[:min(len(cols), maxListed)])
	for _, c := range cols {
		meaning := x.Column(c)
		trains := slices.DeleteFunc([]string{meaning.Train, meaning.OtherTrain}, func(name string) bool { return name == "" })
		x.add(r, problem.Violation{Rule: "whole", Message: fmt.Sprintf("%s is no whole number", x.Model.ColName(c)), Place: meaning.Place, Trains: trains}, []milp.Col{c}, rows[c])
	}
}
