package backends

import (
	"context"
	"errors"
	"io"

	"github.com/railmilp/railmilp/milp"
)

// ErrNotInstalled is wrapped by the error of opening a solver that is absent.
var ErrNotInstalled = errors.New("not installed")

// Backend solves linear and mixed-integer programs. It is safe for concurrent use.
type Backend interface {
	// Name is the value of --backend that selects it.
	Name() string
	// Version is the solver's own version.
	Version() string
	// Features says what it can do beyond a plain solve.
	Features() Features
	// Solve optimises the model, which it does not change. The context's
	// deadline is the time limit. Running out of time or being cancelled is no
	// error: the result then holds the best values and bound so far.
	Solve(ctx context.Context, m *milp.Model, opts Options) (Result, error)
}

// Features lists the optional abilities of a backend.
type Features struct {
	InProcess  bool `json:"in_process"`
	Start      bool `json:"start"`
	Bound      bool `json:"bound"`
	Duals      bool `json:"duals"`
	Progress   bool `json:"progress"`
	Indicators bool `json:"indicators"`
	// Tunable says that it honours RelativeGap, Settings and Log.
	Tunable bool `json:"tunable"`
}

// Options tunes one solve. The zero value asks for a proven optimum on one thread.
type Options struct {
	Threads int
	Seed    int
	// Start is a value for every column. It is ignored unless it is feasible.
	Start []float64
	// AbsoluteGap stops the search once objective and bound are this close.
	// Just under 1 is a proof where every optimum is an integer.
	AbsoluteGap float64
	// Prove says that Start is probably optimal, so that the solver may skip its
	// heuristics and work on the bound.
	Prove bool
	// NodeLimit stops the search after so many nodes; 1 solves the root alone.
	NodeLimit int
	// Progress, if set, is called when the objective or the bound improves, on
	// the goroutine that called Solve. It may use any backend.
	Progress func(Progress)
	// RelativeGap stops the search once objective and bound differ by this share
	// of the objective. That is no proof: the status is then Feasible.
	RelativeGap float64
	// Settings are the solver's own options, spelt as in its manual. They override
	// the fields above. One that the solver does not take is an error, even for an
	// empty model, and so is one that would void a proof, such as a cutoff.
	Settings map[string]string
	// Log, if set, receives the solver's own output until Solve returns. Its
	// errors are ignored.
	Log io.Writer
}

// Progress is the state of a running solve, in the model's own sense.
type Progress struct {
	// Objective and Bound are infinite while there is none.
	Objective, Bound float64
	Nodes            int64
	// Values is set for a new incumbent, and is valid only during the call.
	Values []float64
}

// Status says how a solve ended.
type Status string

// The ways in which a solve can end.
const (
	Optimal    Status = "optimal"
	Feasible   Status = "feasible" // stopped with a solution
	Infeasible Status = "infeasible"
	Unbounded  Status = "unbounded"
	Unknown    Status = "unknown" // stopped without one
)

// Result is the outcome of a solve, in the model's own sense and with its constant.
type Result struct {
	Status Status
	// Objective and Values are set when the status is Optimal or Feasible. They
	// hold within the solver's tolerances: a binary may be off by 1e-6, which a
	// large M magnifies, so the objective may be a little too good to be true.
	Objective float64
	Values    []float64
	// Bound is a proven limit on the objective, or infinite if there is none.
	// The tolerances can only weaken it. Take proofs from it, not from Objective.
	Bound float64
	// Duals is set for an optimal LP: the objective's gain for each unit by
	// which a row's active bound rises. In either sense, a column's reduced cost
	// is its cost less Σ Duals[r] × its coefficient in r.
	Duals []float64
	Nodes int64
}
