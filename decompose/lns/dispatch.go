package lns

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/internal/explain"
	"github.com/railmilp/railmilp/decompose/internal/fit"
	"github.com/railmilp/railmilp/decompose/internal/plan"
	"github.com/railmilp/railmilp/internal/panics"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/dispatch"
)

const dispatchSource = "lns"

var errCannotLoad = errors.New("internal error: the search cannot take up a valid timetable")

// DispatchOptions are the settings of [Dispatch]. The zero value searches on one
// thread until the context ends.
type DispatchOptions struct {
	// Threads is 1 if zero. Each anneals its own copy of the timetable.
	Threads int
	Seed    uint64
	// Iterations, if not zero, limits the moves of each thread, and Work their
	// elementary steps, of which some ten million take a second. With either and one
	// thread, the result depends on the seed and not on the clock.
	Iterations int
	Work       int64
	// Lent, if set, returns how many of the threads other solvers are using just
	// now. That many rest, the last first. It is called from every thread.
	Lent func() int
}

// Dispatch improves the solution on a board, which must have one, and takes up
// any better one that others post. It paces itself to end at the context's
// deadline or at its own limit.
func Dispatch(ctx context.Context, p *dispatch.Problem, board *decompose.Board, options DispatchOptions) error {
	start, ok := board.State().Solution.(*dispatch.Solution)
	if !ok {
		return errors.New("the search needs a solution to start from")
	}
	s := &dispatchSearch{problem: p, network: plan.NewNetwork(p), board: board, options: options}
	s.options.Threads = max(1, options.Threads)
	s.best = s.network.Read(start)
	if closed, err := proveAlone(s.network, p, board); closed || err != nil {
		return err
	}
	limits := budget{moves: options.Iterations, work: options.Work, began: time.Now()}
	limits.deadline, _ = ctx.Deadline()

	workers := make([]*worker, s.options.Threads)
	ctx, finish := context.WithCancel(ctx)
	defer finish()
	for i := range workers {
		workers[i] = &worker{mover: newMover(plan.New(s.network), options.Seed, uint64(i)), search: s, index: i, budget: limits}
	}
	err := panics.Pool(ctx, len(workers), func(ctx context.Context, i int) error {
		if i == 0 {
			defer finish() // the others may be resting
		}
		return workers[i].run(ctx)
	})
	iterations := board.State().Stats["iterations"]
	for _, w := range workers {
		iterations += float64(w.iterations)
	}
	board.Record("iterations", iterations)
	return err
}

// BoundDispatch posts the bound that each train gives with the track to itself,
// or that one of them cannot run even so.
func BoundDispatch(p *dispatch.Problem, board *decompose.Board) error {
	_, err := proveAlone(plan.NewNetwork(p), p, board)
	return err
}

func proveAlone(n *plan.Network, p *dispatch.Problem, board *decompose.Board) (closed bool, err error) {
	var sum int64
	for t := range n.Trains() {
		cost, ok := n.Alone(t)
		if !ok {
			return true, board.Refute(dispatchSource, explain.Reasons(context.Background(), p, []int32{int32(t)}, runsAlone)...)
		}
		sum += cost
	}
	err = board.Bound(dispatchSource, float64(sum))
	return board.State().Closed(), err
}

// runsAlone is an [explain.Decider] for the windows of a problem of one train. Its
// timetables are empty.
func runsAlone(_ context.Context, p problem.Problem) (problem.Solution, bool) {
	if _, ok := plan.NewNetwork(fit.As[dispatch.Problem](p)).Alone(0); !ok {
		return nil, true
	}
	return &dispatch.Solution{}, false
}

// dispatchSearch is what the workers share.
type dispatchSearch struct {
	problem *dispatch.Problem
	network *plan.Network
	board   *decompose.Board
	options DispatchOptions

	mu   sync.Mutex
	best *plan.Timetable
	// quietUntil keeps the checking of solutions to a small part of the time.
	quietUntil time.Time
}

// hasTurn reports whether a worker's thread is not lent to another solver.
func (s *dispatchSearch) hasTurn(worker int) bool {
	return s.options.Lent == nil || worker < s.options.Threads-s.options.Lent()
}

// awaitTurn waits until a worker has its turn, and reports false if the context ends first.
func (s *dispatchSearch) awaitTurn(ctx context.Context, worker int) bool {
	for !s.hasTurn(worker) {
		select {
		case <-ctx.Done():
			return false
		case <-time.After(10 * time.Millisecond):
		}
	}
	return true
}

// loadBest loads the best timetable known, be it the search's own or the board's.
func (s *dispatchSearch) loadBest(p *plan.Plan) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if posted, ok := s.board.State().Solution.(*dispatch.Solution); ok && posted.ObjectiveValue < s.best.Cost {
		s.best = s.network.Read(posted)
	}
	if !p.Load(s.best) {
		return errCannotLoad
	}
	return nil
}

// share makes a worker's timetable the best if it is better. The best goes
// to the board, at once if urgent and otherwise from time to time.
func (s *dispatchSearch) share(table *plan.Timetable, urgent bool) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if table.Cost < s.best.Cost {
		s.best.Copy(table)
	}
	state, cost := s.board.State(), float64(s.best.Cost)
	if cost >= state.Objective || !urgent && cost > state.Bound && time.Now().Before(s.quietUntil) {
		return nil
	}
	began := time.Now()
	_, err := s.board.Offer(dispatchSource, s.network.Solution(s.best))
	s.quietUntil = time.Now().Add(min(40*time.Since(began), time.Second))
	return err
}
