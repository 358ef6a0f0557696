package railmilp

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/formulate/bigm"
	"github.com/railmilp/railmilp/formulate/eventbased"
)

// The sizes up to which a backend is given the whole event-based model at once.
// Rounds pay sooner where most trains can stay as they are.
const (
	wholeModelNonzeros     = 150_000
	wholeCalmModelNonzeros = 20_000
)

// solveCoreMILP is the "milp" method for dispatch and revision problems. A large
// event-based model with propagated windows is solved in rounds.
func solveCoreMILP(ctx context.Context, r *run) error {
	strategy, err := bigm.Named(r.opts.BigM)
	if err != nil {
		return err
	}
	if r.opts.Model != "" && r.opts.Model != "event" || strategy.Windows == bigm.Given {
		return milpMethod().run(ctx, r)
	}
	if _, err := r.backend(); err != nil {
		return err
	}
	b := r.newBuild()
	plan, err := b.planEventModel(ctx)
	if plan != nil && plan.opts.Start != nil { // also where the time ran out while the start was improved
		if _, err := r.board.Offer("start", plan.program.Solution(plan.opts.Start)); err != nil {
			return err
		}
	}
	if err != nil {
		return err
	}
	relaxation, err := eventbased.NewRelaxation(plan.program, plan.opts)
	if err != nil {
		return err
	}
	limit := wholeModelNonzeros
	if relaxation.Calm() {
		limit = wholeCalmModelNonzeros
	}
	var f *formulate.Formulation
	whole, err := relaxation.Whole(ctx, limit)
	if err == nil {
		f, err = plan.strengthen(whole)
	}
	if _, large := errors.AsType[*formulate.TooLargeError](err); large {
		return r.solveInRounds(ctx, b, plan, relaxation)
	}
	if err == nil {
		err = b.separate(ctx, f)
	}
	if err != nil {
		return err
	}
	return r.solveModel(ctx, f, r.opts.Threads)
}

// solveInRounds solves the model with few stays kept apart, then also those
// that clashed, and so on until none do. No backend needs lazy constraints for it.
func (r *run) solveInRounds(ctx context.Context, b *build, plan *eventPlan, relaxation *eventbased.Relaxation) error {
	nodes := 0.0
	for round, watched := 1, -1; watched < relaxation.Watched() && ctx.Err() == nil; round++ {
		watched = relaxation.Watched()
		m, err := relaxation.Build(ctx)
		if err != nil {
			return err
		}
		f, err := plan.strengthen(m)
		if err != nil {
			return err
		}
		f.Notes = []string{fmt.Sprintf("round %d keeps %d stays apart", round, watched)}
		r.board.Record("rounds", float64(round))
		if err := b.separate(ctx, f); err != nil {
			return err
		}
		if err := r.solveRound(ctx, f); err != nil {
			return err
		}
		nodes += r.board.State().Stats["nodes"] // the round has recorded its own
		r.board.Record("nodes", nodes)
	}
	return nil
}

// leastPatience is the least time for which a round goes on after it has found a clash.
const leastPatience = 200 * time.Millisecond

// solveRound solves one round. Once an incumbent has a clash, another round must
// follow, and this one is given only half as long again to find more.
func (r *run) solveRound(ctx context.Context, f *formulate.Formulation) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	started, decode := time.Now(), f.Decode
	var once sync.Once
	f.Decode = func(values []float64) (Solution, error) {
		s, err := decode(values)
		if errors.Is(err, formulate.ErrRelaxed) {
			once.Do(func() { time.AfterFunc(max(leastPatience, time.Since(started)/2), stop) })
		}
		return s, err
	}
	return r.solveModel(ctx, f, r.opts.Threads)
}
