package cli

import (
	"github.com/railmilp/railmilp/benchmarks/generate"
)

type generateRevisionCmd struct {
	Output   string  `short:"o" placeholder:"PROBLEM" help:"Where to write the problem (default: standard output)."`
	Stations int     `placeholder:"N" help:"Stations on the line, of which a quarter lie on double track (default: 85)."`
	Trains   int     `placeholder:"N" help:"Trains between 16:00 and 23:00 (default: 295 for 85 stations, and in proportion)."`
	Density  float64 `placeholder:"FACTOR" help:"Multiply the trains that pass the middle of the double track, from 1 to 4 (default: 1)."`
	Seed     uint64  `placeholder:"N" help:"Seed of the line and its timetable."`
	Scenario string  `default:"insert" placeholder:"NAME" help:"insert (extra trains in a fixed timetable; the default), maintain-section (close a track of a random section at 21:00), maintain-hour (close a track of the middle section at a random time) or timetable (no request)."`
	Variant  uint64  `placeholder:"N" help:"Another draw of the scenario, on the same timetable."`
	Requests int     `placeholder:"N" help:"Trains to insert, or works to place (default: 1)."`
	Duration seconds `placeholder:"1h" help:"How long each work takes (default: 1h)."`
}

func (c *generateRevisionCmd) Run(env *environment) error {
	if err := checkJSONOutput(c.Output); err != nil {
		return err
	}
	p, err := generate.Revision(generate.RevisionOptions{
		Stations: c.Stations, Trains: c.Trains, Seed: c.Seed, Scenario: c.Scenario, Variant: c.Variant, Requests: c.Requests,
		Duration: int64(c.Duration), Density: c.Density,
	})
	if err != nil {
		return err
	}
	return env.writeProblem(c.Output, p)
}
