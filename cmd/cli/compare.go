package cli

import (
	"errors"
	"io"
	"time"

	"github.com/railmilp/railmilp/benchmarks/ladder"
)

type compareCmd struct {
	Problem   string   `arg:"" help:"The problem, or - for standard input."`
	Output    string   `short:"o" placeholder:"FILE" help:"Also write a page to teach from (.html), or the table (.csv or .tex)."`
	Rungs     []string `placeholder:"NAME" help:"Measure only these rungs, or models; a list with commas."`
	Bare      bool     `help:"Branch plainly, without the solver's own presolve, cuts and heuristics."`
	TimeLimit duration `default:"10s" help:"Time for each stage of a rung: building its model, the LP, the root and the MILP."`
	Threads   int      `default:"1" help:"Threads of the solver."`
	Quiet     bool     `short:"q" help:"Show no progress."`
	JSON      bool     `help:"Print the rungs as JSON."`

	Model modelFlags `embed:""`
}

func (c *compareCmd) Run(env *environment) error {
	if c.TimeLimit == 0 {
		return errNoTime
	}
	if c.Output == standardStream {
		return errors.New("the table goes to standard output; give -o a file")
	}
	if err := errors.Join(checkEnding(c.Output, ".html", ".csv", ".tex"), checkOutput(c.Output, c.Problem, c.Model.Reference, c.Model.Add)); err != nil {
		return err
	}
	p, err := env.readProblem(c.Problem)
	if err != nil {
		return err
	}
	opts := ladder.Options{Toolkit: env.toolkit, TimeLimit: time.Duration(c.TimeLimit), Threads: c.Threads, Bare: c.Bare, Rungs: c.Rungs}
	ending := endingOf(c.Output)
	opts.Pictures = c.Output != "" && ending != ".csv" && ending != ".tex"
	if opts.ModelOptions, err = c.Model.options(env, p); err != nil {
		return err
	}
	if !c.Quiet {
		opts.Progress = func(name string, done, total int) { env.logf("rung %d of %d: %s", done+1, total, name) }
	}
	rungs, err := ladder.Climb(env.ctx, p, opts)
	if len(rungs) == 0 {
		return err
	}
	if c.Output != "" {
		err = errors.Join(err, env.write(c.Output, func(w io.Writer) error {
			switch ending {
			case ".csv":
				return ladder.WriteCSV(w, rungs)
			case ".tex":
				return ladder.WriteLaTeX(w, shortName(c.Problem), rungs)
			}
			return ladder.WriteHTML(w, shortName(c.Problem), p, rungs)
		}))
	}
	if c.JSON {
		return errors.Join(err, printJSON(env, rungs))
	}
	return errors.Join(err, env.print(ladder.Table(rungs)...))
}
