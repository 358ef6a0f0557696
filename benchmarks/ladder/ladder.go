package ladder

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/milp"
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
}

// The statuses of a rung whose model was not built.
const (
	TooLarge  railmilp.Status = "too-large"   // its rows and columns are estimates
	OutOfTime railmilp.Status = "out-of-time" // building it took the whole time limit, and its sizes are 0
)

// Climb measures every rung of the problem's ladder. If the context ends, it
// returns the rungs that are complete, with the context's error.
func Climb(ctx context.Context, p railmilp.Problem, opts Options) ([]Rung, error) {
	opts.Toolkit = cmp.Or(opts.Toolkit, railmilp.Builtin())
	steps, err := opts.Toolkit.Ladder(p)
	if err != nil {
		return nil, err
	}
	c := climber{problem: p, opts: opts}
	if c.backend, err = opts.Toolkit.OpenBackend(opts.Backend); err != nil {
		return nil, err
	}
	if opts.Threads < 0 || opts.TimeLimit < 0 {
		return nil, fmt.Errorf("the threads, %d, and the time limit, %v, cannot be negative", opts.Threads, opts.TimeLimit)
	}
	c.opts.Threads, c.opts.TimeLimit = cmp.Or(opts.Threads, 1), cmp.Or(opts.TimeLimit, DefaultTimeLimit)
	for i := range steps {
		step := &steps[i].Options
		step.Backend, step.MaxNonzeros, step.Deviation.Max, step.Add = opts.Backend, opts.MaxNonzeros, opts.Deviation.Max, opts.Add
	}
	if opts.Add != nil {
		steps = withoutDominance(steps, opts.Toolkit.CutFamilies(p.Kind()))
	}
	if opts.Model != "" || opts.BigM != "" || opts.Cuts != "" || opts.CutsAs != "" || opts.Reference != nil || opts.Deviation.Steps != 0 {
		// A mistake in the user's choice should not wait for the whole ladder.
		if _, err := c.formulate(ctx, opts.ModelOptions); err != nil && !errors.Is(err, errSlowBuild) {
			return nil, err
		}
		steps = append(steps, railmilp.Rung{Name: "chosen", Change: "the model that the flags name", Options: opts.ModelOptions})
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

// withoutDominance takes the families that keep only some optimum off a ladder.
func withoutDominance(steps []railmilp.Rung, families []railmilp.Choice) []railmilp.Rung {
	for _, f := range families {
		if f.Universal {
			continue
		}
		steps = slices.DeleteFunc(steps, func(step railmilp.Rung) bool { return step.Name == f.Name })
		for i := range steps {
			cuts := &steps[i].Options.Cuts
			*cuts = strings.Join(slices.DeleteFunc(strings.Split(*cuts, ","), func(name string) bool { return name == f.Name }), ",")
		}
	}
	return steps
}

type climber struct {
	problem railmilp.Problem
	opts    Options
	backend backends.Backend
}

func (c *climber) measure(ctx context.Context, step railmilp.Rung) (Rung, error) {
	rung := Rung{Name: step.Name, Change: step.Change, Flags: flags(step.Options), Inequality: step.Inequality, Why: step.Why}
	f, err := c.formulate(ctx, step.Options)
	if errors.Is(err, errSlowBuild) {
		rung.Seconds, rung.Status = c.opts.TimeLimit.Seconds(), OutOfTime
		return rung, nil
	}
	if large, ok := errors.AsType[*formulate.TooLargeError](err); ok {
		rung.Rows, rung.Columns, rung.Status = large.Estimate.Rows, large.Estimate.Columns, TooLarge
		return rung, nil
	}
	if err != nil {
		return rung, err
	}
	rung.Rows, rung.Columns, rung.Binaries, rung.LargestM = f.Model.NumRows(), f.Model.NumCols(), binaries(f.Model), f.LargestM
	lp, err := c.solve(ctx, f.Model.Relaxed(), backends.Options{})
	if err != nil {
		return rung, err
	}
	if lp.Status == backends.Optimal {
		rung.LPBound = finite(lp.Objective)
	}
	rung.Instance = instance(f.Model, step.RowFamily, lp.Duals)
	root, err := c.solve(ctx, f.Model, backends.Options{NodeLimit: 1, Start: f.Start})
	if err != nil {
		return rung, err
	}
	rung.RootBound = finite(root.Bound)
	result, err := c.opts.Toolkit.Solve(ctx, c.problem, railmilp.Options{ModelOptions: step.Options, Method: "milp", TimeLimit: c.opts.TimeLimit, Threads: c.opts.Threads})
	rung.Nodes, rung.Seconds, rung.Objective, rung.Status = int64(result.Stats["nodes"]), result.Seconds, cmp.Or(result.ModelObjective, result.Objective), result.Status
	return rung, errors.Join(err, ctx.Err())
}

var errSlowBuild = errors.New("the model was not built within the time limit")

func (c *climber) formulate(ctx context.Context, opts railmilp.ModelOptions) (*formulate.Formulation, error) {
	limited, cancel := context.WithTimeout(ctx, c.opts.TimeLimit)
	defer cancel()
	f, err := c.opts.Toolkit.Formulate(limited, c.problem, opts)
	if errors.Is(err, context.DeadlineExceeded) && ctx.Err() == nil {
		return nil, errSlowBuild
	}
	return f, err
}

func (c *climber) solve(ctx context.Context, m *milp.Model, opts backends.Options) (backends.Result, error) {
	ctx, cancel := context.WithTimeout(ctx, c.opts.TimeLimit)
	defer cancel()
	opts.Threads = c.opts.Threads
	return c.backend.Solve(ctx, m, opts)
}

// finite drops a solver's rounding error from a value, or returns nil for infinity.
func finite(value float64) *float64 {
	if math.IsInf(value, 0) {
		return nil
	}
	return new(math.Round(value*1e6)/1e6 + 0)
}

func binaries(m *milp.Model) int {
	count := 0
	for c, integer := range m.Integer {
		if integer && m.Lower[c] >= 0 && m.Upper[c] <= 1 {
			count++
		}
	}
	return count
}

// instance spells out the row of a family that the LP bound depends on the most,
// or else the family's first.
func instance(m *milp.Model, family string, duals []float64) string {
	best, weight := milp.Row(-1), -1.0
	for r := range milp.Row(m.NumRows()) {
		dual := 0.0
		if duals != nil {
			dual = math.Abs(duals[r])
		}
		if f, _ := m.RowFamily(r); family != "" && m.FamilyName(f) == family && dual > weight {
			best, weight = r, dual
		}
	}
	if best < 0 {
		return ""
	}
	return m.RowName(best) + ":  " + m.FormatRow(best)
}

func flags(opts railmilp.ModelOptions) string {
	var parts []string
	for _, flag := range [][2]string{{"--model", opts.Model}, {"--big-m", opts.BigM}, {"--cuts", opts.Cuts}, {"--cuts-as", opts.CutsAs}} {
		if flag[1] != "" {
			parts = append(parts, flag[0], flag[1])
		}
	}
	return strings.Join(parts, " ")
}

// best returns the best objective of any rung, or nil.
func best(p railmilp.Problem, rungs []Rung) *float64 {
	var found *float64
	for _, r := range rungs {
		if r.Objective != nil && (found == nil || p.Goal().Better(*r.Objective, *found)) {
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
			rungs[i].GapClosed = finite((*r.LPBound - *first) / (*target - *first))
		}
	}
}
