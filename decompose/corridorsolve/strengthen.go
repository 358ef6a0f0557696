package corridorsolve

import (
	"context"
	"math"
	"slices"

	"github.com/railmilp/railmilp/formulate/pathpacking"
)

// strengthen completes the options of a model for the families that have no list
// of rows, by a fixed amount of subgradient work. It sets Cliques to the rows that
// then have a multiplier. Given a profit, it returns the nodes through which
// the bound is no lower than that. Unless the context ends, the
// result depends only on its arguments.
func strengthen(ctx context.Context, g *pathpacking.Graph, opts *pathpacking.ModelOptions, profit *float64) nodeSet {
	if opts.Separated || !slices.ContainsFunc(opts.Families, func(f pathpacking.Family) bool { return f.Rows == nil }) {
		return nil
	}
	r := newRelaxation(g, opts.Families)
	for r.rounds < 150 && r.work < 2e8 && ctx.Err() == nil {
		r.round(ctx)
	}
	for _, c := range r.best {
		if !slices.ContainsFunc(opts.Families, func(f pathpacking.Family) bool { return f.Name == c.Family && f.Rows != nil }) {
			opts.Cliques = append(opts.Cliques, c.Clique)
		}
	}
	if profit != nil && g.Complete() && ctx.Err() == nil {
		return r.needed(*profit)
	}
	return nil
}

// needed returns the nodes of every path that can be in a timetable of at least
// the given profit: any other would take the bound below it.
func (r *relaxation) needed(profit float64) nodeSet {
	r.rows = r.rows[:0]
	for _, c := range r.best {
		r.rows = append(r.rows, relaxed{priced: c})
	}
	gap, set := r.evaluate()-profit+1e-6+1e-9*math.Abs(profit), make(nodeSet, (r.g.Nodes+7)/8)
	for j := range r.g.Trains {
		r.pricer.Mark(set, &r.g.Trains[j], r.prices, r.worth[j]-gap)
	}
	return set
}
