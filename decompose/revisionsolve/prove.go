package revisionsolve

import (
	"context"
	"math"
	"slices"

	"github.com/railmilp/railmilp/decompose/revisionsolve/internal/clash"
	"github.com/railmilp/railmilp/internal/index/visits"
)

// prover finds the optimum part by part.
//
// A troublemaker is a user without which the plan would stand at no cost. Each
// part of the problem has some of them, and is solved without all the others.
// Its proof relies on the prices of only a few points, tracks, cancellations and links,
// which are free in every other part, so the optima of the parts add up to a bound.
// Parts whose timetables do not fit together are joined and solved again.
type prover struct {
	*worker
	// alone is the timetable in which all users ignore each other.
	alone  *visits.Timetable
	parts  []*part
	report func(bound float64)
}

type part struct {
	users []int32
	// bound is the least that the part costs, by the prices of its own users and
	// those that it relies on.
	bound  float64
	relied visits.Prices
	// best is nil until the part is solved.
	best *visits.Timetable
}

// proveByParts is a whole proof.
func proveByParts(ctx context.Context, w *worker, report func(bound float64)) error {
	w.solver.Start(clash.Scope{})
	if w.solver.Empty() {
		return w.refute(ctx, "exact")
	}
	p := &prover{worker: w, report: report}
	p.divide()
	for ctx.Err() == nil {
		for _, part := range p.parts {
			if part.best != nil {
				continue
			}
			if err := p.solve(ctx, part); err != nil || part.best == nil {
				return err
			}
		}
		if len(p.parts) == 1 {
			break
		}
		if err := p.combine(ctx); err != nil {
			return err
		}
	}
	return nil
}

// solve searches a part under a rising ceiling on its cost. A low ceiling prunes
// hard: each that admits no timetable is a bound, and the first that admits one
// leads to the optimum. The part stays unsolved if the whole search is over.
func (p *prover) solve(ctx context.Context, own *part) error {
	const quickGrowth, slowGrowth = 2, 1.3
	scope, others := p.isolate(own)
	p.solver.Start(scope)
	floor, weights := p.solver.Floor(), p.Problem.Weights
	margin := max(weights.Deviation, weights.TravelTime, weights.TrackChange, (own.bound-floor)*slowGrowth, 1e-3)
	for last := int64(turn); own.best == nil && ctx.Err() == nil; {
		ceiling, before := floor+margin, p.solver.Work()
		if p.board.State().Objective-others <= floor+margin*slowGrowth {
			ceiling = math.Inf(1) // the board's timetable is as good a ceiling
		}
		p.solver.Start(scope)
		ceiling, best, err := p.exhaust(ctx, ceiling, others)
		switch {
		case err != nil || !p.solver.Exhausted():
			return err
		case p.solver.Empty():
			return p.refute(ctx, "exact")
		}
		own.bound, own.best = ceiling, best
		if best == nil {
			own.bound = p.proven(ceiling)
		}
		p.report(others + own.bound)
		p.board.Prove("exact", others+own.bound)
		work := p.solver.Work() - before
		margin *= slowGrowth
		if work < 2*last {
			margin *= quickGrowth / slowGrowth
		}
		last = max(turn, work)
	}
	own.relied = p.solver.Relied()
	return nil
}

// exhaust finds the best timetable below a ceiling, if there is one, and returns
// the ceiling as far as that and the board have lowered it. The rest of the
// problem costs at least others.
func (p *prover) exhaust(ctx context.Context, ceiling, others float64) (float64, *visits.Timetable, error) {
	var best *visits.Timetable
	for !p.solver.Exhausted() && ctx.Err() == nil {
		if known := p.board.State().Objective - others; known < ceiling {
			ceiling, best = known, nil
		}
		p.solver.Below(p.beating(ceiling))
		found := p.next(ctx, nil, p.solver.Work()+turn)
		if found == nil {
			continue
		}
		ceiling, best = found.Cost, found.Timetable
		if len(p.parts) == 1 {
			if err := p.offer("exact", found); err != nil {
				return 0, nil, err
			}
		}
	}
	return ceiling, best, nil
}

// isolate returns the scope of one part, and the bound of all others.
func (p *prover) isolate(own *part) (scope clash.Scope, others float64) {
	if len(p.parts) == 1 {
		return scope, 0
	}
	scope.Absent = make([]bool, len(p.Users))
	waived := &part{relied: p.NoPrices()}
	for _, other := range p.parts {
		if other != own {
			waived.absorb(other)
		}
	}
	for _, u := range waived.users {
		scope.Absent[u] = true
	}
	scope.Repriced = p.Waiving(waived.relied)
	return scope, waived.bound
}

// absorb takes over the users, the bound and the prices of another part.
func (p *part) absorb(other *part) {
	p.users, p.bound, p.best = slices.Concat(p.users, other.users), p.bound+other.bound, nil
	p.relied.Add(other.relied)
}
