package pespsolve

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/railmilp/railmilp/decompose/pespsolve/internal/anneal"
	"github.com/railmilp/railmilp/internal/index/activities"
)

// Temperatures are multiples of the network's roughness.
const (
	// Cooling goes from hottest to coldest, with at least so many sweeps between two routings.
	hottest, coldest, sweepsPerRound = 0.9, 0.05, 8
	// coolingShare is the part of a search with passengers that is spent on it.
	coolingShare = 0.2
	// While it cools, the weights follow the loads by this share in each round.
	following = 0.3
	// idleWeight, times the temperature, is what slack costs on an empty train.
	idleWeight = 0.5
	// A step of wandering is a kick with this chance, and sweeps at about this temperature.
	kickChance, stepTemperature = 0.85, 0.07
	// acceptance is the temperature at which wandering first accepts a worse timetable.
	acceptance = 0.1
)

// timetable is the times of the contracted network's nodes, with their objective.
type timetable struct {
	times []int32
	cost  float64
}

// worker is one thread of the search.
type worker struct {
	*solver
	rng    *rand.Rand
	state  *anneal.State
	router *activities.Router
	meter  meter
	posted time.Time
	// roughness is the scale of temperatures.
	roughness float64
	// loads is what a unit of slack costs on each arc, by the last routing; and
	// weights is what the state has been told.
	loads, weights []float64
	slacks         []int32
	best           timetable
}

// price routes the passengers through the state's timetable, and returns its cost.
func (w *worker) price() float64 {
	w.readSlacks()
	cost := w.router.Price(w.slacks, w.loads)
	if cost < w.best.cost {
		w.best = timetable{slices.Clone(w.state.Times), cost}
	}
	return cost
}

func (w *worker) readSlacks() {
	for i, a := range w.small.Arcs {
		w.slacks[i] = w.small.Slack(a, w.state.Times)
	}
}

// weigh moves the weights a share of the way to the loads. Each arc of a train's
// run gets a little more: if one that nobody uses were free to grow slow, nobody
// would ever come back to it.
func (w *worker) weigh(share, extra float64) {
	for i, load := range w.loads {
		if w.onBoard[i] {
			load += extra
		}
		w.weights[i] += share * (load - w.weights[i])
	}
	w.state.Weigh(w.weights, w.repeats)
}

// cool anneals from a temperature, for so many rounds or until the meter reaches
// the end, and returns the timetable that it comes to.
func (w *worker) cool(ctx context.Context, from, rounds, end float64) (timetable, error) {
	start := w.meter.read()
	for round, done := 1.0, 0.0; done < 1 && start < end && ctx.Err() == nil; round, done = round+1, max((w.meter.read()-start)/(end-start), round/rounds) {
		temperature := w.roughness * from * math.Pow(coldest/from, done)
		for range max(sweepsPerRound, w.sweepsPerRouting) {
			w.state.Sweep(temperature)
		}
		if w.price(); len(w.net.Origins) == 0 {
			w.state.Regroup()
		} else {
			w.weigh(following, idleWeight*temperature)
		}
		if err := w.finishRound(); err != nil {
			return timetable{}, err
		}
	}
	cost := w.descend(ctx)
	return timetable{slices.Clone(w.state.Times), cost}, nil
}

// descend improves the timetable and re-routes, in turn, until that gains nothing.
func (w *worker) descend(ctx context.Context) float64 {
	for cost := w.price(); ; {
		w.state.Weigh(w.loads, nil)
		w.state.Sweep(0)
		w.state.Sweep(0)
		before := cost
		if cost = w.price(); cost >= before || ctx.Err() != nil {
			return cost
		}
	}
}

// wander anneals on the passengers' true time. Fixed paths hide the timetables in
// which passengers would take others, so each step first changes the paths: it
// either throws some lines out of place, or routes as if one met all others perfectly.
func (w *worker) wander(ctx context.Context, length float64) error {
	current := w.best
	for start, done := w.meter.read(), 0.0; done < 1 && ctx.Err() == nil; done = (w.meter.read() - start) / length {
		if done > 2.0/3 && w.adopt() {
			current = w.best
		}
		copy(w.state.Times, current.times)
		node := w.rng.Int32N(int32(len(current.times)))
		kick := w.rng.Float64() < kickChance
		if kick {
			w.state.Kick(node, w.rng.IntN(3))
		}
		w.readSlacks()
		if !kick {
			block := w.state.Block(node)
			for i, a := range w.small.Arcs {
				if w.state.Block(a.From) == block || w.state.Block(a.To) == block {
					w.slacks[i] = 0
				}
			}
		}
		w.router.Price(w.slacks, w.loads)
		temperature := stepTemperature * w.roughness * w.rng.ExpFloat64()
		w.weigh(1, idleWeight*temperature)
		sweeps := max(2, w.sweepsPerRouting/2)
		for left := sweeps; left > 0; left-- {
			w.state.Sweep(temperature * float64(left) / float64(sweeps))
		}
		w.price()
		w.weigh(1, idleWeight*temperature/4)
		w.state.Sweep(0)
		if cost := w.price(); cost <= current.cost+acceptance*(1-done)*w.roughness*w.rng.ExpFloat64() {
			current = timetable{slices.Clone(w.state.Times), cost}
		}
		if err := w.finishRound(); err != nil {
			return err
		}
	}
	copy(w.state.Times, w.best.times)
	w.descend(ctx)
	return w.post()
}

// improve searches for so much of the meter.
func (w *worker) improve(ctx context.Context, length float64) error {
	if len(w.net.Origins) == 0 {
		return w.breed(ctx, length)
	}
	if err := w.breed(ctx, length*coolingShare); err != nil {
		return err
	}
	return w.wander(ctx, length*(1-coolingShare))
}
