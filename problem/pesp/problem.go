package pesp

import (
	"math"

	"github.com/railmilp/railmilp/internal/algo/arith"
	"github.com/railmilp/railmilp/problem"
)

// Problem is a periodic event-activity network. Its cost is the weighted slack of
// the activities, as in PESPlib, plus the passengers' time, as in TimPassLib.
// All times are whole numbers, in any one unit.
type Problem struct {
	// Name and Note are free text.
	Name string `json:"name,omitempty"`
	Note string `json:"note,omitempty"`
	// Period is the time after which the timetable repeats.
	Period int `json:"period" required:"true"`
	// ChangePenalty is what a change costs a passenger, beyond its duration.
	ChangePenalty int        `json:"change_penalty,omitempty"`
	Events        []Event    `json:"events" required:"true"`
	Activities    []Activity `json:"activities" required:"true"`
	Demand        []Trip     `json:"demand,omitempty"`
}

// The types of event and of activity that mean something to passengers.
const (
	Departure = "departure"
	Arrival   = "arrival"
	Drive     = "drive"
	Wait      = "wait"
	Change    = "change"
)

// Event is something that happens once in each period.
type Event struct {
	ID int `json:"id" required:"true"`
	// Type is [Departure] or [Arrival] if passengers may board or alight at Stop,
	// and otherwise empty.
	Type string `json:"type,omitempty"`
	Stop int    `json:"stop,omitempty"`
	// Line, Direction and Repetition name the train, and are only for people.
	Line       string `json:"line,omitempty"`
	Direction  string `json:"direction,omitempty"`
	Repetition string `json:"repetition,omitempty"`
}

// Activity limits the time from one event to another, round the clock.
type Activity struct {
	ID int `json:"id" required:"true"`
	// Type is [Drive], [Wait] or [Change] if passengers may use the activity. Any
	// other, such as "headway" or "sync", is only for people.
	Type string `json:"type,omitempty"`
	// From and To are the IDs of events.
	From int `json:"from" required:"true"`
	To   int `json:"to" required:"true"`
	// Lower and Upper limit the duration. They may exceed the period.
	Lower int `json:"lower" required:"true"`
	Upper int `json:"upper" required:"true"`
	// Weight is the cost of each unit of slack, the duration beyond Lower.
	Weight float64 `json:"weight,omitempty"`
}

// Carries reports whether passengers may use the activity.
func (a *Activity) Carries() bool { return a.Type == Drive || a.Type == Wait || a.Type == Change }

// duration is the least time, not below Lower, that leads from one time to another.
func (a *Activity) duration(from, to, period int) int {
	return a.Lower + arith.Mod(to-from-a.Lower, period)
}

// Trip is the demand from one stop to another.
type Trip struct {
	Origin      int     `json:"origin" required:"true"`
	Destination int     `json:"destination" required:"true"`
	Customers   float64 `json:"customers" required:"true"`
}

func (t Trip) travels() bool { return t.Customers > 0 && t.Origin != t.Destination }

// Solution is a timetable.
type Solution struct {
	ObjectiveValue float64     `json:"objective_value" required:"true"`
	Times          []EventTime `json:"times" required:"true"`
}

// EventTime is the time of an event, from 0 to the period less one.
type EventTime struct {
	Event int `json:"event" required:"true"`
	Time  int `json:"time" required:"true"`
}

// Objective returns the value that the solution claims.
func (s *Solution) Objective() float64 { return s.ObjectiveValue }

// Kind returns [problem.PESP].
func (p *Problem) Kind() problem.Kind { return problem.PESP }

// Goal says that the objective is minimised, and whole if all weights and all demand are.
func (p *Problem) Goal() problem.Goal {
	for _, a := range p.Activities {
		if a.Weight != math.Trunc(a.Weight) {
			return problem.Goal{}
		}
	}
	for _, trip := range p.Demand {
		if trip.Customers != math.Trunc(trip.Customers) {
			return problem.Goal{}
		}
	}
	return problem.Goal{Step: 1}
}

// Conflicts returns nothing, as a network comes with no timetable.
func (p *Problem) Conflicts() []problem.Violation { return nil }
