package decompose

import (
	"context"

	"github.com/railmilp/railmilp/problem"
)

// Kind is all that comes with one kind of problem.
type Kind struct {
	Name problem.Kind
	// Owns reports whether a problem has the type that the models and methods expect.
	Owns func(p problem.Problem) bool
	// Search is the kind's [Request.Search].
	Search func(ctx context.Context, p problem.Problem) problem.Solution
	// Parse, if set, reads and validates a JSON file whose "kind" is Name, and any
	// other text of which Recognises, if set, says that it is the kind's.
	Parse      func(data []byte) (problem.Problem, error)
	Recognises func(data []byte) bool
	// Open, if set, is asked first about every path, and reads those that it owns,
	// such as folders and archives. Here and in Recognises, a kind that was added
	// later comes first: pesp would take any folder, and much text.
	Open func(path string) (p problem.Problem, owned bool, err error)
	// The first model and the first method are the defaults. Their Kinds may be left out.
	Models  []Model
	Methods []Method
}
