package cli

import (
	"github.com/railmilp/railmilp/benchmarks/generate"
)

type generateSubsetCmd struct {
	Problem string `arg:"" help:"A dispatch, revision or corridor problem."`
	Output  string `short:"o" placeholder:"PROBLEM" help:"Where to write the subset (default: standard output)."`
	Percent int    `required:"" placeholder:"N" help:"The share of the trains to keep, from 1 to 100."`
	Seed    uint64 `placeholder:"N" help:"Seed of the draw; with one seed, each subset holds all smaller ones."`
}

func (c *generateSubsetCmd) Run(env *environment) error {
	if err := checkJSONOutput(c.Output, c.Problem); err != nil {
		return err
	}
	p, err := env.readProblem(c.Problem)
	if err != nil {
		return err
	}
	subset, err := generate.Subset(p, c.Percent, c.Seed)
	if err != nil {
		return err
	}
	return env.writeProblem(c.Output, subset)
}
