package linepacking

import (
	"context"
	"errors"
	"fmt"

	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/internal/formulate/linegraph"
	"github.com/railmilp/railmilp/internal/index/network"
	"github.com/railmilp/railmilp/problem/periodic"
)

// Options chooses a model. The zero value works.
type Options struct {
	// TrainGraphs gives each direction of a symmetric line its own paths, with
	// symmetry in rows (section 5.2.1).
	TrainGraphs bool
	// MaxNonzeros is the size limit; see [formulate.CheckSize].
	MaxNonzeros int
}

// Build returns the model that combines the paths of some timetables, each of
// which must pass the problem's Check. The first is its start. It is not exact.
func Build(ctx context.Context, p *periodic.Problem, timetables []*periodic.Solution, opts Options) (*formulate.Formulation, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	if len(timetables) == 0 {
		return nil, errors.New("there is no timetable to take paths from")
	}
	n := network.New(p)
	graphs := linegraph.NewGraphs(n, opts.TrainGraphs)
	pool := make(linegraph.Pool, len(graphs))
	for i, s := range timetables {
		if verdict := p.Check(s); !verdict.OK() {
			return nil, fmt.Errorf("timetables[%d]: %w", i, verdict.Err())
		}
		pool.AddTimetable(graphs, n.Timetable(s))
	}
	return linegraph.Build(ctx, network.NewJourneys(n), graphs, pool, opts.MaxNonzeros)
}
