package lpsolve

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"slices"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/backends/internal/driver"
	"github.com/railmilp/railmilp/backends/internal/dynlib"
	"github.com/railmilp/railmilp/milp"
)

// Backend is a loaded lp_solve library. It implements [backends.Incremental].
type Backend struct {
	c             *api
	path, version string
}

// Open loads the library that RAILMILP_LPSOLVE_LIBRARY names, else the system's.
func Open() (*Backend, error) {
	lib, err := dynlib.Find("RAILMILP_LPSOLVE_LIBRARY", candidates()...)
	if err != nil {
		return nil, err
	}
	c, err := bind(lib)
	if err != nil {
		return nil, err
	}
	var major, minor, release, build int32
	c.version(&major, &minor, &release, &build)
	b := &Backend{c: c, path: lib.Path, version: fmt.Sprintf("%d.%d.%d.%d", major, minor, release, build)}
	if major != 5 || minor != 5 {
		return nil, fmt.Errorf("%s is version %s; need 5.5", b.path, b.version)
	}
	return b, nil
}

func candidates() []string {
	switch runtime.GOOS {
	case "windows":
		return []string{"lpsolve55.dll"}
	case "darwin":
		return []string{"/opt/homebrew/lib/liblpsolve55.dylib", "/usr/local/lib/liblpsolve55.dylib"}
	default:
		return []string{"liblpsolve55.so", "/usr/lib/lp_solve/liblpsolve55.so"}
	}
}

// Name returns "lpsolve".
func (b *Backend) Name() string { return "lpsolve" }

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
	return driver.Solve(ctx, b, m, opts, tuner{b.c}, b.solve)
}

func (b *Backend) solve(ctx context.Context, m *milp.Model, opts backends.Options) (backends.Result, error) {
	p, mip := newProgram(b.c, m), driver.IsMIP(m)
	if p.tuning = opts.Settings; opts.Log != nil {
		p.log = &logger{opts.Log}
	}
	return driver.Watch(ctx, m, opts.Progress, func(report driver.Report) (backends.Result, error) {
		root, err := p.solveLP(ctx)
		if err != nil || !mip {
			return root, err
		}
		switch root.Status {
		case backends.Optimal:
			report(backends.Progress{Bound: root.Objective})
			return p.search(ctx, opts, root.Objective, report)
		case backends.Unbounded:
			return p.without(driver.NoOptimum), nil
		default:
			return p.without(root.Status), nil
		}
	})
}

// solveLP solves the LP relaxation, from the last basis if that goes well.
func (p *program) solveLP(ctx context.Context) (result backends.Result, err error) {
	for _, attempt := range []settings{{warm: true}, {}, {unscaled: true}} {
		if attempt.warm && !p.hasBasis() {
			continue
		}
		result, err = p.run(ctx, attempt)
		if err == nil && (result.Status == backends.Optimal || result.Status == backends.Unknown || !attempt.warm) {
			break
		}
	}
	return result, err
}

// search solves the MIP, given the bound of its relaxation.
func (p *program) search(ctx context.Context, opts backends.Options, bound float64, report driver.Report) (backends.Result, error) {
	result, err := p.branch(ctx, settings{integer: true, opts: opts, bound: bound, report: report})
	if result.Status == backends.Optimal {
		bound = result.Objective
	}
	if result.Status != backends.Infeasible {
		result.Bound = bound
	}
	return result, err
}

// branch runs branch-and-bound. lp_solve writes a free integer as a difference
// of two, on which it branches for ever, so each sign of one is tried apart.
func (p *program) branch(ctx context.Context, s settings) (backends.Result, error) {
	j := slices.IndexFunc(p.cols, func(c column) bool { return c.integer && c.lower <= -infinity && c.upper >= infinity })
	if j < 0 {
		result, err := p.run(ctx, s)
		if err != nil {
			s.unscaled = true
			return p.run(ctx, s)
		}
		return result, nil
	}
	if ctx.Err() != nil {
		return p.without(backends.Unknown), nil
	}
	whole := p.cols[j].variable
	defer func() { p.cols[j].variable = whole }()
	p.cols[j].variable = variable{lower: 0, upper: whole.upper}
	above, errAbove := p.branch(ctx, s)
	p.cols[j].variable = variable{lower: whole.lower, upper: -1}
	below, errBelow := p.branch(ctx, s)
	return p.merge(above, below), cmp.Or(errAbove, errBelow)
}

// merge joins the results for two halves of a model.
func (p *program) merge(a, b backends.Result) backends.Result {
	if a.Values == nil || b.Values != nil && p.sense*b.Objective < p.sense*a.Objective {
		a, b = b, a
	}
	a.Nodes += b.Nodes
	if b.Status != backends.Optimal && b.Status != backends.Infeasible {
		a.Status = backends.Unknown
		if a.Values != nil {
			a.Status = backends.Feasible
		}
	}
	return a
}
