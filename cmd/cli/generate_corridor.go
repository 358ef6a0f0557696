package cli

import (
	"errors"

	"github.com/railmilp/railmilp/benchmarks/generate"
)

type generateCorridorCmd struct {
	Output   string `short:"o" placeholder:"PROBLEM" help:"Where to write the problem (default: standard output)."`
	Trains   int    `default:"221" help:"Requested paths."`
	Stations int    `default:"17" help:"Stations on the line, about 8 km apart."`
	Hours    int    `placeholder:"N" help:"Hours over which the trains leave; fewer make the line more crowded (default: 24 for each 221 trains on 17 stations, or 41 on 102)."`
	Seed     uint64 `placeholder:"N" help:"Seed of the line and its requests."`
	NoPeriod bool   `help:"Do not let the timetable repeat."`
}

func (c *generateCorridorCmd) Run(env *environment) error {
	if c.Trains == 0 || c.Stations == 0 {
		return errors.New("--trains and --stations must be above 0")
	}
	if err := checkJSONOutput(c.Output); err != nil {
		return err
	}
	p, err := generate.Corridor(generate.CorridorOptions{Trains: c.Trains, Stations: c.Stations, Hours: c.Hours, Seed: c.Seed, NoPeriod: c.NoPeriod})
	if err != nil {
		return err
	}
	return env.writeProblem(c.Output, p)
}
