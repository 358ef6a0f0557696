package cli

import (
	"cmp"
	"fmt"
	"io"
	"os"

	"github.com/railmilp/railmilp/internal/files/jsonfile"
	"github.com/railmilp/railmilp/problem/dispatch"
	"github.com/railmilp/railmilp/problem/importers"
	"github.com/railmilp/railmilp/problem/importers/sbb"
)

type importSBBCmd struct {
	Scenario string `arg:"" help:"The problem, in the challenge's format."`
	Output   string `short:"o" placeholder:"FILE" help:"Write the dispatch problem, or the converted solution, here (default: standard output)."`
	Solution string `xor:"direction" placeholder:"FILE" help:"Check this solution, or the problem's in this submission, and convert it to a dispatch solution."`
	ToSBB    string `xor:"direction" name:"to-sbb" placeholder:"SOLUTION" help:"Write this dispatch solution as a submission to the challenge, or add it to the one at -o."`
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
	result := &importers.Result{Assumed: []importers.Remark{}, Changes: []importers.Change{}, LeftOut: []importers.Remark{}}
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
	var earlier []byte
	if info, err := os.Stat(c.Output); err == nil && info.Mode().IsRegular() {
		earlier, _ = jsonfile.Read(c.Output) // any other file is replaced, as by every -o
	}
	summary = sbbScore(s, solution)
	err = env.write(c.Output, func(w io.Writer) error {
		kept, err := s.WriteSubmission(w, solution, earlier)
		if kept > 0 {
			summary += fmt.Sprintf("; the submission keeps its solutions of %s", count(kept, "other problem"))
		}
		return err
	})
	return summary, err
}

func sbbScore(s *sbb.Scenario, solution *dispatch.Solution) string {
	return fmt.Sprintf("valid: objective %d, or %s penalty points", solution.ObjectiveValue, number(solution.Objective()/float64(s.Scale)))
}
