package cli

import (
	"errors"
	"fmt"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/decompose/replan"
	"github.com/railmilp/railmilp/problem"
)

type checkCmd struct {
	Problem  string `arg:"" help:"The problem, or - for standard input."`
	Solution string `arg:"" optional:"" help:"The timetable to judge. Without it, the problem is validated and the conflicts in its own timetable are listed."`
	Output   string `short:"o" placeholder:"TABLE" help:"Write the timetable here if it is valid: .csv, .xlsx, .json, or - for standard output."`
	JSON     bool   `help:"Print the result as JSON."`

	Replan replanFlags `embed:""`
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
	replan.Score
	Remarks []string `json:"remarks,omitempty"`
}

// score adds what a task, if there is one, has to say about a timetable, and returns it in words.
func (r *checkReport) score(task *replan.Task, s railmilp.Solution) (lines []string, err error) {
	if task == nil {
		return nil, nil
	}
	if r.Remarks = task.Remarks(); r.Valid {
		r.Score, err = task.Score(s)
	}
	return append(task.Remarks(), describeScore(task.Options(), r.Score)...), err
}

func (c *checkCmd) Run(env *environment) error {
	if err := c.checkFlags(); err != nil {
		return err
	}
	p, err := env.readProblem(c.Problem)
	if err != nil {
		return err
	}
	report, lines, err := c.judge(env, p)
	if err != nil {
		return err
	}
	if c.JSON {
		report.Violations = append([]problem.Violation{}, report.Violations...) // never null
		err = printJSON(env, report)
	} else {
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
	return checkSolutionOutput(c.Output, c.Problem, c.Solution, c.Replan.Plan)
}

func (c *checkCmd) judge(env *environment, p railmilp.Problem) (report checkReport, lines []string, err error) {
	report.Kind = p.Kind()
	task, err := c.task(env, p)
	if err != nil {
		return report, nil, err
	}
	if c.Solution == "" {
		report.Valid, report.Violations = true, p.Conflicts()
		conflicts := count(len(report.Violations), "conflict")
		if len(report.Violations) >= problem.MaxViolations {
			conflicts = "at least " + conflicts
		}
		return report, []string{fmt.Sprintf("a valid %s problem, with %s as it stands", p.Kind(), conflicts)}, nil
	}
	s, err := env.readSolution(c.Solution, p)
	if err != nil {
		return report, nil, err
	}
	check := p.Check
	if task != nil {
		p, check = task.Problem(), task.Check
	}
	verdict := check(s)
	report.Valid, report.Violations, report.Unlisted = verdict.OK(), verdict.Violations, verdict.Unlisted
	if lines, err = report.score(task, s); err != nil {
		return report, nil, err
	}
	if !report.Valid {
		headline := fmt.Sprintf("invalid: %s has %s", shortName(c.Solution), count(len(verdict.Violations)+verdict.Unlisted, "broken rule"))
		if c.Output != "" {
			headline += ", so nothing is written"
		}
		return report, append([]string{headline}, lines...), nil
	}
	report.Objective = &verdict.Objective
	return report, append([]string{"valid: objective " + number(verdict.Objective)}, lines...), env.writeSolution(c.Output, p, s)
}

// task returns the task that the flags state, or nil.
func (c *checkCmd) task(env *environment, p railmilp.Problem) (*replan.Task, error) {
	switch opts, err := c.Replan.options(env, p); {
	case err != nil || opts.IsZero():
		return nil, err
	case c.Solution == "":
		return nil, errors.New("the re-planning flags judge a timetable; name a solution after the problem, such as the plan itself")
	default:
		return replan.New(p, opts)
	}
}
