package cli

import (
	"fmt"

	"github.com/railmilp/railmilp/benchmarks/generate"
)

type generatePeriodicCmd struct {
	Output         string  `short:"o" placeholder:"PROBLEM" help:"Where to write the problem (default: standard output)."`
	Seed           uint64  `placeholder:"N" help:"The same seed gives the same network and demand, whatever the times below."`
	Lines          int     `default:"15" help:"Lines, from 5 to 300. Each 15 make a region."`
	Stations       int     `placeholder:"N" help:"Stations (default: 43 for each 15 lines)."`
	Headway        seconds `default:"3m" help:"Arrival and departure headway."`
	CentreHeadway  seconds `placeholder:"TIME" help:"The headway at each region's centre (default: --headway)."`
	SiblingHeadway seconds `default:"15m" help:"How far apart sibling lines leave."`
	SymmetryGap    seconds `default:"90s" help:"How far a line may be from symmetric."`
	NoSymmetry     bool    `help:"Time the two directions freely."`
}

func (c *generatePeriodicCmd) Run(env *environment) error {
	if err := checkJSONOutput(c.Output); err != nil {
		return err
	}
	if c.Lines == 0 || c.Headway == 0 || c.SiblingHeadway == 0 {
		return fmt.Errorf("--lines, --headway and --sibling-headway must be above 0, not %d, %ds and %ds", c.Lines, c.Headway, c.SiblingHeadway)
	}
	p, err := generate.Periodic(generate.PeriodicOptions{
		Seed: c.Seed, Lines: c.Lines, Stations: c.Stations, Headway: int64(c.Headway), CentreHeadway: int64(c.CentreHeadway),
		SiblingHeadway: int64(c.SiblingHeadway), SymmetryGap: new(int64(c.SymmetryGap)),
	})
	if err != nil {
		return err
	}
	if c.NoSymmetry {
		p.SymmetryGap = nil
	}
	return env.writeProblem(c.Output, p)
}
