package revisionsolve

import (
	"context"
	"math"

	"github.com/railmilp/railmilp/decompose/revisionsolve/internal/anneal"
	"github.com/railmilp/railmilp/decompose/revisionsolve/internal/route"
)

// The moves of a spell of annealing, for each train that pays, grow by a factor from spell to spell.
const firstMoves, moreMoves, mostMoves = 15, 1.2, 100

// reheat runs one spell of annealing, from the best timetable or afresh from the advice of
// the tolls, polishes the result and fuses it with the best. It returns the work of the spell.
func (s *search) reheat(ctx context.Context, moves float64, afresh bool) (work int64, err error) {
	const warmth = 0.2 // of what such a train pays on average
	const lookEvery = 50 * turn
	was, before, paying := s.best, s.annealed, 1.0
	paths := route.Paths(s.Index, was.Timetable)
	for _, p := range paths {
		if p.Cost > 0 {
			paying++
		}
	}
	a := s.annealer(ctx, paths, afresh)
	heat := warmth * math.Exp2(2*s.random.Float64()-1) * was.Cost / paying
	// A spell that has begun without advice gives way to one with it.
	overtaken := func() bool { return a.Tolls == nil && s.advice.Load() != nil }
	for done, all, looked := 0.0, moves*paying, before; done < all && s.spend(ctx, a) && !overtaken(); done++ {
		a.Move(heat * (1 - done/all))
		if s.annealed >= looked+lookEvery {
			if looked, err = s.annealed, s.offerPaths(ctx, a); err != nil {
				return 0, err
			}
		}
	}
	work = s.annealed - before
	r := s.repair(ctx, route.Timetable(s.Index, a.Paths))
	if r == nil {
		return work, nil
	}
	s.best = r
	err = s.polish(ctx, work/8, false)
	s.fuse(ctx, was.Timetable)
	return work, err
}

// offerPaths posts a timetable in the middle of a spell, which may not get to its end.
func (s *search) offerPaths(ctx context.Context, a *anneal.Search) error {
	if a.Cost() < s.board.State().Objective {
		if r := s.solver.Follow(ctx, route.Timetable(s.Index, a.Paths)); r != nil {
			return s.offer("annealing", r)
		}
	}
	return nil
}

// annealer returns a search that holds the given paths, or else the cheapest that a few
// tries build from the advice of the tolls.
func (s *search) annealer(ctx context.Context, paths []*route.Path, afresh bool) (best *anneal.Search) {
	const buildEffort = 20 * turn
	advice, trains := s.advice.Load(), len(s.Users)-len(s.Problem.Maintenance)
	holding := func(paths []*route.Path) *anneal.Search {
		a := anneal.New(s.Index, s.random)
		if advice != nil {
			a.Tolls = advice.Tolls
		}
		for _, p := range paths {
			a.Put(p)
		}
		return a
	}
	for limit := s.annealed + buildEffort; afresh && s.annealed < limit; {
		a := holding(paths[trains:])
		if a.Build(advice.Wishes(s.random)) && (best == nil || a.Cost() < best.Cost()) {
			best = a
		}
		if !s.spend(ctx, a) || len(s.Problem.Maintenance) == 0 { // only the draws for works differ
			break
		}
	}
	if best == nil {
		return holding(paths)
	}
	return best
}

// spend accounts for the work of annealing, of which each turn is an iteration, and
// reports whether to go on.
func (s *search) spend(ctx context.Context, a *anneal.Search) bool {
	turns := s.annealed / turn
	if s.annealed += a.Work() + 1; s.annealed/turn > turns {
		s.pause((s.annealed/turn - turns) * turn)
		s.count()
	}
	return !s.over(ctx)
}
