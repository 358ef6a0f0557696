package mip

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/validinequalities"
)

// Method returns the method "milp". If before is set, it runs first, to post a
// start or what needs no solver.
func Method(before func(context.Context, *decompose.Run) error) decompose.Method {
	return decompose.Method{
		Name: "milp", Summary: "the model of --model on a backend", Reads: []decompose.Option{decompose.OptionModel, decompose.OptionBackend},
		Solve: func(ctx context.Context, r *decompose.Run) error {
			if _, err := r.Backend(); err != nil {
				return err
			}
			if before != nil {
				if err := before(ctx, r); err != nil || r.Board.State().Closed() {
					return err
				}
			}
			return buildAndSolve(ctx, r)
		},
	}
}

func buildAndSolve(ctx context.Context, r *decompose.Run) error {
	request := r.Request
	request.Known = r.Board.State().Solution
	request.InRounds = !slices.ContainsFunc(r.Cuts, func(f validinequalities.Family) bool { return f.Linear != nil })
	request.Search = func(ctx context.Context) problem.Solution {
		s := r.Search(ctx)
		if s != nil && r.MaxDeviation == nil { // lest the time run out while the model is built
			_, _ = r.Board.Offer("start", s) // if it is at fault, so is the model's start
		}
		return s
	}
	f, err := Formulate(ctx, r.Model, &request)
	switch {
	case err != nil:
		return err
	case f.Next != nil:
		return solveInRounds(ctx, r, f)
	default:
		return Solve(ctx, r, f, r.Threads)
	}
}

// Solve solves a model on the backend. It posts the start and every
// incumbent, and of an exact model also the bounds and infeasibility.
func Solve(ctx context.Context, r *decompose.Run, f *formulate.Formulation, threads int) error {
	backend, err := r.Backend()
	if err != nil {
		return err
	}
	if len(f.Model.Indicators) > 0 && !backend.Features().Indicators {
		return fmt.Errorf("%s has no indicator constraints; use --backend scip, gurobi or cplex, or another --big-m", backend.Name())
	}
	source := backend.Name()
	describe(r.Board, source, f)
	if err := offer(r.Board, source, f, f.Start); err != nil {
		return err
	}
	gap := 0.0
	if f.Exact && !backend.Features().Progress {
		gap = r.Gap
	}
	result, err := backend.Solve(ctx, f.Model, backends.Options{
		Threads: threads, Seed: int(r.Seed % math.MaxInt32), Start: f.Start, Prove: f.Start != nil,
		AbsoluteGap: 0.7 * r.Problem.Goal().Step, RelativeGap: gap,
		Progress: func(p backends.Progress) {
			_ = offer(r.Board, source, f, p.Values) // a later incumbent may do; the last is reported below
			if f.Exact {
				r.Board.Prove(source, p.Bound)
			}
		},
	})
	if err != nil {
		return err
	}
	r.Board.Record("nodes", float64(result.Nodes))
	if err := offer(r.Board, source, f, result.Values); err != nil {
		return err
	}
	switch {
	case result.Status == backends.Unbounded:
		return errors.New("internal error: the model is unbounded")
	case result.Status == backends.Infeasible && f.Exact:
		var reasons []string
		if f.Explain != nil {
			reasons = f.Explain(ctx)
		}
		return r.Board.Refute(source, reasons...)
	case result.Status == backends.Infeasible:
		r.Board.Explain("The model has no solution, which proves nothing about the problem: " + f.Restriction + ".")
	case f.Exact:
		r.Board.Prove(source, result.Bound)
	}
	return nil
}

func describe(board *decompose.Board, source string, f *formulate.Formulation) {
	size := f.Model.Size()
	board.Record("rows", float64(size.Rows))
	board.Record("columns", float64(size.Columns))
	board.Note(source, fmt.Sprintf("%d rows, %d columns (%d integer), %d nonzeros", size.Rows, size.Columns, size.Integers, size.Nonzeros))
	for _, note := range f.Notes {
		board.Note(source, note)
	}
}

// offer posts the timetable that column values stand for, if there are any.
// Values that hold only within the solver's tolerances stand for none.
func offer(board *decompose.Board, source string, f *formulate.Formulation, values []float64) error {
	if values == nil {
		return nil
	}
	s, err := f.Decode(values)
	if errors.Is(err, formulate.ErrRelaxed) {
		return nil
	}
	if err != nil {
		board.Note(source, "its solution is no timetable: "+err.Error())
		board.Explain("The solver's solution holds only within its tolerances: " + err.Error() + ".")
		return nil
	}
	if f.ObjectiveStat != "" {
		record(board, f, values)
	}
	_, err = board.Offer(source, s)
	return err
}

// record notes the model's own objective, where that is not the problem's.
func record(board *decompose.Board, f *formulate.Formulation, values []float64) {
	objective := f.Model.Offset
	for col, value := range values {
		objective += f.Model.Cost[col] * math.Round(value)
	}
	if best, known := board.State().Stats[f.ObjectiveStat]; !known || objective < best {
		board.Record(f.ObjectiveStat, objective)
	}
}
