package pesp

import (
	"fmt"

	"github.com/railmilp/railmilp/problem"
)

// Summary says how much slack the activities have, and how long passengers travel.
func (p *Problem) Summary(s problem.Solution) []string {
	timetable, ok := s.(*Solution)
	if !ok || timetable == nil {
		return nil
	}
	index := p.eventIndex()
	times := p.checkTimes(new(problem.Verdict), index, timetable)
	duration := func(a *Activity) int { return a.duration(times[a.From], times[a.To], p.Period) }
	tight := 0
	for i := range p.Activities {
		if a := &p.Activities[i]; duration(a) == a.Lower {
			tight++
		}
	}
	lines := []string{fmt.Sprintf("%d events in a period of %d; %d of %d activities have no slack", len(p.Events), p.Period, tight, len(p.Activities))}
	var customers, total, least float64
	ideal := p.journeyTimes(index, func(a *Activity) int { return a.Lower })
	for i, takes := range p.journeyTimes(index, duration) {
		if trip := p.Demand[i]; trip.travels() {
			customers += trip.Customers
			total += trip.Customers * float64(takes)
			least += trip.Customers * float64(ideal[i])
		}
	}
	if customers > 0 {
		lines = append(lines, fmt.Sprintf("%.15g passengers take %.2f on average; with no slack anywhere they would take %.2f", customers, total/customers, least/customers))
	}
	return lines
}
