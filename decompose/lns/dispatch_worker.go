package lns

import (
	"context"
	"math"

	"github.com/railmilp/railmilp/decompose/internal/plan"
)

// worker anneals one plan, round after round.
type worker struct {
	mover
	search *dispatchSearch
	index  int
	budget budget
	bandit bandit
	exact  exactSearch
	// best is the best timetable of this round.
	best plan.Timetable
	// heat is the temperature at which a round starts, in units of [worker.scale].
	heat       float64
	iterations int
}

const (
	// firstRound is the work of the first round for each event of the problem, and
	// growth how much longer each is than the one before.
	firstRound, growth = 50, 3
	// A round after a kick gets between these amounts of work for each event in its span.
	shortestRepair, longestRepair = 500, 4000
	// A round cools from its heat to finalHeat. The heat starts at firstHeat, and
	// changes by heatStep within leastHeat and mostHeat.
	firstHeat, finalHeat          = 0.7, 0.03
	leastHeat, mostHeat, heatStep = 0.1, 8, 1.6
	// A round after a kick starts between firstHeat and kickedHeat.
	kickedHeat = 3
	// A move is mended if it overshoots by less than about so many times the scale.
	leastLeeway, mostLeeway = 1.5, 11
	// batch is the number of moves between looks at the clock and the other workers.
	batch = 16
)

// run anneals until the budget is spent. Rounds get longer, so that a good answer
// comes early and a better one later. One that gains next to nothing is followed by
// kicks, for as long as the next will take.
func (w *worker) run(ctx context.Context) error {
	w.heat = firstHeat
	for length := firstRound * float64(w.plan.Size()); w.goesOn(ctx); length *= growth {
		gained, err := w.round(ctx, length)
		until := float64(w.plan.Work()) + growth*length
		for !gained && err == nil && float64(w.plan.Work()) < until && w.goesOn(ctx) {
			err = w.kickedRound(ctx, length)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// goesOn waits for the worker's turn, and reports whether budget is left.
func (w *worker) goesOn(ctx context.Context) bool {
	return w.spent(ctx) < 1 && w.search.awaitTurn(ctx, w.index)
}

func (w *worker) spent(ctx context.Context) float64 {
	if ctx.Err() != nil {
		return 1
	}
	return w.budget.spent(w.iterations, w.plan.Work())
}

// round heats the best timetable known and cools it again, over the given amount
// of work or over all that is left if that is not much more.
func (w *worker) round(ctx context.Context, length float64) (gained bool, err error) {
	if err := w.takeBest(); err != nil {
		return false, err
	}
	if w.budget.workLeft(w.iterations, w.plan.Work()) < growth*length {
		length = math.Inf(1)
	}
	outset, scale := float64(w.plan.Cost()), w.scale()
	if err := w.anneal(ctx, length, w.heat, scale); err != nil {
		return false, err
	}
	// If it came back to where it began it was too cool, and if it could not, too hot.
	switch rise, little := float64(w.plan.Cost())-outset, 0.02*outset; {
	case rise > max(scale, little):
		w.heat = max(w.heat/heatStep, leastHeat)
	case rise > -little:
		w.heat = min(w.heat*heatStep, mostHeat)
	}
	return float64(w.best.Cost) < 0.997*outset, w.endRound(ctx)
}

// kickedRound upsets the best timetable known around some time, and anneals it
// there with no more than the given work.
func (w *worker) kickedRound(ctx context.Context, length float64) error {
	if err := w.takeBest(); err != nil {
		return err
	}
	scale := w.scale()
	events := w.kick() * float64(w.plan.Size())
	length = min(length, events*w.between(shortestRepair, longestRepair))
	if err := w.anneal(ctx, length, w.between(firstHeat, kickedHeat), scale); err != nil {
		return err
	}
	return w.endRound(ctx)
}

func (w *worker) takeBest() error {
	if err := w.search.loadBest(w.plan); err != nil {
		return err
	}
	w.from, w.until = math.MinInt64, math.MaxInt64
	w.commit()
	w.plan.Save(&w.best)
	return nil
}

func (w *worker) endRound(ctx context.Context) error {
	if err := w.solveParts(ctx); err != nil {
		return err
	}
	return w.search.share(&w.best, true)
}

// anneal cools the plan from a heat, over some work or until the budget is spent.
func (w *worker) anneal(ctx context.Context, length, heat, scale float64) error {
	work, spent := w.plan.Work(), w.spent(ctx)
	for batches := 1; w.search.hasTurn(w.index); batches++ {
		progress := max(float64(w.plan.Work()-work)/length, (w.spent(ctx)-spent)/(1-spent))
		if spent >= 1 || progress >= 1 {
			break
		}
		if batches%32 == 0 {
			scale = min(scale, w.scale())
		}
		temperature := scale * heat * math.Pow(finalHeat/heat, progress)
		for range min(batch, w.budget.movesLeft(w.iterations)) {
			w.step(temperature, scale)
		}
		if err := w.search.share(&w.best, false); err != nil {
			return err
		}
	}
	return nil
}

// step tries one move. A rise in cost of about the temperature is accepted.
func (w *worker) step(temperature, scale float64) {
	w.iterations++
	p := w.plan
	arm := w.bandit.draw(w.random)
	cost, work := p.Cost(), p.Work()
	limit := cost + int64(temperature*w.random.ExpFloat64())
	leeway := int64(scale * w.between(leastLeeway, mostLeeway) * w.random.ExpFloat64())
	gain := 0.0
	if w.move(neighbourhood(arm/reaches), arm%reaches, limit, leeway) {
		w.commit()
		gain = math.Sqrt(max(0, float64(cost-p.Cost()))) // the root keeps one windfall from ruling
		if p.Cost() < w.best.Cost {
			p.Save(&w.best)
		}
	} else {
		p.Undo(plan.Mark{})
	}
	w.bandit.reward(arm, gain, float64(p.Work()-work))
}

// scale returns the mean cost of one wait of a late train, which is about what
// one decision can win or lose.
func (w *worker) scale() float64 {
	w.waits = w.waits[:0]
	for _, t := range w.late {
		w.listWaits(t)
	}
	return max(1, float64(w.plan.Cost())/float64(max(1, len(w.waits), len(w.late))))
}
