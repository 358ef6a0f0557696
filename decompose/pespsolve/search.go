package pespsolve

import (
	"context"
	"math"
	"math/rand/v2"
	"time"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/internal/fit"
	"github.com/railmilp/railmilp/decompose/pespsolve/internal/anneal"
	"github.com/railmilp/railmilp/internal/index/activities"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/pesp"
)

// solver holds what the threads of one solve share. They change nothing but the board.
type solver struct {
	board *decompose.Board
	seed  uint64
	net   *activities.Network
	small *activities.Contracted
	// hint is the user's timetable, which may break rules, or nil.
	hint *pesp.Solution
	// least is the objective, and ideal the weight of each arc, if no arc has slack.
	least float64
	ideal []float64
	// onBoard marks the arcs of trains' runs.
	onBoard []bool
	repeats []int32
	// sweepsPerRouting is about how many sweeps take as long as one routing.
	sweepsPerRouting int
}

func newSolver(p problem.Problem, board *decompose.Board, seed uint64) *solver {
	n := activities.New(fit.As[pesp.Problem](p))
	s := &solver{board: board, seed: seed, net: n, small: n.Contract(), ideal: make([]float64, len(n.Arcs))}
	s.least = activities.NewRouter(n, false).Price(make([]int32, len(n.Arcs)), s.ideal)
	if len(n.Origins) > 0 {
		s.repeats = repeats(n, s.small)
		s.sweepsPerRouting = min(len(n.Origins)*len(n.Arcs)/(len(s.small.At)*int(n.Period)), 100)
	}
	for _, a := range n.Problem.Activities {
		s.onBoard = append(s.onBoard, len(n.Origins) > 0 && a.Carries() && a.Type != pesp.Change)
	}
	return s
}

// meter measures a thread's work: in seconds, or in rounds if it must be repeatable.
type meter struct {
	since  time.Time // zero to count rounds
	rounds int
}

func (m *meter) read() float64 {
	if m.since.IsZero() {
		return float64(m.rounds)
	}
	return time.Since(m.since).Seconds()
}

// pace returns how far a round has moved the meter, on average.
func (m *meter) pace() float64 {
	if m.since.IsZero() {
		return 1
	}
	return max(m.read(), 1e-3) / float64(max(m.rounds, 1))
}

// The work of a quick search.
const (
	quickConflicts = 20_000
	quickRounds    = 12
)

// quick looks for a good timetable with little work, and the same one each time.
func (s *solver) quick(ctx context.Context) error {
	w, err := s.newWorker(ctx, 0, quickConflicts)
	if w == nil {
		return err
	}
	return w.improve(ctx, quickRounds)
}

// searches returns a task for each thread. Each does so many rounds, or if that is 0
// works until its context ends.
func (s *solver) searches(threads, rounds int) []func(context.Context) error {
	tasks := make([]func(context.Context) error, threads)
	for i := range tasks {
		tasks[i] = func(ctx context.Context) error {
			w, err := s.newWorker(ctx, uint64(i+1), math.MaxInt)
			switch {
			case w == nil:
				return err
			case rounds > 0:
				return w.improve(ctx, float64(rounds))
			}
			return w.run(ctx)
		}
	}
	return tasks
}

// run searches for ever longer, since annealing is good only when it ends. The last
// search has most of the time, and ends just before the deadline.
func (w *worker) run(ctx context.Context) error {
	const growth, margin = 8, 0.985
	w.meter.since = time.Now()
	deadline, timed := ctx.Deadline()
	for length := 0.05; ctx.Err() == nil; length *= growth {
		if left := time.Until(deadline).Seconds() * margin; timed && left < 2*growth*length {
			length = max(left, 0.01)
		}
		if err := w.improve(ctx, length); err != nil {
			return err
		}
	}
	return nil
}

// newWorker returns a worker at the board's timetable or at a first one, which it
// posts; or nil if it has met so many conflicts without finding one.
func (s *solver) newWorker(ctx context.Context, stream uint64, conflicts int) (*worker, error) {
	rng := rand.New(rand.NewPCG(s.seed, stream))
	times, err := s.firstTimes(ctx, rng, conflicts)
	if times == nil {
		return nil, err
	}
	arcs := len(s.net.Arcs)
	w := &worker{
		solver: s, rng: rng, state: anneal.New(s.small.Graph, times, rng), router: activities.NewRouter(s.net, false),
		loads: make([]float64, arcs), weights: make([]float64, arcs), slacks: make([]int32, arcs), best: timetable{cost: math.Inf(1)},
	}
	w.state.Weigh(s.ideal, nil)
	w.roughness = w.state.Roughness()
	w.price()
	if err := w.post(); err != nil {
		return nil, err
	}
	w.descend(ctx)
	if err := w.post(); err != nil {
		return nil, err
	}
	return w, nil
}

// post offers the worker's best timetable.
func (w *worker) post() error {
	if w.posted = time.Now(); w.best.cost >= w.board.State().Objective {
		return nil
	}
	_, err := w.board.Offer("search", w.net.Solution(w.small.Expand(w.best.times), w.best.cost))
	return err
}

// adopt makes a better timetable of another thread the worker's best, and reports
// whether there was one. A search that must be repeatable takes none.
func (w *worker) adopt() bool {
	state := w.board.State()
	if w.meter.since.IsZero() || state.Objective >= w.best.cost*(1-1e-9) {
		return false
	}
	w.best = timetable{w.small.Shrink(w.net.Times(fit.As[pesp.Solution](state.Solution))), state.Objective}
	return true
}

// finishRound counts a round, and now and then posts, which takes a whole Check.
func (w *worker) finishRound() error {
	if w.meter.rounds++; w.best.cost > w.least && time.Since(w.posted) < time.Second/2 {
		return nil
	}
	return w.post()
}

// awaitTimetable returns once the board has a timetable.
func (s *solver) awaitTimetable(ctx context.Context) error {
	for s.board.State().Solution == nil {
		select {
		case <-ctx.Done():
			return nil
		case <-time.After(50 * time.Millisecond):
		}
	}
	return nil
}
