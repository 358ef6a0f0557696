package railmilp

import (
	"math"
	"time"

	"github.com/railmilp/railmilp/decompose"
)

// Status says what a solve has established about the problem as given.
type Status string

// The outcomes of a solve.
const (
	Optimal    Status = "optimal"    // no timetable is better, by proof
	Feasible   Status = "feasible"   // there is a timetable
	Infeasible Status = "infeasible" // there is none, by proof
	Unknown    Status = "unknown"    // none was found
)

// Result is the outcome of [Solve]. It marshals to what `solve --json` prints.
type Result struct {
	Status Status `json:"status"`
	// Solution has passed Check. It and Objective are nil if there is none.
	Solution  Solution `json:"-"`
	Objective *float64 `json:"objective"`
	// Problem is the one whose Check the solution has passed: that which was given, less
	// the rules that a delay overrides.
	Problem Problem `json:"-"`
	// Levels and ChangedTrains are set with [Options.Replan], as in its package's Score.
	// Bound and Gap are then nil unless the first level is the problem's cost.
	Levels        []float64 `json:"levels,omitempty"`
	ChangedTrains []string  `json:"changed_trains,omitzero"`
	// Bound is a proven limit on the objective, or nil.
	Bound *float64 `json:"bound"`
	// Gap is [Gap] of the two, or nil.
	Gap *float64 `json:"gap"`
	// ModelObjective and ModelBound are the timetable's value under an objective that the
	// user has added, and a proven limit on that. Bound and Gap are then nil.
	ModelObjective       *float64 `json:"model_objective,omitempty"`
	ModelBound           *float64 `json:"model_bound,omitempty"`
	Maximise             bool     `json:"maximise"`
	Seconds              float64  `json:"seconds"`
	FirstSolutionSeconds *float64 `json:"first_solution_seconds"`
	Method               string   `json:"method"`
	// Backend and BackendVersion are set if a MILP solver took part.
	Backend        string `json:"backend,omitempty"`
	BackendVersion string `json:"backend_version,omitempty"`
	// Reasons say in words why there is no solution.
	Reasons []string `json:"reasons,omitempty"`
	// Remarks say what re-planning has overridden or assumed.
	Remarks []string `json:"remarks,omitempty"`
	// Ignored lists the options that were set and that the method does not read, by their flags.
	Ignored []string `json:"ignored,omitempty"`
	// Stats holds the method's own figures, such as "iterations".
	Stats map[string]float64 `json:"stats,omitempty"`
}

// Progress is a step of a running solve: a better solution, a better bound, or a
// line of the method's log.
type Progress struct {
	Elapsed time.Duration
	// Source names the method or solver that made the step.
	Source string
	// Objective and Bound are the best so far, and infinite while there is none.
	Objective, Bound float64
	// Improved is set for a better solution.
	Improved bool
	// Solution is that solution, which has passed Check and must not be changed.
	Solution Solution
	// Note is set, and nothing has changed, for a line of the log.
	Note string
}

// Gap returns the distance between an objective and a bound, as a share of the
// objective or of 1, whichever is larger.
func Gap(objective, bound float64) float64 {
	return math.Abs(objective-bound) / max(1, math.Abs(objective))
}

// underAddedObjective sorts out the result of a board that ranks by a user's objective.
func (r Result) underAddedObjective() Result {
	r.ModelObjective, r.ModelBound, r.Bound, r.Gap = r.Objective, r.Bound, nil, nil
	if r.Solution != nil {
		r.Objective = new(r.Solution.Objective())
	}
	return r
}

func resultOf(state decompose.State) Result {
	result := Result{Status: Unknown, Stats: state.Stats}
	switch {
	case state.Infeasible:
		result.Status = Infeasible
	case state.Optimal():
		result.Status = Optimal
	case state.Solution != nil:
		result.Status = Feasible
	}
	if !state.Infeasible && !math.IsInf(state.Bound, 0) {
		result.Bound = new(state.Bound)
	}
	if state.Solution == nil {
		result.Reasons = state.Reasons
		return result
	}
	result.Solution, result.Objective = state.Solution, new(state.Objective)
	if result.Bound != nil {
		result.Gap = new(Gap(state.Objective, state.Bound))
	}
	return result
}
