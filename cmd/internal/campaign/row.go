package campaign

import "time"

// Status is how a run ended.
type Status string

// The statuses. The first four are those of solve.
const (
	Optimal    Status = "optimal"
	Feasible   Status = "feasible"
	Infeasible Status = "infeasible"
	Unknown    Status = "unknown"
	Exported   Status = "exported"
	Imported   Status = "imported"
	// OutOfTime and OutOfMemory are runs that went past a limit.
	OutOfTime   Status = "out-of-time"
	OutOfMemory Status = "out-of-memory"
	// Rejected is a run whose solution did not pass the problem's Check, or whose
	// imported problem is not valid.
	Rejected Status = "rejected"
	// Crashed is a run that could not be prepared or started, or ended with an error.
	Crashed Status = "crashed"
)

// Failed reports whether the run gave no result that can be used.
func (s Status) Failed() bool {
	return s == OutOfTime || s == OutOfMemory || s == Rejected || s == Crashed
}

// Row is the record of a run. Times are in seconds.
type Row struct {
	// ID names the run's files in the results folder.
	ID      string `json:"id"`
	Problem string `json:"problem"`
	Entry   string `json:"entry"`
	Seed    int    `json:"seed"`
	Task    Task   `json:"task"`

	Status Status `json:"status"`
	// Message says why the run failed.
	Message   string   `json:"message,omitempty"`
	Objective *float64 `json:"objective"`
	Bound     *float64 `json:"bound"`
	Maximise  bool     `json:"maximise"`
	// Checked says that Objective is what the problem's Check found in the run's
	// solution, and not just a claim.
	Checked bool `json:"checked"`
	// Stats holds the solver's own figures, or the size of an exported model.
	Stats map[string]float64 `json:"stats,omitempty"`
	// Trace lists the improving solutions in order; the last is Objective.
	Trace []Point `json:"trace,omitempty"`

	// Seconds is the wall time of the whole process, as the runner saw it.
	Seconds    float64 `json:"seconds"`
	CPUSeconds float64 `json:"cpu_seconds"`
	PeakBytes  int64   `json:"peak_bytes"`
	TimeLimit  float64 `json:"time_limit"`
	Threads    int     `json:"threads"`

	Method        string `json:"method,omitempty"`
	Solver        string `json:"solver,omitempty"`
	SolverVersion string `json:"solver_version,omitempty"`
	Railmilp      string `json:"railmilp"`
	// Build is a digest of the program that ran, and of its scripts. Early rows have none.
	Build   string    `json:"build,omitempty"`
	Machine Machine   `json:"machine"`
	Started time.Time `json:"started"`
	// Command ran in Folder.
	Command []string `json:"command"`
	Folder  string   `json:"folder"`
}

// Point is an objective and when it was reached.
type Point struct {
	Seconds   float64 `json:"seconds"`
	Objective float64 `json:"objective"`
}

// fail makes the row a failure, with no result.
func (r *Row) fail(status Status, message string) {
	r.Status, r.Message = status, message
	r.Objective, r.Bound, r.Checked, r.Trace = nil, nil, false, nil
}
