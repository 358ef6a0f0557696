package revisionsolve

import (
	"context"
	"math/rand/v2"

	"github.com/railmilp/railmilp/decompose/revisionsolve/internal/anneal"
	"github.com/railmilp/railmilp/decompose/revisionsolve/internal/clash"
	"github.com/railmilp/railmilp/internal/index/visits"
	"github.com/railmilp/railmilp/problem/revision"
)

// search is a large-neighbourhood search. Each iteration opens a part of the
// best timetable, keeps the orders elsewhere, and has the exact solver look for
// a cheaper timetable with a little work. Spells of annealing come in between.
type search struct {
	*worker
	random *rand.Rand
	best   *clash.Result
	moves  []move
	// effort is the work of one iteration. It grows while nothing is found.
	effort float64
	// seen is the last timetable taken from the board.
	seen *revision.Solution
	// done counts the iterations, and iterations is their limit, or 0.
	done, iterations int
	// annealed is the work of annealing so far.
	annealed int64
}

// move is a neighbourhood with a way to search it.
type move struct {
	open  func(focus *visits.Visit, size float64) opening
	hasty bool
	// size settles where about half of the searches run to their end.
	size float64
	// success is the recent share of its tries that found something.
	success float64
}

const leastEffort, mostEffort = 100_000, 5_000_000

func newSearch(w *worker, seed, stream uint64) *search {
	s := &search{worker: w, random: rand.New(rand.NewPCG(seed, stream)), effort: leastEffort}
	for _, hasty := range [...]bool{true, false} {
		s.moves = append(s.moves,
			move{open: s.changedTrains, hasty: hasty, size: 2},
			move{open: s.closeTrains, hasty: hasty, size: 3},
			move{open: s.timeWindow, hasty: hasty, size: 5},
			move{open: s.region, hasty: hasty, size: 5},
		)
	}
	return s
}

// run builds a timetable and improves it, for the given number of iterations or,
// if that is 0, until the context ends.
func (s *search) run(ctx context.Context, start *revision.Solution, iterations int) error {
	if err := s.begin(ctx, start); s.best == nil || err != nil {
		return err
	}
	s.solver.Start(clash.Scope{})
	if err := s.board.Bound("lns", s.solver.Floor()); err != nil {
		return err
	}
	s.iterations = iterations
	err := s.polish(ctx, 2*headStart, true)
	for afresh, moves := false, float64(firstMoves); err == nil && !s.over(ctx); {
		afresh = !afresh && s.advice.Load() != nil
		var work int64
		if work, err = s.reheat(ctx, moves, afresh); err == nil {
			err = s.polish(ctx, max(leastEffort, work/8), true)
		}
		moves = min(mostMoves, moves*moreMoves)
	}
	return err
}

// count counts an iteration.
func (s *search) count() {
	s.done++
	s.board.Record("iterations", float64(s.done))
}

func (s *search) over(ctx context.Context) bool {
	return ctx.Err() != nil || s.iterations > 0 && s.done >= s.iterations
}

// polish posts the search's timetable, and iterates until so much work has found nothing
// or three times as much is done. If it is to follow the board, it takes over what others find.
func (s *search) polish(ctx context.Context, work int64, follow bool) error {
	err := s.offer("annealing", s.best)
	for start, found := s.solver.Work(), s.solver.Work(); err == nil && !s.over(ctx) && s.solver.Work() < min(found+work, start+3*work); s.count() {
		if follow {
			s.catchUp(ctx)
		}
		if s.iterate(ctx) {
			found = s.solver.Work()
		}
		err = s.offer("lns", s.best)
	}
	return err
}

// fuse takes over the parts of another timetable that make the search's own cheaper.
func (s *search) fuse(ctx context.Context, other *visits.Timetable) {
	if s.best != nil {
		if other = anneal.Fuse(s.Index, s.best.Timetable, other); s.Cost(other) >= s.beating(s.best.Cost) {
			return
		}
	}
	if r := s.solver.Follow(ctx, other); r != nil {
		s.best = r
	}
}

func (s *search) begin(ctx context.Context, start *revision.Solution) error {
	if start != nil {
		if s.best = s.repair(ctx, s.TimetableOf(start)); s.best != nil {
			return s.offer("repair", s.best)
		}
	}
	// The sweep takes its time, and movable trains can stall it by locking each other up.
	if !s.fixed && (len(s.Problem.Maintenance) > 0 || len(s.Problem.Conflicts()) > 0) {
		if s.best = s.insert(ctx, s.rush); s.best != nil {
			if err := s.offer("insertion", s.best); err != nil {
				return err
			}
		}
	}
	limit := int64(unlimited)
	if s.best != nil {
		limit = s.solver.Work() + sweepEffort
	}
	switch r := s.insert(ctx, func(ctx context.Context, absent []bool) *clash.Result { return s.sweep(ctx, absent, limit) }); {
	case r != nil && (s.best == nil || r.Cost < s.best.Cost):
		s.best = r
		return s.offer("insertion", r)
	case r == nil && s.solver.Empty():
		return s.refute(ctx, "insertion")
	}
	s.catchUp(ctx)
	return nil
}

// catchUp fuses the board's timetable with the search's own, if it is new.
func (s *search) catchUp(ctx context.Context) {
	state := s.board.State()
	if solution, ok := state.Solution.(*revision.Solution); ok && solution != s.seen && (s.best == nil || state.Objective != s.best.Cost) {
		s.seen = solution
		s.fuse(ctx, s.TimetableOf(solution))
	}
}

// iterate tries one move, and reports whether it found a cheaper timetable.
func (s *search) iterate(ctx context.Context) bool {
	const growth, memory, largest = 1.15, 0.9, 1e6
	m := s.draw()
	scope := s.around(s.best, s.reviving(m.open(s.focus(), m.size)))
	scope.Hasty = m.hasty
	s.solver.Start(scope)
	s.solver.Below(s.beating(s.best.Cost))
	var guide *visits.Timetable
	if s.random.IntN(2) == 0 {
		guide = s.best.Timetable
	}
	found := s.descend(ctx, guide, int64(s.effort), int64(s.effort))
	m.success *= memory
	switch {
	case found != nil:
		s.best, m.success, s.effort = found, m.success+1-memory, max(leastEffort, s.effort/growth)
		return true
	case s.solver.Exhausted():
		m.size = min(largest, m.size*growth)
	default:
		m.size, s.effort = max(1, m.size/growth), min(mostEffort, s.effort*1.03)
	}
	return false
}

// draw picks a move, more often one that has lately paid.
func (s *search) draw() *move {
	const chance = 0.05 // of one that never has
	var chosen *move
	total := 0.0
	for i := range s.moves {
		weight := chance + s.moves[i].success
		total += weight
		if s.random.Float64()*total <= weight {
			chosen = &s.moves[i]
		}
	}
	return chosen
}
