package lpsolve

import (
	"context"
	"errors"
	"fmt"
	"math"
	"unsafe"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/backends/internal/driver"
)

var errNoMemory = errors.New("it ran out of memory")

// settings describes one call of lp_solve.
type settings struct {
	warm, unscaled bool

	// For branch-and-bound only.
	integer bool
	opts    backends.Options
	bound   float64 // of the relaxation
	report  driver.Report
}

// run is one call of lp_solve, and receives its callbacks.
type run struct {
	*program
	settings
	lp   uintptr
	stop <-chan struct{}

	improved, stopped bool
	incumbent         []float64
}

func (p *program) run(ctx context.Context, s settings) (backends.Result, error) {
	r := &run{program: p, settings: s, lp: p.c.create(int32(len(p.rows)), 0), stop: ctx.Done()}
	if r.lp == 0 {
		return backends.Result{}, errNoMemory
	}
	defer p.c.destroy(r.lp)
	if p.c.setVerbose(r.lp, 0); p.log != nil {
		p.c.log(r.lp, p.log)
	}
	if err := p.c.tune(r.lp, p.tuning); err != nil {
		return backends.Result{}, err
	}
	if !r.loadRows() || !r.loadColumns() {
		return backends.Result{}, errors.New("it refuses the model")
	}
	r.configure()
	return r.result(p.c.solve(r.lp))
}

func clamp(v float64) float64 { return max(-infinity, min(infinity, v)) }

// loadRows comes first, since changing a row's type costs its length.
func (r *run) loadRows() bool {
	ok := true
	for i, row := range r.rows {
		kind, bound := int32(rowAtMost), row.upper
		if row.lower == row.upper {
			kind = rowEqual
		} else if math.Abs(row.lower) < math.Abs(row.upper) {
			kind, bound = rowAtLeast, row.lower
		}
		number := int32(i + 1)
		ok = ok && r.c.setRowType(r.lp, number, kind) && r.c.setRHS(r.lp, number, clamp(bound))
		if width := row.upper - row.lower; width > 0 && width < infinity {
			ok = ok && r.c.setRange(r.lp, number, width)
		}
	}
	return ok
}

// loadColumns loads a minimisation without the constant.
func (r *run) loadColumns() bool {
	ok := r.c.resize(r.lp, int32(len(r.rows)), int32(len(r.cols)))
	var rows []int32
	var coefs []float64
	for j, col := range r.cols {
		rows, coefs = append(rows[:0], 0), append(append(coefs[:0], r.sense*col.cost), col.coefs...)
		for _, row := range col.rows {
			rows = append(rows, int32(row+1))
		}
		number := int32(j + 1)
		ok = ok && r.c.addColumn(r.lp, int32(len(rows)), coefs, rows) && r.c.setBounds(r.lp, number, clamp(col.lower), clamp(col.upper))
		if r.integer && col.integer {
			ok = ok && r.c.setInteger(r.lp, number, true)
		}
	}
	return ok
}

func (r *run) configure() {
	abort, message := callbacks()
	r.c.onAbort(r.lp, abort, unsafe.Pointer(r))
	r.c.setNegRange(r.lp, -infinity) // split only the columns that are free
	if r.unscaled {
		r.c.setScaling(r.lp, 0)
	}
	if r.warm {
		r.c.setBasis(r.lp, r.basis(), true)
	}
	if !r.integer {
		return
	}
	r.c.onMessage(r.lp, message, unsafe.Pointer(r), messageFirstSolution|messageBetterSolution)
	r.c.setMaxDepth(r.lp, 0) // the default limit gives up on branches in silence
	// Asked for just one solution, lp_solve prunes by a guess at the least step of
	// the objective, and can lose the optimum.
	r.c.setSolutionLimit(r.lp, 2)
	// The gaps are not passed on: given a gap, lp_solve can miss by far more.
	r.c.setGap(r.lp, true, 1e-11)
	r.c.setGap(r.lp, false, 1e-11)
	if r.opts.Start != nil {
		// The start itself stays inside the cutoff, so "infeasible" keeps its meaning.
		cutoff := r.sense * (r.objective(r.opts.Start) - r.offset)
		r.c.setCutoff(r.lp, cutoff+1e-4*(1+math.Abs(cutoff)))
	}
}

// poll is called at every iteration. It reports whether to stop.
func (r *run) poll() bool {
	// A solution is announced before it can be read, so it is read here.
	if r.improved {
		r.improved = false
		if values := r.solution(); values != nil {
			r.incumbent = values
			objective, gap := r.objective(values), r.opts.RelativeGap
			r.stopped = r.stopped || gap > 0 && math.Abs(objective-r.bound) <= gap*math.Abs(objective)
			r.report(backends.Progress{Objective: objective, Bound: -r.sense * math.Inf(1), Nodes: r.c.nodes(r.lp), Values: values})
		}
	}
	select {
	case <-r.stop:
		r.stopped = true
	default:
		r.stopped = r.stopped || r.opts.NodeLimit > 0 && r.c.nodes(r.lp) >= int64(r.opts.NodeLimit)
	}
	return r.stopped
}

// solution returns lp_solve's best values, or nil unless they are feasible.
func (r *run) solution() []float64 {
	// During a solve there is a second column for each free one.
	values := make([]float64, r.c.numCols(r.lp))
	if len(values) < len(r.cols) || !r.c.values(r.lp, values) || !r.feasible(values, r.integer) {
		return nil
	}
	return values[:len(r.cols)]
}

func (r *run) result(code int32) (backends.Result, error) {
	result := r.without(backends.Unknown)
	result.Nodes = r.c.nodes(r.lp)
	var values []float64
	if code == solvedOptimal || code == solvedSuboptimal {
		values = r.solution()
	}
	switch {
	case r.stopped || code == solvedSuboptimal && values != nil:
		if values == nil {
			values = r.incumbent
		}
		if values != nil && r.integer {
			result.Status, result.Values, result.Objective = backends.Feasible, values, r.objective(values)
		}
	case code == solvedNoMemory:
		return backends.Result{}, errNoMemory
	case code == solvedInfeasible:
		result.Status = backends.Infeasible
	case !r.integer && (code == solvedUnbounded || values != nil && r.runsAway(values)):
		result.Status = backends.Unbounded
	case values != nil:
		result.Status, result.Values, result.Objective = backends.Optimal, values, r.objective(values)
		if !r.integer {
			result.Bound = result.Objective
			return r.withDuals(result)
		}
	default:
		return backends.Result{}, fmt.Errorf("it found no accurate answer (status %d): the model may be badly scaled; try the backend highs", code)
	}
	return result, nil
}

// runsAway reports whether a column with a cost is at lp_solve's infinity,
// which it calls optimal if the column is in no row.
func (r *run) runsAway(values []float64) bool {
	for j, v := range values {
		if math.Abs(v) >= infinity/10 && r.cols[j].cost != 0 {
			return true
		}
	}
	return false
}

// withDuals adds the duals to an LP's optimum, and keeps its basis.
func (r *run) withDuals(result backends.Result) (backends.Result, error) {
	total := len(r.rows) + int(r.c.numCols(r.lp))
	duals, basis := make([]float64, total+1), make([]int32, total+1)
	if !r.c.duals(r.lp, duals, nil, nil) {
		return backends.Result{}, errors.New("it gives no duals")
	}
	result.Duals = duals[:len(r.rows)]
	for i := range result.Duals {
		result.Duals[i] *= r.sense
	}
	if r.c.getBasis(r.lp, basis, true) {
		r.keepBasis(basis)
	}
	return result, nil
}
