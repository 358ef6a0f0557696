package ladder

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"time"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/benchmarks/internal/measure"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/report"
)

// DefaultTimeLimit is the time for each stage of a rung unless another is set.
const DefaultTimeLimit = 10 * time.Second

// Options steer [Climb].
type Options struct {
	// ModelOptions' limits and backend hold for every rung. If they name a model, a
	// strategy or cuts, that choice is one more rung at the top.
	railmilp.ModelOptions
	// Toolkit is the built-in one if it is nil.
	Toolkit *railmilp.Toolkit
	// TimeLimit is for each stage of a rung: building its model, the LP, the root
	// and the MILP.
	TimeLimit time.Duration
	// Threads is 1 if zero.
	Threads int
	// Bare solves each rung by plain branching on the backend's LP, without the solver's
	// own presolve, cuts and heuristics, so that the nodes show what each row buys.
	Bare bool
	// Rungs, if not empty, names the rungs to measure; each still holds those below it. It
	// may also name models that are no rungs, which then come first.
	Rungs []string
	// Pictures keeps each rung's LP point and tree, for [WriteHTML].
	Pictures bool
	// Progress, if set, is called before each rung.
	Progress func(name string, done, total int)
}

// Rung is one model with its measurements. A figure that was not reached is nil.
type Rung struct {
	Name       string `json:"name"`
	Change     string `json:"change"`
	Flags      string `json:"flags"`
	Inequality string `json:"inequality,omitempty"`
	Why        string `json:"why,omitempty"`
	// Instance is one row of the model that shows the change.
	Instance string  `json:"instance,omitempty"`
	Rows     int     `json:"rows"`
	Columns  int     `json:"columns"`
	Binaries int     `json:"binaries"`
	LargestM float64 `json:"largest_m"`
	// LPBound is the optimum of the pure LP relaxation, and RootBound the solver's
	// bound after its own presolve and cuts.
	LPBound *float64 `json:"lp_bound"`
	// GapClosed is the share, from 0 to 1, of the distance from the first rung's LP
	// bound to the best objective of any rung that this LP bound covers.
	GapClosed *float64 `json:"gap_closed"`
	RootBound *float64 `json:"root_bound"`
	Nodes     int64    `json:"nodes"`
	// Seconds is the time to build and solve the MILP.
	Seconds   float64  `json:"seconds"`
	Objective *float64 `json:"objective"`
	// Status is that of the MILP's solve, or else [TooLarge] or [OutOfTime].
	Status railmilp.Status `json:"status"`
	Detail *Detail         `json:"-"`
}

// The statuses of a rung whose model was not built.
const (
	TooLarge  railmilp.Status = "too-large"   // its rows and columns are estimates
	OutOfTime railmilp.Status = "out-of-time" // building it took the whole time limit, and its sizes are 0
)

// Detail is what a rung has beyond its JSON.
type Detail struct {
	// Idle marks a family of cuts that adds no row to this problem.
	Idle bool
	// Maximise is the sense of the objective, which may be the user's own.
	Maximise bool
	// Bare says that the nodes are those of [Options.Bare].
	Bare bool
	// Notation is that of its model.
	Notation milp.Notation
	// Relaxation and Tree are set with [Options.Pictures], the latter for small models only.
	Relaxation *report.Relaxation
	Tree       *report.Tree
}

// Climb measures every rung of the problem's ladder. Each holds all that those below it
// have, so the LP bound never gets worse, except on a rung that is another model. If the
// context ends, it returns the rungs that are complete, with the context's error.
func Climb(ctx context.Context, p railmilp.Problem, opts Options) ([]Rung, error) {
	if opts.Threads < 0 || opts.TimeLimit < 0 {
		return nil, fmt.Errorf("the threads, %d, and the time limit, %v, cannot be negative", opts.Threads, opts.TimeLimit)
	}
	opts.Toolkit, opts.Threads, opts.TimeLimit = cmp.Or(opts.Toolkit, railmilp.Builtin()), cmp.Or(opts.Threads, 1), cmp.Or(opts.TimeLimit, DefaultTimeLimit)
	c, err := newClimber(p, opts)
	if err != nil {
		return nil, err
	}
	steps, err := c.steps(ctx)
	if err != nil {
		return nil, err
	}
	var rungs []Rung
	for i, step := range steps {
		if opts.Progress != nil {
			opts.Progress(step.Name, i, len(steps))
		}
		var rung Rung
		if rung, err = c.measure(ctx, step); err != nil {
			break
		}
		rungs = append(rungs, rung)
	}
	shareGap(p, rungs)
	return rungs, err
}

func maximises(p railmilp.Problem, rungs []Rung) bool {
	if len(rungs) > 0 && rungs[0].Detail != nil {
		return rungs[0].Detail.Maximise
	}
	return p.Goal().Maximise
}

// best returns the best objective of any rung, or nil.
func best(p railmilp.Problem, rungs []Rung) *float64 {
	var found *float64
	goal := problem.Goal{Maximise: maximises(p, rungs)}
	for _, r := range rungs {
		if r.Objective != nil && (found == nil || goal.Better(*r.Objective, *found)) {
			found = r.Objective
		}
	}
	return found
}

// shareGap fills in each rung's GapClosed.
func shareGap(p railmilp.Problem, rungs []Rung) {
	var first *float64
	target := best(p, rungs)
	for i, r := range rungs {
		if r.LPBound == nil || target == nil {
			continue
		}
		if first == nil {
			first = r.LPBound
		}
		rungs[i].GapClosed = new(1.0)
		if math.Abs(*target-*first) > 1e-6 {
			rungs[i].GapClosed = measure.Finite((*r.LPBound - *first) / (*target - *first))
		}
	}
}
