// Package measure solves a model that is built already, for those who compare models.
package measure

import (
	"context"
	"math"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/mip"
	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/milp/lpfile"
	"github.com/railmilp/railmilp/writers"
)

// Solver solves the models of one problem.
type Solver struct {
	Problem railmilp.Problem
	// Added holds the user's own rows and objective, if the models have any.
	Added   *lpfile.File
	Backend backends.Backend
	Threads int
	// First stops at the first timetable.
	First bool
}

// Solve solves a model as it stands, with no search before it. Each timetable is checked.
func (s Solver) Solve(ctx context.Context, f *formulate.Formulation) (decompose.State, error) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	run := &decompose.Run{Request: decompose.Request{Problem: s.Problem, Added: s.Added, Backend: func() (backends.Backend, error) { return s.Backend, nil }}}
	run.Board, ctx = mip.NewBoard(ctx, &run.Request, func(u decompose.Update) {
		if u.Improved && s.First {
			stop()
		}
	})
	unexplained := *f
	unexplained.Explain = nil
	err := mip.Solve(ctx, run, &unexplained, max(s.Threads, 1))
	run.Board.Stop()
	return run.Board.State(), err
}

// LP solves a model's relaxation. The bound is nil unless that has an optimum.
func (s Solver) LP(ctx context.Context, m *milp.Model) (lp backends.Result, bound *float64, err error) {
	if lp, err = s.Backend.Solve(ctx, m.Relaxed(), backends.Options{Threads: s.Threads}); lp.Status == backends.Optimal {
		bound = Finite(lp.Objective)
	}
	return lp, bound, err
}

// Finite drops a solver's rounding error from a value, or returns nil for infinity.
func Finite(value float64) *float64 {
	if math.IsInf(value, 0) {
		return nil
	}
	return new(math.Round(value*1e6)/1e6 + 0)
}

// Columns finds a model's columns by the names that they have in a file.
func Columns(m *milp.Model) map[string]milp.Col {
	index := make(map[string]milp.Col, m.NumCols())
	for c, name := range writers.ColumnNames(m) {
		index[name] = milp.Col(c)
	}
	return index
}

// Match returns for each column of one model that of another with the same name. Where
// there is none, it is Pruned if the other has columns of that family, and else Foreign.
func Match(from, to *milp.Model) []milp.Col {
	index, families := Columns(to), map[string]bool{}
	for c := range milp.Col(to.NumCols()) {
		families[ColFamily(to, c)] = true
	}
	match := make([]milp.Col, from.NumCols())
	for c, name := range writers.ColumnNames(from) {
		col, found := index[name]
		if match[c] = col; !found && families[ColFamily(from, milp.Col(c))] {
			match[c] = Pruned
		} else if !found {
			match[c] = Foreign
		}
	}
	return match
}

// What [Match] gives for a column without a twin.
const (
	Pruned  milp.Col = -1 // the other model holds it to 0
	Foreign milp.Col = -2 // the other model knows nothing like it
)

// ColFamily returns the name of a column's family.
func ColFamily(m *milp.Model, c milp.Col) string {
	family, _ := m.ColFamily(c)
	return m.FamilyName(family)
}

// RowFamily returns the name of a row's family.
func RowFamily(m *milp.Model, r milp.Row) string {
	family, _ := m.RowFamily(r)
	return m.FamilyName(family)
}

// Slack returns how far some values are from breaking a row. It is negative if they do.
func Slack(m *milp.Model, r milp.Row, values []float64) float64 {
	activity := m.Activity(r, values)
	return min(activity-m.RowLower[r], m.RowUpper[r]-activity)
}

// Status says what a solve has established.
func Status(state decompose.State) railmilp.Status {
	switch {
	case state.Infeasible:
		return railmilp.Infeasible
	case state.Optimal():
		return railmilp.Optimal
	case state.Solution != nil:
		return railmilp.Feasible
	}
	return railmilp.Unknown
}

// Gap returns a distance of a bound from an objective that leaves no room for a better one.
func Gap(p railmilp.Problem, added *lpfile.File) float64 {
	if mip.Changed(p, added) {
		return 0
	}
	return 0.7 * p.Goal().Step
}
