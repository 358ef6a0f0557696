package railmilp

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

// tuning gives the user's solver options and log to every solve of a backend.
type tuning struct {
	backends.Backend
	settings map[string]string
	used     atomic.Bool

	mu  sync.Mutex
	log io.Writer // nil if there is none, or no more
}

// tune makes the job's backend one that heeds the options, which it checks at once.
// The function that it returns ends the log, and lists the flags that no solve has read.
func (j *job) tune(ctx context.Context, opts Options) (finish func() []string, err error) {
	var flags []string
	if len(opts.SolverOptions) > 0 {
		flags = append(flags, "--solver-option")
	}
	if opts.SolverLog != nil {
		flags = append(flags, "--solver-log")
	}
	if flags == nil {
		return func() []string { return nil }, nil
	}
	b := j.backend
	if b == nil {
		if b, err = j.toolkit.OpenBackend(""); err != nil {
			return nil, fmt.Errorf("%s: %w", flags[0], err)
		}
	}
	if !b.Features().Tunable {
		return nil, fmt.Errorf("the backend %s cannot honour %s", b.Name(), flags[0])
	}
	if _, err := b.Solve(ctx, new(milp.Model), backends.Options{Settings: opts.SolverOptions}); err != nil {
		return nil, err
	}
	t := &tuning{Backend: b, settings: opts.SolverOptions, log: opts.SolverLog}
	j.backend = t
	if lp, ok := b.(backends.Incremental); ok {
		j.backend = incrementalTuning{t, lp}
	}
	return func() []string {
		t.mu.Lock()
		defer t.mu.Unlock()
		if t.log = nil; t.used.Load() {
			return nil
		}
		return flags
	}, nil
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
