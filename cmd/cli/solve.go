package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/decompose/replan"
)

type solveCmd struct {
	Problem      string            `arg:"" help:"The problem: JSON, plain or gzipped, or - for standard input."`
	Output       []string          `short:"o" sep:"none" placeholder:"SOLUTION" help:"Write the timetable here: .json, .json.gz, .csv, .xlsx, or - for standard output; may be repeated."`
	Method       string            `placeholder:"NAME" help:"How to solve: ${methods}."`
	MethodOption map[string]string `mapsep:"none" placeholder:"KEY=VALUE" help:"An option of the method's own; may be repeated."`
	TimeLimit    duration          `default:"60s" help:"Time for the whole command."`
	Threads      int               `placeholder:"N" help:"Threads to use (default: all cores)."`
	Seed         uint64            `placeholder:"N" help:"Seed of the random choices."`
	Iterations   int               `placeholder:"N" help:"Stop a search after this much work; on one thread the result then repeats."`
	StartFrom    string            `placeholder:"SOLUTION" help:"Start from this timetable, repaired if it no longer holds."`
	Trace        string            `placeholder:"FILE" help:"Write each improvement to a CSV file."`
	Quiet        bool              `short:"q" help:"Show no progress."`
	JSON         bool              `help:"Print the result as JSON."`

	Replan   replanFlags   `embed:""`
	Solver   solverFlags   `embed:""`
	Model    modelFlags    `embed:""`
	SetCover setCoverFlags `embed:""`
	Benders  bendersFlags  `embed:""`
	Corridor corridorFlags `embed:""`
	Periodic periodicFlags `embed:""`
}

func (c *solveCmd) Run(env *environment) error {
	if err := c.checkFlags(); err != nil {
		return err
	}
	p, err := env.readProblem(c.Problem)
	if err != nil {
		return err
	}
	opts, err := c.options(env, p)
	if err != nil {
		return err
	}
	eased, err := easedBy(opts.Replan, p)
	if err != nil {
		return err
	}
	ctx, cancel := context.WithDeadline(env.ctx, env.started.Add(opts.TimeLimit))
	defer cancel()
	closeLog, err := c.Solver.apply(env, &opts)
	if err != nil {
		return err
	}
	progress := newSolveProgress(env, c.Quiet)
	saver := newSaver(env, eased, c.Output, c.Trace, progress)
	opts.Progress = saver.update
	reading := time.Since(env.started).Seconds()
	result, solveErr := env.toolkit.Solve(ctx, p, opts)
	saver.close()
	progress.close()
	solveErr = errors.Join(solveErr, closeLog())
	env.warnIgnored("--method "+result.Method, result.Ignored)
	if solveErr != nil && result.Solution == nil {
		return solveErr
	}
	if result.Solution != nil {
		*result.FirstSolutionSeconds += reading
		err = env.writeSolutions(c.Output, eased, result.Solution)
	}
	result.Seconds = time.Since(env.started).Seconds()
	if err := errors.Join(solveErr, err, progress.writeTrace(c.Trace), c.report(env, opts, result)); err != nil {
		return err
	}
	switch result.Status {
	case railmilp.Infeasible:
		return exitInfeasible
	case railmilp.Unknown:
		return exitNoSolution
	default:
		return nil
	}
}

func (c *solveCmd) checkFlags() error {
	c.Output = distinct(slices.DeleteFunc(c.Output, func(path string) bool { return path == "" }))
	log, taken := c.Solver.SolverLog, func(path string, others ...string) bool {
		all := distinct(append(others, c.Output...))
		return path != "" && len(distinct(append(all, path))) == len(all)
	}
	switch {
	case c.TimeLimit == 0:
		return errNoTime
	case c.JSON && slices.Contains(c.Output, standardStream):
		return errTwoOutputs
	case c.Trace == standardStream || taken(c.Trace):
		return errors.New("--trace needs a file of its own")
	case log != standardStream && taken(log, c.Trace):
		return errors.New("--solver-log needs a file of its own")
	}
	inputs := []string{c.Problem, c.StartFrom, c.Replan.Plan, c.Model.Reference, c.Model.Add}
	err := errors.Join(checkEnding(c.Trace, ".csv"), checkOutput(c.Trace, inputs...), checkOutput(log, inputs...))
	for _, path := range c.Output {
		err = errors.Join(err, checkSolutionOutput(path, c.Problem))
	}
	return err
}

func (c *solveCmd) options(env *environment, p railmilp.Problem) (railmilp.Options, error) {
	opts := railmilp.Options{
		Method: c.Method, TimeLimit: time.Duration(c.TimeLimit), Threads: c.Threads, Seed: c.Seed, Iterations: c.Iterations,
		MethodOptions: c.MethodOption, SetCover: railmilp.SetCoverOptions(c.SetCover), Corridor: railmilp.CorridorOptions(c.Corridor),
	}
	var err error
	if opts.ModelOptions, err = c.Model.options(env, p); err != nil {
		return opts, err
	}
	if opts.Replan, err = c.Replan.options(env, p); err != nil {
		return opts, err
	}
	if opts.StartFrom, err = env.readSolution(c.StartFrom, p); err != nil {
		return opts, err
	}
	return opts, errors.Join(c.Benders.apply(&opts, p), c.Periodic.apply(&opts))
}

func (c *solveCmd) report(env *environment, opts railmilp.Options, result railmilp.Result) error {
	if c.JSON {
		return printJSON(env, result)
	}
	lines := slices.Concat([]string{headline(result)}, result.Reasons, result.Remarks)
	if result.Solution != nil {
		score := replan.Score{Levels: result.Levels, ChangedTrains: result.ChangedTrains}
		lines = slices.Concat(lines, describeScore(opts.Replan, score), result.Problem.Summary(result.Solution))
		if len(c.Output) == 0 {
			lines = append(lines, "Add -o FILE to keep the timetable.")
		}
	}
	if slices.Contains(c.Output, standardStream) {
		env = env.beside(standardStream)
	}
	return env.print(lines...)
}

func headline(r railmilp.Result) string {
	text := string(r.Status) + ": "
	switch {
	case r.Status == railmilp.Infeasible:
		text += "no timetable keeps every rule"
	case r.Status == railmilp.Unknown:
		text += "no timetable was found"
	case r.ModelObjective != nil:
		text += fmt.Sprintf("objective %s; your objective %s", number(*r.Objective), number(*r.ModelObjective))
		if r.Status == railmilp.Feasible && r.ModelBound != nil {
			text += ", bound " + number(*r.ModelBound)
		}
	case r.Status == railmilp.Feasible && r.Bound != nil:
		text += fmt.Sprintf("objective %s, bound %s, gap %.2f %%", number(*r.Objective), number(*r.Bound), 100**r.Gap)
	default:
		text += "objective " + number(*r.Objective) + discretised(r)
	}
	return fmt.Sprintf("%s (%s, %.2f s)", text, r.Method, r.Seconds)
}
