package colgen

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/internal/panics"
	"github.com/railmilp/railmilp/milp"
)

// Master is a restricted master LP. It is for one goroutine at a time.
//
// The LP's columns are the groups' absences, the extra variables and then the
// generated columns; its rows are the groups' and then the generated rows.
type Master[C, R any] struct {
	model Model[C, R]
	opts  Options
	lp    backends.LP
	// sense is 1 when maximising and -1 otherwise, so that sense × cost is a gain.
	sense float64
	cols  []heldColumn[C]
	rows  []heldRow[R]
	stats Stats
}

type heldColumn[C any] struct {
	Column[C]
	barred bool
	idle   int
}

type heldRow[R any] struct {
	Row[R]
	// dual is the last LP's, and centre belongs to the best bound so far.
	dual, centre float64
	idle         int
}

// New returns a master without columns or rows. Call [Master.Close] when done.
func New[C, R any](backend backends.Incremental, model Model[C, R], opts Options) (*Master[C, R], error) {
	if err := opts.validate(); err != nil {
		return nil, err
	}
	opts.Absent, opts.Threads = slices.Clone(opts.Absent), max(opts.Threads, 1)
	if opts.Smoothing == 0 {
		opts.Smoothing = 0.7
	}
	if opts.Patience == 0 {
		opts.Patience = 10
	}
	first := &milp.Model{Maximise: opts.Maximise}
	for _, cost := range opts.Absent {
		absent := first.AddCol(0, milp.Key{}, milp.Column{Upper: math.Inf(1), Cost: cost})
		first.Equal(0, milp.Key{}, 1, milp.Term{Col: absent, Coef: 1})
	}
	for _, v := range opts.Extra {
		first.AddCol(0, milp.Key{}, milp.Column{Lower: v.Lower, Upper: v.Upper, Cost: v.Cost})
	}
	lp, err := backend.NewLP(first)
	if err != nil {
		return nil, fmt.Errorf("making the master LP: %w", err)
	}
	m := &Master[C, R]{model: model, opts: opts, lp: lp, sense: -1}
	if opts.Maximise {
		m.sense = 1
	}
	return m, nil
}

// Close frees the solver's memory.
func (m *Master[C, R]) Close() { m.lp.Close() }

// Stats returns the work done so far.
func (m *Master[C, R]) Stats() Stats { return m.stats }

// Columns returns the columns that the master holds, barred ones included.
func (m *Master[C, R]) Columns() []Column[C] {
	cols := make([]Column[C], len(m.cols))
	for i, c := range m.cols {
		cols[i] = c.Column
	}
	return cols
}

// Rows returns the rows that the master holds, each with its last dual as Guess.
func (m *Master[C, R]) Rows() []Row[R] {
	rows := make([]Row[R], len(m.rows))
	for i, r := range m.rows {
		rows[i] = r.Row
		rows[i].Guess = r.dual
	}
	return rows
}

// AddColumns adds columns, such as those of a known solution.
func (m *Master[C, R]) AddColumns(cols []Column[C]) error {
	if len(cols) == 0 {
		return nil
	}
	for _, c := range cols {
		if err := m.checkGroup(c.Group); err != nil {
			return err
		}
	}
	added := make([]backends.NewCol, len(cols))
	panics.Each(m.opts.Threads, len(cols), func(_, i int) {
		c := backends.NewCol{Upper: math.Inf(1), Cost: cols[i].Cost, Rows: []milp.Row{milp.Row(cols[i].Group)}, Coefs: []float64{1}}
		for r := range m.rows {
			if a := m.model.Coefficient(m.rows[r].Data, cols[i]); a != 0 {
				c.Rows, c.Coefs = append(c.Rows, m.lpRow(r)), append(c.Coefs, a)
			}
		}
		added[i] = c
	})
	for _, c := range cols {
		m.cols = append(m.cols, heldColumn[C]{Column: c})
	}
	m.stats.ColumnsAdded += len(cols)
	return m.lp.AddCols(added)
}

// AddRows adds rows.
func (m *Master[C, R]) AddRows(rows []Row[R]) error {
	if len(rows) == 0 {
		return nil
	}
	for _, r := range rows {
		for _, t := range r.Extra {
			if t.Variable < 0 || t.Variable >= len(m.opts.Extra) {
				return fmt.Errorf("a row names extra variable %d, but there are %d", t.Variable, len(m.opts.Extra))
			}
		}
	}
	added := make([]backends.NewRow, len(rows))
	panics.Each(m.opts.Threads, len(rows), func(_, i int) {
		r := backends.NewRow{Lower: rows[i].Lower, Upper: rows[i].Upper}
		for _, t := range rows[i].Extra {
			r.Cols, r.Coefs = append(r.Cols, milp.Col(len(m.opts.Absent)+t.Variable)), append(r.Coefs, t.Coef)
		}
		for c := range m.cols {
			if a := m.model.Coefficient(rows[i].Data, m.cols[c].Column); a != 0 {
				r.Cols, r.Coefs = append(r.Cols, m.lpCol(c)), append(r.Coefs, a)
			}
		}
		added[i] = r
	})
	for _, r := range rows {
		m.rows = append(m.rows, heldRow[R]{Row: r, centre: m.usable(r, r.Guess)})
	}
	m.stats.RowsAdded += len(rows)
	return m.lp.AddRows(added)
}

// Restrict bars the held columns that are not allowed, and frees all others.
// From now on the model must price only allowed columns. To fix a column, allow
// no other in its group and make the group's absence dear.
func (m *Master[C, R]) Restrict(allowed func(Column[C]) bool) error {
	for i := range m.cols {
		c := &m.cols[i]
		if barred := !allowed(c.Column); barred != c.barred {
			c.barred = barred
			upper := math.Inf(1)
			if barred {
				upper = 0
			}
			if err := m.lp.SetColBounds(m.lpCol(i), 0, upper); err != nil {
				return err
			}
		}
	}
	return nil
}

// SetAbsent changes the cost of choosing no column of a group.
func (m *Master[C, R]) SetAbsent(group int, cost float64) error {
	if err := cmp.Or(m.checkGroup(group), checkAbsent(group, cost)); err != nil {
		return err
	}
	if m.opts.Absent[group] == cost {
		return nil
	}
	m.opts.Absent[group] = cost
	return m.lp.SetCost(milp.Col(group), cost)
}

func (m *Master[C, R]) checkGroup(group int) error {
	if group < 0 || group >= len(m.opts.Absent) {
		return fmt.Errorf("there is no group %d among the %d of Options.Absent", group, len(m.opts.Absent))
	}
	return nil
}

func (m *Master[C, R]) lpCol(i int) milp.Col {
	return milp.Col(len(m.opts.Absent) + len(m.opts.Extra) + i)
}

func (m *Master[C, R]) lpRow(i int) milp.Row { return milp.Row(len(m.opts.Absent) + i) }

// side returns the side of a row on which a dual presses.
func (m *Master[C, R]) side(r Row[R], dual float64) float64 {
	if m.sense*dual > 0 {
		return r.Upper
	}
	return r.Lower
}

// usable returns the dual, or 0 if it presses on a side that the row lacks.
func (m *Master[C, R]) usable(r Row[R], dual float64) float64 {
	if math.Abs(dual) < 1e-10 || math.IsInf(m.side(r, dual), 0) {
		return 0
	}
	return dual
}
