package formulate

import "github.com/railmilp/railmilp/problem"

// Answer is what a solver says about a model's columns.
type Answer struct {
	Values []float64
	// Digits, if not zero, is how many significant digits of each value can be trusted.
	Digits int
	// Partial says that the values of continuous columns are missing.
	Partial bool
	// Times is by default the solver's for an editable model, and otherwise the earliest.
	Times Times
}

// Times says where a decoded timetable gets its times from.
type Times string

// The sources of times.
const (
	// SolverTimes are the values of the time columns.
	SolverTimes Times = "solver"
	// EarliestTimes are the cheapest that the solver's routes and orders allow.
	EarliestTimes Times = "earliest"
)

// Decoded is the timetable that an answer stands for.
type Decoded struct {
	Solution problem.Solution
	// Notes say in words where it differs from the answer.
	Notes []string
	// Values, if set, replaces the answer's with those of the timetable.
	Values []float64
	// Objective is set if a user's objective has replaced the problem's, and is its value.
	Objective *float64
}

// Reader turns an answer into a timetable.
type Reader func(Answer) (Decoded, error)

// Reader returns the formulation's Read or, if it has none, one made of its Decode.
func (f *Formulation) Reader() Reader {
	if f.Read != nil {
		return f.Read
	}
	decode := f.Decode
	return func(a Answer) (Decoded, error) {
		s, err := decode(a.Values)
		return Decoded{Solution: s}, err
	}
}

// Decode is the reader for exact values, in the form of [Formulation.Decode].
func (read Reader) Decode(values []float64) (problem.Solution, error) {
	decoded, err := read(Answer{Values: values})
	return decoded.Solution, err
}
