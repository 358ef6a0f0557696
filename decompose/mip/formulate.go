package mip

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/internal/edit"
	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/validinequalities"
)

// separationRounds limits the rounds of separation at the root.
const separationRounds = 30

// Formulate builds a model, with all the cuts and added rows that the request asks for.
func Formulate(ctx context.Context, model decompose.Model, r *decompose.Request) (*formulate.Formulation, error) {
	f, err := model.Build(ctx, r)
	if err != nil {
		return nil, err
	}
	if f == nil || f.Model == nil || f.Decode == nil {
		return nil, fmt.Errorf("the model %q is incomplete: its Build must give a formulation with a Model and a Decode", model.Name)
	}
	if r.Added != nil && !slices.Contains(model.Reads, decompose.OptionAdd) {
		rules, err := edit.Read(r.Added, f.Model)
		if err != nil {
			return nil, err
		}
		if err := rules.Apply(ctx, r, f); err != nil {
			return nil, err
		}
	}
	return f, strengthen(ctx, r, f)
}

// strengthen adds the cuts that the builder has left, in rounds if only those are
// wanted that the LP relaxation breaks.
func strengthen(ctx context.Context, r *decompose.Request, f *formulate.Formulation) error {
	if r.Replay {
		return nil
	}
	if validinequalities.AddLinear(r.Problem, f, r.Cuts, r.Separated); f.Separate == nil {
		return nil
	}
	backend, err := r.LP()
	if err != nil {
		return fmt.Errorf("cannot separate cuts: %w", err)
	}
	lp, err := backend.NewLP(f.Model.Relaxed())
	if err != nil {
		return err
	}
	defer lp.Close()
	brief := ctx
	if deadline, timed := ctx.Deadline(); timed { // the model must still be solved
		var stop context.CancelFunc
		brief, stop = context.WithTimeout(ctx, time.Until(deadline)/3)
		defer stop()
	}
	first, rounds := f.Model.NumRows(), 0
	for ; rounds < separationRounds; rounds++ {
		root, err := lp.Solve(brief)
		if err != nil {
			return err
		}
		loaded := f.Model.NumRows()
		if root.Status != backends.Optimal || f.Separate(root.Values) == 0 {
			break
		}
		if err := lp.AddRows(rowsFrom(f.Model, loaded)); err != nil {
			return err
		}
	}
	f.Notes = append(f.Notes, fmt.Sprintf("%d cuts were separated at the root in %d rounds", f.Model.NumRows()-first, rounds))
	return ctx.Err()
}

// rowsFrom returns the rows of a model from the given one on.
func rowsFrom(m *milp.Model, first int) []backends.NewRow {
	var rows []backends.NewRow
	for r := first; r < m.NumRows(); r++ {
		cols, coefs := m.Terms(milp.Row(r))
		rows = append(rows, backends.NewRow{Lower: m.RowLower[r], Upper: m.RowUpper[r], Cols: cols, Coefs: coefs})
	}
	return rows
}
