package colgen

import (
	"context"
	"math"
	"slices"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/internal/panics"
)

// improve returns columns that improve the LP, or none if it is solved, and
// tightens the result's bound. It prices between the centre and the LP's duals,
// and moves towards the latter for as long as that finds nothing.
func (m *Master[C, R]) improve(ctx context.Context, lp backends.Result, result *Result[C], gap float64, first bool) []Column[C] {
	weight := max(m.opts.Smoothing, 0)
	var cols []Column[C]
	if first && weight > 0 {
		// The centre's bound is unknown, as the restrictions may have changed.
		cols = m.priceAt(ctx, 1, lp, result)
	}
	for stride := max(1-weight, 0.1); ctx.Err() == nil; weight = max(weight-stride, 0) {
		if m.sense*(result.Bound-lp.Objective) <= max(gap, 1e-10)*math.Abs(lp.Objective) {
			return nil
		}
		if len(cols) > 0 {
			break
		}
		if cols = m.priceAt(ctx, weight, lp, result); weight == 0 {
			break
		}
	}
	return cols
}

// priceAt prices every group at weight × centre + (1 − weight) × the LP's duals,
// and returns the columns that improve the LP. Those duals give the bound
//
//	Σ dual(r) side(r) + Σ over groups, best reduced cost + Σ over extras, the same
//
// and become the centre if it is the best so far.
func (m *Master[C, R]) priceAt(ctx context.Context, weight float64, lp backends.Result, result *Result[C]) []Column[C] {
	mixed := make([]float64, len(m.rows))
	for i, r := range m.rows {
		mixed[i] = m.usable(r.Row, weight*r.centre+(1-weight)*r.dual)
	}
	priced, exact := m.nonzero(func(i int) float64 { return mixed[i] }), m.lpDuals()
	m.model.SetDuals(priced)

	gains := make([]float64, len(m.opts.Absent))
	found := make([][]Column[C], len(m.opts.Absent))
	panics.Each(m.opts.Threads, len(gains), func(worker, g int) {
		if ctx.Err() != nil {
			return
		}
		gains[g] = m.sense * m.opts.Absent[g]
		for _, c := range m.model.Price(worker, g) {
			gains[g] = max(gains[g], m.sense*m.reduced(c, priced))
			if m.sense*(m.reduced(c, exact)-lp.Duals[g]) > tolerance(c.Cost) {
				found[g] = append(found[g], c)
			}
		}
	})
	if ctx.Err() != nil {
		return nil
	}
	bound := m.fixedPart(mixed)
	for _, gain := range gains {
		bound += m.sense * gain
	}
	if m.sense*bound < m.sense*result.Bound {
		result.Bound = bound
		for i := range m.rows {
			m.rows[i].centre = mixed[i]
		}
	}
	return slices.Concat(found...)
}

// tolerance is the least reduced cost that counts. It lies above the solvers'
// own, so that a held column is not found again.
func tolerance(cost float64) float64 { return 1e-6 + 1e-9*math.Abs(cost) }

// fixedPart returns what the rows' sides and the extra variables add to the bound.
func (m *Master[C, R]) fixedPart(duals []float64) float64 {
	sum := 0.0
	charged := make([]float64, len(m.opts.Extra))
	for i, r := range m.rows {
		if duals[i] == 0 {
			continue
		}
		sum += duals[i] * m.side(r.Row, duals[i])
		for _, t := range r.Extra {
			charged[t.Variable] += duals[i] * t.Coef
		}
	}
	for i, v := range m.opts.Extra {
		reduced, best := v.Cost-charged[i], v.Lower
		if m.sense*reduced > 0 {
			best = v.Upper
		}
		// Rounding error must not send a basic variable to an infinite bound.
		if !math.IsInf(best, 0) || math.Abs(reduced) > 1e-9*(1+math.Abs(v.Cost)) {
			sum += reduced * best
		}
	}
	return sum
}

func (m *Master[C, R]) nonzero(dual func(row int) float64) []Dual[R] {
	var duals []Dual[R]
	for i := range m.rows {
		if value := dual(i); value != 0 {
			duals = append(duals, Dual[R]{m.rows[i].Data, value})
		}
	}
	return duals
}

func (m *Master[C, R]) lpDuals() []Dual[R] {
	return m.nonzero(func(i int) float64 { return m.rows[i].dual })
}

// reduced returns cost(c) − Σ dual(r) a(r,c).
func (m *Master[C, R]) reduced(c Column[C], duals []Dual[R]) float64 {
	cost := c.Cost
	for i := range duals {
		cost -= duals[i].Value * m.model.Coefficient(duals[i].Row, c)
	}
	return cost
}
