package linesearch

import (
	"context"
	"math"
	"slices"

	"github.com/railmilp/railmilp/internal/index/network"
)

// annealer walks from timetable to timetable.
//
// Routing all passengers after each move is exact, but on a large network it
// takes far longer than the move. There, until the search has had a long time,
// moves are judged as if passengers kept their routes, and the router catches up
// as often as a third of the work allows.
type annealer struct {
	*plan
	router     *network.Router
	now, ideal *flows
	loads      []float64
	bound      float64

	current network.Timetable
	// objective is current's. It is an estimate while the router lags behind.
	objective float64
	lagging   bool
	// catchUpAt is the work at which the router next catches up.
	catchUpAt int
	// fullRouting is the work of routing everyone afresh.
	fullRouting int

	best          network.Timetable
	bestObjective float64
	moves         int
}

func newAnnealer(j *network.Journeys, p *plan) *annealer {
	a := &annealer{
		plan: p, router: network.NewRouter(j), now: newFlows(j.Net), ideal: newFlows(j.Net),
		loads: make([]float64, len(j.Links)), bestObjective: math.Inf(1),
	}
	a.bound, a.fullRouting = a.router.Objective(), a.router.Work()
	a.router.Loads(a.loads)
	a.ideal.set(j, a.loads)
	return a
}

// work is a clock that does not depend on the machine.
func (a *annealer) work() int { return a.searchWork() + a.router.Work() }

func (a *annealer) searchWork() int { return a.costs.Work()/2 + a.moves*(500+5*len(a.times)) }

// jump goes to a timetable.
func (a *annealer) jump(t network.Timetable) {
	a.current = append(a.current[:0], t...)
	a.adopt(a.router.Move(t))
}

// adopt takes note that the router stands at the current timetable.
func (a *annealer) adopt(objective float64) {
	a.objective, a.lagging = objective, false
	a.router.Loads(a.loads)
	a.now.set(a.router.Journeys, a.loads)
	if objective < a.bestObjective {
		a.best, a.bestObjective = append(a.best[:0], a.current...), objective
	}
}

func (a *annealer) catchUp() {
	if before := a.work(); a.lagging {
		a.adopt(a.router.Move(a.current))
		a.catchUpAt = a.work() + 2*(a.work()-before)
	}
}

// routesEachMove reports whether moves are judged exactly.
func (a *annealer) routesEachMove() bool {
	const dearest, longTime = 25, 2000 // in moves; and in moves for each graph
	return a.fullRouting*a.moves <= dearest*a.searchWork() || a.moves > longTime*len(a.graphs)
}

// step tries one move. The heat is the usual loss that it accepts, as a share
// of what the best timetable loses to the ideal for each graph.
func (a *annealer) step(ctx context.Context, heat float64) {
	a.moves++
	exact := a.routesEachMove()
	if exact || a.work() >= a.catchUpAt {
		a.catchUp()
	}
	a.restore(a.current)
	if !a.move(ctx, a.now, a.ideal) || slices.Equal(a.times, a.current) {
		return
	}
	allowed := heat * (a.bestObjective - a.bound) / float64(len(a.graphs)) * a.rng.ExpFloat64()
	if !exact {
		if loss := a.now.loss(a.times, a.current); loss <= allowed {
			copy(a.current, a.times)
			a.objective, a.lagging = a.objective+loss, true
		}
		return
	}
	if objective := a.router.Move(a.times); objective <= a.objective+allowed {
		copy(a.current, a.times)
		a.adopt(objective)
	} else {
		a.router.Undo()
	}
}
