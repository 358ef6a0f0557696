// Package panics keeps a solver's fault from ending the program, and the best
// solution so far from being lost with it.
package panics

import (
	"context"
	"fmt"
	"runtime/debug"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// AsError runs work, and returns its error or, if it panics, one with the stack.
// Each goroutine needs its own call.
func AsError(work func() error) (err error) {
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("internal error: %v\n%s", fault, debug.Stack())
		}
	}()
	return work()
}

// Pool runs some workers side by side, each under [AsError], until all have
// returned. The first error ends the context of the others.
func Pool(ctx context.Context, workers int, work func(ctx context.Context, worker int) error) error {
	group, ctx := errgroup.WithContext(ctx)
	for worker := range workers {
		group.Go(func() error { return AsError(func() error { return work(ctx, worker) }) })
	}
	return group.Wait()
}

// Each calls work for each index below n, on at most so many workers. A panic in
// one is raised again on the caller's goroutine, whose guard then sees it.
func Each(workers, n int, work func(worker, i int)) {
	var next atomic.Int64
	drain := func(_ context.Context, worker int) error {
		for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
			work(worker, i)
		}
		return nil
	}
	if workers = min(workers, n); workers <= 1 {
		_ = drain(context.Background(), 0)
	} else if err := Pool(context.Background(), workers, drain); err != nil {
		panic(err)
	}
}
