package railmilp

import (
	"fmt"
	"runtime"
	"time"
)

// DefaultTimeLimit is the time limit of a solve that sets none.
const DefaultTimeLimit = time.Minute

// maxThreads keeps a slip of the keyboard from starting a million workers.
const maxThreads = 1024

// ModelOptions choose a model. The zero value is the strongest exact one.
type ModelOptions struct {
	// Model is one of [Models].
	Model string `json:"model,omitempty"`
	// BigM is one of [BigMStrategies], for dispatch and revision problems.
	BigM string `json:"big_m,omitempty"`
	// Cuts is "none", "default", "all", or families with commas between them.
	Cuts string `json:"cuts,omitempty"`
	// CutsAs is "rows", or "separated" to add only those that the root LP breaks.
	CutsAs string `json:"cuts_as,omitempty"`
	// Reference is the solution from which the "oracle" strategy reads its M. With
	// any other strategy it is an error.
	Reference Solution `json:"-"`
	// MaxNonzeros limits the model's size; 0 is [formulate.DefaultMaxNonzeros].
	MaxNonzeros int `json:"max_nonzeros,omitempty"`
	// Backend names the MILP solver. Without it, the best installed one is used
	// where one is needed.
	Backend string `json:"-"`

	Deviation DeviationOptions `json:"deviation,omitzero"`
}

// Options steer [Solve]. The zero value runs the best method for a minute on all cores.
type Options struct {
	ModelOptions
	// Method is one of [Methods].
	Method string
	// TimeLimit is [DefaultTimeLimit] if zero. An earlier deadline of the context holds too.
	TimeLimit time.Duration
	// Threads is the number of cores if zero.
	Threads int
	Seed    uint64
	// Iterations, if not zero, stops a search after that much work. With one thread
	// and enough time, the result then depends on the seed alone.
	Iterations int
	// StartFrom is a solution to improve on. A search repairs it if it breaks a rule.
	StartFrom Solution
	// Progress, if set, is told of each improvement, one call at a time, and never
	// after Solve has returned.
	Progress func(Progress)

	SetCover SetCoverOptions
	Benders  BendersOptions
	Corridor CorridorOptions
	Periodic PeriodicOptions
}

// settled returns the options with their defaults filled in.
func (o Options) settled() (Options, error) {
	switch {
	case o.TimeLimit < 0:
		return o, fmt.Errorf("the time limit, %v, is negative", o.TimeLimit)
	case o.Threads < 0 || o.Threads > maxThreads:
		return o, fmt.Errorf("the number of threads, %d, is not between 1 and %d", o.Threads, maxThreads)
	case o.Iterations < 0:
		return o, fmt.Errorf("the number of iterations, %d, is negative", o.Iterations)
	}
	if o.TimeLimit == 0 {
		o.TimeLimit = DefaultTimeLimit
	}
	if o.Threads == 0 {
		o.Threads = runtime.GOMAXPROCS(0)
	}
	return o, o.validate()
}

// separated reports whether cuts are added only where the root LP breaks them.
func (o ModelOptions) separated() bool { return o.CutsAs == "separated" }

func (o ModelOptions) validate() error {
	if o.CutsAs != "" && o.CutsAs != "rows" && !o.separated() {
		return fmt.Errorf("cuts cannot be added as %q; choose from rows, separated", o.CutsAs)
	}
	if o.MaxNonzeros < 0 {
		return fmt.Errorf("the limit on nonzeros, %d, is negative", o.MaxNonzeros)
	}
	return validateReference(o)
}
