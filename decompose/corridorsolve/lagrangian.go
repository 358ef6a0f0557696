package corridorsolve

import (
	"context"
	"math"

	"github.com/railmilp/railmilp/formulate/pathpacking"
)

const lagrangian = "lagrangian"

// subgradient relaxes the cliques, updates their multipliers by subgradient steps
// and builds timetables greedily at their prices, until the bound stalls.
func (s *solver) subgradient(ctx context.Context) error {
	r := newRelaxation(s.g, s.opts.Families)
	for ctx.Err() == nil && (r.rounds < 500 || !r.stalled(s.board.State().Objective, 0.005)) {
		if err := s.relax(ctx, r); err != nil || s.opts.Iterations != 0 && r.rounds*stepsPerRound >= s.opts.Iterations {
			return err
		}
	}
	return nil
}

// relax takes one round of the relaxation, and posts its bound and a timetable.
func (s *solver) relax(ctx context.Context, r *relaxation) error {
	r.round(ctx)
	s.board.Record("subgradient_steps", float64(r.rounds*stepsPerRound))
	if err := s.prove(lagrangian, r.bound); err != nil || ctx.Err() != nil {
		return err
	}
	return s.offer(lagrangian, r.construct())
}

// construct gives each train, in order of its worth at the last multipliers, the
// free path that is best at their prices, and then applies the search reinsert.
func (r *relaxation) construct() *timetable {
	tt := newTimetable(r.g)
	order := byWorth(r.g, func(j int) float64 { return r.worth[j] })
	var prices []float64
	for _, j := range order {
		t := &r.g.Trains[j]
		prices = append(prices[:0], r.prices[t.FirstNode:][:t.Departures()]...)
		tt.charge(prices, j, func(int) float64 { return math.Inf(1) })
		// A path that the prices make a heavy loss would take more room than it earns.
		offsets, _ := r.pricer.Best(t, prices, r.prices[t.Variants.First:], tt.cancelled(j)-0.2*math.Abs(t.Profit))
		if path := (pathpacking.Path{Train: j, Offsets: offsets}); r.g.Holds(path) {
			tt.place(j, offsets)
		}
	}
	tt.complete(order)
	return tt
}
