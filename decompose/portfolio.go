package decompose

import (
	"context"
	"errors"

	"golang.org/x/sync/errgroup"

	"github.com/railmilp/railmilp/internal/panics"
)

// Together runs tasks side by side until all have returned. The first error stops
// the others. The end of a context is no error, and a panic becomes one, so that
// the best solution so far is not lost.
func Together(ctx context.Context, tasks ...func(context.Context) error) error {
	group, ctx := errgroup.WithContext(ctx)
	for _, task := range tasks {
		group.Go(func() error {
			err := panics.AsError(func() error { return task(ctx) })
			if errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
				return nil
			}
			return err
		})
	}
	return group.Wait()
}
