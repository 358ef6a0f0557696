package railmilp

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"time"

	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/formulate/deviation"
	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/problem"
)

// DeviationOptions limit and discretise the deviation from the plan, in dispatch
// and revision problems. Either makes a model that may lose the optimum.
type DeviationOptions struct {
	// Max, if set, is the most seconds by which a priced time may be late or early,
	// or a priced journey longer than it must be.
	Max *int64 `json:"max,omitempty"`
	// Steps is the number of equal steps up to Max. If it is zero, the "deviation"
	// model has [DefaultSteps], and the "setcover" method makes steps as it needs
	// them. Steps without Max reach as far as a quick timetable needs.
	Steps int `json:"steps,omitempty"`
}

// DefaultSteps is the number of steps of a "deviation" model that sets none.
const DefaultSteps = 10

// paperMaxDeviation is the maximum deviation of a grid if there is nothing else to go by.
const paperMaxDeviation = 30 * 60

func (o DeviationOptions) validate() error {
	grid := deviation.Grid{Steps: cmp.Or(o.Steps, DefaultSteps)}
	if o.Max != nil {
		grid.Max = *o.Max
	}
	return grid.Validate()
}

const deviationModel = "deviation"

func deviationModels() []model {
	return []model{{deviationModel, "deviation in discrete steps", buildDeviationModel}}
}

// withDeviation checks that the method and the model can honour the limits on
// deviation. Where no method is named, it names one that can.
func (o Options) withDeviation(kind problem.Kind) (Options, error) {
	if err := o.Deviation.check(kind); err != nil || o.Deviation == (DeviationOptions{}) && o.Model != deviationModel {
		return o, err
	}
	switch {
	case o.Method == "milp" || o.Method == "smt" || o.Method == "setcover":
	case o.Method != "" && o.Method != "auto":
		return o, fmt.Errorf("--method %s cannot limit or discretise deviation; use milp, smt or setcover", o.Method)
	case o.Model == deviationModel:
		o.Method = "milp"
	case o.Deviation.Steps != 0:
		o.Method = "setcover"
	default:
		o.Method = "smt"
	}
	return o, nil
}

// check refuses limits that are out of range, or that mean nothing for a kind of problem.
func (o DeviationOptions) check(kind problem.Kind) error {
	if o != (DeviationOptions{}) && !slices.Contains(coreKinds(), kind) {
		return fmt.Errorf("--max-deviation and --steps are for dispatch and revision problems, not for a %s problem", kind)
	}
	return o.validate()
}

func buildDeviationModel(ctx context.Context, b *build) (*formulate.Formulation, error) {
	grid, err := b.grid(ctx, programOf(b.problem))
	if err != nil {
		return nil, err
	}
	b.opts.Deviation = DeviationOptions{Max: &grid.Max}
	plan, err := b.planEventModel(ctx)
	if b.opts.Deviation.Steps = grid.Steps; err != nil {
		return nil, err
	}
	if plan.opts.Cutoff != nil {
		plan.opts.Cutoff, err = remember(b, "discretised_cutoff", func() (*float64, error) { return plan.discretisedStart(grid), nil })
		if err != nil {
			return nil, err
		}
	}
	m, err := deviation.Build(ctx, plan.program, grid, plan.opts)
	if err != nil {
		return nil, err
	}
	f, err := plan.strengthen(m)
	if err != nil {
		return nil, err
	}
	f.Exact, f.Restriction, f.Notes = false, plan.restriction, []string{describeGrid(grid)}
	return f, nil
}

// discretisedStart returns the discretised cost of the plan's start, or drops a start that has none.
func (plan *eventPlan) discretisedStart(grid deviation.Grid) *float64 {
	if cost, ok := grid.Cost(deviation.Price(plan.program), plan.opts.Start); ok {
		return &cost
	}
	plan.opts.Start = nil
	return nil
}

// recordDiscretised notes the objective that column values have in the deviation model.
func (r *run) recordDiscretised(f *formulate.Formulation, values []float64) {
	if r.opts.Model != deviationModel || values == nil {
		return
	}
	objective := f.Model.Offset
	for col, value := range values {
		objective += f.Model.Cost[col] * math.Round(value)
	}
	if best, known := r.board.State().Stats[deviation.ObjectiveStat]; !known || objective < best {
		r.board.Record(deviation.ObjectiveStat, objective)
	}
}

// restrict narrows the program's windows to the maximum deviation, if one is set,
// and says in words what that leaves out; "" if nothing. The words follow "The
// model has no solution, which proves nothing about the problem: ".
func (o DeviationOptions) restrict(program *disjunctive.Program) (string, error) {
	if o.Steps != 0 {
		return "", errors.New("--steps needs --model deviation or --method setcover; here deviation is continuous")
	}
	if err := o.validate(); err != nil || o.Max == nil {
		return "", err
	}
	deviation.Limit(program, *o.Max)
	return fmt.Sprintf("it allows a deviation of at most %v; raise --max-deviation", seconds(*o.Max)), nil
}

// admits reports whether a solution keeps within the maximum deviation.
func (o DeviationOptions) admits(program *disjunctive.Program, s Solution) bool {
	return o.Max == nil || deviation.Largest(program, program.ScheduleOf(s)) <= *o.Max
}

func seconds(n int64) time.Duration { return time.Duration(n) * time.Second }

func tooTight(limit int64) string {
	return fmt.Sprintf("No timetable keeps within a maximum deviation of %v, which proves nothing about the problem; raise --max-deviation.", seconds(limit))
}

func describeGrid(g deviation.Grid) string {
	return fmt.Sprintf("deviation goes in %d steps up to %v", g.Steps, seconds(g.Max))
}

// grid returns the steps that the options ask for.
func (b *build) grid(ctx context.Context, program *disjunctive.Program) (deviation.Grid, error) {
	limits := b.opts.Deviation
	grid := deviation.Grid{Steps: cmp.Or(limits.Steps, DefaultSteps)}
	err := limits.validate()
	switch {
	case err != nil:
	case limits.Max != nil:
		grid.Max = *limits.Max
	default:
		grid.Max, err = remember(b, "max_deviation", func() (int64, error) { return b.neededDeviation(ctx, program), ctx.Err() })
	}
	return grid, err
}

// neededDeviation returns the greatest deviation of a quick timetable.
func (b *build) neededDeviation(ctx context.Context, program *disjunctive.Program) int64 {
	quick := b.quickIncumbent(ctx)
	if quick == nil {
		return paperMaxDeviation
	}
	return deviation.Largest(program, program.ScheduleOf(quick))
}

// writeSMTLIB writes the model that the build asks for in SMT-LIB, and counts its
// assertions as rows and its variables as columns.
func writeSMTLIB(ctx context.Context, w io.Writer, b *build) (rows, columns int, err error) {
	program, limits := programOf(b.problem), b.opts.Deviation
	if program == nil {
		return 0, 0, fmt.Errorf("SMT-LIB is for dispatch and revision problems; write a %s problem as MPS or LP", b.problem.Kind())
	}
	k, err := kindNamed(b.problem.Kind())
	if err == nil {
		_, err = pick("model", b.opts.Model, k, k.models)
	}
	if err == nil {
		err = validateCoreOptions(b.opts)
	}
	var grid deviation.Grid
	if err == nil && b.opts.Model == deviationModel {
		grid, err = b.grid(ctx, program)
		limits = DeviationOptions{Max: &grid.Max}
	}
	if err == nil {
		_, err = limits.restrict(program)
	}
	if err != nil {
		return 0, 0, err
	}
	program.Tighten(math.Inf(1))
	opts := disjunctive.SMTLIBOptions{MaxNonzeros: b.opts.MaxNonzeros}
	if b.opts.Model == deviationModel {
		opts.Goal, opts.Soft = disjunctive.LeastBroken, grid.SoftArcs(program)
	}
	size, err := program.WriteSMTLIB(ctx, w, opts)
	return size.Rows, size.Columns, err
}
