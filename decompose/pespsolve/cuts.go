package pespsolve

import (
	"context"
	"math"
	"slices"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/internal/index/cyclecuts"
	"github.com/railmilp/railmilp/milp"
)

// cut raises the bound by an LP over the slacks alone, whose only rows are flip
// inequalities; the other two families are among these. It drops the rows that have
// ceased to matter, and returns the others once the bound has stalled.
func (s *solver) cut(ctx context.Context, backend backends.Incremental) ([]backends.NewRow, error) {
	const mostIdle, patience, leastGain = 2, 8, 1e-3
	var m milp.Model
	for i, a := range s.net.Arcs {
		m.AddCol(0, milp.Key{}, milp.Column{Upper: float64(a.Span), Cost: s.ideal[i]})
	}
	lp, err := backend.NewLP(&m)
	if err != nil {
		return nil, err
	}
	defer lp.Close()
	var rows []backends.NewRow
	var idle []int // for how many rounds each row has had no dual
	slacks, mark := make([]float64, len(s.net.Arcs)), 0.0
	for round, stalled := 1, 0; stalled < patience; round, stalled = round+1, stalled+1 {
		loaded := len(rows)
		for _, c := range cyclecuts.Separate(s.small.Graph, cyclecuts.Flip, slacks, s.ideal) {
			row := backends.NewRow{Lower: c.Lower, Upper: math.Inf(1), Coefs: c.Coefs}
			for _, arc := range c.Arcs {
				row.Cols = append(row.Cols, milp.Col(arc))
			}
			rows, idle = append(rows, row), append(idle, 0)
		}
		if len(rows) == loaded {
			break
		}
		if err := lp.AddRows(rows[loaded:]); err != nil {
			return nil, err
		}
		result, err := lp.Solve(ctx)
		if err != nil || result.Status != backends.Optimal {
			return rows, err
		}
		if err := s.board.Bound("cuts", dualBound(&m, rows, result.Duals)); err != nil {
			return nil, err
		}
		s.board.Record("cut_rounds", float64(round))
		if slacks = result.Values; result.Objective > mark*(1+leastGain) {
			mark, stalled = result.Objective, 0
		}
		var dropped []milp.Row
		for i, dual := range result.Duals {
			if idle[i]++; dual > 0 {
				idle[i] = 0
			}
			if idle[i] >= mostIdle {
				dropped = append(dropped, milp.Row(i))
			} else {
				rows[i-len(dropped)], idle[i-len(dropped)] = rows[i], idle[i]
			}
		}
		rows, idle = rows[:len(rows)-len(dropped)], idle[:len(rows)-len(dropped)]
		if err := lp.DeleteRows(dropped); err != nil {
			return nil, err
		}
	}
	return rows, nil
}

// dualBound is the bound that multipliers of the rows prove, whatever the tolerances
// of the solver that found them.
func dualBound(m *milp.Model, rows []backends.NewRow, duals []float64) float64 {
	bound, reduced := 0.0, slices.Clone(m.Cost)
	for r, row := range rows {
		dual := max(duals[r], 0)
		bound += dual * row.Lower
		for i, col := range row.Cols {
			reduced[col] -= dual * row.Coefs[i]
		}
	}
	for col, cost := range reduced {
		bound += min(cost, 0) * m.Upper[col]
	}
	return bound
}

// addCuts adds rows over the slacks to a model, whose first columns these are.
func addCuts(m *milp.Model, rows []backends.NewRow) {
	flip := m.NewFamily("flip", nil)
	for r, row := range rows {
		terms := make([]milp.Term, len(row.Cols))
		for i, col := range row.Cols {
			terms[i] = milp.Term{Col: col, Coef: row.Coefs[i]}
		}
		m.AtLeast(flip, milp.Key{int32(r + 1)}, row.Lower, terms...)
	}
}
