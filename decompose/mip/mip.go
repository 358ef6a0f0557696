package mip

import (
	"cmp"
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
			return prepareAndSolve(ctx, r, before)
		},
	}
}

func prepareAndSolve(ctx context.Context, r *decompose.Run, before func(context.Context, *decompose.Run) error) error {
	if r.Added != nil {
		return solveAdded(ctx, r) // what comes before knows nothing of the rows
	}
	if before != nil {
		if err := before(ctx, r); err != nil || r.Board.State().Closed() {
			return err
		}
	}
	run := *r
	run.Known = r.Board.State().Solution
	run.Search = func(ctx context.Context, p problem.Problem) problem.Solution {
		s := r.Search(ctx, p)
		if s != nil && r.MaxDeviation == nil && r.Cutoff == nil { // lest the time run out while the model is built
			_, _ = r.Board.Offer("start", s) // if it is at fault, so is the model's start
		}
		return s
	}
	f, err := formulateRounds(ctx, &run)
	if err != nil {
		return err
	}
	return Solve(ctx, r, f, r.Threads)
}

// formulateRounds builds the run's model, which may leave rules out for later rounds.
func formulateRounds(ctx context.Context, r *decompose.Run) (*formulate.Formulation, error) {
	request := r.Request
	request.InRounds = !slices.ContainsFunc(r.Cuts, func(f validinequalities.Family) bool { return f.Linear != nil })
	return Formulate(ctx, r.Model, &request)
}

// largestSafeM is the M from which a solver's tolerance on a binary, a millionth or
// more, is worth a whole second. Its bounds then prove nothing.
const largestSafeM = 1e6

// Solve solves a model on the backend, in rounds if it leaves rules out. It posts the
// start and every incumbent, and of an exact model also the bounds and infeasibility.
func Solve(ctx context.Context, r *decompose.Run, f *formulate.Formulation, threads int) error {
	if f.Next != nil {
		return solveInRounds(ctx, r, f, threads)
	}
	return solveOnce(ctx, r, f, threads)
}

func solveOnce(ctx context.Context, r *decompose.Run, f *formulate.Formulation, threads int) error {
	backend, err := r.Backend()
	if err != nil {
		return err
	}
	if len(f.Model.Indicators) > 0 && !backend.Features().Indicators {
		return fmt.Errorf("%s has no indicator constraints; use --backend scip, gurobi or cplex, or another --big-m", backend.Name())
	}
	source, exact, doubt := backend.Name(), f.Exact, f.Restriction
	describe(r.Board, source, f)
	if exact && f.LargestM >= largestSafeM {
		advice := "use --big-m cutoff or --method smt"
		if r.Added != nil {
			advice = "use smaller numbers in " + r.Added.Name + ", or bound the times there"
		}
		exact, doubt = false, fmt.Sprintf("its largest M, %.0f, outruns the solver's tolerance; %s", f.LargestM, advice)
	}
	if !exact && doubt != "" {
		r.Board.Note(source, "its bounds prove nothing about the problem: "+doubt)
	}
	if err := offer(r.Board, source, f, f.Start); err != nil {
		return err
	}
	gap := 0.0
	if exact && !backend.Features().Progress {
		gap = r.Gap
	}
	var falseBound error
	result, err := backend.Solve(ctx, f.Model, backends.Options{
		Threads: threads, Seed: int(r.Seed % math.MaxInt32), Start: f.Start, Prove: f.Start != nil,
		AbsoluteGap: 0.7 * goalOf(r.Problem, r.Added).Step, RelativeGap: gap,
		Progress: func(p backends.Progress) {
			_ = offer(r.Board, source, f, p.Values) // a later incumbent may do; the last is reported below
			if exact && falseBound == nil && !math.IsInf(p.Bound, 0) {
				falseBound = r.Board.Bound(source, p.Bound)
			}
		},
	})
	if err := cmp.Or(err, falseBound); err != nil {
		return err
	}
	r.Board.Record("nodes", float64(result.Nodes))
	if err := offer(r.Board, source, f, result.Values); err != nil {
		return err
	}
	switch best := r.Board.State().Objective; {
	case result.Status == backends.Unbounded && r.Added != nil:
		return fmt.Errorf("%s: the objective is unbounded; give bounds to what it gains from, be that a new column or obj", r.Added.Name)
	case result.Status == backends.Unbounded:
		return errors.New("internal error: the model is unbounded")
	case result.Status == backends.Infeasible && exact:
		var reasons []string
		if f.Explain != nil {
			reasons = f.Explain(ctx)
		}
		return r.Board.Refute(source, reasons...)
	case result.Status == backends.Infeasible:
		r.Board.Explain("The model has no solution, which proves nothing about the problem: " + doubt + ".")
	case exact && result.Status == backends.Optimal && math.Abs(result.Bound-best) <= 1e-4+1e-9*math.Abs(result.Bound):
		return r.Board.Bound(source, best) // an objective without a step is met only within the tolerance
	case exact:
		return r.Board.Bound(source, result.Bound)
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
	decoded, err := f.Reader()(formulate.Answer{Values: values, Times: formulate.EarliestTimes})
	if errors.Is(err, formulate.ErrRelaxed) {
		return nil
	}
	if err != nil {
		board.Note(source, "its solution is no timetable: "+err.Error())
		board.Explain("The solver's solution holds only in the model, or within its tolerances: " + err.Error() + ".")
		return nil
	}
	if f.ObjectiveStat != "" {
		record(board, f, values)
	}
	if decoded.Objective != nil {
		_, err = board.OfferAt(source, decoded.Solution, *decoded.Objective)
	} else {
		_, err = board.Offer(source, decoded.Solution)
	}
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
