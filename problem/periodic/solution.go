package periodic

import "github.com/railmilp/railmilp/problem"

// Solution is a timetable. It gives the first train of each line and direction;
// the others follow at even spaces. Times count modulo the period.
type Solution struct {
	ObjectiveValue float64     `json:"objective_value" required:"true"`
	Lines          []LineTimes `json:"lines" required:"true"`
	// Version is that of the file: 2 if the problem has any [Problem.Rules]. In Go, 0 stands for 1.
	Version int `json:"-"`
}

// LineTimes is the timetable of one line. Back lists the calls in running
// order, and is empty for a one-way line.
type LineTimes struct {
	ID   string      `json:"id" required:"true"`
	Out  []TimedCall `json:"out" required:"true"`
	Back []TimedCall `json:"back,omitempty"`
}

// TimedCall is a train at a station. The first call of a train has no arrival,
// and the last no departure.
type TimedCall struct {
	Station   string           `json:"station" required:"true"`
	Arrival   *problem.Instant `json:"arrival,omitempty"`
	Departure *problem.Instant `json:"departure,omitempty"`
	// Lane is that of the leg that leaves the call. In Go, 0 stands for 1.
	Lane int `json:"lane,omitempty"`
}

// Objective returns the value that the solution claims.
func (s *Solution) Objective() float64 { return s.ObjectiveValue }
