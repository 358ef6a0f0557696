package problem

import "io"

// Kind names a kind of problem, as the "kind" key of its file does.
type Kind string

// The kinds of problem.
const (
	Dispatch Kind = "dispatch"
	Revision Kind = "revision"
	Corridor Kind = "corridor"
	Periodic Kind = "periodic"
	PESP     Kind = "pesp"
)

// Problem is a scheduling problem of any kind. It marshals to its file format
// with encoding/json.
type Problem interface {
	Kind() Kind
	// Validate reports the first fault of a problem, with its place. Every other
	// method, and every formulation and solver, needs a valid problem.
	Validate() error
	// Goal describes the objective.
	Goal() Goal
	// ParseSolution reads a solution file's content, without judging it.
	ParseSolution(data []byte) (Solution, error)
	// Check judges a solution by the problem's rules alone. It accepts any
	// solution, however malformed, and shares no logic with a solver.
	Check(s Solution) Verdict
	// Conflicts lists the rules that the timetable breaks as the problem gives it.
	Conflicts() []Violation
	// Summary describes a solution that passes Check, in lines for a planner.
	Summary(s Solution) []string
}

// OwnCSV is a problem whose solutions have a CSV format of their own, which its
// ParseSolution reads. It takes the place of the timetable for a spreadsheet.
type OwnCSV interface {
	WriteCSV(w io.Writer, s Solution) error
}

// Solution is a timetable for a problem. It marshals to its file format with
// encoding/json.
type Solution interface {
	// Objective returns the value that the solution claims.
	Objective() float64
}

// Goal describes an objective.
type Goal struct {
	Maximise bool
	// Step, if not zero, divides every solution's objective, so that a bound may
	// be rounded to a multiple of it.
	Step float64
}

// Better reports whether objective a is strictly better than b.
func (g Goal) Better(a, b float64) bool {
	if g.Maximise {
		return a > b
	}
	return a < b
}
