package core

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/internal/floors"
	"github.com/railmilp/railmilp/formulate/bigm"
	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/validinequalities"
)

// The work of the search for floors. A model that is only written out should come quickly,
// unless its cuts are separated. Any other gets work for each train, counting at least 100 and at most 400.
const (
	briefFloorWork    = 600_000
	floorWorkPerTrain = 80_000
)

// limitsKey is what a model file calls the limits on the trains' costs.
const limitsKey = "cost_limits"

func isGroups(f validinequalities.Family) bool { return f.Name == validinequalities.Groups(nil).Name }

// findFloors finds the rows of the family "groups", if the plan has it. Under a cutoff, they
// narrow the windows too.
func (plan *eventPlan) findFloors(ctx context.Context) error {
	e := plan.edits
	switch {
	case !slices.ContainsFunc(plan.Cuts, isGroups), plan.Replay && plan.Kept[limitsKey] == nil:
		return nil
	case e != nil && (e.Objective != nil || e.named.Costs): // the user has other plans for the costs
		return nil
	case e != nil && plan.InRounds && plan.opts.Cutoff == nil: // the question is still whether any timetable keeps the rows
		return nil
	case plan.BigM.Windows != bigm.CutOff || plan.opts.Cutoff == nil:
		program := plan.program.Clone()
		if !program.Tighten(math.Inf(1)) {
			return nil
		}
		_, err := plan.searchFloors(ctx, program, math.Inf(1))
		return err
	case !plan.program.Tighten(*plan.opts.Cutoff):
		return nil
	}
	limits, err := decompose.Remember(plan.Request, limitsKey, func() ([]float64, error) {
		return plan.searchFloors(ctx, plan.program, *plan.opts.Cutoff)
	})
	if len(limits) == len(plan.program.Trains) {
		plan.program.LimitCosts(limits)
	}
	return err
}

// searchFloors gives the plan its floors, and returns the limits on the trains' costs.
func (plan *eventPlan) searchFloors(ctx context.Context, program *disjunctive.Program, cutoff float64) ([]float64, error) {
	opts := floors.Options{Cutoff: cutoff, Work: briefFloorWork}
	if plan.InRounds || plan.Separated {
		opts.Work = floorWorkPerTrain * int64(min(max(len(program.Trains), 100), 400))
	}
	if s := plan.opts.Start; s != nil && program.Fits(s) && program.Cost(s) <= cutoff {
		opts.Start = s
	}
	ctx, stop := partOf(ctx, 2) // the model must still be solved
	defer stop()
	found, err := floors.Find(ctx, program, opts)
	plan.floors = found.Floors
	return found.Limits, err
}

// partOf returns a context that ends after one of so many equal parts of the time that is left.
func partOf(ctx context.Context, parts time.Duration) (context.Context, context.CancelFunc) {
	if deadline, timed := ctx.Deadline(); timed {
		return context.WithTimeout(ctx, time.Until(deadline)/parts)
	}
	return context.WithCancel(ctx)
}
