package pesp

import (
	"fmt"
	"math"

	"github.com/railmilp/railmilp/internal/algo/minheap"
	"github.com/railmilp/railmilp/problem"
)

// Check judges a timetable by the problem's rules alone.
func (p *Problem) Check(s problem.Solution) problem.Verdict {
	timetable, ok := s.(*Solution)
	if !ok || timetable == nil {
		return problem.WrongKind(problem.PESP)
	}
	var v problem.Verdict
	index := p.eventIndex()
	times := p.checkTimes(&v, index, timetable)
	if !v.OK() {
		return v
	}
	cost := 0.0
	duration := func(a *Activity) int { return a.duration(times[a.From], times[a.To], p.Period) }
	for i := range p.Activities {
		a := &p.Activities[i]
		takes := duration(a)
		if takes > a.Upper {
			broken(&v, "activity", "activity %d, from event %d at %d to event %d at %d, takes %d, outside [%d, %d]",
				a.ID, a.From, times[a.From], a.To, times[a.To], takes, a.Lower, a.Upper)
		}
		cost += a.Weight * float64(takes-a.Lower)
	}
	for i, takes := range p.journeyTimes(index, duration) {
		cost += p.Demand[i].Customers * float64(takes)
	}
	v.Settle(timetable.ObjectiveValue, cost)
	return v
}

func broken(v *problem.Verdict, rule, format string, args ...any) {
	v.Add(problem.Violation{Rule: rule, Message: fmt.Sprintf(format, args...)})
}

// checkTimes returns the time of each event, by its ID. One that no activity
// names needs none.
func (p *Problem) checkTimes(v *problem.Verdict, index map[int]int, s *Solution) map[int]int {
	times := make(map[int]int, len(s.Times))
	for _, t := range s.Times {
		_, known := index[t.Event]
		switch _, again := times[t.Event]; {
		case !known:
			broken(v, "event", "event %d is unknown", t.Event)
		case again:
			broken(v, "event", "event %d has two times", t.Event)
		case t.Time < 0 || t.Time >= p.Period:
			broken(v, "period", "event %d is at %d, but times run from 0 to %d", t.Event, t.Time, p.Period-1)
		}
		times[t.Event] = t.Time
	}
	for _, a := range p.Activities {
		for _, event := range [...]int{a.From, a.To} {
			if _, timed := times[event]; !timed {
				broken(v, "event", "event %d has no time", event)
				times[event] = 0
			}
		}
	}
	return times
}

const unserved = math.MaxInt64

// journeyTimes returns the time of each trip's shortest journey, with its
// penalties: 0 if nobody makes it, and unserved if there is none.
func (p *Problem) journeyTimes(index map[int]int, duration func(*Activity) int) []int64 {
	if len(p.Demand) == 0 {
		return nil
	}
	type hop struct {
		to    int32
		takes int64
	}
	onward := make([][]hop, len(p.Events))
	for i := range p.Activities {
		if a := &p.Activities[i]; a.Carries() {
			takes := duration(a)
			if a.Type == Change {
				takes += p.ChangePenalty
			}
			onward[index[a.From]] = append(onward[index[a.From]], hop{int32(index[a.To]), int64(takes)})
		}
	}
	at := map[string]map[int][]int32{Departure: {}, Arrival: {}, "": {}}
	for i, e := range p.Events {
		at[e.Type][e.Stop] = append(at[e.Type][e.Stop], int32(i))
	}
	tripsFrom := map[int][]int{}
	for i, trip := range p.Demand {
		if trip.travels() {
			tripsFrom[trip.Origin] = append(tripsFrom[trip.Origin], i)
		}
	}
	times, best := make([]int64, len(p.Demand)), make([]int64, len(p.Events))
	var queue minheap.Heap
	for origin, trips := range tripsFrom {
		for i := range best {
			best[i] = unserved
		}
		for _, e := range at[Departure][origin] {
			best[e] = 0
			queue.Push(0, e)
		}
		for len(queue) > 0 {
			if time, e := queue.Pop(); time == best[e] {
				for _, h := range onward[e] {
					if time+h.takes < best[h.to] {
						best[h.to] = time + h.takes
						queue.Push(best[h.to], h.to)
					}
				}
			}
		}
		for _, i := range trips {
			times[i] = unserved
			for _, e := range at[Arrival][p.Demand[i].Destination] {
				times[i] = min(times[i], best[e])
			}
		}
	}
	return times
}
