package revisionsolve

import (
	"context"
	"math"
	"slices"
	"sync/atomic"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/revisionsolve/internal/clash"
	"github.com/railmilp/railmilp/decompose/revisionsolve/internal/tolls"
	"github.com/railmilp/railmilp/internal/index/visits"
)

// Amounts of work are in the units of [clash.Solver.Work].
const (
	// turn is the work after which a worker lets another go on.
	turn      = 100_000
	unlimited = math.MaxInt64 / 2
)

// worker is one line of work on a problem, with a solver of its own.
type worker struct {
	*visits.Index
	solver *clash.Solver
	board  *decompose.Board
	// advice is the latest of the tolls, for all workers of a solve.
	advice *atomic.Pointer[tolls.Advice]
	// fixed says that no existing train may change its times.
	fixed bool
	// step divides every cost; it is 0 if nothing does.
	step float64
	// pause is called after each turn, with the work done in it.
	pause func(work int64)
	// reported is the solver's work at the last pause.
	reported int64
}

// task is what a worker does. It returns when it is done or the context ends.
type task func(ctx context.Context, w *worker) error

func newWorker(x *visits.Index, board *decompose.Board, advice *atomic.Pointer[tolls.Advice], pause func(int64)) *worker {
	return &worker{Index: x, solver: clash.New(x), board: board, advice: advice, fixed: !x.Movable(), step: x.Problem.Goal().Step, pause: pause}
}

// beside returns another worker of the same solve.
func (w *worker) beside(pause func(int64)) *worker {
	return newWorker(w.Index, w.board, w.advice, pause)
}

// beating returns the cutoff that admits just the timetables cheaper than cost.
func (w *worker) beating(cost float64) float64 {
	if w.step == 0 || math.IsInf(cost, 1) {
		return min(cost-1e-7, cost*(1-1e-13))
	}
	return cost - w.step/2
}

// proven returns the least that a timetable costs if none is within the cutoff
// [worker.beating] of a ceiling. For a ceiling just above a multiple of the step,
// that is the multiple: the cutoff lay below it.
func (w *worker) proven(ceiling float64) float64 {
	const roundingError = 1e-6
	if w.step == 0 {
		return ceiling
	}
	return min(ceiling, w.step*math.Ceil(w.beating(ceiling)/w.step-roundingError))
}

// next has the solver look for a timetable until its work reaches the limit.
func (w *worker) next(ctx context.Context, guide *visits.Timetable, limit int64) *clash.Result {
	for ctx.Err() == nil && !w.solver.Exhausted() && w.solver.Work() < limit {
		found := w.solver.Next(ctx, guide, min(limit, w.solver.Work()+turn))
		w.pause(w.solver.Work() - w.reported)
		w.reported = w.solver.Work()
		if found != nil {
			return found
		}
	}
	return nil
}

// descend has the solver find ever cheaper timetables, each guided by the one
// before, and returns the last, or nil. It spends up to patience on the first,
// and up to effort on the others.
func (w *worker) descend(ctx context.Context, guide *visits.Timetable, patience, effort int64) *clash.Result {
	best := w.next(ctx, guide, w.solver.Work()+patience)
	limit := w.solver.Work() + effort
	for found := best; found != nil; found = w.next(ctx, guide, limit) {
		best = found
		if guide != nil {
			guide = found.Timetable
		}
		w.solver.Below(w.beating(found.Cost))
	}
	return best
}

// offer posts a timetable of the whole problem, if it is better than the board's.
func (w *worker) offer(source string, r *clash.Result) error {
	if r.Cost >= w.beating(w.board.State().Objective) {
		return nil
	}
	_, err := w.board.Offer(source, w.Solution(r.Timetable))
	return err
}

// opening tells which visits a search opens. All others keep their orders.
type opening func(v *visits.Visit) bool

// around returns the scope that opens some visits of a timetable. Users that run
// long before or after all of them keep their times too, which saves setting them up.
func (w *worker) around(r *clash.Result, open opening) clash.Scope {
	const aftermath = 3600
	scope := clash.Scope{Around: r, Kept: make([]bool, len(w.Visits))}
	from, to := int64(math.MaxInt32), int64(math.MinInt32)
	for v := range w.Visits {
		visit := &w.Visits[v]
		if scope.Kept[v] = !open(visit); !scope.Kept[v] {
			from, to = min(from, r.Times[visit.Begin]), max(to, r.Times[visit.End()])
		}
	}
	scope.Pinned = w.pinning(func(u int32) bool {
		return r.Times[w.Users[u].LastPoint] < from-aftermath || r.Times[w.Users[u].FirstPoint] > to+aftermath
	})
	return scope
}

// pinning returns the points of some users, as a scope's pinned points. Those
// that cannot move anyway are left out, so that fixed trains can still change track.
func (w *worker) pinning(users func(u int32) bool) []bool {
	pinned := make([]bool, len(w.Points))
	for u := range int32(len(w.Users)) {
		if !users(u) {
			continue
		}
		for e := w.Users[u].FirstPoint; e <= w.Users[u].LastPoint; e++ {
			pinned[e] = w.Points[e].Earliest < w.Points[e].Latest
		}
	}
	return pinned
}

// clashesIn returns the pairs of visits that clash in a timetable, and those of the
// soft links that it misses.
func (w *worker) clashesIn(t *visits.Timetable, absent []bool) (clashes, soft [][2]int32) {
	w.solver.Start(clash.Scope{Absent: absent, Around: &clash.Result{Timetable: t}, Pinned: slices.Repeat([]bool{true}, len(w.Points))})
	_, clashes, soft = w.solver.Clashes()
	return clashes, soft
}
