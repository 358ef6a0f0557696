package periodic

import (
	"slices"

	"github.com/railmilp/railmilp/problem"
)

// Window is the times from one to another, both included. It repeats with the
// period, so 00:55 to 01:05 spans the hour.
type Window [2]problem.Instant

// Direction is one of the two ways that a line runs.
type Direction string

// A line runs Out in the order of its calls, and Back in reverse.
const (
	Out  Direction = "out"
	Back Direction = "back"
)

// Turnaround limits, at a line's first and last station, the time from an arrival
// to the next departure the other way. Its windows repeat with the line's trains.
type Turnaround struct {
	First *Window `json:"first,omitempty"`
	Last  *Window `json:"last,omitempty"`
}

// Departure requires that some train of a line leaves a station in a window.
type Departure struct {
	Line      string    `json:"line" required:"true"`
	Direction Direction `json:"direction" required:"true"`
	Station   string    `json:"station" required:"true"`
	At        Window    `json:"at" required:"true"`
}

// Connection requires that, at a station, the time from some arrival of one
// service to some departure of another lies in a window.
type Connection struct {
	Station string  `json:"station" required:"true"`
	From    Service `json:"from" required:"true"`
	To      Service `json:"to" required:"true"`
	Time    Window  `json:"time" required:"true"`
}

// Service is the trains of a line in one direction.
type Service struct {
	Line      string    `json:"line" required:"true"`
	Direction Direction `json:"direction" required:"true"`
}

// Rules lists the rules of version 2 of the format that the problem uses, from
// "dwell_back", "segment headways", "platforms", "turnaround", "departures" and
// "connections". Without any, the problem is written as version 1.
func (p *Problem) Rules() []string {
	var rules []string
	add := func(name string, used bool) {
		if used {
			rules = append(rules, name)
		}
	}
	add("dwell_back", slices.ContainsFunc(p.Lines, func(l Line) bool {
		return slices.ContainsFunc(l.Calls, func(c Call) bool { return c.DwellBack != nil })
	}))
	add("segment headways", slices.ContainsFunc(p.Segments, func(s Segment) bool { return s.ArrivalHeadway != nil || s.DepartureHeadway != nil }))
	add("platforms", slices.ContainsFunc(p.Stations, func(s Station) bool { return s.Platforms != nil }))
	add("turnaround", slices.ContainsFunc(p.Lines, func(l Line) bool { return l.Turnaround != Turnaround{} }))
	add("departures", len(p.Departures) > 0)
	add("connections", len(p.Connections) > 0)
	return rules
}
