package core

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/smt"
	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/formulate/bigm"
	"github.com/railmilp/railmilp/formulate/deviation"
	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/formulate/eventbased"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/validinequalities"
)

// Models lists the models of the disjunctive core, the default first.
func Models() []decompose.Model {
	reads := []decompose.Option{
		decompose.OptionBigM, decompose.OptionCuts, decompose.OptionCutsAs, decompose.OptionReference, decompose.OptionMaxNonzeros, decompose.OptionMaxDeviation,
	}
	return []decompose.Model{{
		Name: "event", Summary: "event times and big-M orders",
		Reads: slices.Concat(reads, []decompose.Option{decompose.OptionEditable, decompose.OptionCutoff, decompose.OptionAdd}),
		Build: buildEvents, Reader: reader, Start: findStart, WriteSMTLIB: writeEvents, Ladder: ladder, Notation: eventbased.Notation(),
	}, {
		Name: "deviation", Summary: "deviation in discrete steps", Reads: append(reads, decompose.OptionSteps), Restricted: true,
		Build: buildDeviation, Reader: reader, WriteSMTLIB: writeDeviation, Notation: deviation.Notation(),
	}}
}

// ladder sharpens M, and so never lowers the LP bound.
func ladder(_ problem.Problem, strategies []bigm.Strategy) (steps []decompose.Step) {
	slices.SortStableFunc(strategies, func(a, b bigm.Strategy) int { return cmp.Compare(a.Windows, b.Windows) })
	for _, s := range strategies {
		if !s.Oracle && !s.Indicators {
			steps = append(steps, decompose.Step{Name: s.Name, Change: "M: " + s.Summary, Inequality: s.Formula, Why: s.Why, RowFamily: "clear", BigM: s.Name, Cuts: "none"})
		}
	}
	steps[0].Name, steps[0].Change = "textbook", "no cuts, and "+steps[0].Change
	return steps
}

// eventPlan is what goes into an event-based model.
type eventPlan struct {
	*decompose.Request
	program     *disjunctive.Program
	restriction string
	opts        eventbased.Options
	floors      []validinequalities.Floor
	edits       *edits // nil unless rows are added
}

func buildEvents(ctx context.Context, r *decompose.Request) (*formulate.Formulation, error) {
	var plan *eventPlan
	var err error
	if r.Editable {
		plan, err = planEditable(ctx, r)
	} else {
		plan, err = planEvents(ctx, r, r.MaxDeviation)
	}
	if err == nil {
		err = plan.findFloors(ctx)
	}
	if err != nil {
		return nil, err
	}
	if r.InRounds && r.BigM.Windows != bigm.Given && !plan.opts.Editable {
		return plan.wholeOrInRounds(ctx)
	}
	m, err := eventbased.Build(ctx, plan.program, plan.opts)
	if err != nil {
		return nil, err
	}
	return plan.finish(ctx, m)
}

func reader(p problem.Problem, record []byte, columns int) (formulate.Reader, error) {
	return eventbased.ReadRecord(p, programUntil(p, farHorizon), record, columns)
}

func planEvents(ctx context.Context, r *decompose.Request, maxDeviation *int64) (plan *eventPlan, err error) {
	plan = &eventPlan{Request: r, opts: eventbased.Options{Strategy: &r.BigM, MaxNonzeros: r.MaxNonzeros}}
	if r.Replay { // of a version 1 file, whose times began at zero
		plan.program = Program(r.Problem)
	} else {
		plan.program = programUntil(r.Problem, 0)
	}
	plan.restriction = restrict(plan.program, maxDeviation)
	switch {
	case r.Cutoff != nil && !r.BigM.Oracle:
		err = plan.cutOff(r.Incumbent(ctx))
	case r.BigM.Windows == bigm.CutOff:
		plan.opts.Cutoff, err = decompose.Remember(r, "cutoff", func() (*float64, error) { return plan.startFrom(r.Incumbent(ctx)), ctx.Err() })
	case r.BigM.Oracle && !r.Replay:
		err = cmp.Or(plan.cutOff(nil), plan.consult(r.Problem, r.Reference))
	case r.WantStart:
		plan.startFrom(r.Incumbent(ctx))
	}
	return plan, err
}

// startFrom makes a solution the model's start and returns its cost, unless there
// is none or it lies outside the model.
func (plan *eventPlan) startFrom(s problem.Solution) *float64 {
	if s == nil {
		return nil
	}
	schedule := plan.program.ScheduleOf(s)
	if !plan.program.Fits(schedule) {
		return nil
	}
	plan.opts.Start = schedule
	return new(plan.program.Cost(schedule))
}

// consult makes the reference solution the start, from which an oracle reads its M.
func (plan *eventPlan) consult(p problem.Problem, reference problem.Solution) error {
	if reference == nil {
		return errors.New("--big-m oracle reads its M off a solution; give one with --reference")
	}
	verdict := p.Check(reference)
	if err := verdict.Err(); err != nil {
		return fmt.Errorf("the reference is no solution of this problem: %w", err)
	}
	if plan.startFrom(reference) == nil {
		return errors.New("the reference lies outside the model's time windows; use one without needless delay")
	}
	return nil
}

// finish adds to a model the plan's cuts, or the means to separate them, and the user's rows.
func (plan *eventPlan) finish(ctx context.Context, m *eventbased.Model) (*formulate.Formulation, error) {
	families := slices.DeleteFunc(slices.Clone(plan.Cuts), func(f validinequalities.Family) bool { return f.Rows == nil || m.Relaxed() && !f.Universal })
	if i := slices.IndexFunc(families, isGroups); i >= 0 {
		families[i] = validinequalities.Groups(plan.floors)
	}
	var separate func([]float64) int
	if plan.Separated && len(families) > 0 {
		separate = validinequalities.Separator(m, families)
	} else if err := validinequalities.Add(m, families); err != nil {
		return nil, err
	}
	if plan.edits != nil {
		plan.pin(m)
	}
	f, times := m.Formulation(), formulate.EarliestTimes
	// With M from the bounds and no cuts, the model keeps every timetable as it is.
	if f.Editable = plan.Editable || plan.BigM.Name == "bounds" && len(plan.Cuts) == 0 && !plan.opts.Unpriced; f.Editable {
		times, f.Windows = formulate.SolverTimes, plan.windows(m)
		f.Decode = m.Reader(plan.Problem, times).Decode
	}
	f.Read, f.Record = m.Reader(plan.Problem, times), func() []byte { return m.Record(times) }
	f.Separate, f.Implied = separate, validinequalities.Implied(m, families)
	f.Explain = func(ctx context.Context) []string { return smt.Explain(ctx, Program(plan.Problem)) }
	if plan.restriction != "" {
		f.Exact, f.Restriction = false, plan.restriction
	}
	if plan.opts.Cutoff != nil {
		f.Notes = append(f.Notes, fmt.Sprintf("times are cut off by a timetable of cost %.15g", *plan.opts.Cutoff))
	}
	if plan.edits != nil {
		return f, plan.edits.Apply(ctx, plan.Request, f)
	}
	return f, nil
}
