package lpsolve

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/backends/internal/driver"
	"github.com/railmilp/railmilp/internal/modelcheck"
	"github.com/railmilp/railmilp/milp"
)

// NewLP implements [backends.Incremental].
func (b *Backend) NewLP(m *milp.Model) (backends.LP, error) {
	if err := modelcheck.Check(m); err != nil {
		return nil, fmt.Errorf("lpsolve: %w", err)
	}
	return newProgram(b.c, m.Relaxed()), nil
}

// edit makes a change, unless its arguments were found invalid.
func (p *program) edit(what string, invalid error, change func()) error {
	if p.closed {
		invalid = driver.ErrClosed
	}
	if invalid != nil {
		return fmt.Errorf("lpsolve: %s: %w", what, invalid)
	}
	change()
	return nil
}

func (p *program) AddCols(cols []backends.NewCol) error {
	return p.edit("adding columns", driver.CheckCols(len(p.rows), cols), func() {
		for _, c := range cols {
			p.cols = append(p.cols, column{
				variable: variable{lower: c.Lower, upper: c.Upper}, cost: c.Cost,
				rows: slices.Clone(c.Rows), coefs: slices.Clone(c.Coefs),
			})
		}
	})
}

func (p *program) AddRows(rows []backends.NewRow) error {
	return p.edit("adding rows", driver.CheckRows(len(p.cols), rows), func() {
		for _, r := range rows {
			p.addEntries(milp.Row(len(p.rows)), r.Cols, r.Coefs)
			p.rows = append(p.rows, variable{lower: r.Lower, upper: r.Upper, place: basic})
		}
	})
}

func (p *program) DeleteCols(cols []milp.Col) error {
	return p.edit("deleting columns", driver.CheckAscending(len(p.cols), cols), func() {
		p.cols = deleteAt(p.cols, cols)
	})
}

func (p *program) DeleteRows(rows []milp.Row) error {
	return p.edit("deleting rows", driver.CheckAscending(len(p.rows), rows), func() {
		p.rows = deleteAt(p.rows, rows)
		for j := range p.cols {
			col, kept := &p.cols[j], 0
			for i, r := range col.rows {
				if before, gone := slices.BinarySearch(rows, r); !gone {
					col.rows[kept], col.coefs[kept] = r-milp.Row(before), col.coefs[i]
					kept++
				}
			}
			col.rows, col.coefs = col.rows[:kept], col.coefs[:kept]
		}
	})
}

// deleteAt removes the items at the indices, which ascend.
func deleteAt[T any, I driver.Index](items []T, indices []I) []T {
	kept := items[:0]
	for i, item := range items {
		if len(indices) > 0 && int(indices[0]) == i {
			indices = indices[1:]
		} else {
			kept = append(kept, item)
		}
	}
	return kept
}

func (p *program) SetColBounds(c milp.Col, lower, upper float64) error {
	invalid := errors.Join(driver.CheckIndices(len(p.cols), c), driver.CheckBounds(lower, upper))
	return p.edit("bounding a column", invalid, func() { p.cols[c].lower, p.cols[c].upper = lower, upper })
}

func (p *program) SetRowBounds(r milp.Row, lower, upper float64) error {
	invalid := errors.Join(driver.CheckIndices(len(p.rows), r), driver.CheckBounds(lower, upper))
	return p.edit("bounding a row", invalid, func() { p.rows[r].lower, p.rows[r].upper = lower, upper })
}

func (p *program) SetCost(c milp.Col, cost float64) error {
	invalid := errors.Join(driver.CheckIndices(len(p.cols), c), driver.CheckFinite(cost))
	return p.edit("setting a cost", invalid, func() { p.cols[c].cost = cost })
}

func (p *program) Solve(ctx context.Context) (backends.Result, error) {
	if p.closed {
		return backends.Result{}, fmt.Errorf("lpsolve: %w", driver.ErrClosed)
	}
	if ctx.Err() != nil {
		return p.without(backends.Unknown), nil
	}
	if result, ok := driver.Trivial(p.boundsOnly()); ok {
		return result, nil
	}
	result, err := p.solveLP(ctx)
	if err != nil {
		return backends.Result{}, fmt.Errorf("lpsolve: %w", err)
	}
	return result, nil
}

// boundsOnly returns the program without its costs and coefficients.
func (p *program) boundsOnly() *milp.Model {
	m := &milp.Model{Maximise: p.sense < 0, Offset: p.offset}
	m.Grow(milp.Size{Rows: len(p.rows), Columns: len(p.cols)})
	for _, col := range p.cols {
		m.AddCol(0, milp.Key{}, milp.Column{Lower: col.lower, Upper: col.upper})
	}
	for _, row := range p.rows {
		m.AddRow(0, milp.Key{}, row.lower, row.upper)
	}
	return m
}

func (p *program) Close() { *p = program{closed: true} }
