package cli

import (
	"cmp"
	"errors"
	"fmt"
	"os"

	"github.com/alecthomas/kong"
	"golang.org/x/term"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/internal/files/sheet"
	"github.com/railmilp/railmilp/internal/index/timetable"
)

// dumpCmd gives a client in another language what it should not work out for itself.
type dumpCmd struct {
	Problem   dumpProblemCmd   `cmd:"" help:"Print a problem in JSON, whatever its file's format."`
	Timetable dumpTimetableCmd `cmd:"" help:"Print the columns of a valid timetable's table, with their types."`
	Model     dumpModelCmd     `cmd:"" help:"Print a model as binary arrays, with its meanings, start and hints."`
	Flags     dumpFlagsCmd     `cmd:"" help:"Print each command's flags, and whether they may be repeated."`
}

type dumpProblemCmd struct {
	Problem string `arg:"" help:"The problem, or - for standard input."`
	Output  string `short:"o" placeholder:"PROBLEM" help:"Write it here (default: standard output)."`
}

func (c *dumpProblemCmd) Run(env *environment) error {
	if err := checkJSONOutput(c.Output, c.Problem); err != nil {
		return err
	}
	p, err := env.readProblem(c.Problem)
	if err != nil {
		return err
	}
	return env.writeProblem(c.Output, p)
}

type dumpTimetableCmd struct {
	Problem  string `arg:"" help:"The problem, or - for standard input."`
	Solution string `arg:"" help:"The timetable."`

	Replan replanFlags `embed:""`
}

func (c *dumpTimetableCmd) Run(env *environment) error {
	p, err := env.readProblem(c.Problem)
	if err != nil {
		return err
	}
	opts, err := c.Replan.options(env, p)
	if err == nil {
		p, err = easedBy(opts, p)
	}
	if err != nil {
		return err
	}
	s, err := env.readSolution(c.Solution, p)
	if err != nil {
		return err
	}
	verdict := p.Check(s)
	if err := verdict.Err(); err != nil {
		return fmt.Errorf("%s: %w", c.Solution, err)
	}
	return printJSON(env, sheet.Columns(timetable.Table(p, s)))
}

type dumpModelCmd struct {
	Problem   string   `arg:"" help:"The problem, or - for standard input."`
	Editable  bool     `help:"Build a model to which any row or objective may be added."`
	Relax     bool     `help:"Build the LP relaxation."`
	Lazy      bool     `help:"Mark the rows that keep trains apart as lazy constraints."`
	Cutoff    *float64 `placeholder:"VALUE" help:"Narrow the windows to timetables that are no worse than this."`
	Start     bool     `help:"Search for a timetable to be the MIP start."`
	StartFrom string   `placeholder:"SOLUTION" help:"Make this timetable the MIP start."`

	Replan replanFlags `embed:""`
	Bounds boundFlags  `embed:""`
	Model  modelFlags  `embed:""`
}

func (c *dumpModelCmd) Run(env *environment) error {
	if file, ok := env.stdout.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		return errors.New("the arrays are binary; send them to a file or a program")
	}
	p, err := env.readProblem(c.Problem)
	if err != nil {
		return err
	}
	model, noModel := c.Model.options(env, p)
	start, noStart := env.readSolution(c.StartFrom, p)
	task, noTask := c.Replan.options(env, p)
	if err := cmp.Or(noModel, noStart, noTask, c.Bounds.apply(&task)); err != nil {
		return err
	}
	model.Editable, model.Cutoff, model.Start = c.Editable, c.Cutoff, start
	opts := railmilp.ArrayOptions{ModelOptions: model, Relax: c.Relax, Lazy: c.Lazy, Replan: &task, FindStart: c.Start}
	ignored, err := env.toolkit.ExportArrays(env.ctx, p, env.stdout, opts)
	env.warnIgnored("this model", ignored)
	return err
}

type dumpFlagsCmd struct{}

func (*dumpFlagsCmd) Run(env *environment) error {
	parser, err := newParser(env, "")
	if err != nil {
		return err
	}
	repeats := map[string]map[string]bool{}
	var list func(*kong.Node)
	list = func(command *kong.Node) {
		flags := map[string]bool{}
		for _, flag := range command.Flags {
			flags[flag.Name] = flag.IsCumulative() || flag.Short == 'o'
		}
		repeats[command.Path()] = flags
		for _, child := range command.Children {
			list(child)
		}
	}
	list(parser.Model.Node)
	return printJSON(env, repeats)
}
