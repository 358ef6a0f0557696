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
	// The first model and the first method are the defaults. Their Kinds may be left out.
	Models  []Model
	Methods []Method
}
