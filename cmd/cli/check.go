package cli

import (
	"errors"
	"fmt"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/problem"
)

type checkCmd struct {
	Problem  string `arg:"" help:"The problem, or - for standard input."`
	Solution string `arg:"" optional:"" help:"The timetable to judge. Without it, the problem is validated and the conflicts in its own timetable are listed."`
	Output   string `short:"o" placeholder:"TABLE" help:"Write the timetable here if it is valid: .csv, .xlsx, .json, or - for standard output."`
	JSON     bool   `help:"Print the result as JSON."`
}

// checkReport is what `check --json` prints. Valid is about the solution if one
// is given, and otherwise about the problem's file: conflicts in its timetable
// are what solve is for.
type checkReport struct {
	Kind       problem.Kind        `json:"kind"`
	Valid      bool                `json:"valid"`
	Objective  *float64            `json:"objective"`
	Violations []problem.Violation `json:"violations"`
	Unlisted   int                 `json:"unlisted,omitempty"`
}

func (c *checkCmd) Run(env *environment) error {
	if err := c.checkFlags(); err != nil {
		return err
	}
	p, err := env.readProblem(c.Problem)
	if err != nil {
		return err
	}
	report, headline, err := c.judge(env, p)
	if err != nil {
		return err
	}
	if c.JSON {
		report.Violations = append([]problem.Violation{}, report.Violations...) // never null
		err = printJSON(env, report)
	} else {
		lines := []string{headline}
		for _, v := range report.Violations {
			lines = append(lines, "  "+v.Message)
		}
		err = env.beside(c.Output).print(lines...)
	}
	if err == nil && !report.Valid {
		return exitError
	}
	return err
}

func (c *checkCmd) checkFlags() error {
	switch {
	case c.Output != "" && c.Solution == "":
		return errors.New("-o writes a timetable; name a solution after the problem")
	case c.JSON && c.Output == standardStream:
		return errTwoOutputs
	}
	return checkSolutionOutput(c.Output, c.Problem, c.Solution)
}

func (c *checkCmd) judge(env *environment, p railmilp.Problem) (report checkReport, headline string, err error) {
	report.Kind = p.Kind()
	if c.Solution == "" {
		report.Valid, report.Violations = true, p.Conflicts()
		conflicts := count(len(report.Violations), "conflict")
		if len(report.Violations) >= problem.MaxViolations {
			conflicts = "at least " + conflicts
		}
		return report, fmt.Sprintf("a valid %s problem, with %s as it stands", p.Kind(), conflicts), nil
	}
	s, err := env.readSolution(c.Solution, p)
	if err != nil {
		return report, "", err
	}
	verdict := p.Check(s)
	report.Valid, report.Violations, report.Unlisted = verdict.OK(), verdict.Violations, verdict.Unlisted
	if !report.Valid {
		headline = fmt.Sprintf("invalid: %s has %s", shortName(c.Solution), count(len(verdict.Violations)+verdict.Unlisted, "broken rule"))
		if c.Output != "" {
			headline += ", so nothing is written"
		}
		return report, headline, nil
	}
	report.Objective = &verdict.Objective
	return report, "valid: objective " + number(verdict.Objective), env.writeSolution(c.Output, p, s)
}
