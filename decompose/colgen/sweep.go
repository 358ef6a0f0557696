package colgen

import (
	"math"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/internal/panics"
	"github.com/railmilp/railmilp/milp"
)

// sweep removes the columns and rows that have long been idle. It takes only
// columns with a reduced cost and rows with slack, so that the basis survives.
func (m *Master[C, R]) sweep(lp backends.Result, point Point[C]) error {
	duals := m.lpDuals()
	staleCols, staleRows := make([]bool, len(m.cols)), make([]bool, len(m.rows))
	panics.Each(m.opts.Threads, len(m.cols), func(_, i int) {
		c := m.cols[i]
		staleCols[i] = c.idle >= m.opts.Patience && math.Abs(m.reduced(c.Column, duals)-lp.Duals[c.Group]) > 10*tolerance(c.Cost)
	})
	panics.Each(m.opts.Threads, len(m.rows), func(_, i int) {
		r := m.rows[i]
		staleRows[i] = r.idle >= m.opts.Patience && !r.Keep && r.centre == 0 && m.slack(r.Row, point) > 1e-5
	})

	var cols []milp.Col
	var rows []milp.Row
	m.cols, cols = without(m.cols, staleCols, m.lpCol)
	m.rows, rows = without(m.rows, staleRows, m.lpRow)
	m.stats.ColumnsRemoved += len(cols)
	m.stats.RowsRemoved += len(rows)
	if len(cols) > 0 {
		if err := m.lp.DeleteCols(cols); err != nil {
			return err
		}
	}
	if len(rows) > 0 {
		return m.lp.DeleteRows(rows)
	}
	return nil
}

// slack returns the distance of a row from its nearer side, relative to its size.
func (m *Master[C, R]) slack(r Row[R], point Point[C]) float64 {
	activity := 0.0
	for _, t := range r.Extra {
		activity += t.Coef * point.Extra[t.Variable]
	}
	for _, c := range point.Columns {
		activity += c.Value * m.model.Coefficient(r.Data, c.Column)
	}
	return min(r.Upper-activity, activity-r.Lower) / max(1, math.Abs(activity))
}

// without returns the items that are not stale, and the LP's indices of the rest.
func without[T, I any](items []T, stale []bool, index func(int) I) (kept []T, removed []I) {
	kept = items[:0]
	for i, item := range items {
		if stale[i] {
			removed = append(removed, index(i))
		} else {
			kept = append(kept, item)
		}
	}
	clear(items[len(kept):])
	return kept, removed
}
