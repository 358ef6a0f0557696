package cli

import (
	"errors"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/problem"
)

type corridorFlags struct {
	Fixing      string `group:"Corridor" placeholder:"whole|largest" help:"What a dive fixes at a time: every path of value 1 and the largest fractional one (default), or only the latter."`
	LocalSearch string `group:"Corridor" placeholder:"LIST" help:"What follows a dive: none, or a list from reinsert, free-one, free-several (default: all for dive, the first two for branch-price)."`
	Branching   string `group:"Corridor" placeholder:"window|departure" help:"How branch-price divides: a window of time in two (default), or into single departures."`
}

func (f *corridorFlags) apply(opts *railmilp.Options, p railmilp.Problem) error {
	if f.Branching != "" && opts.Method != "branch-price" {
		return errors.New("--branching needs --method branch-price")
	}
	if *f != (corridorFlags{}) && (p.Kind() != problem.Corridor || opts.Method != "dive" && opts.Method != "branch-price") {
		return errors.New("--fixing and --local-search need a corridor problem and --method dive or branch-price")
	}
	opts.Corridor = railmilp.CorridorOptions(*f)
	return nil
}
