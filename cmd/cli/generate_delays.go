package cli

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/railmilp/railmilp/benchmarks/generate"
	"github.com/railmilp/railmilp/problem/dispatch"
)

// maxScenarios is ten times the paper's training set.
const maxScenarios = 10_000

type generateDelaysCmd struct {
	Problem    string `arg:"" help:"A dispatch problem: the timetable without delays."`
	Output     string `short:"o" placeholder:"PROBLEM|FOLDER" help:"Where to write the scenario (default: standard output), or the folder for --count."`
	Seed       uint64 `placeholder:"N" help:"Seed of the series of scenarios."`
	Index      uint32 `placeholder:"N" help:"Which scenario of the series, or the first of --count."`
	Count      *int   `placeholder:"N" help:"Write so many scenarios into a folder, up to 10000."`
	Sobol      bool   `help:"Spread the series evenly over all delays, for building libraries."`
	MaxDelayed int    `placeholder:"N" help:"The most trains that are delayed (default: all)."`
}

func (c *generateDelaysCmd) Run(env *environment) error {
	if c.Count != nil && (*c.Count < 1 || *c.Count > maxScenarios || c.Output == "" || c.Output == "-") {
		return fmt.Errorf("--count needs a number from 1 to %d, and a folder as -o", maxScenarios)
	}
	p, err := env.readDispatch(c.Problem)
	if err != nil {
		return err
	}
	if c.Count == nil {
		return c.write(env, p, c.Index, c.Output)
	}
	if err := os.MkdirAll(c.Output, 0o777); err != nil {
		return err
	}
	for i := 0; i < *c.Count && err == nil; i++ {
		index := c.Index + uint32(i)
		if err = env.ctx.Err(); err == nil {
			err = c.write(env, p, index, filepath.Join(c.Output, fmt.Sprintf("delays-%d-%04d.json", c.Seed, index)))
		}
	}
	return err
}

func (c *generateDelaysCmd) write(env *environment, p *dispatch.Problem, index uint32, path string) error {
	if err := checkJSONOutput(path, c.Problem); err != nil {
		return err
	}
	scenario, err := generate.Delays(p, generate.DelayOptions{Seed: c.Seed, Index: index, Sobol: c.Sobol, MaxDelayed: c.MaxDelayed})
	if err != nil {
		return err
	}
	return env.writeProblem(path, scenario)
}
