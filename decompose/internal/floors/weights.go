package floors

import (
	"context"
	"math"
	"slices"

	"github.com/railmilp/railmilp/internal/algo/arith"
	"github.com/railmilp/railmilp/internal/algo/packing"
)

const (
	// heaviest is the greatest weight on a train. Whole weights keep the rows readable.
	heaviest = 12
	// attempts is how many weightings of a group are tried against one point of the LP.
	attempts = 6
)

// weighAll looks for weighted floors that the LP breaks, in the groups whose plain floor it
// only just keeps. With those, a train in two groups can pay a part of its cost in each.
func (s *search) weighAll(ctx context.Context) {
	for _, g := range slices.Backward(s.list) {
		near := weighted(g.trains, ones(len(g.trains)), s.lp.Prices()) <= g.excess*1.2
		if near && g.excess > 0 && len(g.trains) > 1 {
			s.weigh(ctx, g)
		}
	}
}

// weigh separates the LP's point from the hull of a group's costs, as for a Fenchel cut.
// Weights that separate it from the known points give a floor, or else one more point.
func (s *search) weigh(ctx context.Context, g *group) {
	for i := 0; i < attempts && !g.hard && s.going(ctx); i++ {
		weights := s.separate(g)
		if weights == nil {
			return
		}
		if least, _ := s.solve(ctx, g, weights); s.breaks(g, weights, least) {
			s.add(g, weights, least)
			s.bound = s.lp.Solve()
			return
		}
	}
}

// breaks reports whether the LP falls short of a floor by enough to be worth a row.
func (s *search) breaks(g *group, weights []float64, least float64) bool {
	return least > tolerance+1.002*weighted(g.trains, weights, s.lp.Prices())
}

// separate returns weights under which the LP's point costs less than every known
// point of a group, or nil. They minimise w · prices subject to w · point ≥ 1.
func (s *search) separate(g *group) []float64 {
	room, rows, share := make([]float64, len(g.trains)), make([]int32, len(g.trains)), make([]float64, len(g.trains))
	for i, t := range g.trains {
		// A little room for a train that pays nothing keeps its weight finite.
		room[i], rows[i], share[i] = max(0, s.lp.Prices()[t])+g.excess/1000, int32(i), s.share[t]
	}
	lp, points := packing.New(room), g.points
	if s.Start != nil {
		points = append(slices.Clip(points), share)
	}
	for _, point := range points {
		lp.Add(1, rows, point)
	}
	lp.Solve()
	weights, top, divisor := lp.Prices(), slices.Max(lp.Prices()), int64(0)
	if top <= 0 {
		return nil
	}
	for i, w := range weights {
		weights[i] = math.Round(max(0, w) / top * heaviest)
		divisor = arith.GCD(divisor, int64(weights[i]))
	}
	for i := range weights {
		weights[i] /= float64(divisor)
	}
	for _, point := range points {
		if !s.breaks(g, weights, weighted(rows, weights, point)) {
			return nil
		}
	}
	return weights
}
