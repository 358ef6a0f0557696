// Package driver holds the part of a solve that is the same for every solver:
// checking the model, answering trivial ones, vetting the start and making the
// result keep the promises of package backends.
package driver

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/internal/modelcheck"
	"github.com/railmilp/railmilp/milp"
)

// NoOptimum is the status of a model that is either infeasible or unbounded.
// [Solve] finds out which.
const NoOptimum backends.Status = "infeasible or unbounded"

// tolerance is how far a start may be from feasible.
const tolerance = 1e-6

// Run hands a model to a solver. The model has a column and no crossed bounds,
// the start is nil or feasible, the settings are plain and checked, and there is
// at least one thread. The result's Objective is not read. It may be Optimal
// within the gaps, if its bound is true.
type Run func(ctx context.Context, m *milp.Model, opts backends.Options) (backends.Result, error)

// Solve implements b.Solve on top of run.
func Solve(ctx context.Context, b backends.Backend, m *milp.Model, opts backends.Options, t Tuner, run Run) (backends.Result, error) {
	proof := opts.AbsoluteGap
	opts, err := tuned(opts, t)
	if err = cmp.Or(err, modelcheck.Check(m)); err != nil {
		return backends.Result{}, fmt.Errorf("%s: %w", b.Name(), err)
	}
	if opts.Log != nil {
		log := &gate{to: opts.Log}
		defer log.shut()
		opts.Log = log
	}
	if len(m.Indicators) > 0 && !b.Features().Indicators {
		return backends.Result{}, fmt.Errorf("%s has no indicator constraints; use big-M rows, or the backend scip, gurobi or cplex", b.Name())
	}
	if result, ok := Trivial(m); ok {
		return result, nil
	}
	opts.Start, opts.Threads = feasibleStart(m, opts.Start), max(opts.Threads, 1)
	result := Without(m, backends.Unknown)
	if ctx.Err() == nil {
		result, err = run(ctx, m, opts)
	}
	if err == nil && result.Status == NoOptimum {
		result, err = infeasibleOrUnbounded(ctx, m, opts, run)
	}
	if err == nil && result.Status == backends.Optimal && mayBeUnbounded(m) {
		result, err = confirmBounded(ctx, m, result, run)
	}
	if err != nil {
		return backends.Result{}, fmt.Errorf("%s: %w", b.Name(), err)
	}
	result = settle(m, result, opts.Start)
	loose := opts.RelativeGap > 0 || opts.AbsoluteGap > proof || len(opts.Settings) > 0
	if loose && result.Status == backends.Optimal && math.Abs(result.Objective-result.Bound) > proof+slack(result.Objective) {
		result.Status = backends.Feasible
	}
	return result, nil
}

// Sense is 1 for a minimisation and -1 for a maximisation.
func Sense(m *milp.Model) float64 {
	if m.Maximise {
		return -1
	}
	return 1
}

// Without returns a result that has neither a solution nor a bound.
func Without(m *milp.Model, status backends.Status) backends.Result {
	return backends.Result{Status: status, Bound: -Sense(m) * math.Inf(1)}
}

// IsMIP reports whether any column is integer.
func IsMIP(m *milp.Model) bool { return slices.Contains(m.Integer, true) }

// Seed folds a seed into the range that every solver takes.
func Seed(seed int) int32 { return int32(uint(seed) % 2_000_000_000) }

// Trivial answers a model that has no columns, or has crossed bounds. Solvers
// disagree on those.
func Trivial(m *milp.Model) (backends.Result, bool) {
	for c := range milp.Col(m.NumCols()) {
		if lower, upper := modelcheck.Bounds(m, c); lower > upper {
			return Without(m, backends.Infeasible), true
		}
	}
	for r, lower := range m.RowLower {
		if upper := m.RowUpper[r]; lower > upper || m.NumCols() == 0 && (lower > 0 || upper < 0) {
			return Without(m, backends.Infeasible), true
		}
	}
	if m.NumCols() > 0 {
		return backends.Result{}, false
	}
	return backends.Result{
		Status: backends.Optimal, Objective: m.Offset, Bound: m.Offset,
		Values: []float64{}, Duals: make([]float64, m.NumRows()),
	}, true
}

// feasibleStart returns a copy of the start with exact integers, or nil.
func feasibleStart(m *milp.Model, start []float64) []float64 {
	if len(start) != m.NumCols() {
		return nil
	}
	start = slices.Clone(start)
	for c, v := range start {
		if m.Integer[c] && math.Abs(v-math.Round(v)) <= tolerance {
			start[c] = math.Round(v)
		}
	}
	if m.Verify(start, tolerance) != nil {
		return nil
	}
	return start
}

// infeasibleOrUnbounded looks for any solution of a model that has no optimum.
func infeasibleOrUnbounded(ctx context.Context, m *milp.Model, opts backends.Options, run Run) (backends.Result, error) {
	if opts.Start != nil {
		return Without(m, backends.Unbounded), nil
	}
	costless := *m
	costless.Cost, opts.Progress = make([]float64, m.NumCols()), nil
	result, err := run(ctx, &costless, opts)
	switch result.Status {
	case backends.Optimal, backends.Feasible:
		return Without(m, backends.Unbounded), err
	case backends.Infeasible, NoOptimum:
		return Without(m, backends.Infeasible), err
	default:
		return Without(m, backends.Unknown), err
	}
}

// mayBeUnbounded reports whether a MIP's objective is not bounded by the bounds
// of its columns alone.
func mayBeUnbounded(m *milp.Model) bool {
	for c, cost := range m.Cost {
		if cost *= Sense(m); cost > 0 && math.IsInf(m.Lower[c], 0) || cost < 0 && math.IsInf(m.Upper[c], 0) {
			return IsMIP(m) && len(m.Indicators) == 0
		}
	}
	return false
}

// confirmBounded checks a MIP's optimum against its relaxation: branch-and-bound
// can overlook a ray, and a feasible MIP has every ray of its relaxation.
func confirmBounded(ctx context.Context, m *milp.Model, optimum backends.Result, run Run) (backends.Result, error) {
	relaxed, err := run(ctx, m.Relaxed(), backends.Options{Threads: 1})
	if relaxed.Status == backends.Unbounded || relaxed.Status == NoOptimum {
		return Without(m, backends.Unbounded), err
	}
	return optimum, err
}

// settle prices the solution, falls back on the start, and drops any claim
// that a solution in hand refutes.
func settle(m *milp.Model, result backends.Result, start []float64) backends.Result {
	sense := Sense(m)
	if result.Values != nil {
		result.Objective = m.Objective(result.Values)
	}
	if start != nil && result.Status != backends.Unbounded {
		objective := m.Objective(start)
		if result.Values == nil || sense*(result.Objective-objective) > slack(objective) {
			result.Values, result.Objective, result.Duals = start, objective, nil
			if result.Status != backends.Optimal {
				result.Status = backends.Feasible
			}
		}
	}
	if result.Values == nil {
		return result
	}
	switch excess := sense * (result.Bound - result.Objective); {
	case excess > slack(result.Objective):
		result.Status, result.Bound = backends.Feasible, -sense*math.Inf(1)
	case excess > 0:
		result.Bound = result.Objective
	}
	return result
}

// slack is the difference between two objectives that tolerances can explain.
func slack(objective float64) float64 { return 1e-5 + 1e-7*math.Abs(objective) }
