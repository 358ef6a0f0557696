package pespsolve

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/railmilp/railmilp/decompose/pespsolve/internal/satisfy"
)

const (
	// Founders are cooled for this share of the time, each for this many times the
	// number of all rounds to the power of 2/3.
	foundingShare, founderRounds = 0.45, 0.65
	// A child is cooled from about this temperature, for this share of a founder's rounds.
	childTemperature, childShare = 0.15, 0.1
	mostFounders                 = 24
)

// breed searches for so much of the meter. Which basin a cooling ends in is settled
// early and much by chance, so it cools several timetables. Then it grafts a part
// of one onto another, cools that gently, and keeps it if it beats its host.
func (w *worker) breed(ctx context.Context, length float64) error {
	start, nodes := w.meter.read(), float64(len(w.small.At))
	rounds := length / w.meter.pace()
	each := rounds
	if rounds >= 200 { // enough to share out
		each = founderRounds * math.Pow(rounds, 2.0/3)
	}
	each = min(each, 3+nodes*nodes/200) // a small network gains nothing from slow cooling
	population := []timetable{w.best}
	for ctx.Err() == nil && w.meter.read() < start+length {
		if w.adopt() {
			population = slices.Insert(population, 0, w.best)
		}
		founding := len(population) < 2 || w.meter.read() < start+foundingShare*length
		from, rounds, host := hottest, each, w.rng.IntN(max(len(population), 1))
		if founding {
			w.startAfresh(ctx)
		} else {
			from, rounds = childTemperature*math.Exp(w.rng.Float64()-0.5), childShare*each
			// The worst are bred from less and less, as time runs out.
			alive := 1 + int(float64(len(population))*(start+length-w.meter.read())/((1-foundingShare)*length))
			host = w.rng.IntN(min(max(alive, 1), len(population)))
			w.graft(population[host], population[(host+1+w.rng.IntN(len(population)-1))%len(population)])
		}
		child, err := w.cool(ctx, from, rounds, start+length)
		switch {
		case err != nil:
			return err
		case founding:
			population = append(population, child)
		case child.cost < population[host].cost:
			population[host] = child
		}
		slices.SortStableFunc(population, func(a, b timetable) int { return cmp.Compare(a.cost, b.cost) })
		population = population[:min(len(population), mostFounders)]
	}
	return w.post()
}

// startAfresh moves to a new first timetable, if one comes easily: no move leads
// from one way of winding a tight cycle round the clock to another.
func (w *worker) startAfresh(ctx context.Context) {
	if search := satisfy.New(w.small.Graph, w.rng); search.Run(ctx, firstConflicts) == satisfy.Found {
		w.state.Times = search.Times
	}
	copy(w.loads, w.ideal)
	w.weigh(1, 0)
}

// graft moves to a child of two timetables or, if that breaks a rule, to its host.
func (w *worker) graft(host, donor timetable) {
	copy(w.state.Times, host.times)
	if !w.state.Graft(donor.times, 0.1+0.4*w.rng.Float64()) {
		copy(w.state.Times, host.times)
	}
	w.price()
	w.weigh(1, 0)
}
