package cli

import (
	"fmt"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/formulate/deviation"
)

type deviationFlags struct {
	MaxDeviation *seconds `group:"Model" placeholder:"30m" help:"The most that a priced time may be late or early; such a model proves nothing about the problem."`
	Steps        *int     `group:"Model" placeholder:"N" help:"Equal steps of deviation, for --model deviation (default: 10) and --method setcover (default: made as needed)."`
}

func (f *deviationFlags) options() (railmilp.DeviationOptions, error) {
	opts := railmilp.DeviationOptions{Max: (*int64)(f.MaxDeviation)}
	if f.Steps != nil {
		if opts.Steps = *f.Steps; opts.Steps < 1 {
			return opts, fmt.Errorf("--steps must be at least 1, not %d", opts.Steps)
		}
	}
	return opts, nil
}

type setCoverFlags struct {
	Master string `group:"Set covering" placeholder:"NAME" help:"Master problem: chvatal (default), optimal (needs a backend), min-appearance, max-appearance, complete, random."`
	Plain  bool   `group:"Set covering" help:"Run the paper's algorithm alone: one cut an iteration, and no deviation taken back."`
}

// discretised returns what follows the true objective in a headline, if the solve had another.
func discretised(r railmilp.Result) string {
	if value, ok := r.Stats[deviation.ObjectiveStat]; ok && r.Solution != nil {
		return ", discretised " + number(value)
	}
	return ""
}

type corridorFlags struct {
	Fixing      string `group:"Corridor" placeholder:"whole|largest" help:"What a dive fixes at a time: every path of value 1 and the largest fractional one (default), or only the latter."`
	LocalSearch string `group:"Corridor" placeholder:"LIST" help:"What follows a dive: none, or a list from reinsert, free-one, free-several (default: all for dive, the first two for branch-price)."`
	Branching   string `group:"Corridor" placeholder:"window|departure" help:"How branch-price divides: a window of time in two (default), or into single departures."`
}

type periodicFlags struct {
	TrainGraphs   bool    `group:"Periodic" help:"Price each direction of a line by itself, with symmetry in rows."`
	PassengerCuts bool    `group:"Periodic" help:"Add passenger time to the LP by Benders cuts."`
	Alpha         float64 `group:"Periodic" placeholder:"X" help:"Weight of passenger time beside train time (default: 1 / passengers)."`
	NoClusters    bool    `group:"Periodic" help:"Make cuts for every trip, not between ends and junctions."`
	CutShare      float64 `group:"Periodic" placeholder:"X" help:"Share of the remaining time in which cuts are made (default: 0.1)."`
	Destroy       int     `group:"Periodic" placeholder:"N" help:"Lines that a move of lns removes (default: 5)."`
	Accept        string  `group:"Periodic" placeholder:"passengers|length" help:"Whose time a move of lns must shorten: passengers' (default) or trains'."`
}

func (f *periodicFlags) apply(opts *railmilp.Options) error {
	if f.Accept != "" && f.Accept != "passengers" && f.Accept != "length" {
		return fmt.Errorf("--accept: %q is unknown; choose from passengers, length", f.Accept)
	}
	opts.Periodic = railmilp.PeriodicOptions{
		TrainGraphs: f.TrainGraphs, PassengerCuts: f.PassengerCuts, Alpha: f.Alpha, NoClusters: f.NoClusters,
		CutShare: f.CutShare, Destroy: f.Destroy, AcceptByLength: f.Accept == "length",
	}
	return nil
}
