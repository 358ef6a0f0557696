package lns

import (
	"context"

	"github.com/railmilp/railmilp/decompose/internal/part"
)

// exactSearch is the account of the neighbourhood that the SMT engine searches. One
// call of it costs as much as thousands of other moves, so it runs between rounds,
// on a share of the work that grows while it pays.
type exactSearch struct {
	// boost is how many times the share has doubled.
	boost int
	// extra is the trains beyond leastPart. It grows while the engine finishes its proofs.
	extra int
	// credit is the work that it may still do, for the plan's work up to credited.
	credit, credited int64
}

const (
	// exactConflicts limits one call, which frees between leastPart and mostPart trains.
	exactConflicts      = 300
	leastPart, mostPart = 4, 30
	// exactWork is about the work of the cheapest call.
	exactWork = 100_000
	// The share is between 1/2^exactShift and 1/2^(exactShift − maxBoost).
	exactShift, maxBoost = 6, 4
)

// solveParts improves the best timetable of a round by solving a few related
// trains exactly among all the others.
func (w *worker) solveParts(ctx context.Context) error {
	w.exact.credit += (w.plan.Work() - w.exact.credited) >> (exactShift - w.exact.boost)
	w.exact.credited = w.plan.Work()
	if w.exact.credit < exactWork {
		return nil
	}
	outset := w.best.Cost
	for w.exact.credit >= exactWork && ctx.Err() == nil {
		if err := w.solvePart(ctx); err != nil {
			return err
		}
	}
	if w.best.Cost < outset {
		w.exact.boost = min(w.exact.boost+1, maxBoost)
	} else {
		w.exact.boost = max(w.exact.boost-1, 0)
	}
	return nil
}

func (w *worker) solvePart(ctx context.Context) error {
	p := w.plan
	if !p.Load(&w.best) {
		return errCannotLoad
	}
	w.commit()
	w.choose(bothTrains)
	w.gather(w.partner, leastPart+w.exact.extra)
	w.gather(w.passerBy, leastPart+w.exact.extra)
	trains := make([]int, len(w.contacts))
	for i, e := range w.contacts {
		trains[i] = p.Train(e)
	}
	solution := p.Solution(&w.best)
	result, err := part.Among(w.search.problem, solution, trains).Solve(ctx, exactConflicts)
	w.exact.credit -= exactWork + 4*result.Steps
	if result.Proven {
		w.exact.extra = min(w.exact.extra+2, mostPart-leastPart)
	} else {
		w.exact.extra = max(w.exact.extra-2, 0)
	}
	if err != nil || result.Better == nil {
		return err
	}
	table := p.Read(solution)
	p.Splice(table, result.Better)
	if p.Load(table) && p.Cost() < w.best.Cost {
		p.Save(&w.best)
	}
	return nil
}
