package linedive

import (
	"context"
	"fmt"
	"math"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/internal/index/network"
	"github.com/railmilp/railmilp/problem/periodic"
)

// Dive dives from the root until it has a timetable.
func (s *Solver) Dive(ctx context.Context, board *decompose.Board) error {
	return s.run(ctx, board, "dive", s.opts.Cuts, func(r *run) error { return r.firstTimetable(ctx) })
}

// Random is Algorithm 4: it dives from the root again and again, and keeps the
// timetable that is best for passengers.
func (s *Solver) Random(ctx context.Context, board *decompose.Board) error {
	return s.run(ctx, board, "random", s.opts.Cuts, func(r *run) (err error) {
		for err == nil && r.goesOn(ctx) {
			err = r.diveFromRoot(ctx)
		}
		return err
	})
}

// LNS is Algorithm 3: it removes the paths of a few random graphs, repairs the
// timetable by a dive, and accepts only what is better. It starts from the
// board's timetable, if there is one. Cuts slow a dive from the root severalfold,
// so they begin only with the repairs.
func (s *Solver) LNS(ctx context.Context, board *decompose.Board) error {
	return s.run(ctx, board, "lns", false, func(r *run) (err error) {
		if given, ok := board.State().Solution.(*periodic.Solution); ok {
			err = r.consider(s.net.Timetable(given))
		} else {
			err = r.firstTimetable(ctx)
		}
		if err == nil && s.opts.Cuts {
			err = s.startCuts(ctx, s.opts.Alpha, s.opts.CutShare)
		}
		for err == nil && r.goesOn(ctx) {
			err = r.destroyAndRepair(ctx)
		}
		return err
	})
}

// run is one call of a method.
type run struct {
	*Solver
	board  *decompose.Board
	source string
	from   start
	router *network.Router

	// The timetable last accepted, with its objective and its time of trains.
	current           network.Timetable
	objective, length float64
	acceptedAt        int
}

func (s *Solver) run(ctx context.Context, board *decompose.Board, source string, rootCuts bool, method func(*run) error) (err error) {
	s.counts, s.passenger = counts{}, nil
	r := &run{Solver: s, board: board, source: source, router: network.NewRouter(s.journeys), objective: math.Inf(1), length: math.Inf(1)}
	if r.from, err = s.root(ctx, board); err != nil || board.State().Closed() {
		return err
	}
	if rootCuts {
		if err := r.cutAtRoot(ctx); err != nil {
			return err
		}
	}
	defer r.report()
	return method(r)
}

// cutAtRoot solves the root again with Benders cuts.
func (r *run) cutAtRoot(ctx context.Context) error {
	if err := r.startCuts(ctx, r.opts.Alpha, r.opts.CutShare); err != nil {
		return err
	}
	m, err := r.newMaster(r.from)
	if err != nil {
		return err
	}
	defer r.closeMaster(m)
	_, err = r.relax(ctx, m)
	r.from = restart(m)
	return err
}

// goesOn is false at the limits, and once dives have long brought nothing.
func (r *run) goesOn(ctx context.Context) bool {
	const patience = 100
	dives, graphs := r.counts.dives, len(r.graphs)
	return ctx.Err() == nil && (r.opts.Iterations == 0 || dives < r.opts.Iterations) && dives < 10*r.acceptedAt+patience*graphs*graphs
}

func (r *run) firstTimetable(ctx context.Context) (err error) {
	for err == nil && r.current == nil && r.goesOn(ctx) {
		err = r.diveFromRoot(ctx)
	}
	return err
}

func (r *run) diveFromRoot(ctx context.Context) error {
	clear(r.fixed)
	return r.diveFrom(ctx, r.from)
}

func (r *run) destroyAndRepair(ctx context.Context) error {
	clear(r.fixed)
	copy(r.at, r.current)
	// Where ρ would leave nothing standing, a move removes any number of paths.
	destroy := r.opts.Destroy
	if destroy >= len(r.graphs) {
		destroy = 1 + r.rng.IntN(len(r.graphs))
	}
	var kept start
	for _, group := range r.rng.Perm(len(r.graphs))[destroy:] {
		legs := r.graphs[group].Legs
		for leg := legs.Begin; leg < legs.End; leg++ {
			r.fixed[leg] = true
		}
		kept.columns = append(kept.columns, r.column(group, r.current[legs.Begin:legs.End]))
	}
	return r.diveFrom(ctx, kept)
}

func (r *run) diveFrom(ctx context.Context, from start) error {
	t, err := r.dive(ctx, from)
	if t == nil {
		return err
	}
	return r.consider(t)
}

// consider routes the passengers, and accepts and posts a better timetable.
func (r *run) consider(t network.Timetable) error {
	objective, length := r.router.Move(t), r.net.TrainTime(t)
	better := objective < r.objective
	if r.opts.AcceptByLength {
		better = length < r.length
	}
	if !better {
		return nil
	}
	r.current, r.objective, r.length, r.acceptedAt = t, objective, length, r.counts.dives
	_, err := r.board.Offer(r.source, r.net.Solution(t, objective))
	return err
}

func (r *run) report() {
	c := r.counts
	for name, count := range map[string]int{
		"dives": c.dives, "feasible_dives": c.feasible, "nodes_fixed": c.fixings, "separation_rounds": c.separations,
		"iterations": c.iterations, "columns": c.columns, "rows": c.rows,
	} {
		r.board.Record(name, float64(count))
	}
	if r.passenger != nil {
		r.board.Record("benders_cuts", float64(len(r.passenger.made)))
	}
	if r.current == nil {
		r.board.Explain(fmt.Sprintf("none of %d dives found room for every line; --method auto searches harder, and names the places", c.dives))
		return
	}
	r.board.Record("accepted_objective", r.objective)
	r.board.Record("accepted_length", r.length)
}
