// Package tuning gives a user's solver options and log to every solve of a backend.
package tuning

import (
	"context"
	"fmt"
	"io"
	"maps"
	"sync"
	"sync/atomic"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/milp"
)

type tuning struct {
	backends.Backend
	settings map[string]string
	used     atomic.Bool

	mu  sync.Mutex
	log io.Writer // nil if there is none, or no more
}

// Wrap returns a backend that heeds the settings, which it checks at once, and the
// log, which may be nil. Finish ends the log, and reports whether there was a solve.
func Wrap(ctx context.Context, b backends.Backend, settings map[string]string, log io.Writer) (tuned backends.Backend, finish func() bool, err error) {
	if !b.Features().Tunable {
		return nil, nil, fmt.Errorf("the backend %s takes no options and keeps no log", b.Name())
	}
	if _, err := b.Solve(ctx, new(milp.Model), backends.Options{Settings: settings}); err != nil {
		return nil, nil, err
	}
	t := &tuning{Backend: b, settings: settings, log: log}
	finish = func() bool {
		t.mu.Lock()
		defer t.mu.Unlock()
		t.log = nil
		return t.used.Load()
	}
	if lp, ok := b.(backends.Incremental); ok {
		return incrementalTuning{t, lp}, finish, nil
	}
	return t, finish, nil
}

func (t *tuning) Solve(ctx context.Context, m *milp.Model, opts backends.Options) (backends.Result, error) {
	t.used.Store(true)
	settings := map[string]string{}
	maps.Copy(settings, opts.Settings)
	maps.Copy(settings, t.settings)
	opts.Settings = settings
	t.mu.Lock()
	if t.log != nil {
		opts.Log = t
	}
	t.mu.Unlock()
	return t.Backend.Solve(ctx, m, opts)
}

// Write lets solves that run side by side share the log.
func (t *tuning) Write(p []byte) (int, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.log == nil {
		return len(p), nil
	}
	return t.log.Write(p)
}

// incrementalTuning leaves the LPs that a method holds as they are.
type incrementalTuning struct {
	*tuning
	lp backends.Incremental
}

func (t incrementalTuning) NewLP(m *milp.Model) (backends.LP, error) { return t.lp.NewLP(m) }
