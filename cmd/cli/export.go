package cli

import (
	"errors"
	"fmt"
	"time"

	"github.com/railmilp/railmilp"
)

type exportCmd struct {
	Problem   string   `arg:"" help:"The problem, or - for standard input."`
	Output    string   `short:"o" required:"" placeholder:"MODEL" help:"Write the model here: .mps, .lp, .smt2, or .tex to read it as mathematics; with .gz to compress, or - for standard output."`
	Format    string   `placeholder:"mps|lp|smt2|tex" help:"The format, where the name does not say (default: mps)."`
	Names     string   `placeholder:"long|short" help:"Short names, x0 and r0, are faster to write and read; --map tells what they stand for (default: long)."`
	Relax     bool     `help:"Write the LP relaxation."`
	Start     string   `placeholder:"FILE" help:"Also write a MIP start: .sol (HiGHS, SCIP), .mst (Gurobi), .cplex.mst, .cbc or .slx (Xpress)."`
	Editable  bool     `help:"Write a model to which any row or objective may be added."`
	Cutoff    *float64 `placeholder:"VALUE" help:"Narrow the windows to timetables that are no worse than this."`
	StartFrom string   `placeholder:"SOLUTION" help:"Make this timetable the MIP start."`
	JSON      bool     `help:"Print the model's size as JSON."`

	Replan replanFlags `embed:""`
	Bounds boundFlags  `embed:""`
	Model  modelFlags  `embed:""`
	Hints  hintFlags   `embed:""`
}

func (c *exportCmd) Run(env *environment) error {
	if c.JSON && c.Output == standardStream {
		return errTwoOutputs
	}
	inputs := []string{c.Problem, c.Model.Reference, c.Model.Add, c.StartFrom, c.Replan.Plan}
	if err := errors.Join(checkOutput(c.Output, inputs...), checkOutput(c.Start, inputs...), c.Hints.check(c.Output, inputs...)); err != nil {
		return err
	}
	if c.Format != "" {
		if err := checkEnding(c.Output, "."+c.Format); err != nil {
			return err
		}
	}
	p, err := env.readProblem(c.Problem)
	if err != nil {
		return err
	}
	opts := railmilp.ExportOptions{Format: railmilp.Format(c.Format), Names: c.Names, Relax: c.Relax, StartFile: c.Start}
	if opts.ModelOptions, err = c.Model.options(env, p); err != nil {
		return err
	}
	c.Hints.apply(&opts)
	opts.Editable, opts.Cutoff = c.Editable, c.Cutoff
	if opts.Start, err = env.readSolution(c.StartFrom, p); err != nil {
		return err
	}
	if opts.Start != nil && c.Start == "" {
		env.logf("warning: a model file holds no start; add --start FILE to write the one of --start-from")
	}
	task, err := c.Replan.options(env, p)
	if opts.Replan = &task; err == nil {
		err = c.Bounds.apply(&task)
	}
	if err != nil {
		return err
	}
	var result railmilp.ExportResult
	if c.Output == standardStream {
		result, err = env.toolkit.Export(env.ctx, p, env.stdout, opts)
	} else {
		result, err = env.toolkit.ExportFile(env.ctx, p, c.Output, opts)
	}
	if err != nil {
		return err
	}
	env.warnIgnored("this model", result.Ignored)
	result.Seconds = time.Since(env.started).Seconds()
	if c.JSON {
		return printJSON(env, result)
	}
	headline := fmt.Sprintf("wrote %d rows, %d columns (%d integer) and %d nonzeros (%.2f s)",
		result.Rows, result.Columns, result.Integers, result.Nonzeros, result.Seconds)
	return env.beside(c.Output).print(append([]string{headline}, result.Notes...)...)
}
