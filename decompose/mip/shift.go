package mip

import (
	"context"
	"math"
	"slices"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/milp"
)

// farBound is the lower bound from which a column is measured from that bound, and
// not from zero. It is more than a day, so ordinary times stay as they are.
const farBound = 1 << 17

// Shifted returns a backend that sees each column with a large lower bound as its
// distance from that bound. Times in the millions would use up the digits that a
// solver needs for its tolerances. Callers see the values of their own model.
func Shifted(b backends.Backend) backends.Backend {
	if lp, ok := b.(backends.Incremental); ok {
		return shiftedLP{shifted{b}, lp}
	}
	return shifted{b}
}

type shifted struct{ backends.Backend }

type shiftedLP struct {
	shifted
	lp backends.Incremental
}

func (s shiftedLP) NewLP(m *milp.Model) (backends.LP, error) { return s.lp.NewLP(m) }

func (s shifted) Solve(ctx context.Context, m *milp.Model, opts backends.Options) (backends.Result, error) {
	far := func(lower float64) bool { return lower >= farBound && !math.IsInf(lower, 1) }
	if !slices.ContainsFunc(m.Lower, far) {
		return s.Backend.Solve(ctx, m, opts)
	}
	shifts := make([]float64, m.NumCols())
	for c, lower := range m.Lower {
		if far(lower) {
			shifts[c] = math.Floor(lower)
		}
	}
	moved := func(values []float64, sign float64) []float64 {
		values = slices.Clone(values)
		for c := range min(len(values), len(shifts)) {
			values[c] += sign * shifts[c]
		}
		return values
	}
	near := *m
	near.Lower, near.Upper, near.Offset = moved(m.Lower, -1), moved(m.Upper, -1), m.Objective(shifts)
	near.RowLower, near.RowUpper = slices.Clone(m.RowLower), slices.Clone(m.RowUpper)
	for r := range milp.Row(m.NumRows()) {
		part := m.Activity(r, shifts)
		near.RowLower[r], near.RowUpper[r] = near.RowLower[r]-part, near.RowUpper[r]-part
	}
	if progress := opts.Progress; progress != nil {
		opts.Progress = func(p backends.Progress) {
			p.Values = moved(p.Values, 1)
			progress(p)
		}
	}
	opts.Start = moved(opts.Start, -1)
	result, err := s.Backend.Solve(ctx, &near, opts)
	result.Values = moved(result.Values, 1)
	return result, err
}
