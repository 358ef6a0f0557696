package pathpacking

import (
	"context"
	"errors"
	"fmt"

	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/problem/corridor"
)

// Options chooses a model. The zero value works.
type Options struct {
	// Start, if set, is a timetable that passes Check. It becomes the MIP start,
	// unless it moves a train further than any optimum needs to.
	Start *corridor.Solution
	// MaxNonzeros is the size limit; see [formulate.CheckSize].
	MaxNonzeros int
}

// Arcs returns the compact model, which is exact. The binary run(j,i,o) says that
// train j leaves station i at o steps after its ideal time, and wait(j,i,o) that
// it stays there for another step.
func Arcs(ctx context.Context, p *corridor.Problem, opts Options) (*formulate.Formulation, error) {
	g, model, err := prepare(p, opts)
	if err != nil {
		return nil, err
	}
	return g.Arcs(ctx, model)
}

// AllPaths returns the set-packing model over every path that an optimum may need,
// which is exact. Their number grows exponentially with the stations.
func AllPaths(ctx context.Context, p *corridor.Problem, opts Options) (*formulate.Formulation, error) {
	g, model, err := prepare(p, opts)
	if err != nil {
		return nil, err
	}
	return g.AllPaths(ctx, model)
}

// Paths returns the set-packing model that combines the paths of some timetables,
// each of which must pass the problem's Check. It leaves out a path that no
// optimum needs, such as one that earns less than cancelling. It is not exact.
func Paths(ctx context.Context, p *corridor.Problem, timetables []*corridor.Solution, opts Options) (*formulate.Formulation, error) {
	g, model, err := prepare(p, opts)
	if err != nil {
		return nil, err
	}
	if len(timetables) == 0 {
		return nil, errors.New("there is no timetable to take paths from")
	}
	var pool []Path
	for i, s := range timetables {
		if verdict := p.Check(s); !verdict.OK() {
			return nil, fmt.Errorf("timetables[%d]: %w", i, verdict.Err())
		}
		pool = append(pool, g.PathsOf(s)...)
	}
	if opts.Start != nil {
		pool = append(pool, g.PathsOf(opts.Start)...)
	}
	return g.Paths(ctx, Distinct(pool), model)
}

// prepare checks the input, and returns the graph and the options of its models.
func prepare(p *corridor.Problem, opts Options) (*Graph, ModelOptions, error) {
	model := ModelOptions{Start: opts.Start, MaxNonzeros: opts.MaxNonzeros}
	if err := p.Validate(); err != nil {
		return nil, model, err
	}
	if opts.Start != nil {
		if verdict := p.Check(opts.Start); !verdict.OK() {
			return nil, model, fmt.Errorf("the start: %w", verdict.Err())
		}
	}
	g, err := NewGraph(p, Limits{})
	return g, model, err
}
