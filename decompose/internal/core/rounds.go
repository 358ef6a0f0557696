package core

import (
	"context"
	"errors"
	"fmt"

	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/formulate/eventbased"
)

// The sizes up to which a backend is given the whole model at once. Rounds pay
// sooner where most trains can stay as they are.
const (
	wholeModelNonzeros     = 150_000
	wholeCalmModelNonzeros = 20_000
)

// patientRounds is the rounds after which a calm model too is given whole, if it has the size of any other.
const patientRounds = 5

// wholeOrInRounds returns the whole model if it is small, and otherwise one that
// keeps few stays apart.
func (plan *eventPlan) wholeOrInRounds(ctx context.Context) (*formulate.Formulation, error) {
	relaxation, err := eventbased.NewRelaxation(plan.program, plan.opts)
	if err != nil {
		return nil, err
	}
	limit := wholeModelNonzeros
	if relaxation.Calm() {
		limit = wholeCalmModelNonzeros
	}
	return plan.wholeOrRound(ctx, relaxation, limit, 1)
}

// wholeOrRound returns the whole model if it has at most so many nonzeros, and otherwise the next round.
func (plan *eventPlan) wholeOrRound(ctx context.Context, relaxation *eventbased.Relaxation, limit, round int) (*formulate.Formulation, error) {
	var f *formulate.Formulation
	m, err := relaxation.Whole(ctx, limit)
	if err == nil {
		f, err = plan.finish(ctx, m)
	}
	if _, large := errors.AsType[*formulate.TooLargeError](err); large {
		return plan.round(ctx, relaxation, round)
	}
	if err == nil && round > 1 {
		f.Notes = []string{fmt.Sprintf("round %d keeps all stays apart", round)}
	}
	return f, err
}

func (plan *eventPlan) round(ctx context.Context, relaxation *eventbased.Relaxation, round int) (*formulate.Formulation, error) {
	watched := relaxation.Watched()
	m, err := relaxation.Build(ctx)
	if err != nil {
		return nil, err
	}
	f, err := plan.finish(ctx, m)
	if err != nil {
		return nil, err
	}
	if round > 1 { // the first has said how the model is made
		f.Notes = nil
	}
	f.Notes = append(f.Notes, fmt.Sprintf("round %d keeps %d stays apart", round, watched))
	f.Next = func(ctx context.Context) (*formulate.Formulation, error) {
		if relaxation.Watched() == watched {
			return nil, nil
		}
		if round == patientRounds {
			return plan.wholeOrRound(ctx, relaxation, wholeModelNonzeros, round+1)
		}
		return plan.round(ctx, relaxation, round+1)
	}
	return f, nil
}
