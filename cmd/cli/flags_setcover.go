package cli

import (
	"errors"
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

func (f *setCoverFlags) apply(opts *railmilp.Options) error {
	if *f != (setCoverFlags{}) && opts.Method != "setcover" {
		return errors.New("--master and --plain need --method setcover")
	}
	opts.SetCover = railmilp.SetCoverOptions{Master: f.Master, Plain: f.Plain}
	return nil
}

// discretised returns what follows the true objective in a headline, if the solve had another.
func discretised(r railmilp.Result) string {
	if value, ok := r.Stats[deviation.ObjectiveStat]; ok && r.Solution != nil {
		return ", discretised " + number(value)
	}
	return ""
}
