package cli

import (
	"cmp"
	"slices"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/problem"
)

type decodeCmd struct {
	Problem string `arg:"" help:"The problem, or - for standard input."`
	Model   string `arg:"" help:"The model that export wrote for it."`
	Answer  string `arg:"" name:"solver-solution" help:"The solution file of HiGHS, CBC, GLPK, lp_solve, SCIP, Gurobi, CPLEX, Xpress, COPT or MOSEK."`
	Output  string `short:"o" required:"" placeholder:"SOLUTION" help:"Write the timetable here: .json, .json.gz, .csv, .xlsx, or - for standard output."`
	Times   string `placeholder:"solver|earliest" help:"Keep the solver's times (default for an editable model), or take the cheapest for its routes and orders."`
	JSON    bool   `help:"Print the result as JSON, as check does."`
}

func (c *decodeCmd) Run(env *environment) error {
	if c.JSON && c.Output == standardStream {
		return errTwoOutputs
	}
	if err := checkSolutionOutput(c.Output, c.Problem, c.Model, c.Answer); err != nil {
		return err
	}
	p, err := env.readProblem(c.Problem)
	if err != nil {
		return err
	}
	result, err := env.toolkit.DecodeFiles(env.ctx, p, c.Model, c.Answer, railmilp.DecodeOptions{Times: formulate.Times(c.Times)})
	if err != nil {
		return err
	}
	s := result.Solution
	if result.Task != nil {
		p = result.Task.Problem()
	}
	report := checkReport{Kind: p.Kind(), Valid: true, Objective: new(s.Objective()), Violations: []problem.Violation{}}
	score, err := report.score(result.Task, s)
	if err := cmp.Or(err, env.writeSolution(c.Output, p, s)); err != nil {
		return err
	}
	if c.JSON {
		return printJSON(env, struct {
			checkReport
			railmilp.DecodeResult
		}{report, result})
	}
	return env.beside(c.Output).print(slices.Concat([]string{"valid: objective " + number(s.Objective())}, result.Notes, score, p.Summary(s))...)
}
