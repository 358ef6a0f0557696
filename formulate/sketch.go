package formulate

import (
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/problem"
)

// Sketch is a point of a model's LP relaxation, as timetables that can be drawn. They
// may break any rule.
type Sketch struct {
	// Layers is one timetable or, where trains are spread over several paths, one
	// with the heaviest path of each, one with the next, and so on.
	Layers []Layer
	// Clashes, if not nil, takes the place of those that Check finds in the first layer.
	Clashes []Clash
}

// Layer is a timetable of some trains.
type Layer struct {
	Solution problem.Solution
	// Weights gives, by train, the share of it that runs so. It is nil if all are whole.
	Weights map[string]float64
}

// Clash is a rule that two paths break, with the column that carries each of them there.
type Clash struct {
	problem.Violation
	Columns [2]milp.Col
}
