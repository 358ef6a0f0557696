// Package pesptest makes event-activity networks that are small enough to enumerate.
package pesptest

import (
	"math"
	"math/rand/v2"

	"github.com/railmilp/railmilp/problem/pesp"
)

// Random returns a valid network, with passengers for every odd seed. About a
// third have no timetable.
func Random(seed uint64) *pesp.Problem {
	rng := rand.New(rand.NewPCG(seed, 1))
	p := &pesp.Problem{Period: 4 + rng.IntN(3), ChangePenalty: rng.IntN(3)}
	events := 4 + rng.IntN(3)
	for i := range events {
		p.Events = append(p.Events, pesp.Event{ID: 10 * (events - i), Type: []string{pesp.Departure, pesp.Arrival}[i%2], Stop: rng.IntN(4)})
	}
	for i := range events + 1 + rng.IntN(6) {
		a := pesp.Activity{ID: i + 1, From: p.Events[rng.IntN(events)].ID, To: p.Events[rng.IntN(events)].ID, Lower: rng.IntN(2 * p.Period)}
		a.Upper = a.Lower + []int{0, 1, 2, 2, p.Period - 2, p.Period - 1, p.Period - 1, p.Period + 3}[rng.IntN(8)]
		if a.Type = []string{pesp.Drive, pesp.Wait, pesp.Change, pesp.Change, "headway"}[rng.IntN(5)]; seed%2 == 0 {
			a.Weight = float64(rng.IntN(9))
		}
		p.Activities = append(p.Activities, a)
	}
	for range 12 * (seed % 2) {
		p.Demand = append(p.Demand, pesp.Trip{Origin: rng.IntN(4), Destination: rng.IntN(4), Customers: float64(rng.IntN(9))})
		if p.Validate() != nil {
			p.Demand = p.Demand[:len(p.Demand)-1]
		}
	}
	return p
}

// Timetables returns all that pass Check and have the first event at 0.
func Timetables(p *pesp.Problem) (all []*pesp.Solution) {
	times := map[int]int{}
	var extend func(timed []pesp.EventTime)
	extend = func(timed []pesp.EventTime) {
		for _, a := range p.Activities {
			from, hasFrom := times[a.From]
			if to, hasTo := times[a.To]; hasFrom && hasTo && ((to-from-a.Lower)%p.Period+p.Period)%p.Period > a.Upper-a.Lower {
				return
			}
		}
		if len(timed) == len(p.Events) {
			s := &pesp.Solution{Times: append([]pesp.EventTime(nil), timed...)}
			s.ObjectiveValue = p.Check(s).Objective
			all = append(all, s)
			return
		}
		event := p.Events[len(timed)].ID
		for time := range min(p.Period, 1+len(timed)*p.Period) {
			times[event] = time
			extend(append(timed, pesp.EventTime{Event: event, Time: time}))
		}
		delete(times, event)
	}
	extend(nil)
	return all
}

// Optimum returns the least objective of any timetable, or infinity if there is none.
func Optimum(p *pesp.Problem) float64 {
	best := math.Inf(1)
	for _, s := range Timetables(p) {
		best = min(best, s.ObjectiveValue)
	}
	return best
}
