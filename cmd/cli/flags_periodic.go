package cli

import (
	"errors"
	"fmt"
	"slices"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/problem"
)

type periodicFlags struct {
	TrainGraphs   bool    `group:"Periodic" help:"Price each direction of a line by itself, with symmetry in rows."`
	PassengerCuts bool    `group:"Periodic" help:"Add passenger time to the LP by Benders cuts."`
	Alpha         float64 `group:"Periodic" placeholder:"X" help:"Weight of passenger time beside train time (default: 1 / passengers)."`
	NoClusters    bool    `group:"Periodic" help:"Make cuts for every trip, not between ends and junctions."`
	CutShare      float64 `group:"Periodic" placeholder:"X" help:"Share of the remaining time in which cuts are made (default: 0.1)."`
	Destroy       int     `group:"Periodic" placeholder:"N" help:"Lines that a move of lns removes (default: 5)."`
	Accept        string  `group:"Periodic" placeholder:"passengers|length" help:"Whose time a move of lns must shorten: passengers' (default) or trains'."`
}

func (f *periodicFlags) apply(opts *railmilp.Options, p railmilp.Problem) error {
	if f.Accept != "" && f.Accept != "passengers" && f.Accept != "length" {
		return fmt.Errorf("--accept: %q is unknown; choose from passengers, length", f.Accept)
	}
	if *f != (periodicFlags{}) && (p.Kind() != problem.Periodic || !slices.Contains([]string{"dive", "lns", "random", "colgen"}, opts.Method)) {
		return errors.New("--train-graphs, --passenger-cuts, --alpha, --no-clusters, --cut-share, --destroy and --accept " +
			"need a periodic problem and --method dive, lns, random or colgen")
	}
	opts.Periodic = railmilp.PeriodicOptions{
		TrainGraphs: f.TrainGraphs, PassengerCuts: f.PassengerCuts, Alpha: f.Alpha, NoClusters: f.NoClusters,
		CutShare: f.CutShare, Destroy: f.Destroy, AcceptByLength: f.Accept == "length",
	}
	return nil
}
