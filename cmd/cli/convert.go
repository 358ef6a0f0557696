package cli

import (
	"errors"
	"fmt"

	"github.com/railmilp/railmilp/problem/importers/timpass"
	"github.com/railmilp/railmilp/problem/periodic"
	"github.com/railmilp/railmilp/problem/pesp"
)

type convertCmd struct {
	Problem   string `arg:"" help:"A periodic problem, or - for standard input."`
	Timetable string `arg:"" optional:"" help:"A timetable of the folder, in rows of \"event; time\", to turn back into one of the problem."`
	Output    string `short:"o" required:"" placeholder:"FOLDER|SOLUTION" help:"The TimPassLib folder to write or, given a timetable, the solution."`
}

func (c *convertCmd) Run(env *environment) error {
	read, err := env.readProblem(c.Problem)
	if err != nil {
		return err
	}
	p, ok := read.(*periodic.Problem)
	if !ok {
		return fmt.Errorf("%s is a %s problem, but only a periodic one can be converted", shortName(c.Problem), read.Kind())
	}
	converted, err := timpass.Convert(p)
	if err != nil {
		return fmt.Errorf("%s: %w", shortName(c.Problem), err)
	}
	if c.Timetable != "" {
		return c.turnBack(env, p, converted)
	}
	if c.Output == standardStream || checkEnding(c.Output) != nil {
		return errors.New("a TimPassLib problem is a folder of four files; give -o the folder's name")
	}
	n := converted.Network
	if err := n.WriteFolder(c.Output); err != nil {
		return err
	}
	for _, rule := range converted.Unheld {
		env.logf("warning: the folder does not hold %s", rule)
	}
	return env.print(fmt.Sprintf("wrote %d events, %d activities and %d trips, in units of %d s", len(n.Events), len(n.Activities), len(n.Demand), converted.Unit))
}

func (c *convertCmd) turnBack(env *environment, p *periodic.Problem, converted *timpass.Conversion) error {
	if err := checkSolutionOutput(c.Output, c.Problem, c.Timetable); err != nil {
		return err
	}
	read, err := env.readSolution(c.Timetable, converted.Network)
	if err != nil {
		return err
	}
	times, _ := read.(*pesp.Solution)
	s, err := converted.Timetable(times)
	if err != nil {
		return fmt.Errorf("%s: %w", shortName(c.Timetable), err)
	}
	if err := env.writeSolution(c.Output, p, s); err != nil {
		return err
	}
	return env.beside(c.Output).print("valid: objective " + number(s.Objective()))
}
