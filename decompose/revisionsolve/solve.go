package revisionsolve

import (
	"context"
	"errors"
	"iter"
	"math"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/internal/index/visits"
	"github.com/railmilp/railmilp/internal/panics"
	"github.com/railmilp/railmilp/problem/revision"
)

// incumbentWork limits [Incumbent] to a few seconds.
const incumbentWork = 30_000_000

// Options steer a solve. The zero value runs on one thread until the context ends.
type Options struct {
	Threads int
	Seed    uint64
	// Iterations, if not zero, ends the solve after so many steps of a search. On
	// one thread, the result then depends on the seed alone.
	Iterations int
	// Start, if set, is a timetable to begin from. It is repaired if it breaks a rule.
	Start *revision.Solution
}

// Search builds a timetable and improves it by large-neighbourhood search, and
// posts what it finds on the board, whose context it must be given.
func Search(ctx context.Context, p *revision.Problem, board *decompose.Board, opts Options) error {
	return sideBySide(ctx, visits.New(p), board, opts.searches(max(1, opts.Threads)))
}

// Solve is [Search] with an exact search beside it, which posts bounds and ends
// with a proof of optimality or infeasibility.
func Solve(ctx context.Context, p *revision.Problem, board *decompose.Board, opts Options) error {
	tasks := append([]task{prove}, opts.searches(max(1, opts.Threads-1))...)
	if opts.Threads <= 1 {
		return inTurns(ctx, visits.New(p), board, tasks, math.MaxInt64)
	}
	return sideBySide(ctx, visits.New(p), board, tasks)
}

// Incumbent returns the best timetable that [Solve] finds with a fixed amount of
// work, the same every time, or nil. It is most often optimal.
func Incumbent(ctx context.Context, p *revision.Problem) (*revision.Solution, error) {
	board, ctx := decompose.NewBoard(ctx, p, nil)
	defer board.Stop()
	err := inTurns(ctx, visits.New(p), board, append([]task{prove}, Options{}.searches(1)...), incumbentWork)
	best, _ := board.State().Solution.(*revision.Solution)
	return best, err
}

func (o Options) searches(count int) []task {
	tasks := make([]task, count)
	for i := range tasks {
		tasks[i] = func(ctx context.Context, w *worker) error {
			return newSearch(w, o.Seed, uint64(i)).run(ctx, o.Start, o.Iterations)
		}
	}
	return tasks
}

// sideBySide gives each task a thread, until the first is done.
func sideBySide(ctx context.Context, x *visits.Index, board *decompose.Board, tasks []task) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	var group errgroup.Group
	for _, run := range tasks {
		group.Go(func() error {
			defer stop()
			return panics.AsError(func() error { return run(ctx, newWorker(x, board, func(int64) {})) })
		})
	}
	return group.Wait()
}

// inTurns runs tasks on one thread, always the one that has done the least work,
// until the first is done or they have reached the limit together.
func inTurns(ctx context.Context, x *visits.Index, board *decompose.Board, tasks []task, limit int64) (err error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	resume, work := make([]func() (int64, bool), len(tasks)), make([]int64, len(tasks))
	for i, run := range tasks {
		var stop func()
		resume[i], stop = iter.Pull(func(yield func(int64) bool) {
			pause := func(done int64) {
				if !yield(done) {
					cancel()
				}
			}
			failure := panics.AsError(func() error { return run(ctx, newWorker(x, board, pause)) })
			err = errors.Join(err, failure)
		})
		defer stop()
	}
	for total, running := int64(0), true; running && total < limit; {
		i := slices.Index(work, slices.Min(work))
		var done int64
		done, running = resume[i]()
		work[i], total = work[i]+done, total+done
	}
	return err
}
