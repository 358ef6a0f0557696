package revisionsolve

import (
	"context"
	"runtime"
	"sync/atomic"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/revisionsolve/internal/tolls"
	"github.com/railmilp/railmilp/internal/index/visits"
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
	threads := opts.threads()
	return race(ctx, p, board, opts.searches(threads), threads, unlimited)
}

// Solve is [Search] with proofs beside it, which post bounds and end
// with a proof of optimality or infeasibility.
func Solve(ctx context.Context, p *revision.Problem, board *decompose.Board, opts Options) error {
	const enoughForTolls = 4
	threads, tasks := opts.threads(), []task{prove}
	switch spare := opts.search(threads); {
	case threads >= enoughForTolls:
		tasks = []task{proveExactly, tollsThenSearch(spare)}
	case threads > 1:
		tasks = []task{proveThenSearch(spare)}
	}
	return race(ctx, p, board, append(tasks, opts.searches(max(1, threads-len(tasks)))...), threads, unlimited)
}

// Incumbent returns the best timetable that [Solve] finds with a fixed amount of
// work, the same every time, or nil. It is most often optimal.
func Incumbent(ctx context.Context, p *revision.Problem) (*revision.Solution, error) {
	board, ctx := decompose.NewBoard(ctx, p, nil)
	defer board.Stop()
	err := race(ctx, p, board, append([]task{prove}, Options{}.searches(1)...), 1, incumbentWork)
	best, _ := board.State().Solution.(*revision.Solution)
	return best, err
}

// threads returns how many to use. More than there are cores would take time from the proofs.
func (o Options) threads() int { return max(1, min(o.Threads, runtime.GOMAXPROCS(0))) }

func (o Options) searches(count int) []task {
	tasks := make([]task, count)
	for i := range tasks {
		tasks[i] = o.search(i)
	}
	return tasks
}

// search returns a search with one of the streams of random numbers.
func (o Options) search(stream int) task {
	return func(ctx context.Context, w *worker) error {
		return newSearch(w, o.Seed, uint64(stream)).run(ctx, o.Start, o.Iterations)
	}
}

// race gives each task a worker, until the first is done or their work has reached the limit.
func race(ctx context.Context, p *revision.Problem, board *decompose.Board, tasks []task, threads int, limit int64) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	x, portfolio := visits.New(p), decompose.Portfolio{Threads: threads, Race: true}
	var total atomic.Int64
	var advice atomic.Pointer[tolls.Advice]
	for _, run := range tasks {
		portfolio.Searches = append(portfolio.Searches, func(ctx context.Context, pause func(int64)) error {
			return run(ctx, newWorker(x, board, &advice, func(work int64) {
				if total.Add(work) >= limit {
					stop()
				}
				pause(work)
			}))
		})
	}
	return portfolio.Run(ctx)
}
