package relaxation

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/benchmarks/internal/measure"
	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/report"
)

// Options steer [Solve].
type Options struct {
	railmilp.ModelOptions
	// Toolkit is the built-in one if it is nil.
	Toolkit *railmilp.Toolkit
	// TimeLimit is for all the work, and is [railmilp.DefaultTimeLimit] if zero.
	TimeLimit time.Duration
}

// maxListed is the most clashes, fractions and cuts that a result lists.
const maxListed = 200

// Solve solves the LP relaxation of a problem's model. If that has no optimum, or none is
// found in time, the result's status says so and it has no bound.
func Solve(ctx context.Context, p railmilp.Problem, opts Options) (*report.Relaxation, error) {
	opts.Toolkit, opts.TimeLimit = cmp.Or(opts.Toolkit, railmilp.Builtin()), cmp.Or(opts.TimeLimit, railmilp.DefaultTimeLimit)
	backend, err := opts.Toolkit.OpenBackend(opts.Backend)
	if err != nil {
		return nil, err
	}
	limited, stop := context.WithTimeout(ctx, opts.TimeLimit)
	defer stop()
	f, err := opts.Toolkit.Formulate(limited, p, opts.ModelOptions)
	if errors.Is(err, context.DeadlineExceeded) {
		return nil, fmt.Errorf("the model was not built within %v; raise --time-limit", opts.TimeLimit)
	} else if err != nil {
		return nil, err
	}
	lp, _, err := measure.Solver{Backend: backend}.LP(limited, f.Model)
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return nil, err
	}
	r := Describe(p, f, lp)
	if r.Bound != nil {
		findCuts(limited, p, opts, f.Model, lp.Values, r)
	}
	return r, ctx.Err()
}

// Describe says what an answer to a model's relaxation stands for. It looks for no cuts.
func Describe(p railmilp.Problem, f *formulate.Formulation, lp backends.Result) *report.Relaxation {
	m := f.Model
	r := &report.Relaxation{
		Problem: p, Status: string(lp.Status), Maximise: m.Maximise, Rows: m.NumRows(), Columns: m.NumCols(),
		Fractions: []report.Fraction{}, Clashes: []report.Clash{}, Cuts: []report.Cut{},
	}
	if !f.Exact && f.Restriction != "" {
		r.Notes = append(r.Notes, "The model is restricted, so its bound proves nothing about the problem: "+f.Restriction+".")
	}
	if m.Indicators != nil {
		r.Notes = append(r.Notes, "The LP leaves out every row under an indicator, so trains may clash with no fraction at all.")
	}
	if lp.Status == backends.Feasible {
		r.Status = string(backends.Unknown)
	}
	if lp.Status != backends.Optimal {
		return r
	}
	x := point{Formulation: f, values: lp.Values}
	var cols []milp.Col
	for c := range milp.Col(m.NumCols()) {
		if x.fractional(c) {
			cols = append(cols, c)
		}
	}
	slices.SortStableFunc(cols, func(a, b milp.Col) int { return cmp.Compare(math.Round(1e6*x.off(b)), math.Round(1e6*x.off(a))) })
	for _, c := range cols[:min(len(cols), maxListed)] {
		r.Fractions = append(r.Fractions, x.fraction(c))
	}
	r.Bound, r.Fractional = measure.Finite(lp.Objective), len(cols)
	if f.Sketch == nil {
		x.describeFractions(cols, r)
		return r
	}
	sketch := f.Sketch(lp.Values)
	for _, layer := range sketch.Layers {
		r.Layers = append(r.Layers, report.Layer(layer))
	}
	if sketch.Clashes != nil {
		x.describePaths(sketch.Clashes, r)
	} else if len(sketch.Layers) > 0 {
		x.describeTimetable(p.Check(sketch.Layers[0].Solution).Violations, r)
	}
	return r
}

// point is a model with values for its columns.
type point struct {
	*formulate.Formulation
	values []float64
}

// off returns how far a column is from a whole number.
func (x point) off(c milp.Col) float64 { return math.Abs(x.values[c] - math.Round(x.values[c])) }

func (x point) fractional(c milp.Col) bool { return x.Model.Integer[c] && x.off(c) > 1e-6 }

func (x point) fraction(c milp.Col) report.Fraction {
	return report.Fraction{Name: x.Model.ColName(c), Value: *measure.Finite(x.values[c])}
}

func (x point) row(r milp.Row) report.Row {
	return report.Row{Name: x.Model.RowName(r), Text: x.Model.FormatRow(r), M: x.Model.BigM(r), Slack: *measure.Finite(max(0, measure.Slack(x.Model, r, x.values)))}
}
