package cli

import (
	"cmp"
	"fmt"
	"io"

	"github.com/railmilp/railmilp/internal/files/jsonfile"
	"github.com/railmilp/railmilp/problem/dispatch"
	"github.com/railmilp/railmilp/problem/importers"
	"github.com/railmilp/railmilp/problem/importers/sbb"
)

type importSBBCmd struct {
	Scenario string `arg:"" help:"The problem, in the challenge's format."`
	Output   string `short:"o" placeholder:"FILE" help:"Write the dispatch problem, or the converted solution, here (default: standard output)."`
	Solution string `xor:"direction" placeholder:"FILE" help:"Check this solution in the challenge's format, and convert it to a dispatch solution."`
	ToSBB    string `xor:"direction" name:"to-sbb" placeholder:"SOLUTION" help:"Convert this dispatch solution to the challenge's format."`
	JSON     bool   `help:"Print the account of the import as JSON."`
}

func (c *importSBBCmd) Run(env *environment) error {
	check := checkJSONOutput
	if c.Solution != "" {
		check = checkSolutionOutput
	}
	if err := check(c.Output, c.Scenario, c.Solution, c.ToSBB); err != nil {
		return err
	}
	data, err := jsonfile.Read(c.Scenario)
	if err != nil {
		return err
	}
	scenario, err := sbb.Parse(data)
	if err != nil {
		return fmt.Errorf("%s: %w", c.Scenario, err)
	}
	convert := c.writeProblem
	if c.Solution != "" {
		convert = c.readSolution
	} else if c.ToSBB != "" {
		convert = c.writeSolution
	}
	result := &importers.Result{Assumed: []importers.Remark{}, LeftOut: []importers.Remark{}}
	if result.Summary, err = convert(env, scenario); err != nil {
		return err
	}
	for _, text := range scenario.Assumed {
		result.Assumed = append(result.Assumed, importers.Remark{Text: text})
	}
	return printImport(env.beside(cmp.Or(c.Output, standardStream)), result, c.JSON)
}

func (c *importSBBCmd) writeProblem(env *environment, s *sbb.Scenario) (summary string, err error) {
	summary = fmt.Sprintf("dispatch: %s, %s; a cost of %d is one penalty point",
		count(len(s.Problem.Trains), "train"), count(len(s.Problem.Connections), "connection"), s.Scale)
	return summary, env.writeProblem(c.Output, s.Problem)
}

func (c *importSBBCmd) readSolution(env *environment, s *sbb.Scenario) (summary string, err error) {
	data, err := jsonfile.Read(c.Solution)
	if err != nil {
		return "", err
	}
	solution, err := s.ParseSolution(data)
	if err != nil {
		return "", fmt.Errorf("%s: %w", c.Solution, err)
	}
	if verdict := s.Problem.Check(solution); !verdict.OK() {
		broken := ""
		for _, v := range verdict.Violations {
			broken += "\n  " + v.Message
		}
		return "", fmt.Errorf("%s is invalid, with %s:%s", c.Solution, count(len(verdict.Violations)+verdict.Unlisted, "broken rule"), broken)
	}
	return sbbScore(s, solution), env.writeSolution(cmp.Or(c.Output, standardStream), s.Problem, solution)
}

func (c *importSBBCmd) writeSolution(env *environment, s *sbb.Scenario) (summary string, err error) {
	read, err := env.readSolution(c.ToSBB, s.Problem)
	if err != nil {
		return "", err
	}
	solution, _ := read.(*dispatch.Solution) // a dispatch problem reads no other
	return sbbScore(s, solution), env.write(c.Output, func(w io.Writer) error { return s.WriteSolution(w, solution) })
}

func sbbScore(s *sbb.Scenario, solution *dispatch.Solution) string {
	return fmt.Sprintf("valid: objective %d, or %s penalty points", solution.ObjectiveValue, number(solution.Objective()/float64(s.Scale)))
}
