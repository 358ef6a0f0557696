package floors

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/railmilp/railmilp/decompose/smt"
	"github.com/railmilp/railmilp/formulate/disjunctive"
)

// group is a few trains that are solved with the track to themselves.
type group struct {
	trains []int32 // in ascending order
	// excess is the least that they cost together, and best a schedule of their excerpt, or nil.
	excess float64
	best   *disjunctive.Schedule
	// points has the trains' excess in each schedule of the group that is known, best's first.
	points [][]float64
	// hard says that a search has given up, and stale that best has left the windows.
	hard, stale bool
	// rivals lists the trains that are in best's way, the worst first, once it is asked for.
	rivals []int32
}

// members is the trains of a group as a key, each one too high.
type members [mostTrains + mostWorks]int32

const (
	// breadth is how many rivals are tried as a group's next train.
	breadth = 3
	// patience is the conflicts after which the search of a group gives up.
	patience = 500
)

// growAll grows a group from each train that the LP lets off more cheaply than the start does,
// and from each that costs nothing, such as a work.
func (s *search) growAll(ctx context.Context, size int) {
	prices := slices.Clone(s.lp.Prices())
	var seeds []int32
	for t := range prices {
		if s.share[t] > prices[t]+tolerance || !s.priced(int32(t)) {
			seeds = append(seeds, int32(t))
		}
	}
	slices.SortStableFunc(seeds, func(a, b int32) int { return cmp.Compare(s.share[b]-prices[b], s.share[a]-prices[a]) })
	for _, seed := range seeds {
		if !s.going(ctx) {
			break
		}
		s.growTo(ctx, s.group(ctx, []int32{seed}, 0), size, prices)
	}
}

func (s *search) growTo(ctx context.Context, g *group, size int, prices []float64) {
	for g != nil && s.sizeOf(g) < size {
		g = s.grow(ctx, g, prices)
	}
	s.bound = s.lp.Solve()
}

// sizeOf returns the number of a group's trains that count.
func (s *search) sizeOf(g *group) int {
	priced := slices.DeleteFunc(slices.Clone(g.trains), func(t int32) bool { return s.limits[t] == 0 })
	return max(len(priced), len(g.trains)-mostWorks)
}

// exchangeAll looks further at each group whose floor binds the LP, and is below what the
// group costs in the start. It grows the group, or else exchanges one of its trains.
func (s *search) exchangeAll(ctx context.Context, size int) {
	prices := slices.Clone(s.lp.Prices())
	for _, use := range s.lp.Solution() {
		g := s.owners[use.Col]
		switch {
		case !s.going(ctx), weighted(g.trains, ones(len(g.trains)), s.share) <= g.excess+tolerance:
		case s.sizeOf(s.group(ctx, g.trains, 0)) < size:
			s.growTo(ctx, g, size, prices)
		default:
			s.exchange(ctx, g, prices)
		}
	}
}

// exchange grows a group anew without each of the two trains that add least to it.
func (s *search) exchange(ctx context.Context, g *group, prices []float64) {
	var rests []*group
	worth := map[*group]float64{}
	for i, t := range g.trains {
		if s.going(ctx) && s.limits[t] > 0 && len(g.trains) > 1 {
			rest := s.group(ctx, slices.Delete(slices.Clone(g.trains), i, i+1), 0)
			rests, worth[rest] = append(rests, rest), rest.excess+prices[t]/2
		}
	}
	slices.SortStableFunc(rests, func(a, b *group) int { return cmp.Compare(worth[b], worth[a]) })
	for _, rest := range rests[:min(len(rests), 2)] {
		s.grow(ctx, rest, prices)
	}
	s.bound = s.lp.Solve()
}

// grow returns the dearest group that has one train more, or nil. What the LP
// charges a train already counts for half.
func (s *search) grow(ctx context.Context, g *group, prices []float64) (dearest *group) {
	most := math.Inf(-1)
	for _, rival := range s.rivalsOf(g) {
		if !s.going(ctx) {
			break
		}
		trains := append(slices.Clone(g.trains), rival)
		slices.Sort(trains)
		if h := s.group(ctx, trains, g.excess); !h.hard && h.excess-prices[rival]/2 > most {
			dearest, most = h, h.excess-prices[rival]/2
		}
	}
	return dearest
}

// group returns the group of some trains, solved. Its floor is kept if it is above a known one.
func (s *search) group(ctx context.Context, trains []int32, known float64) *group {
	var key members
	for i, t := range trains {
		key[i] = t + 1
	}
	g := s.groups[key]
	if g == nil {
		g = &group{trains: trains, stale: true}
		s.groups[key], s.list = g, append(s.list, g)
	}
	if g.stale && !g.hard {
		known, g.stale, g.rivals = max(known, g.excess), false, nil
		if g.excess, g.best = s.solve(ctx, g, ones(len(trains))); g.best != nil {
			last := len(g.points) - 1
			g.points[0], g.points[last] = g.points[last], g.points[0]
		}
		if g.excess > known+tolerance {
			s.add(g, ones(len(trains)), g.excess)
		}
	}
	return g
}

// solve returns a bound on the weighted excess of a group, and the best schedule that it
// has found, if any. That gives the group one more point.
func (s *search) solve(ctx context.Context, g *group, weights []float64) (float64, *disjunctive.Schedule) {
	x, opts := s.cut(g.trains, weights), smt.Options{Conflicts: patience}
	if s.Start != nil {
		opts.Start = x.share(s.Start)
	}
	solver := smt.New(x.Program)
	optimum, err := solver.Optimise(ctx, opts)
	const setUp = 5 // for each part of the excerpt
	s.work += solver.Stats().Propagations + setUp*int64(len(x.Events)+len(x.Choices)+len(x.Uses))
	s.err, g.hard = cmp.Or(s.err, err), !optimum.Proven || optimum.Schedule == nil
	if optimum.Schedule != nil {
		s.lay(g.trains, optimum.Schedule, s.scratch)
		point := make([]float64, len(g.trains))
		for i, t := range g.trains {
			point[i] = max(0, s.costOf(t, s.scratch)-s.least[t])
		}
		g.points = append(g.points, point)
	}
	return max(0, optimum.Bound-weighted(g.trains, weights, s.least)), optimum.Schedule
}
