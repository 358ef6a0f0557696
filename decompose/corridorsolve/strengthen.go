package corridorsolve

import (
	"context"
	"math"
	"slices"

	"github.com/railmilp/railmilp/internal/formulate/timespace"
)

// Strengthen completes the options of a model for the families that have no list
// of rows, by a fixed amount of subgradient work. It sets Cliques to the rows that
// then have a multiplier. Given a Start, it sets Needed to the nodes through which
// the bound is no lower than the start's profit. Unless the context ends, the
// result depends only on its arguments.
func Strengthen(ctx context.Context, g *timespace.Graph, opts *timespace.Options) {
	if opts.Separated || !slices.ContainsFunc(opts.Families, func(f timespace.Family) bool { return f.Rows == nil }) {
		return
	}
	r := newRelaxation(g, opts.Families)
	for r.rounds < 150 && r.work < 2e8 && ctx.Err() == nil {
		r.round(ctx)
	}
	for _, c := range r.best {
		if !slices.ContainsFunc(opts.Families, func(f timespace.Family) bool { return f.Name == c.Family && f.Rows != nil }) {
			opts.Cliques = append(opts.Cliques, c.Clique)
		}
	}
	if opts.Start != nil && g.Complete() && ctx.Err() == nil {
		opts.Needed = r.needed(opts.Start.ObjectiveValue)
	}
}

// needed returns the nodes of every path that can be in a timetable of at least
// the given profit: any other would take the bound below it.
func (r *relaxation) needed(profit float64) timespace.NodeSet {
	r.rows = r.rows[:0]
	for _, c := range r.best {
		r.rows = append(r.rows, relaxed{priced: c})
	}
	gap, set := r.evaluate()-profit+1e-6+1e-9*math.Abs(profit), r.g.NewNodeSet()
	for j := range r.g.Trains {
		r.pricer.Mark(set, &r.g.Trains[j], r.prices, r.worth[j]-gap)
	}
	return set
}
