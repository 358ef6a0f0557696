package railmilp

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/formulate/bigm"
	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/formulate/eventbased"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/dispatch"
	"github.com/railmilp/railmilp/validinequalities"
)

// coreModels lists the models of the disjunctive core, which dispatch and revision share.
func coreModels() []model {
	return append([]model{{"event", "event times and big-M orders", buildEventModel}}, deviationModels()...)
}

// coreMethods lists the methods that work on the disjunctive core.
func coreMethods() []method {
	return slices.Concat([]method{{"milp", milpSummary, solveCoreMILP}}, smtMethods())
}

func validateCoreOptions(opts ModelOptions) error {
	_, err := bigm.Named(opts.BigM)
	if err == nil {
		_, err = validinequalities.Select(opts.Cuts)
	}
	return err
}

// validateReference refuses a reference solution that the strategy would not read.
func validateReference(opts ModelOptions) error {
	if opts.Reference == nil {
		return nil
	}
	strategy, err := bigm.Named(opts.BigM)
	if err == nil && !strategy.Oracle {
		err = errors.New("only --big-m oracle reads --reference; add that, or give a timetable to improve on to solve with --start-from")
	}
	return err
}

// quickIncumbent returns the best solution of a dispatch or revision problem that
// is known or can be found with a fixed amount of work, or nil.
func (b *build) quickIncumbent(ctx context.Context) Solution {
	var found Solution
	if d, ok := b.problem.(*dispatch.Problem); !ok {
		found = revisionIncumbent(ctx, b.problem)
	} else if s := dispatchIncumbent(ctx, d); s != nil {
		found = s
	}
	if found == nil || b.incumbent != nil && b.incumbent.Objective() <= found.Objective() {
		return b.incumbent
	}
	if verdict := b.problem.Check(found); !verdict.OK() {
		return b.incumbent
	}
	return found
}

// eventPlan is what goes into an event-based model.
type eventPlan struct {
	program     *disjunctive.Program
	restriction string
	opts        eventbased.Options
	families    []validinequalities.Family
	separated   bool
}

func buildEventModel(ctx context.Context, b *build) (*formulate.Formulation, error) {
	plan, err := b.planEventModel(ctx)
	if err != nil {
		return nil, err
	}
	return plan.formulate(ctx)
}

func (b *build) planEventModel(ctx context.Context) (*eventPlan, error) {
	strategy, err := bigm.Named(b.opts.BigM)
	if err != nil {
		return nil, err
	}
	plan := &eventPlan{
		program: programOf(b.problem), separated: b.opts.separated(),
		opts: eventbased.Options{BigM: strategy.Name, MaxNonzeros: b.opts.MaxNonzeros},
	}
	if plan.families, err = validinequalities.Select(b.opts.Cuts); err != nil {
		return nil, err
	}
	if plan.restriction, err = b.opts.Deviation.restrict(plan.program); err != nil {
		return nil, err
	}
	switch {
	case strategy.Windows == bigm.CutOff:
		plan.opts.Cutoff, err = remember(b, "cutoff", func() (*float64, error) { return plan.startFrom(b.quickIncumbent(ctx)), ctx.Err() })
	case strategy.Oracle && !b.decoding:
		err = plan.consult(b.problem, b.opts.Reference)
	case b.wantStart:
		plan.startFrom(b.quickIncumbent(ctx))
	}
	return plan, err
}

// startFrom makes a solution the model's start and returns its cost, unless there
// is none or it lies outside the model.
func (plan *eventPlan) startFrom(s Solution) *float64 {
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
func (plan *eventPlan) consult(p Problem, reference Solution) error {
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

func (plan *eventPlan) formulate(ctx context.Context) (*formulate.Formulation, error) {
	m, err := eventbased.Build(ctx, plan.program, plan.opts)
	if err != nil {
		return nil, err
	}
	return plan.strengthen(m)
}

// strengthen adds the plan's cuts to a model, or the means to separate them.
func (plan *eventPlan) strengthen(m *eventbased.Model) (*formulate.Formulation, error) {
	var separate func([]float64) int
	if plan.separated && len(plan.families) > 0 {
		separate = validinequalities.Separator(m, plan.families)
	} else if err := validinequalities.Add(m, plan.families); err != nil {
		return nil, err
	}
	f := m.Formulation()
	f.Separate = separate
	if plan.restriction != "" {
		f.Exact, f.Restriction = false, plan.restriction
	}
	if plan.opts.Cutoff != nil {
		f.Notes = append(f.Notes, fmt.Sprintf("times are cut off by a timetable of cost %.15g", *plan.opts.Cutoff))
	}
	return f, nil
}

// BigMStrategies lists the values of [ModelOptions.BigM].
func BigMStrategies() []Choice {
	var all []Choice
	for _, s := range bigm.Strategies() {
		all = append(all, Choice{Name: s.Name, Summary: s.Summary, Kinds: coreKinds()})
	}
	return all
}

// CutFamilies lists the families that [ModelOptions.Cuts] can name.
func CutFamilies() []Choice {
	var all []Choice
	for _, f := range validinequalities.Families() {
		all = append(all, Choice{Name: f.Name, Summary: f.Summary, Kinds: coreKinds()})
	}
	return append(all, corridorFamilies()...)
}

func coreKinds() []problem.Kind { return []problem.Kind{problem.Dispatch, problem.Revision} }
