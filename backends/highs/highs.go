package highs

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"runtime"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/backends/internal/driver"
	"github.com/railmilp/railmilp/backends/internal/dynlib"
	"github.com/railmilp/railmilp/milp"
)

// Backend is a loaded HiGHS library. It implements [backends.Incremental].
type Backend struct {
	c             *api
	path, version string
}

// Open loads the library that RAILMILP_HIGHS_LIBRARY names, else the one that
// [Install] left in the user's cache, else one on the system's library paths.
func Open() (*Backend, error) {
	lib, err := dynlib.Find("RAILMILP_HIGHS_LIBRARY", candidates()...)
	if err != nil {
		return nil, err
	}
	c, err := bind(lib)
	if err != nil {
		return nil, err
	}
	b := &Backend{c: c, path: lib.Path, version: fmt.Sprintf("%d.%d.%d", c.major(), c.minor(), c.patch())}
	// Callbacks had another layout in early versions, and 1.14.0 gives wrong answers.
	if c.major() != 1 || c.minor() < 12 || b.version == "1.14.0" {
		return nil, fmt.Errorf("%s is version %s; need 1.12 or a later 1.x, other than 1.14.0", b.path, b.version)
	}
	if size := c.sizeofInt(0); size != 4 {
		return nil, fmt.Errorf("%s has %d-bit indices; need 32-bit ones", b.path, 8*size)
	}
	return b, nil
}

func candidates() []string {
	var paths []string
	if dir, err := installDir(); err == nil {
		paths = append(paths, filepath.Join(dir, libraryName()))
	}
	paths = append(paths, libraryName())
	if runtime.GOOS == "darwin" {
		return append(paths, "/opt/homebrew/lib/libhighs.dylib", "/usr/local/lib/libhighs.dylib")
	}
	return append(paths, libraryName()+".1")
}

func libraryName() string {
	switch runtime.GOOS {
	case "windows":
		return "highs.dll"
	case "darwin":
		return "libhighs.dylib"
	default:
		return "libhighs.so"
	}
}

// Name returns "highs".
func (b *Backend) Name() string { return "highs" }

// Version returns the library's version.
func (b *Backend) Version() string { return b.version }

// Path returns where the library was loaded from.
func (b *Backend) Path() string { return b.path }

// Features returns all but indicators.
func (b *Backend) Features() backends.Features {
	return backends.Features{InProcess: true, Start: true, Bound: true, Duals: true, Progress: true, Tunable: true}
}

// Solve implements [backends.Backend].
func (b *Backend) Solve(ctx context.Context, m *milp.Model, opts backends.Options) (backends.Result, error) {
	return driver.Solve(ctx, b, m, opts, tuner{b.c}, b.run)
}

func (b *Backend) run(ctx context.Context, m *milp.Model, opts backends.Options) (backends.Result, error) {
	in, err := load(b.c, m)
	if err != nil {
		return backends.Result{}, err
	}
	if err := in.configure(opts); err != nil {
		in.destroy()
		return backends.Result{}, err
	}
	return driver.Watch(ctx, m, opts.Progress, func(report driver.Report) (backends.Result, error) {
		defer in.destroy()
		in.listener.report = report
		result, err := in.solve(ctx, opts.Start)
		if err == nil && !in.doubtful(result, opts) || errors.Is(err, errNoMemory) {
			return result, err
		}
		in.c.clearSolver(in.h)
		in.c.setString(in.h, "presolve", "off")
		return in.persist(ctx, opts.Start)
	})
}
