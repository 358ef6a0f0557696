package mip

import (
	"context"
	"fmt"
	"time"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/internal/edit"
	"github.com/railmilp/railmilp/internal/algo/minimal"
	"github.com/railmilp/railmilp/milp/lpfile"
	"github.com/railmilp/railmilp/problem"
)

// Changed reports whether a file, or nil, gives a problem another objective.
func Changed(p problem.Problem, added *lpfile.File) bool {
	return added != nil && edit.Changes(added, p.Goal().Maximise)
}

func goalOf(p problem.Problem, added *lpfile.File) problem.Goal {
	if Changed(p, added) {
		return problem.Goal{Maximise: added.Objective.Maximise}
	}
	return p.Goal()
}

// NewBoard is [decompose.NewBoard] for a request. Under a user's objective, the board's
// objective and bound are values of that one.
func NewBoard(ctx context.Context, r *decompose.Request, watch func(decompose.Update)) (*decompose.Board, context.Context) {
	return decompose.NewBoard(ctx, aimed{r.Problem, goalOf(r.Problem, r.Added)}, watch)
}

// aimed is a problem with another goal.
type aimed struct {
	problem.Problem
	goal problem.Goal
}

func (a aimed) Goal() problem.Goal { return a.goal }

// solveAdded solves a problem with a user's rows, from a start that keeps them.
func solveAdded(ctx context.Context, r *decompose.Run) error {
	run := *r
	if err := findStart(ctx, &run); err != nil || r.Board.State().Closed() {
		return err
	}
	run.WantStart = true
	f, err := formulateRounds(ctx, &run)
	if err != nil {
		return err
	}
	explain := f.Explain
	f.Explain = func(ctx context.Context) []string { return blame(ctx, r, explain) }
	return Solve(ctx, r, f, r.Threads)
}

// startTime limits the search for the start of a model that is not solved here.
const startTime = 30 * time.Second

// FindStart makes a timetable that keeps the added rows the run's known one, if it can.
func FindStart(ctx context.Context, r *decompose.Run) error {
	ctx, stop := context.WithTimeout(ctx, startTime)
	defer stop()
	r.Board, ctx = NewBoard(ctx, &r.Request, nil)
	return decompose.Together(ctx, func(ctx context.Context) error { return findStart(ctx, r) })
}

func findStart(ctx context.Context, r *decompose.Run) (err error) {
	if r.StartFrom != nil {
		if verdict := r.Problem.Check(r.StartFrom); verdict.OK() {
			r.Known = r.StartFrom
		} else {
			r.Board.Note("start", "the given solution is not used, as it does not hold: "+verdict.Err().Error())
		}
	}
	if r.Model.Start != nil {
		err = r.Model.Start(ctx, r)
	}
	if state := r.Board.State(); state.Solution != nil {
		r.Known, r.KnownValue = state.Solution, &state.Objective
	}
	return err
}

// blameTime limits the search for the rows that make a problem infeasible.
const blameTime = 20 * time.Second

// blame names a small set of the added rows and bounds that no timetable keeps. It drops ever
// smaller runs of them for as long as the rest is proven infeasible.
func blame(ctx context.Context, r *decompose.Run, explain func(context.Context) []string) []string {
	limit := blameTime
	if deadline, timed := ctx.Deadline(); timed {
		limit = min(limit, time.Until(deadline)/2)
	}
	brief, stop := context.WithTimeout(ctx, limit)
	defer stop()
	file := *r.Added
	file.Objective = nil
	file.Rows = minimal.Subset(brief, file.Rows, func(kept []lpfile.Row) bool {
		trial := file
		trial.Rows = kept
		return refuted(brief, r, &trial, limit/4)
	})
	// A row that is left keeps the declarations of its new columns: without them it cannot be read.
	file.Columns = minimal.Subset(brief, file.Columns, func(kept []lpfile.Column) bool {
		trial := file
		trial.Columns = kept
		return refuted(brief, r, &trial, limit/4)
	})
	var reasons []string
	for _, row := range file.Rows {
		reasons = append(reasons, fmt.Sprintf("  line %d: %s", row.Line, row.Text))
	}
	for _, c := range file.Columns {
		reasons = append(reasons, fmt.Sprintf("  line %d: the bounds of %s", c.Line, c.Name))
	}
	if len(reasons) > 0 {
		return append([]string{"No timetable keeps all of these lines of " + r.Added.Name + ":"}, reasons...)
	}
	if reasons = []string{"The problem has no timetable even without the added rows."}; explain != nil {
		reasons = append(reasons, explain(ctx)...)
	}
	return reasons
}

// refuted reports whether it is proven, in the given time, that no timetable keeps a file's rules.
func refuted(ctx context.Context, r *decompose.Run, file *lpfile.File, limit time.Duration) bool {
	ctx, stop := context.WithTimeout(ctx, limit)
	defer stop()
	trial := *r
	trial.Added, trial.WantStart = file, true
	trial.Board, ctx = NewBoard(ctx, &trial.Request, func(u decompose.Update) {
		if u.Improved {
			stop()
		}
	})
	if findStart(ctx, &trial) != nil || ctx.Err() != nil {
		return false
	}
	f, err := formulateRounds(ctx, &trial)
	if err != nil {
		return false
	}
	f.Explain = nil
	return Solve(ctx, &trial, f, r.Threads) == nil && trial.Board.State().Infeasible
}
