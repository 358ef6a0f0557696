package cli

import (
	"errors"
	"io"
	"time"

	"github.com/railmilp/railmilp/benchmarks/relaxation"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/report"
)

type relaxCmd struct {
	Problem   string           `arg:"" help:"The problem, or - for standard input."`
	Output    string           `short:"o" placeholder:"PAGE.html" help:"Also write a page with the picture."`
	Start     *problem.Instant `placeholder:"HH:MM" help:"Draw the time from here."`
	End       *problem.Instant `placeholder:"HH:MM" help:"Draw the time up to here."`
	TimeLimit duration         `default:"60s" help:"Time for the model, its LP and the search for cuts."`
	JSON      bool             `help:"Print the result as JSON."`

	Model modelFlags `embed:""`
}

func (c *relaxCmd) Run(env *environment) error {
	switch {
	case c.TimeLimit == 0:
		return errNoTime
	case c.JSON && c.Output == standardStream:
		return errTwoOutputs
	case c.Output == "" && (c.Start != nil || c.End != nil):
		return errors.New("--start and --end are for the picture; add -o page.html")
	}
	if err := errors.Join(checkEnding(c.Output, ".html"), checkOutput(c.Output, c.Problem, c.Model.Reference, c.Model.Add)); err != nil {
		return err
	}
	p, err := env.readProblem(c.Problem)
	if err != nil {
		return err
	}
	opts := relaxation.Options{Toolkit: env.toolkit, TimeLimit: time.Duration(c.TimeLimit)}
	if opts.ModelOptions, err = c.Model.options(env, p); err != nil {
		return err
	}
	env.warnIgnored("this model", env.toolkit.Ignored(p, opts.ModelOptions))
	r, err := relaxation.Solve(env.ctx, p, opts)
	if err != nil {
		return err
	}
	if c.JSON {
		err = printJSON(env, r)
	} else {
		err = env.beside(c.Output).print(relaxation.Lines(r)...)
	}
	if err == nil && c.Output != "" {
		err = env.write(c.Output, func(w io.Writer) error {
			return r.WriteHTML(w, report.Options{Source: shortName(c.Problem), Start: c.Start, End: c.End})
		})
	}
	switch {
	case err != nil || r.Bound != nil:
		return err
	case r.Status == "infeasible":
		return exitInfeasible
	}
	return exitNoSolution
}
