package linedive

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/internal/index/linegraph"
	"github.com/railmilp/railmilp/internal/index/network"
)

const rootSource = "colgen"

// root solves the LP of path lengths with nothing fixed, and returns its columns
// and rows. Its bound is the problem's own where there is no demand. A bound above
// the longest paths proves that the plan cannot fit.
func (s *Solver) root(ctx context.Context, board *decompose.Board) (start, error) {
	clear(s.fixed)
	m, err := s.newMaster(start{})
	if err != nil {
		return start{}, err
	}
	defer s.closeMaster(m)
	began, limit := time.Now(), s.mostOfAnyTimetable()
	lp, err := s.relax(ctx, m)
	switch {
	case err != nil || math.IsInf(lp.Bound, 0):
		return start{}, err
	case lp.Bound > limit:
		return start{}, board.Refute(rootSource, s.overloads(m)...)
	case len(s.net.Problem.Demand) == 0:
		if err := board.Bound(rootSource, lp.Bound); err != nil {
			return start{}, err
		}
	}
	board.Note(rootSource, fmt.Sprintf("the time of trains is at least %.0f s, after %d LPs", lp.Bound, m.Stats().Iterations))
	board.Record("root_length", lp.Bound)
	board.Record("root_iterations", float64(m.Stats().Iterations))
	board.Record("root_seconds", time.Since(began).Seconds())
	return restart(m), nil
}

// overloads names the rows that keep lines out of the LP.
func (s *Solver) overloads(m *master) []string {
	const shown = 3
	pressure := map[string]float64{}
	var reasons []string
	for _, r := range m.Rows() {
		place, lines := r.Data.About(s.net)
		reason := fmt.Sprintf("there is no room for all of %s: the LP is held back by the %s rows at %s", strings.Join(lines, ", "), r.Data.Family, place)
		if pressure[reason] == 0 && r.Guess < 0 {
			reasons = append(reasons, reason)
		}
		pressure[reason] -= r.Guess
	}
	slices.SortStableFunc(reasons, func(a, b string) int { return int(math.Round(pressure[b] - pressure[a])) })
	return reasons[:min(len(reasons), shown)]
}

// Bound solves the root, and dives for a timetable. With cuts, it goes on to the
// root of passenger time.
func (s *Solver) Bound(ctx context.Context, board *decompose.Board) error {
	return s.run(ctx, board, rootSource, false, func(r *run) error {
		if err := r.firstTimetable(ctx); err != nil || !s.opts.Cuts || ctx.Err() != nil {
			return err
		}
		return s.boundPassengers(ctx, board, r.from)
	})
}

// boundPassengers solves the root with all broken cuts and no weight on path
// length (section 5.2.3). That bounds the problem itself only without clusters.
func (s *Solver) boundPassengers(ctx context.Context, board *decompose.Board, from start) error {
	clear(s.fixed)
	if err := s.startCuts(ctx, 0, 1); err != nil {
		return err
	}
	s.lengthWeight = 0
	defer func() { s.lengthWeight = 1 }()
	for i := range from.columns {
		from.columns[i].Cost = 0
	}
	m, err := s.newMaster(from)
	if err != nil {
		return err
	}
	defer s.closeMaster(m)
	lp, err := s.relax(ctx, m)
	ideal := 0.0
	for _, k := range s.passenger.Commodities {
		ideal += k.Passengers * k.Ideal
	}
	gain := max(lp.Bound/s.passenger.alpha*(1-1e-9)-ideal, 0) // less rounding error
	board.Record("root_passenger_ideal", ideal)
	board.Record("root_passenger_bound", ideal+gain)
	if s.opts.NoClusters {
		err = cmp.Or(err, board.Bound(rootSource, network.NewRouter(s.journeys).Objective()+gain))
	}
	return err
}

// Fill adds to a pool the paths that the root and so many dives generate.
func (s *Solver) Fill(ctx context.Context, pool linegraph.Pool, dives int) error {
	board, _ := decompose.NewBoard(ctx, s.net.Problem, nil)
	defer board.Stop()
	s.pool, s.passenger = pool, nil
	defer func() { s.pool = nil }()
	from, err := s.root(ctx, board)
	for ; dives > 0 && err == nil && len(from.columns) > 0; dives-- {
		clear(s.fixed)
		_, err = s.dive(ctx, from)
	}
	return err
}
