package formulate

import (
	"context"
	"errors"
	"fmt"

	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/problem"
)

// Formulation is the model of a problem, with the way back to a timetable.
type Formulation struct {
	Model *milp.Model
	// Exact says that the model keeps an optimum of the problem, so that its bounds
	// and its infeasibility are proofs. A restricted model is not exact.
	Exact bool
	// Restriction says, for a model that is not exact, what it leaves out.
	Restriction string
	// Start is a feasible value for every column, or nil.
	Start []float64
	// LargestM is the largest big-M coefficient, or 0 if there is none.
	LargestM float64
	// Notes tell the user how the model was made.
	Notes []string
	// Editable says that every timetable within the windows is a solution, so that any
	// row or objective may be added. Windows then states them in words.
	Editable bool
	Windows  string
	// Decode returns the timetable that values stand for. An editable model keeps
	// their times. Any other works out the cheapest for their routes and orders.
	Decode func(values []float64) (problem.Solution, error)
	// Read, if set, is Decode for an answer of any precision; see [Formulation.Reader].
	Read Reader
	// Record, if set, returns what the columns stand for, in the model's own notation.
	// It goes into an exported file, so that answers are read with no model at hand.
	Record func() []byte
	// Meanings describes the members of families of columns and rows, by the family's name.
	Meanings map[string]func(milp.Key) Meaning
	// Conflicts names the families of rows that keep two trains apart.
	Conflicts []string
	// Implied names the families of cuts that every integer solution of the other rows
	// keeps. Only those may be left to a solver as user cuts.
	Implied []string
	// Present, if set, returns for a time that only some timetables have the binary
	// that says whether this one does.
	Present func(time milp.Col) (binary milp.Col, optional bool)
	// Sketch, if set, returns a point of the LP relaxation as timetables that can be drawn.
	Sketch func(values []float64) Sketch
	// Separate, if set, appends to the model valid rows that the values of its LP
	// relaxation break, and returns their number.
	Separate func(values []float64) int
	// Next is set if the model leaves rules out. It returns a model with those that
	// Decode has found broken, or nil if there were none.
	Next func(ctx context.Context) (*Formulation, error)
	// Explain, if set, says in words why the problem is infeasible, once that is proven.
	Explain func(ctx context.Context) []string
	// ObjectiveStat is set if the model's objective only approximates the problem's.
	// A solve reports the former among its figures, under this name.
	ObjectiveStat string
}

// ErrRelaxed is what Decode returns for values that break a rule which the model
// has left out on purpose.
var ErrRelaxed = errors.New("the values break a rule that the model leaves out")

// DefaultMaxNonzeros is the size limit of a model unless the user sets another.
// Such a model takes about 3 GB to build and write.
const DefaultMaxNonzeros = 50_000_000

// TooLargeError refuses a model before it is built.
type TooLargeError struct {
	Estimate milp.Size
	Limit    int
	// Advice says what would shrink the model.
	Advice string
}

// Error gives the size, the limit and the advice.
func (e *TooLargeError) Error() string {
	return fmt.Sprintf("the model would have about %d rows, %d columns and %d nonzeros, over the limit of %d nonzeros; %s, or raise --max-nonzeros",
		e.Estimate.Rows, e.Estimate.Columns, e.Estimate.Nonzeros, e.Limit, e.Advice)
}

// CheckSize returns a [TooLargeError] if the estimate has more nonzeros than
// the limit, where 0 stands for [DefaultMaxNonzeros].
func CheckSize(estimate milp.Size, limit int, advice string) error {
	if limit == 0 {
		limit = DefaultMaxNonzeros
	}
	if estimate.Nonzeros > limit {
		return &TooLargeError{Estimate: estimate, Limit: limit, Advice: advice}
	}
	return nil
}
