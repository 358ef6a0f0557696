package cli

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/railmilp/railmilp/cmd/internal/diff"
)

type diffCmd struct {
	Problem string `arg:"" help:"The problem, or - for standard input."`
	A       string `arg:"" help:"The timetable to compare with, such as the old plan."`
	B       string `arg:"" help:"The timetable whose changes are listed."`
	Output  string `short:"o" placeholder:"TABLE" help:"Also write the changes here: .csv, .xlsx, .json, .txt, or - for CSV on standard output."`
	JSON    bool   `help:"Print the changes as JSON."`
}

func (c *diffCmd) Run(env *environment) error {
	if c.JSON && c.Output == standardStream {
		return errTwoOutputs
	}
	if err := cmp.Or(checkEnding(c.Output, ".csv", ".xlsx", ".json", ".txt"), checkOutput(c.Output, c.Problem, c.A, c.B)); err != nil {
		return err
	}
	p, err := env.readProblem(c.Problem)
	if err != nil {
		return err
	}
	a, errA := env.readSolution(c.A, p)
	b, errB := env.readSolution(c.B, p)
	if err := cmp.Or(errA, errB); err != nil {
		return err
	}
	d, err := diff.Compare(p, a, b)
	if err != nil {
		return fmt.Errorf("comparing %s (A) with %s (B): %w", shortName(c.A), shortName(c.B), err)
	}
	if c.Output != "" {
		if err := env.write(c.Output, func(w io.Writer) error { return c.write(w, d) }); err != nil {
			return err
		}
	}
	if c.JSON {
		return printJSON(env, d)
	}
	return env.beside(c.Output).print(d.Lines()...)
}

func (c *diffCmd) write(w io.Writer, d *diff.Difference) error {
	switch endingOf(c.Output) {
	case ".xlsx":
		return d.WriteXLSX(w)
	case ".json":
		return printJSON(&environment{stdout: w}, d)
	case ".txt":
		_, err := fmt.Fprintln(w, printable(strings.Join(d.Lines(), "\n")))
		return err
	}
	return d.WriteCSV(w)
}
