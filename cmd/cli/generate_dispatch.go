package cli

import (
	"errors"

	"github.com/railmilp/railmilp/benchmarks/generate"
)

type generateDispatchCmd struct {
	Output      string  `short:"o" placeholder:"PROBLEM" help:"Where to write the problem (default: standard output)."`
	Trains      int     `default:"100" help:"Trains, up to 3000; the paper's largest scenario has 719."`
	Stations    int     `placeholder:"N" help:"Stations; fewer make the traffic denser (default: about one for four trains)."`
	Hours       int     `default:"4" help:"Hours in which trains start, each line every half hour."`
	Window      seconds `default:"2m" help:"How late an arrival or a departure may be for free."`
	Connections *int    `placeholder:"N" help:"The most connections between trains (default: 7 for 10 trains)."`
	Seed        uint64  `placeholder:"N" help:"Seed of the network and its timetable."`
}

func (c *generateDispatchCmd) Run(env *environment) error {
	if err := checkJSONOutput(c.Output); err != nil {
		return err
	}
	if c.Trains == 0 || c.Hours == 0 {
		return errors.New("--trains and --hours must be at least 1")
	}
	p, err := generate.Dispatch(generate.DispatchOptions{
		Trains: c.Trains, Stations: c.Stations, Hours: c.Hours, Connections: c.Connections, Seed: c.Seed,
		Window: new(int64(c.Window)),
	})
	if err != nil {
		return err
	}
	return env.writeProblem(c.Output, p)
}
