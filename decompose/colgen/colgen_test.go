package colgen_test

import (
	"context"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/decompose/colgen"
	"github.com/railmilp/railmilp/internal/test/backendtest"
	"github.com/railmilp/railmilp/milp"
)

// listed is a program that is small enough to list, and to solve at once. A
// column's data is its coefficient in each row, and a row's data its index.
type listed struct {
	opts    colgen.Options
	columns []colgen.Column[[]float64]
	rows    []colgen.Row[int]
	allowed func(colgen.Column[[]float64]) bool
	duals   []colgen.Dual[int]
}

func randomProgram(seed uint64) *listed {
	const groups, capacities, cuts = 6, 12, 4
	random := rand.New(rand.NewPCG(seed, 0))
	sense := float64(seed%2)*2 - 1
	l := &listed{allowed: func(colgen.Column[[]float64]) bool { return true }}
	l.opts = colgen.Options{
		Maximise: sense > 0, Absent: make([]float64, groups), Threads: 1 + int(seed%3),
		Extra:     []colgen.Variable{{Upper: math.Inf(1), Cost: -sense}},
		Smoothing: []float64{0, -1, 0.95}[random.IntN(3)], Patience: []int{0, -1, 1}[random.IntN(3)],
	}
	for c := range groups * 30 {
		col := colgen.Column[[]float64]{Group: c % groups, Cost: sense * float64(random.IntN(100))}
		for range capacities + cuts {
			col.Data = append(col.Data, float64(random.IntN(3)))
		}
		l.columns = append(l.columns, col)
	}
	for r := range capacities + cuts {
		row := colgen.Row[int]{Lower: math.Inf(-1), Upper: float64(2 + random.IntN(3)), Data: r}
		if r >= capacities {
			row.Upper, row.Extra = 0, []colgen.Term{{Coef: -0.5}}
		}
		l.rows = append(l.rows, row)
	}
	return l
}

func (l *listed) Coefficient(row int, col colgen.Column[[]float64]) float64 { return col.Data[row] }

func (l *listed) SetDuals(duals []colgen.Dual[int]) { l.duals = duals }

func (l *listed) Price(_, group int) (best []colgen.Column[[]float64]) {
	var value float64
	for _, c := range l.columns {
		reduced := c.Cost
		for _, d := range l.duals {
			reduced -= d.Value * c.Data[d.Row]
		}
		if c.Group == group && l.allowed(c) && (best == nil || reduced > value == l.opts.Maximise) {
			best, value = []colgen.Column[[]float64]{c}, reduced
		}
	}
	return best
}

func (l *listed) separate(point colgen.Point[[]float64]) []colgen.Row[int] {
	for _, r := range l.rows {
		activity := 0.0
		for _, t := range r.Extra {
			activity += t.Coef * point.Extra[t.Variable]
		}
		for _, c := range point.Columns {
			activity += c.Value * c.Data[r.Data]
		}
		if activity > r.Upper+1e-6 {
			return []colgen.Row[int]{r}
		}
	}
	return nil
}

func (l *listed) optimum(t *testing.T, backend backends.Backend) float64 {
	t.Helper()
	m := &milp.Model{Maximise: l.opts.Maximise}
	add := func(cost float64) milp.Col {
		return m.AddCol(0, milp.Key{}, milp.Column{Upper: math.Inf(1), Cost: cost})
	}
	extra := add(l.opts.Extra[0].Cost)
	groups, rows := make([][]milp.Term, len(l.opts.Absent)), make([][]milp.Term, len(l.rows))
	for _, c := range l.columns {
		if !l.allowed(c) {
			continue
		}
		x := add(c.Cost)
		groups[c.Group] = append(groups[c.Group], milp.Term{Col: x, Coef: 1})
		for r, a := range c.Data {
			rows[r] = append(rows[r], milp.Term{Col: x, Coef: a})
		}
	}
	for g, terms := range groups {
		m.Equal(0, milp.Key{}, 1, append(terms, milp.Term{Col: add(l.opts.Absent[g]), Coef: 1})...)
	}
	for r, terms := range rows {
		for _, e := range l.rows[r].Extra {
			terms = append(terms, milp.Term{Col: extra, Coef: e.Coef})
		}
		m.AtMost(0, milp.Key{}, l.rows[r].Upper, terms...)
	}
	result, err := backend.Solve(t.Context(), m, backends.Options{})
	if err != nil || result.Status != backends.Optimal {
		t.Fatalf("the listed program ended as %s: %v", result.Status, err)
	}
	return result.Objective
}

func (l *listed) master(t *testing.T, name string) (*colgen.Master[[]float64, int], backends.Backend) {
	t.Helper()
	backend, ok := backendtest.Need(t, name).(backends.Incremental)
	if !ok {
		t.Fatalf("%s keeps no LP", name)
	}
	m, err := colgen.New(backend, l, l.opts)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(m.Close)
	return m, backend
}

func (l *listed) expect(t *testing.T, m *colgen.Master[[]float64, int], want float64, eager bool) {
	t.Helper()
	result, err := m.Solve(t.Context(), colgen.Run[[]float64, int]{
		Separators: []colgen.Separator[[]float64, int]{l.separate}, Eager: eager,
		Watch: func(r colgen.Result[[]float64]) bool {
			if math.Abs(r.Bound-want) > 1e-5 && r.Bound < want == l.opts.Maximise {
				t.Errorf("bound %g cuts off the optimum %g", r.Bound, want)
			}
			return true
		},
	})
	if err != nil || !result.Converged || math.Abs(result.Objective-want) > 1e-4 || math.Abs(result.Bound-want) > 1e-4 {
		t.Fatalf("got objective %g, bound %g, converged %t, error %v; want %g", result.Objective, result.Bound, result.Converged, err, want)
	}
}

func TestSolveMatchesTheListedProgram(t *testing.T) {
	for _, name := range []string{"highs", "lpsolve"} {
		t.Run(name, func(t *testing.T) {
			var removedColumns, removedRows int
			for seed := range uint64(30) {
				l := randomProgram(seed)
				m, backend := l.master(t, name)
				l.expect(t, m, l.optimum(t, backend), seed%4 < 2)

				l.allowed = func(c colgen.Column[[]float64]) bool { return c.Data[0] != 1 }
				l.opts.Absent[2] = l.opts.Extra[0].Cost * 500
				if err := m.Restrict(l.allowed); err != nil {
					t.Fatal(err)
				}
				if err := m.SetAbsent(2, l.opts.Absent[2]); err != nil {
					t.Fatal(err)
				}
				l.expect(t, m, l.optimum(t, backend), seed%4 < 2)
				removedColumns += m.Stats().ColumnsRemoved
				removedRows += m.Stats().RowsRemoved
			}
			if removedColumns == 0 || removedRows == 0 {
				t.Errorf("removed %d columns and %d rows; want some of each", removedColumns, removedRows)
			}
		})
	}
}

func TestSolveStops(t *testing.T) {
	m, _ := randomProgram(1).master(t, "highs")
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	result, err := m.Solve(ended, colgen.Run[[]float64, int]{})
	if err != nil || result.Converged || !math.IsInf(result.Bound, 1) {
		t.Errorf("with an ended context: %+v, %v", result, err)
	}
	result, err = m.Solve(t.Context(), colgen.Run[[]float64, int]{MaxIterations: 1})
	if err != nil || result.Converged || math.IsInf(result.Bound, 0) || m.Stats().Iterations != 1 {
		t.Errorf("after one iteration: %+v, %v", result, err)
	}
}

func TestBadInputIsRefused(t *testing.T) {
	l := randomProgram(1)
	m, _ := l.master(t, "highs")
	create := func(opts colgen.Options) error {
		_, err := colgen.New(backendtest.NeedIncremental(t, "highs"), l, opts)
		return err
	}
	for want, err := range map[string]error{
		"smoothing, NaN":     create(colgen.Options{Smoothing: math.NaN()}),
		"smoothing, 1":       create(colgen.Options{Smoothing: 1}),
		"group 1 costs +Inf": create(colgen.Options{Absent: []float64{0, math.Inf(1)}}),
		"group 0 costs NaN":  m.SetAbsent(0, math.NaN()),
		"no group -1":        m.SetAbsent(-1, 0),
		"no group 6":         m.AddColumns([]colgen.Column[[]float64]{{Group: 6}}),
		"extra variable 1":   m.AddRows([]colgen.Row[int]{{Extra: []colgen.Term{{Variable: 1}}}}),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error about %q", err, want)
		}
	}
}
