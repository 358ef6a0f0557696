package trial

import (
	"context"
	"math"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/benchmarks/internal/measure"
	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/milp/lpfile"
)

// outcome is what is known of the best timetable, with the rows or without.
type outcome struct {
	best railmilp.Solution
	// bound, if set, is proven. It is infinite if there is no timetable.
	bound *float64
}

// judgeOptimum counts the nodes without the rows and with them. Unless they are valid, it
// compares the two optima; where the editable model is too hard, the best method may find them.
func (t *trial) judgeOptimum(ctx context.Context, counter measure.Solver, without *formulate.Formulation) (err error) {
	var before, after outcome
	if t.Verdict != Valid {
		if err := t.solve(ctx, nil, &before); err != nil {
			return err
		}
		if err := t.solve(ctx, t.rows, &after); err != nil {
			return err
		}
	}
	half, stop := share(ctx, 2)
	defer stop()
	if t.NodesBefore, err = t.count(half, counter, without, &before); err != nil {
		return err
	}
	counter.Added = t.rows
	if t.NodesAfter, err = t.count(ctx, counter, t.with, &after); err != nil {
		return err
	}
	t.OptimumBefore, t.OptimumAfter = t.optimum(before), t.optimum(after)
	own, _ := t.sortColumns()
	switch {
	case t.Verdict == Valid:
	case before.best != nil && after.bound != nil && t.better(before.best.Objective(), *after.bound):
		t.Verdict, t.CounterExample = CutsOptimum, before.best
	case after.best != nil && before.bound != nil && !t.better(*before.bound, after.best.Objective()):
		if t.CounterExample != nil || own != nil {
			t.Verdict = KeepsOptimum
		} else {
			t.Notes = append(t.Notes, "Some optimal timetable keeps the rows.")
		}
	}
	return nil
}

// better reports whether one objective is better than another by more than rounding.
func (t *trial) better(a, b float64) bool {
	return t.Problem.Goal().Better(a, b) && math.Abs(a-b) > 1e-6+1e-9*min(math.Abs(a), math.Abs(b))
}

func (t *trial) optimum(o outcome) *float64 {
	if o.best == nil || o.bound == nil || t.better(*o.bound, o.best.Objective()) {
		return nil
	}
	return new(o.best.Objective())
}

// learn adds what a solve has found.
func (t *trial) learn(o *outcome, s railmilp.Solution, bound *float64, infeasible bool) {
	if s != nil && (o.best == nil || t.better(s.Objective(), o.best.Objective())) {
		o.best = s
	}
	if infeasible {
		bound = new(map[bool]float64{false: math.Inf(1), true: math.Inf(-1)}[t.Problem.Goal().Maximise])
	}
	if bound != nil && (o.bound == nil || t.better(*o.bound, *bound)) {
		o.bound = bound
	}
}

// solve runs the default method, unless the user has narrowed the timetables that count.
func (t *trial) solve(ctx context.Context, rows *lpfile.File, o *outcome) error {
	if t.narrowed() {
		return nil
	}
	ctx, stop := share(ctx, 4)
	defer stop()
	opts := railmilp.Options{ModelOptions: railmilp.ModelOptions{Add: rows, MaxNonzeros: t.opts.MaxNonzeros, Backend: t.opts.Backend}, Threads: t.Threads, TimeLimit: t.opts.TimeLimit}
	result, err := t.opts.Toolkit.Solve(ctx, t.Problem, opts)
	if t.learn(o, result.Solution, result.Bound, result.Status == railmilp.Infeasible); ctx.Err() != nil {
		return nil
	}
	return err
}

// count solves a model, and returns its nodes if the search came to its end. Its bound
// is taken only if the model keeps an optimum of the timetables that count.
func (t *trial) count(ctx context.Context, solver measure.Solver, f *formulate.Formulation, o *outcome) (*int64, error) {
	alone := *f
	alone.Exact = true // so that the search has an end
	state, err := solver.Solve(ctx, &alone)
	if f.Exact || t.narrowed() {
		t.learn(o, state.Solution, measure.Finite(state.Bound), state.Infeasible)
	} else {
		t.learn(o, state.Solution, nil, false)
	}
	if err != nil || !state.Closed() {
		return nil, err
	}
	return new(int64(state.Stats["nodes"])), nil
}
