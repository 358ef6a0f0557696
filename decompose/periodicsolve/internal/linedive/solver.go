package linedive

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/internal/index/linegraph"
	"github.com/railmilp/railmilp/internal/index/network"
)

// Options tunes the methods. The zero value is the paper's best variant.
type Options struct {
	// Threads is the number of lines priced at once.
	Threads int
	Seed    uint64
	// Iterations, if not 0, limits the dives.
	Iterations int
	// TrainGraphs prices each direction by itself, with symmetry in rows (section 5.2.1).
	TrainGraphs bool
	// Cuts adds passenger time to the objective, by Benders cuts (section 4.5).
	Cuts bool
	// Alpha is the weight of passenger time in (18); 0 stands for one over the
	// number of passengers.
	Alpha float64
	// NoClusters makes cuts for the trips themselves, and not between the stations
	// where the tracks end or branch.
	NoClusters bool
	// CutShare is the share of the time to the context's deadline in which cuts are
	// made; 0 stands for a tenth.
	CutShare float64
	// Destroy is the number ρ of paths that a move removes; 0 stands for 5.
	Destroy int
	// AcceptByLength makes the search accept a shorter time of trains, and not of passengers.
	AcceptByLength bool
}

// Solver runs the methods on one problem. It is for one goroutine at a time.
type Solver struct {
	opts     Options
	backend  backends.Incremental
	journeys *network.Journeys
	net      *network.Network
	rng      *rand.Rand

	*pricer
	separator *separator
	passenger *passengerCuts // nil without cuts
	counts    counts
	// pool, if set, is given every column that a master holds.
	pool linegraph.Pool
}

// New returns a solver that keeps its LPs in the backend. The problem may have
// none of the rules in [linegraph.Lacks].
func New(backend backends.Incremental, j *network.Journeys, opts Options) (*Solver, error) {
	switch {
	case !(opts.Alpha >= 0) || math.IsInf(opts.Alpha, 0):
		return nil, fmt.Errorf("the weight alpha, %g, must be a number that is not negative", opts.Alpha)
	case !(opts.CutShare >= 0 && opts.CutShare <= 1):
		return nil, fmt.Errorf("the share of time for cuts, %g, is not between 0 and 1", opts.CutShare)
	case opts.Destroy < 0:
		return nil, fmt.Errorf("the number of paths to destroy, %d, is negative", opts.Destroy)
	}
	opts.Threads, opts.Destroy, opts.CutShare = max(opts.Threads, 1), cmp.Or(opts.Destroy, 5), cmp.Or(opts.CutShare, 0.1)
	return &Solver{
		opts: opts, backend: backend, journeys: j, net: j.Net, rng: rand.New(rand.NewPCG(opts.Seed, 0)),
		pricer: newPricer(j.Net, opts), separator: &separator{linegraph.NewPoint(j.Net)},
	}, nil
}
