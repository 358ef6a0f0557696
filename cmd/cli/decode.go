package cli

import (
	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/problem"
)

type decodeCmd struct {
	Problem string `arg:"" help:"The problem, or - for standard input."`
	Model   string `arg:"" help:"The model that export wrote for it."`
	Answer  string `arg:"" name:"solver-solution" help:"The solution file of HiGHS, CBC, GLPK, lp_solve, SCIP, Gurobi or CPLEX."`
	Output  string `short:"o" required:"" placeholder:"SOLUTION" help:"Write the timetable here: .json, .json.gz, .csv, .xlsx, or - for standard output."`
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
	s, err := railmilp.DecodeFiles(env.ctx, p, c.Model, c.Answer)
	if err != nil {
		return err
	}
	if err := env.writeSolution(c.Output, p, s); err != nil {
		return err
	}
	if c.JSON {
		return printJSON(env, checkReport{Kind: p.Kind(), Valid: true, Objective: new(s.Objective()), Violations: []problem.Violation{}})
	}
	return env.beside(c.Output).print(append([]string{"valid: objective " + number(s.Objective())}, p.Summary(s)...)...)
}
