package railmilp

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/replan"
	"github.com/railmilp/railmilp/formulate"
)

// newTask returns the job's task, or nil if the options ask for none.
func (j *job) newTask(opts replan.Options) (*replan.Task, error) {
	const flags = "--plan, --now, --delay or --objective"
	switch {
	case opts.IsZero():
		return nil, nil
	case slices.Contains(j.method.Lacks, "replan") || slices.Contains(j.method.Reads, decompose.OptionModel) && slices.Contains(j.run.Model.Lacks, "replan"):
		return nil, j.refuse(flags, func(_ []decompose.Option, lacks []string) bool { return !slices.Contains(lacks, "replan") })
	case j.run.BigM.Oracle:
		return nil, errors.New("--big-m oracle cannot honour " + flags + "; use another --big-m")
	case j.run.Added != nil && j.method.Name != "":
		return nil, errors.New("solve cannot honour --add together with " + flags + "; export the model with both, and decode the answer")
	case j.run.Parameters["library"] != "":
		return nil, errors.New("--library cannot honour " + flags + ", as its cuts are for the problem as it stands; leave it out")
	}
	return replan.New(j.run.Problem, opts)
}

// solver runs the job's method on a task's derived problems.
func (j *job) solver(watch func(decompose.Update)) replan.Solver {
	return replan.Solver{Start: j.run.StartFrom, Gap: j.run.Gap, Watch: watch, Run: func(ctx context.Context, p Problem, board *decompose.Board, start Solution) error {
		r := j.run
		r.Problem, r.Board, r.StartFrom, r.Known = p, board, start, board.State().Solution
		return await(ctx, func(ctx context.Context) error { return j.method.Solve(ctx, &r) })
	}}
}

// solveTask is [job.solve] for a task.
func (j *job) solveTask(ctx context.Context, task *replan.Task, watch func(decompose.Update)) (Result, error) {
	outcome, err := task.Solve(ctx, j.solver(watch))
	result := resultOf(outcome.State)
	if outcome.Proven {
		result.Status = Optimal
	} else if result.Solution != nil {
		result.Status = Feasible
	}
	result.Levels, result.ChangedTrains = outcome.Score.Levels, outcome.Score.ChangedTrains
	result.Problem, result.Remarks = task.Problem(), task.Remarks()
	return result, err
}

// exportTask turns a job that builds a model into one that builds a task's, if there is one.
func (j *job) exportTask(ctx context.Context, task *replan.Task) error {
	if task == nil {
		return nil
	}
	auto, err := j.toolkit.newJob(j.run.Problem, Options{}, false)
	if err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(ctx, DefaultTimeLimit)
	defer cancel()
	if j.task, err = task.Export(ctx, j.run.Model, auto.solver(nil)); err != nil {
		return err
	}
	if j.run.Problem, j.run.Model = j.task.Problem, j.task.Model; j.run.StartFrom != nil {
		if j.run.StartFrom, err = j.task.In(j.run.StartFrom); err != nil {
			return fmt.Errorf("the timetable to start from is no solution of this problem: %w", err)
		}
	}
	return nil
}

// forTask makes a reader of the job's model give timetables of its task, if it has one.
func (j *job) forTask(read formulate.Reader) formulate.Reader {
	if j.task == nil {
		return read
	}
	return func(a formulate.Answer) (decoded formulate.Decoded, err error) {
		if decoded, err = read(a); err == nil {
			decoded.Solution, err = j.task.Out(decoded.Solution)
		}
		return decoded, err
	}
}
