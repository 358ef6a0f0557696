package highs

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"runtime"
	"slices"
	"sync/atomic"
	"time"
	"unsafe"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/backends/internal/driver"
	"github.com/railmilp/railmilp/milp"
)

var (
	errRefused  = errors.New("it refuses the model: a coefficient must be below 1e15, and a finite bound below 1e20")
	errNoMemory = errors.New("it ran out of memory; use a smaller model or fewer threads")
)

// instance is one Highs object with a model in it.
type instance struct {
	c          *api
	h          uintptr
	listener   *listener
	cols, rows int
	mip        bool
	sense      float64
	offset     float64
	threads    int
	timeLimit  float64 // in seconds, besides the context's
}

// load copies a model into a new instance.
func load(c *api, m *milp.Model) (*instance, error) {
	in := &instance{
		c: c, h: c.create(), cols: m.NumCols(), rows: m.NumRows(),
		mip: driver.IsMIP(m), sense: driver.Sense(m), offset: m.Offset, threads: 1, timeLimit: math.Inf(1),
	}
	c.setBool(in.h, "output_flag", 0)
	c.setInt(in.h, "threads", 1)
	var integer []int32
	if in.mip {
		integer = make([]int32, in.cols)
		for col, is := range m.Integer {
			if is {
				integer[col] = 1
			}
		}
	}
	start := append([]int32{0}, m.RowEnd...)
	if c.passMIP(in.h, int32(in.cols), int32(in.rows), int32(len(m.Index)), rowwise, int32(in.sense), m.Offset,
		m.Cost, m.Lower, m.Upper, m.RowLower, m.RowUpper, start, m.Index, m.Value, integer) == statusError {
		in.destroy()
		return nil, errRefused
	}
	in.listener = &listener{cols: in.cols, sense: in.sense}
	in.listener.lastBound.Store(math.Float64bits(math.NaN()))
	c.setCallback(in.h, callback(), unsafe.Pointer(in.listener))
	for _, kind := range []int32{callbackSimplexInterrupt, callbackIPMInterrupt, callbackImprovingSolution, callbackMIPInterrupt} {
		c.startCallback(in.h, kind)
	}
	return in, nil
}

// destroy frees the instance. It also ends the scheduler of whichever thread it
// runs on, which is safe because a thread in a run does nothing else.
func (in *instance) destroy() {
	in.c.destroy(in.h)
	in.h = 0
}

// persist solves, and tries an LP that fails again by each simplex method from
// no basis. A basis can go bad, and the dual method can lose its way when the LP
// is unbounded.
func (in *instance) persist(ctx context.Context, start []float64) (backends.Result, error) {
	result, err := in.solve(ctx, start)
	for _, method := range []int32{dualSimplex, primalSimplex} {
		if err == nil || in.mip || errors.Is(err, errNoMemory) {
			break
		}
		in.c.clearSolver(in.h)
		in.c.setInt(in.h, "simplex_strategy", method)
		result, err = in.solve(ctx, start)
		in.c.setInt(in.h, "simplex_strategy", chooseSimplex)
	}
	return result, err
}

// solve runs HiGHS once.
func (in *instance) solve(ctx context.Context, start []float64) (backends.Result, error) {
	if ctx.Err() != nil {
		return in.without(backends.Unknown), nil
	}
	limit := in.timeLimit
	if deadline, ok := ctx.Deadline(); ok {
		limit = min(limit, max(time.Until(deadline).Seconds(), 0))
	}
	in.c.setDouble(in.h, "time_limit", limit)
	in.c.zeroClocks(in.h)
	if start != nil && in.mip {
		in.c.setSolution(in.h, start, nil, nil, nil)
	}
	in.listener.stop = ctx.Done()

	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	if in.threads > 1 {
		// Between runs, a thread's scheduler has one worker or does not exist.
		in.c.resetScheduler(1)
		defer in.c.resetScheduler(1)
	}
	in.c.run(in.h)
	return in.result()
}

func (in *instance) result() (backends.Result, error) {
	switch status := in.c.modelStatus(in.h); status {
	case modelOptimal:
		return in.solution(backends.Optimal), nil
	case modelTimeLimit, modelIterationLimit, modelSolutionLimit, modelObjectiveTarget, modelInterrupt, modelOwnInterrupt:
		return in.solution(backends.Feasible), nil
	case modelInfeasible:
		return in.without(backends.Infeasible), nil
	case modelUnbounded:
		return in.without(backends.Unbounded), nil
	case modelUnboundedOrInfeasible:
		return in.without(driver.NoOptimum), nil
	case modelMemoryLimit:
		return backends.Result{}, errNoMemory
	default:
		return backends.Result{}, fmt.Errorf("it failed with model status %d: the model may be badly scaled", status)
	}
}

func (in *instance) without(status backends.Status) backends.Result {
	return backends.Result{Status: status, Bound: -in.sense * math.Inf(1)}
}

// solution reads what a run has found, whether it finished or was stopped.
func (in *instance) solution(status backends.Status) backends.Result {
	result := in.without(backends.Unknown)
	var primal int32
	in.c.intInfo(in.h, "primal_solution_status", &primal)
	if status == backends.Optimal || primal == solutionFeasible {
		result.Status, result.Objective, result.Values = status, in.c.objective(in.h), make([]float64, in.cols)
		if status == backends.Optimal && !in.mip {
			// The objective of an LP that was stopped bounds nothing.
			result.Bound, result.Duals = result.Objective, make([]float64, in.rows)
		}
		in.c.getSolution(in.h, result.Values, nil, nil, result.Duals)
	}
	if in.mip {
		var bound float64
		in.c.int64Info(in.h, "mip_node_count", &result.Nodes)
		// A run that never reached the MIP solver has -1 nodes and a bound of 0.
		if in.c.doubleInfo(in.h, "mip_dual_bound", &bound) == 0 && result.Nodes >= 0 && !math.IsInf(bound, 0) {
			result.Bound = bound
		}
		result.Nodes = max(result.Nodes, 0)
	}
	return result
}

// doubtful reports whether a result may rest on presolve's word that the model
// is infeasible. Given a start, HiGHS then calls that optimal, with no bound.
func (in *instance) doubtful(result backends.Result, opts backends.Options) bool {
	unproven := result.Status == backends.Optimal && opts.Start != nil && math.IsInf(result.Bound, 0)
	return result.Status == backends.Infeasible || unproven
}

// listener receives the callbacks of one instance.
type listener struct {
	cols   int
	sense  float64
	stop   <-chan struct{}
	report driver.Report
	log    io.Writer

	lastBound atomic.Uint64
}

func (l *listener) hear(kind int32, out *callbackOut, in *callbackIn) {
	if kind == callbackImprovingSolution {
		// The bound is left out: it can be stale here, just after a restart.
		values := slices.Clone(unsafe.Slice(out.solution, l.cols))
		l.report(backends.Progress{Objective: out.objective, Bound: -l.sense * math.Inf(1), Nodes: out.nodes, Values: values})
		return
	}
	if kind == callbackMIPInterrupt && l.raises(out.bound) {
		l.report(backends.Progress{Bound: out.bound, Nodes: out.nodes})
	}
	select {
	case <-l.stop:
		in.interrupt = 1
	default:
		in.interrupt = 0
	}
}

// raises records a bound, and reports whether it is news.
func (l *listener) raises(bound float64) bool {
	bits := math.Float64bits(bound)
	return l.lastBound.Swap(bits) != bits
}
