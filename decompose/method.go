package decompose

import (
	"context"
	"fmt"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/problem"
)

// Method is a way to solve problems: a value of --method.
type Method struct {
	// Name is its word in --method, and Summary a few words for help texts.
	Name, Summary string
	Kinds         []problem.Kind
	// Baseline marks a paper's method that is kept to compare against.
	Baseline bool
	// Reads lists the options that it heeds, besides the time limit, the threads, the
	// seed and the start. A user who sets another is told that it is ignored.
	Reads []Option
	// Parameters lists its own options, which come as --method-option key=value.
	Parameters []Parameter
	// Lacks names the rules that it cannot honour, as a problem's Rules method names
	// them. A problem with one of them is refused. "replan" stands for a plan, delays and
	// other objectives, which give a revision problem its Limits.
	Lacks []string
	// Solve posts what it finds on the run's board. It returns when it is done or the
	// context ends, which is no error.
	Solve func(ctx context.Context, r *Run) error
}

// Option is a setting that only some methods and models read, named by its flag.
type Option string

// The options.
const (
	// OptionModel, in a method's list, stands also for all that the chosen model reads.
	OptionModel        Option = "--model"
	OptionBigM         Option = "--big-m"
	OptionCuts         Option = "--cuts"
	OptionCutsAs       Option = "--cuts-as"
	OptionReference    Option = "--reference"
	OptionMaxNonzeros  Option = "--max-nonzeros"
	OptionMaxDeviation Option = "--max-deviation"
	OptionSteps        Option = "--steps"
	OptionEditable     Option = "--editable"
	OptionCutoff       Option = "--cutoff"
	// OptionAdd is for a model that takes in [Request.Added] by itself. Any other that
	// reads OptionEditable is given the rows once it is built.
	OptionAdd        Option = "--add"
	OptionBackend    Option = "--backend"
	OptionIterations Option = "--iterations"
)

// Parameter is an option of one method's own.
type Parameter struct {
	Name, Summary string
	// Check, if set, refuses a value that makes no sense.
	Check func(value string) error
}

// Run is one solve, as a method sees it. Options that it does not read are unset.
type Run struct {
	// Request holds the problem, the backend and the options of a model.
	Request
	// Model is the one that the user chose, or else the kind's default.
	Model Model
	Board *Board
	// Threads is at least 1.
	Threads int
	Seed    uint64
	// Iterations, if not zero, limits the work of a search.
	Iterations int
	// Gap is the relative gap at which the context ends. Only a solver that reports
	// nothing until it is done needs to know it.
	Gap float64
	// StartFrom is the user's timetable, which may break rules, or nil. One that
	// breaks none is on the board already.
	StartFrom problem.Solution
	// Parameters holds the values that were given, each of which has passed its Check.
	Parameters map[string]string
}

// LP is [Request.Backend] for work that keeps an LP between solves.
func (r *Request) LP() (backends.Incremental, error) {
	b, err := r.Backend()
	if err != nil {
		return nil, err
	}
	lp, ok := b.(backends.Incremental)
	if !ok {
		return nil, fmt.Errorf("this needs an LP solver in process, which %s is not; use --backend highs or lpsolve", b.Name())
	}
	return lp, nil
}
