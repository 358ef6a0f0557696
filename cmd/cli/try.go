package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/benchmarks/trial"
	"github.com/railmilp/railmilp/report"
)

type tryCmd struct {
	Problem   string   `arg:"" help:"The problem, or - for standard input."`
	Rows      string   `arg:"" help:"Your rows, in the syntax of --add, or - for standard input."`
	Output    string   `short:"o" placeholder:"FILE" help:"Write a timetable that breaks a row: .json, .csv or .xlsx, or drawn as .html, .svg, .png or .pdf."`
	Bare      bool     `help:"Count the nodes of plain branching, without the solver's own presolve, cuts and heuristics."`
	TimeLimit duration `default:"60s" help:"Time for the whole command."`
	Threads   int      `default:"1" help:"Threads of the solver."`
	JSON      bool     `help:"Print the result as JSON."`

	Model modelFlags `embed:""`
}

func (c *tryCmd) Run(env *environment) error {
	switch {
	case c.TimeLimit == 0:
		return errNoTime
	case c.JSON && c.Output == standardStream:
		return errTwoOutputs
	}
	if err := cmp.Or(checkEnding(c.Output, ".json", ".csv", ".xlsx", ".html", ".svg", ".png", ".pdf"), checkOutput(c.Output, c.Problem, c.Rows, c.Model.Reference)); err != nil {
		return err
	}
	p, err := env.readProblem(c.Problem)
	if err != nil {
		return err
	}
	rows, err := env.readRows(c.Rows)
	if err != nil {
		return err
	}
	opts := trial.Options{Toolkit: env.toolkit, TimeLimit: time.Duration(c.TimeLimit), Threads: c.Threads, Bare: c.Bare}
	if opts.ModelOptions, err = c.Model.options(env, p); err != nil {
		return err
	}
	env.warnIgnored("this model", env.toolkit.Ignored(p, opts.ModelOptions))
	result, err := trial.Run(env.ctx, p, rows, opts)
	if err != nil {
		return err
	}
	if c.JSON {
		err = printJSON(env, result)
	} else {
		err = env.beside(c.Output).print(describeTrial(p, result)...)
	}
	return errors.Join(err, c.write(env, p, result.CounterExample))
}

// write writes or draws the counter-example, if the user has asked for it.
func (c *tryCmd) write(env *environment, p railmilp.Problem, s railmilp.Solution) error {
	format := strings.TrimPrefix(endingOf(c.Output), ".")
	switch {
	case s == nil && c.Output != "":
		env.logf("there is no counter-example, so nothing is written to %s", c.Output)
		return nil
	case !slices.Contains(report.Formats(), format):
		return env.writeSolution(c.Output, p, s)
	}
	diagram, err := report.Plot(p, s, report.Options{Title: "A timetable that breaks " + shortName(c.Rows)})
	if err != nil {
		return err
	}
	return env.write(c.Output, func(w io.Writer) error { return diagram.Write(w, format) })
}

func describeTrial(p railmilp.Problem, r trial.Result) []string {
	headline := map[trial.Verdict]string{
		trial.Valid:        "every timetable of the editable model keeps the rows",
		trial.KeepsOptimum: "some optimal timetable keeps the rows",
		trial.CutsOptimum:  "every optimal timetable breaks a row",
		trial.Unknown:      "no proof was found",
	}[r.Verdict]
	figure := func(value *float64) string {
		if value == nil {
			return "-"
		}
		return number(*value)
	}
	nodes := func(count *int64) string {
		if count == nil {
			return "-"
		}
		return fmt.Sprint(*count)
	}
	line := func(name, before, after string) string { return fmt.Sprintf("%-9s%14s%14s", name, before, after) }
	lines := []string{
		fmt.Sprintf("%s: %s", r.Verdict, headline), "", line("", "without", "with"),
		line("LP bound", figure(r.LPBoundBefore), figure(r.LPBoundAfter)), line("nodes", nodes(r.NodesBefore), nodes(r.NodesAfter)),
		line("optimum", figure(r.OptimumBefore), figure(r.OptimumAfter)),
	}
	if s := r.CounterExample; s != nil {
		what := fmt.Sprintf("line %d", r.BrokenLine)
		if r.Verdict == trial.CutsOptimum {
			what = "the rows"
		}
		lines = append(lines, "", fmt.Sprintf("A timetable of objective %s breaks %s; -o FILE writes or draws it.", number(s.Objective()), what))
		lines = append(lines, p.Summary(s)...)
	}
	if r.Verdict == trial.CutsOptimum && r.BrokenLine > 0 {
		lines = append(lines, fmt.Sprintf("The first row that is not valid is on line %d.", r.BrokenLine))
	} else if r.Verdict == trial.Valid {
		lines = append(lines, "", "Its windows: "+r.Windows+".")
	}
	return append(lines, r.Notes...)
}
