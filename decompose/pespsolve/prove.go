package pespsolve

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/internal/fit"
	"github.com/railmilp/railmilp/decompose/mip"
	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/formulate/eventactivity"
	"github.com/railmilp/railmilp/internal/index/activities"
	"github.com/railmilp/railmilp/problem/pesp"
)

// provableNonzeros is about the largest model on which a backend gets anywhere in a minute.
const provableNonzeros = 30_000

// prove has a backend decide whether there is a timetable, if none is known, and
// then raise the bound.
func (s *solver) prove(ctx context.Context, r *decompose.Run) error {
	if _, err := r.Backend(); err != nil {
		return err
	}
	if s.board.State().Solution == nil {
		if err := s.decide(ctx, r); err != nil || s.board.State().Solution == nil {
			return err
		}
	}
	var err error
	if len(s.net.Origins) > 0 {
		err = s.routeHeaviest(ctx, r)
	} else {
		err = s.cutAndSolve(ctx, r)
	}
	if _, tooLarge := errors.AsType[*formulate.TooLargeError](err); tooLarge {
		return nil
	}
	return err
}

// decide solves the rules alone, until anyone has a timetable.
func (s *solver) decide(ctx context.Context, r *decompose.Run) error {
	f, err := eventactivity.Build(ctx, s.net.Problem, eventactivity.Options{FixedPaths: true, MaxNonzeros: 10 * provableNonzeros})
	if _, tooLarge := errors.AsType[*formulate.TooLargeError](err); tooLarge {
		return nil
	}
	if err != nil {
		return err
	}
	clear(f.Model.Cost)
	f.Model.Offset, f.Exact = s.least, true // which is still a bound
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	return decompose.Together(ctx, func(ctx context.Context) error {
		defer stop()
		return mip.Solve(ctx, r, f, 1)
	}, func(ctx context.Context) error {
		defer stop()
		return s.awaitTimetable(ctx)
	})
}

// cutAndSolve raises the bound by cuts. If they run out, it solves the cycle model
// with those that matter.
func (s *solver) cutAndSolve(ctx context.Context, r *decompose.Run) error {
	var cuts []backends.NewRow
	if backend, absent := r.LP(); absent == nil {
		var err error
		if cuts, err = s.cut(ctx, backend); err != nil || ctx.Err() != nil {
			return err
		}
	}
	f, err := eventactivity.Build(ctx, s.net.Problem, eventactivity.Options{Start: fit.As[pesp.Solution](s.board.State().Solution), MaxNonzeros: provableNonzeros})
	if err != nil {
		return err
	}
	addCuts(f.Model, cuts)
	return mip.Solve(ctx, r, f, 1)
}

// routeHeaviest solves the exact model for ever more trips, while the others count
// as if they met no slack. Each is a relaxation, and the last the problem itself.
func (s *solver) routeHeaviest(ctx context.Context, r *decompose.Run) error {
	backend, err := r.Backend()
	if err != nil {
		return err
	}
	whole, part := s.net.Problem, *s.net.Problem
	trips := s.tripsByDelay()
	for count := 4; ctx.Err() == nil; count += count / 2 {
		start := *fit.As[pesp.Solution](s.board.State().Solution)
		if count >= len(trips) {
			f, err := eventactivity.Build(ctx, whole, eventactivity.Options{Start: &start, MaxNonzeros: provableNonzeros})
			if err != nil {
				return err
			}
			return mip.Solve(ctx, r, f, 1)
		}
		part.Demand = trips[:count]
		start.ObjectiveValue = part.Check(&start).Objective
		f, err := eventactivity.Build(ctx, &part, eventactivity.Options{Start: &start, MaxNonzeros: 5 * provableNonzeros})
		if err != nil {
			return err
		}
		arcs := len(s.net.Arcs)
		others := s.least - activities.NewRouter(activities.New(&part), false).Price(make([]int32, arcs), make([]float64, arcs))
		result, err := backend.Solve(ctx, f.Model, backends.Options{
			Threads: 1, Start: f.Start, Seed: int(s.seed % math.MaxInt32), AbsoluteGap: 0.7 * whole.Goal().Step,
			Progress: func(p backends.Progress) {
				if !math.IsInf(p.Bound, 0) {
					_ = s.board.Bound("heaviest trips", others+p.Bound) // a false one is reported below
				}
			},
		})
		if err != nil || result.Status == backends.Infeasible {
			return err // with a start, "infeasible" is a solver's rounding error and proves nothing
		}
		if err := s.board.Bound("heaviest trips", others+result.Bound); err != nil {
			return err
		}
	}
	return nil
}

// tripsByDelay lists the trips, with those first that could lose most: many
// customers who must change.
func (s *solver) tripsByDelay() []pesp.Trip {
	type ranked struct {
		pesp.Trip
		atStake float64
	}
	var all []ranked
	spans := make([]int32, len(s.net.Arcs))
	for i, a := range s.net.Arcs {
		if !s.onBoard[i] {
			spans[i] = a.Span
		}
	}
	soonest, latest := activities.NewRouter(s.net, false), activities.NewRouter(s.net, false)
	latest.SetSlacks(spans)
	for _, origin := range s.net.Origins {
		soonest.Search(origin.Departures)
		latest.Search(origin.Departures)
		for _, trip := range origin.Trips {
			delay := latest.Time[latest.Nearest(trip.Arrivals)] - soonest.Time[soonest.Nearest(trip.Arrivals)]
			all = append(all, ranked{pesp.Trip{Origin: origin.Stop, Destination: trip.Stop, Customers: trip.Customers}, trip.Customers * float64(min(delay, int64(s.net.Period/4)))})
		}
	}
	slices.SortStableFunc(all, func(a, b ranked) int { return cmp.Compare(b.atStake, a.atStake) })
	trips := make([]pesp.Trip, len(all))
	for i, trip := range all {
		trips[i] = trip.Trip
	}
	return trips
}
