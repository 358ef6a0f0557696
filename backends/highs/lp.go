package highs

import (
	"context"
	"errors"
	"fmt"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/backends/internal/driver"
	"github.com/railmilp/railmilp/internal/modelcheck"
	"github.com/railmilp/railmilp/milp"
)

// lp implements [backends.LP].
type lp struct{ *instance }

// NewLP implements [backends.Incremental].
func (b *Backend) NewLP(m *milp.Model) (backends.LP, error) {
	if err := modelcheck.Check(m); err != nil {
		return nil, fmt.Errorf("highs: %w", err)
	}
	in, err := load(b.c, m.Relaxed())
	if err != nil {
		return nil, fmt.Errorf("highs: %w", err)
	}
	in.c.setString(in.h, "presolve", "off")
	in.c.setInt(in.h, "simplex_strategy", chooseSimplex)
	return lp{in}, nil
}

// edit makes a change, unless its arguments were found invalid.
func (p lp) edit(what string, invalid error, change func() int32) error {
	switch {
	case p.h == 0:
		invalid = driver.ErrClosed
	case invalid == nil && change() == statusError:
		invalid = errRefused
	}
	if invalid != nil {
		return fmt.Errorf("highs: %s: %w", what, invalid)
	}
	return nil
}

// batch is a run of new columns or rows in compressed form.
type batch[I driver.Index] struct {
	lower, upper, value []float64
	start               []int32
	index               []I
}

func (b *batch[I]) add(lower, upper float64, index []I, value []float64) {
	b.lower, b.upper, b.start = append(b.lower, lower), append(b.upper, upper), append(b.start, int32(len(b.index)))
	b.index, b.value = append(b.index, index...), append(b.value, value...)
}

func (p lp) AddCols(cols []backends.NewCol) error {
	var b batch[milp.Row]
	cost := make([]float64, len(cols))
	for i, c := range cols {
		b.add(c.Lower, c.Upper, c.Rows, c.Coefs)
		cost[i] = c.Cost
	}
	err := p.edit("adding columns", driver.CheckCols(p.rows, cols), func() int32 {
		return p.c.addCols(p.h, int32(len(cols)), cost, b.lower, b.upper, int32(len(b.index)), b.start, b.index, b.value)
	})
	return p.recount(err)
}

func (p lp) AddRows(rows []backends.NewRow) error {
	var b batch[milp.Col]
	for _, r := range rows {
		b.add(r.Lower, r.Upper, r.Cols, r.Coefs)
	}
	return p.recount(p.edit("adding rows", driver.CheckRows(p.cols, rows), func() int32 {
		return p.c.addRows(p.h, int32(len(rows)), b.lower, b.upper, int32(len(b.index)), b.start, b.index, b.value)
	}))
}

func (p lp) DeleteCols(cols []milp.Col) error {
	if len(cols) == 0 {
		return nil
	}
	return p.recount(p.edit("deleting columns", driver.CheckAscending(p.cols, cols), func() int32 {
		return p.c.deleteCols(p.h, int32(len(cols)), cols)
	}))
}

func (p lp) DeleteRows(rows []milp.Row) error {
	if len(rows) == 0 {
		return nil
	}
	return p.recount(p.edit("deleting rows", driver.CheckAscending(p.rows, rows), func() int32 {
		return p.c.deleteRows(p.h, int32(len(rows)), rows)
	}))
}

// recount reads the size back after an edit, and passes on the edit's error.
// HiGHS may refuse a batch half way.
func (p lp) recount(err error) error {
	if p.h != 0 {
		p.cols, p.rows = int(p.c.numCols(p.h)), int(p.c.numRows(p.h))
	}
	return err
}

func (p lp) SetColBounds(c milp.Col, lower, upper float64) error {
	invalid := errors.Join(driver.CheckIndices(p.cols, c), driver.CheckBounds(lower, upper))
	return p.edit("bounding a column", invalid, func() int32 { return p.c.changeColBounds(p.h, c, lower, upper) })
}

func (p lp) SetRowBounds(r milp.Row, lower, upper float64) error {
	invalid := errors.Join(driver.CheckIndices(p.rows, r), driver.CheckBounds(lower, upper))
	return p.edit("bounding a row", invalid, func() int32 { return p.c.changeRowBounds(p.h, r, lower, upper) })
}

func (p lp) SetCost(c milp.Col, cost float64) error {
	invalid := errors.Join(driver.CheckIndices(p.cols, c), driver.CheckFinite(cost))
	return p.edit("setting a cost", invalid, func() int32 { return p.c.changeCost(p.h, c, cost) })
}

func (p lp) Solve(ctx context.Context) (backends.Result, error) {
	if p.h == 0 {
		return backends.Result{}, fmt.Errorf("highs: %w", driver.ErrClosed)
	}
	if p.cols == 0 {
		return p.solveEmpty(), nil
	}
	result, err := p.persist(ctx, nil)
	if err != nil {
		return backends.Result{}, fmt.Errorf("highs: %w", err)
	}
	return result, nil
}

// solveEmpty answers an LP without columns, whose rows HiGHS would ignore.
func (p lp) solveEmpty() backends.Result {
	m := milp.Model{Maximise: p.sense < 0, Offset: p.offset}
	if p.rows > 0 {
		lower, upper := make([]float64, p.rows), make([]float64, p.rows)
		var rows, nonzeros int32
		p.c.getRows(p.h, 0, int32(p.rows-1), &rows, lower, upper, &nonzeros, nil, nil, nil)
		for r := range lower {
			m.AddRow(0, milp.Key{}, lower[r], upper[r])
		}
	}
	result, _ := driver.Trivial(&m)
	return result
}

func (p lp) Close() {
	if p.h != 0 {
		p.destroy()
	}
}
