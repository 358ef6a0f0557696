package decompose

import (
	"context"
	"errors"
	"iter"
	"slices"
	"time"

	"github.com/railmilp/railmilp/internal/panics"
)

// Task is one line of work in a [Portfolio]. It returns when it is done or the
// context ends. To share a thread, it calls pause now and then with the work that
// it has done since the last call, in any unit that the tasks agree on.
type Task func(ctx context.Context, pause func(work int64)) error

// Portfolio shares threads between a proof and searches that post on one board.
type Portfolio struct {
	Threads int
	// Prove, if set, has a thread of its own. Then, if set, takes that over from it.
	Prove, Then Task
	// Share, if not zero, is the most of the time left that Prove gets of a single thread.
	Share float64
	// Searches run beside those. On a single thread all take turns: at each pause,
	// the one that has done the least work goes on.
	Searches []Task
	// Race ends the work when the first thread is done. On a single thread it always does.
	Race bool
}

// Run returns when all tasks have. Errors and panics are treated as by [Together].
func (p Portfolio) Run(ctx context.Context) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	tasks := p.Searches
	if p.Prove != nil {
		tasks = append([]Task{p.proveThen}, tasks...)
	}
	if p.Threads <= 1 && len(tasks) > 1 {
		return inTurns(ctx, stop, tasks)
	}
	return panics.Pool(ctx, len(tasks), func(ctx context.Context, i int) error {
		if p.Race {
			defer stop()
		}
		return unlessEnded(tasks[i](ctx, func(int64) {}))
	})
}

func (p Portfolio) proveThen(ctx context.Context, pause func(int64)) error {
	proving := ctx
	if deadline, timed := ctx.Deadline(); timed && p.Threads <= 1 && p.Share > 0 {
		var stop context.CancelFunc
		proving, stop = context.WithTimeout(ctx, time.Duration(p.Share*float64(time.Until(deadline))))
		defer stop()
	}
	if err := unlessEnded(p.Prove(proving, pause)); err != nil || p.Then == nil || ctx.Err() != nil {
		return err
	}
	return p.Then(ctx, pause)
}

func inTurns(ctx context.Context, cancel func(), tasks []Task) (err error) {
	resume, work := make([]func() (int64, bool), len(tasks)), make([]int64, len(tasks))
	for i, task := range tasks {
		var stop func()
		resume[i], stop = iter.Pull(func(yield func(int64) bool) {
			failure := panics.AsError(func() error { return task(ctx, func(done int64) { yield(done) }) })
			err = errors.Join(err, unlessEnded(failure))
		})
		defer stop()
	}
	defer cancel() // before the stops, which let each task run to its end
	for running := true; running && ctx.Err() == nil; {
		i := slices.Index(work, slices.Min(work))
		var done int64
		done, running = resume[i]()
		work[i] += done
	}
	return err
}

// Together runs tasks side by side until all have returned. The first error stops
// the others. The end of a context is no error, and a panic becomes one, so that
// the best solution so far is not lost.
func Together(ctx context.Context, tasks ...func(context.Context) error) error {
	return panics.Pool(ctx, len(tasks), func(ctx context.Context, i int) error { return unlessEnded(tasks[i](ctx)) })
}

func unlessEnded(err error) error {
	if errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
		return nil
	}
	return err
}
