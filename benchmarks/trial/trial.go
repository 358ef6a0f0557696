package trial

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/benchmarks/internal/bare"
	"github.com/railmilp/railmilp/benchmarks/internal/measure"
	"github.com/railmilp/railmilp/decompose/mip"
	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/milp/lpfile"
)

// Verdict says what is proven about some rows.
type Verdict string

// The verdicts.
const (
	Valid        Verdict = "valid"         // every timetable of the editable model keeps them
	KeepsOptimum Verdict = "keeps-optimum" // some optimal timetable does
	CutsOptimum  Verdict = "cuts-optimum"  // every optimal timetable breaks one
	Unknown      Verdict = "unknown"       // no proof was found in time
)

// Options steer [Run].
type Options struct {
	// ModelOptions choose the editable model. Their Add must be nil.
	railmilp.ModelOptions
	// Toolkit is the built-in one if it is nil.
	Toolkit *railmilp.Toolkit
	// TimeLimit is for all the work, and is [railmilp.DefaultTimeLimit] if zero.
	TimeLimit time.Duration
	// Threads is 1 if zero.
	Threads int
	// Bare counts the nodes of plain branching, without the solver's own presolve, cuts and heuristics.
	Bare bool
}

// Result is the outcome of [Run]. It marshals to what `try --json` prints. A figure that
// was not reached is nil.
type Result struct {
	Verdict Verdict `json:"verdict"`
	// The bounds and the nodes are those of the editable model, without the rows and with them.
	LPBoundBefore *float64 `json:"lp_bound_before"`
	LPBoundAfter  *float64 `json:"lp_bound_after"`
	NodesBefore   *int64   `json:"nodes_before"`
	NodesAfter    *int64   `json:"nodes_after"`
	OptimumBefore *float64 `json:"optimum_before"`
	OptimumAfter  *float64 `json:"optimum_after"`
	// CounterExample is a timetable that passes Check and breaks a row, or nil. With
	// [CutsOptimum] it is better than any that keeps them.
	CounterExample railmilp.Solution `json:"counter_example"`
	// BrokenLine is the line of a row that is not valid, or 0.
	BrokenLine int `json:"broken_line,omitempty"`
	// Windows says in words which timetables the editable model holds.
	Windows string   `json:"windows"`
	Notes   []string `json:"notes,omitempty"`
}

// trial is one run.
type trial struct {
	measure.Solver
	Result
	opts Options
	rows *lpfile.File
	// plain is the editable model, and with the same with the rows.
	plain, with *formulate.Formulation
}

// Run judges the rows of a file, which may not change the objective. Running out of time
// is no error: the verdict is then [Unknown].
func Run(ctx context.Context, p railmilp.Problem, rows *lpfile.File, opts Options) (Result, error) {
	opts.Toolkit, opts.TimeLimit = cmp.Or(opts.Toolkit, railmilp.Builtin()), cmp.Or(opts.TimeLimit, railmilp.DefaultTimeLimit)
	t := &trial{Solver: measure.Solver{Problem: p, Threads: max(opts.Threads, 1)}, Result: Result{Verdict: Unknown}, opts: opts, rows: rows}
	switch {
	case opts.Threads < 0 || opts.TimeLimit < 0:
		return t.Result, fmt.Errorf("the threads, %d, and the time limit, %v, cannot be negative", opts.Threads, opts.TimeLimit)
	case opts.Add != nil:
		return t.Result, errors.New("try takes no --add; put all the rows in the one file")
	case rows == nil || len(rows.Rows)+len(rows.Columns) == 0 && rows.Objective == nil:
		return t.Result, errors.New("there is no row to try")
	case mip.Changed(p, rows):
		return t.Result, rows.ErrorAt(rows.Objective.Line, 1, "try judges rows under the problem's own objective; leave this one out, or use solve --add")
	}
	limited, stop := context.WithTimeout(ctx, opts.TimeLimit)
	defer stop()
	err := t.run(limited)
	if errors.Is(err, context.DeadlineExceeded) {
		err = nil
	}
	if t.Verdict == Unknown && limited.Err() != nil {
		t.Notes = append(t.Notes, "The time ran out; raise --time-limit.")
	}
	return t.Result, cmp.Or(err, ctx.Err())
}

func (t *trial) run(ctx context.Context) (err error) {
	if t.Backend, err = t.opts.Toolkit.OpenBackend(t.opts.Backend); err != nil {
		return err
	}
	counter := t.Solver
	if t.opts.Bare {
		if counter.Backend, err = bare.On(t.Backend); err != nil {
			return err
		}
	}
	if t.plain, err = t.formulate(ctx, &lpfile.File{Name: t.rows.Name}, false); err != nil {
		return err
	}
	if !t.plain.Exact && !t.narrowed() {
		return fmt.Errorf("try needs a model that keeps the optimum, but in this one %s; choose another --model", t.plain.Restriction)
	}
	if t.with, err = t.formulate(ctx, t.rows, false); err != nil {
		return err
	}
	t.Windows = t.plain.Windows
	without, err := t.without(ctx)
	if err == nil {
		_, t.LPBoundBefore, err = t.LP(ctx, without.Model)
	}
	if err == nil {
		_, t.LPBoundAfter, err = t.LP(ctx, t.with.Model)
	}
	if err != nil {
		return err
	}
	valid, err := t.judgeRows(ctx)
	if err != nil {
		return err
	}
	if valid {
		t.Verdict = Valid
	}
	return t.judgeOptimum(ctx, counter, without)
}

// formulate builds the editable model with some rows. Rows may widen its windows, so it
// puts back those that the plain model has. Within them its solutions are just the
// timetables that keep the rows, but it is no longer exact if that cuts any off.
func (t *trial) formulate(ctx context.Context, rows *lpfile.File, start bool) (*formulate.Formulation, error) {
	opts := t.opts.ModelOptions
	opts.Add = rows
	f, err := t.opts.Toolkit.FormulateRung(ctx, t.Problem, railmilp.Rung{Options: opts, Start: start})
	if err != nil || t.plain == nil {
		return f, err
	}
	m, plain := f.Model, t.plain.Model
	for c, twin := range measure.Match(m, plain) {
		if twin >= 0 && measure.ColFamily(plain, twin) == "time" && m.Lower[c] <= plain.Upper[twin] && plain.Lower[twin] <= m.Upper[c] {
			f.Exact = f.Exact && plain.Lower[twin] <= m.Lower[c] && m.Upper[c] <= plain.Upper[twin]
			m.Lower[c], m.Upper[c] = max(m.Lower[c], plain.Lower[twin]), min(m.Upper[c], plain.Upper[twin])
		}
	}
	return f, nil
}

// narrowed reports whether the user has chosen which timetables count.
func (t *trial) narrowed() bool { return t.opts.Deviation.Max != nil || t.opts.Cutoff != nil }

// without returns the model with the columns that the rows name, but without the rows, so
// that like is compared with like.
func (t *trial) without(ctx context.Context) (*formulate.Formulation, error) {
	idle := *t.rows
	idle.Rows, idle.Columns = nil, nil
	own, _ := t.sortColumns()
	for _, row := range t.rows.Rows {
		row.Lower, row.Upper = math.Inf(-1), math.Inf(1)
		idle.Rows, idle.Columns = append(idle.Rows, row), own
	}
	return t.formulate(ctx, &idle, false)
}

// share returns a context with a part of the time that is left.
func share(ctx context.Context, parts time.Duration) (context.Context, context.CancelFunc) {
	deadline, _ := ctx.Deadline()
	return context.WithTimeout(ctx, time.Until(deadline)/parts)
}
