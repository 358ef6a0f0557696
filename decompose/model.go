package decompose

import (
	"context"
	"encoding/json"
	"fmt"
	"io"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/formulate/bigm"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/milp/lpfile"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/validinequalities"
)

// Model is a way to write problems as a MILP: a value of --model.
type Model struct {
	// Name is its word in --model, and Summary a few words for help texts.
	Name, Summary string
	Kinds         []problem.Kind
	// Restricted marks one that may lose the optimum, and so is no rung of a ladder.
	Restricted bool
	// Baseline marks a weak one that is kept to compare against, and is a rung only if named.
	Baseline bool
	// Notation states it in mathematics, for `list`, `compare` and LaTeX.
	Notation milp.Notation
	// Reads and Lacks are as in a [Method].
	Reads []Option
	Lacks []string
	// Strategies, if set, names the only values of --big-m that it takes.
	Strategies []string
	// Build makes the model. It must give the same one for the same request.
	Build func(ctx context.Context, r *Request) (*formulate.Formulation, error)
	// Reader, if set, reads answers through a [formulate.Formulation.Record] of any
	// release. Without it, an answer is decoded by building the model again.
	Reader func(p problem.Problem, record []byte, columns int) (formulate.Reader, error)
	// Start, if set, looks for a timetable that keeps the run's added rows, and posts it.
	Start func(ctx context.Context, r *Run) error
	// WriteSMTLIB, if set, writes the model in SMT-LIB. It counts assertions as rows and
	// variables as columns, and says whether the model is exact.
	WriteSMTLIB func(ctx context.Context, r *Request, w io.Writer) (size milp.Size, exact bool, err error)
	// Ladder, if set, lists the steps from its textbook form to its strongest without
	// cuts, given the strategies that there are.
	Ladder func(p problem.Problem, strategies []bigm.Strategy) []Step
}

// Step is one change on the way from a textbook model to a strong one.
type Step struct {
	// Change says in a few words what differs from the step before.
	Name, Change string
	// Inequality is the new or changed row in mathematics, and Why the reason that it is valid.
	Inequality, Why string
	// RowFamily names the family of rows from which to show an instance.
	RowFamily string
	// Model, BigM, Cuts and CutsAs are the values of the flags that build it.
	Model, BigM, Cuts, CutsAs string
}

// Request asks for a model. Options that the model does not read are unset.
type Request struct {
	// Problem is valid, and of one of the model's kinds.
	Problem problem.Problem
	BigM    bigm.Strategy
	// Cuts are the chosen families. Separated asks to add only the rows that the LP breaks.
	Cuts      []validinequalities.Family
	Separated bool
	// Reference is the solution from which an oracle reads its M.
	Reference problem.Solution
	// MaxNonzeros limits the size, as in [formulate.CheckSize].
	MaxNonzeros int
	// MaxDeviation, if set, is the most seconds by which a priced time may be off,
	// and Steps, if not zero, the number of equal steps up to it.
	MaxDeviation *int64
	Steps        int
	// Editable asks for a model of which every timetable within stated windows is a
	// solution, with integer times and portable names. No incumbent may narrow it.
	Editable bool
	// Cutoff, if set, lets the model leave out timetables that are worse than this.
	Cutoff *float64
	// Added, if set, holds the user's own rows, columns and objective. Editable is set too.
	Added *lpfile.File

	// Known is the best solution so far, or nil. KnownValue is set if it is known to keep
	// the added rows, and is then its value under their objective.
	Known      problem.Solution
	KnownValue *float64
	// Search looks for a good solution of a problem of this kind with a fixed amount of
	// work, and gives the same one every time, or nil.
	Search func(ctx context.Context, p problem.Problem) problem.Solution
	// WantStart asks for a MIP start even from a model that needs none.
	WantStart bool
	// InRounds allows a model that leaves rules out; see [formulate.Formulation.Next].
	InRounds bool
	// Backend returns the MILP solver that the user named, or else the best one in
	// process. If there is none, the error wraps [backends.ErrNotInstalled].
	Backend func() (backends.Backend, error)

	// Kept holds what [Remember] has kept. Replay is set when an exported model is
	// built again, only to decode an answer.
	Kept   map[string]json.RawMessage
	Replay bool
}

// Incumbent returns the better of the known solution and that of the search, or nil.
func (r *Request) Incumbent(ctx context.Context) problem.Solution {
	found := r.Search(ctx, r.Problem)
	if found == nil || r.Known != nil && !r.Problem.Goal().Better(found.Objective(), r.Known.Objective()) {
		return r.Known
	}
	return found
}

// Remember returns what compute finds, and keeps it in the model file under the
// key. In a replay it returns the kept value instead. All that a heuristic or a
// solver decides about a model's columns must pass through here.
func Remember[T any](r *Request, key string, compute func() (T, error)) (value T, err error) {
	if r.Replay {
		if err := json.Unmarshal(r.Kept[key], &value); err != nil {
			return value, fmt.Errorf("the model file's comments have no usable %q: %w", key, err)
		}
		return value, nil
	}
	if value, err = compute(); err != nil {
		return value, err
	}
	if r.Kept == nil {
		r.Kept = map[string]json.RawMessage{}
	}
	r.Kept[key], err = json.Marshal(value)
	return value, err
}
