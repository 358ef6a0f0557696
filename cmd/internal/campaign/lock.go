package campaign

import (
	"context"
	"errors"
	"os"
	"syscall"
	"time"

	"github.com/gofrs/flock"
)

var errBusy = errors.New("another runner has it")

// claim takes the lock that guards the making of a path, which ends with this
// process. If it is taken, claim waits or returns errBusy. Where the file system
// has no locks, every claim succeeds.
func claim(ctx context.Context, path string, wait bool) (*flock.Flock, error) {
	lock := flock.New(path+".lock", flock.SetPermissions(0o666))
	for {
		locked, err := lock.TryLock()
		switch {
		case locked, errors.Is(err, errors.ErrUnsupported), errors.Is(err, syscall.ENOLCK):
			return lock, nil
		case err != nil:
			return nil, err
		case !wait:
			return nil, errBusy
		}
		if err := pause(ctx, 20*time.Millisecond); err != nil {
			return nil, err
		}
	}
}

// release ends a claim. Its file goes only once the work is done, since until
// then every claimant must lock the same file.
func release(lock *flock.Flock, done bool) {
	_ = lock.Close()
	if done {
		_ = os.Remove(lock.Path())
	}
}

func pause(ctx context.Context, d time.Duration) error {
	select {
	case <-ctx.Done():
	case <-time.After(d):
	}
	return ctx.Err()
}
