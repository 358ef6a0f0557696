package core

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"time"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/formulate/deviation"
	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/milp"
)

// defaultSteps is the number of steps of a grid that sets none.
const defaultSteps = 10

// paperMaxDeviation is the maximum deviation of a grid if there is nothing else to go by.
const paperMaxDeviation = 30 * 60

func buildDeviation(ctx context.Context, r *decompose.Request) (*formulate.Formulation, error) {
	grid, err := gridOf(ctx, r, Program(r.Problem))
	if err != nil {
		return nil, err
	}
	plan, err := planEvents(ctx, r, &grid.Max)
	if err == nil && plan.opts.Cutoff != nil {
		plan.opts.Cutoff, err = decompose.Remember(r, "discretised_cutoff", func() (*float64, error) { return plan.discretisedStart(grid), nil })
	}
	if err != nil {
		return nil, err
	}
	plan.opts.Unpriced = true
	m, err := deviation.Build(ctx, plan.program, grid, plan.opts)
	if err != nil {
		return nil, err
	}
	f, err := plan.finish(ctx, m)
	if err == nil {
		terms := deviation.Price(plan.program).Terms
		f.Meanings["exceeds"] = func(key milp.Key) formulate.Meaning {
			term := terms[key[0]]
			return f.Meanings["time"](milp.Key{int32(max(term.From, term.To))})
		}
		f.Meanings["deviation"], f.Meanings["in_turn"] = f.Meanings["exceeds"], f.Meanings["exceeds"]
		f.Notes, f.ObjectiveStat = []string{describeGrid(grid)}, deviation.ObjectiveStat
	}
	return f, err
}

// discretisedStart returns the discretised cost of the plan's start, or drops a start that has none.
func (plan *eventPlan) discretisedStart(grid deviation.Grid) *float64 {
	if cost, ok := grid.Cost(deviation.Price(plan.program), plan.opts.Start); ok {
		return &cost
	}
	plan.opts.Start = nil
	return nil
}

// restrict narrows the program's windows to the maximum deviation, if one is set,
// and says in words what that leaves out; "" if nothing. The words follow "The
// model has no solution, which proves nothing about the problem: ".
func restrict(program *disjunctive.Program, maxDeviation *int64) string {
	if maxDeviation == nil {
		return ""
	}
	deviation.Limit(program, *maxDeviation)
	return fmt.Sprintf("it allows a deviation of at most %v; raise --max-deviation", seconds(*maxDeviation))
}

func seconds(n int64) time.Duration { return time.Duration(n) * time.Second }

func tooTight(limit int64) string {
	return fmt.Sprintf("No timetable keeps within a maximum deviation of %v, which proves nothing about the problem; raise --max-deviation.", seconds(limit))
}

func describeGrid(g deviation.Grid) string {
	return fmt.Sprintf("deviation goes in %d steps up to %v", g.Steps, seconds(g.Max))
}

// gridOf returns the steps that a request asks for. Without a maximum, they reach as
// far as a quick timetable needs.
func gridOf(ctx context.Context, r *decompose.Request, program *disjunctive.Program) (grid deviation.Grid, err error) {
	if grid.Steps = cmp.Or(r.Steps, defaultSteps); r.MaxDeviation != nil {
		grid.Max = *r.MaxDeviation
		return grid, nil
	}
	grid.Max, err = decompose.Remember(r, "max_deviation", func() (int64, error) {
		if quick := r.Incumbent(ctx); quick != nil {
			return deviation.Largest(program, program.ScheduleOf(quick)), ctx.Err()
		}
		return paperMaxDeviation, ctx.Err()
	})
	return grid, err
}

func writeEvents(ctx context.Context, r *decompose.Request, w io.Writer) (milp.Size, bool, error) {
	program := Program(r.Problem)
	exact := restrict(program, r.MaxDeviation) == ""
	program.Tighten(math.Inf(1))
	size, err := program.WriteSMTLIB(ctx, w, disjunctive.SMTLIBOptions{MaxNonzeros: r.MaxNonzeros})
	return size, exact, err
}

func writeDeviation(ctx context.Context, r *decompose.Request, w io.Writer) (size milp.Size, exact bool, err error) {
	program := Program(r.Problem)
	grid, err := gridOf(ctx, r, program)
	if err == nil {
		restrict(program, &grid.Max)
		program.Tighten(math.Inf(1))
		size, err = program.WriteSMTLIB(ctx, w, disjunctive.SMTLIBOptions{MaxNonzeros: r.MaxNonzeros, Goal: disjunctive.LeastBroken, Soft: grid.SoftArcs(program)})
	}
	return size, false, err
}
