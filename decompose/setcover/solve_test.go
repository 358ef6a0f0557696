package setcover_test

import (
	"math"
	"testing"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/benchmarks/generate"
	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/setcover"
	"github.com/railmilp/railmilp/decompose/smt"
	"github.com/railmilp/railmilp/formulate/deviation"
	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/formulate/eventbased"
	"github.com/railmilp/railmilp/internal/test/backendtest"
	"github.com/railmilp/railmilp/internal/test/testproblems"
	"github.com/railmilp/railmilp/problem"
)

func randomProgram(seed uint64) (problem.Problem, *disjunctive.Program) {
	if seed%2 == 0 {
		p := testproblems.Dispatch(seed)
		return p, disjunctive.FromDispatch(p)
	}
	p := testproblems.RevisionOfEither(seed / 2)
	return p, disjunctive.FromRevision(p)
}

func solve(t *testing.T, p problem.Problem, program *disjunctive.Program, opts setcover.Options) (setcover.Result, decompose.State) {
	t.Helper()
	board, ctx := decompose.NewBoard(t.Context(), p, nil)
	defer board.Stop()
	result, err := setcover.Solve(ctx, board, program, opts)
	if err != nil {
		t.Fatal(err)
	}
	return result, board.State()
}

func optimum(t *testing.T, program *disjunctive.Program) float64 {
	t.Helper()
	optimum, err := smt.New(program).Optimise(t.Context(), smt.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return optimum.Bound
}

func TestTheOptimalMasterProvesTheContinuousOptimum(t *testing.T) {
	highs := backendtest.Need(t, "highs")
	for seed := range uint64(120) {
		p, program := randomProgram(seed)
		_, state := solve(t, p, program, setcover.Options{Master: setcover.Optimal, Backend: highs, Plain: seed%8 == 0})
		if want := optimum(t, program); !state.Closed() || state.Objective != want || state.Infeasible && state.Reasons == nil {
			t.Fatalf("seed %d: %+v, want %v", seed, state, want)
		}
	}
}

func discretisedOptimum(t *testing.T, highs backends.Backend, program *disjunctive.Program, grid deviation.Grid) float64 {
	t.Helper()
	m, err := deviation.Build(t.Context(), program, grid, eventbased.Options{})
	if err != nil {
		t.Fatal(err)
	}
	result, err := highs.Solve(t.Context(), m.MILP, backends.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if result.Status == backends.Infeasible {
		return math.Inf(1)
	}
	return result.Objective
}

func TestTheOptimalMasterAgreesWithTheDeviationModel(t *testing.T) {
	highs, feasible := backendtest.Need(t, "highs"), 0
	for seed := range uint64(60) {
		p, program := randomProgram(seed)
		grid := deviation.Grid{Max: 5 + int64(seed%37), Steps: 1 + int(seed%4)}
		deviation.Limit(program, grid.Max)
		result, state := solve(t, p, program, setcover.Options{Master: setcover.Optimal, Backend: highs, Grid: grid, Plain: seed%8 == 0})
		want := discretisedOptimum(t, highs, program, grid)
		if result.Empty != math.IsInf(want, 1) || !result.Empty && (math.Abs(result.Objective-want) > 1e-3 || result.Bound != result.Objective) {
			t.Fatalf("seed %d: %+v, want %v", seed, result, want)
		}
		if state.Closed() || state.Objective > result.Objective {
			t.Fatalf("seed %d: a grid led to %+v", seed, state)
		}
		if !result.Empty {
			feasible++
		}
	}
	if feasible < 20 || feasible > 55 {
		t.Errorf("%d problems are feasible", feasible)
	}
}

func TestEveryHeuristicMasterFindsATimetableIfThereIsOne(t *testing.T) {
	for seed := range uint64(150) {
		for _, master := range setcover.Masters() {
			if master == setcover.Optimal {
				continue
			}
			p, program := randomProgram(seed)
			opts := setcover.Options{Master: master, Plain: seed%8 < 2, Seed: seed}
			if seed%3 == 0 {
				opts.Grid = deviation.Grid{Max: 30, Steps: 5}
				deviation.Limit(program, opts.Grid.Max)
			}
			result, state := solve(t, p, program, opts)
			want := optimum(t, program)
			if result.Empty != math.IsInf(want, 1) || result.Empty != (state.Solution == nil) || state.Objective < want || !math.IsInf(state.Bound, -1) {
				t.Fatalf("seed %d, %s: %+v, %+v; the optimum is %v", seed, master, result, state, want)
			}
		}
	}
}

func TestDisjointCoresSaveIterationsAndChvatalComesClose(t *testing.T) {
	var plain, full, chvatal, best setcover.Result
	for seed := range uint64(6) {
		p, err := generate.Dispatch(generate.DispatchOptions{Trains: 16, Hours: 2, Stations: 8, Window: new(int64(0)), Seed: seed})
		if err != nil {
			t.Fatal(err)
		}
		for sum, opts := range map[*setcover.Result]setcover.Options{
			&plain: {Master: setcover.Complete, Plain: true}, &full: {Master: setcover.Complete}, &chvatal: {},
		} {
			result, _ := solve(t, p, disjunctive.FromDispatch(p), opts)
			sum.Iterations, sum.Objective = sum.Iterations+result.Iterations, sum.Objective+result.Objective
		}
		best.Objective += optimum(t, disjunctive.FromDispatch(p))
	}
	if 2*full.Iterations > plain.Iterations || chvatal.Objective > 1.05*best.Objective {
		t.Errorf("plain %+v, full %+v, Chvátal %+v, optimum %v", plain, full, chvatal, best.Objective)
	}
}

// spare reports whether some term of a timetable could cost less while none costs more.
func spare(t *testing.T, program *disjunctive.Program, solution problem.Solution) bool {
	t.Helper()
	s, schedule := smt.New(program), program.ScheduleOf(solution)
	var budgets []smt.Assumption
	for i, term := range s.Prices().Terms {
		budgets = append(budgets, s.Budget(i, term.In(schedule)))
	}
	s.Cutoff(s.Prices().In(schedule))
	answer, err := s.Solve(t.Context(), budgets, 0)
	if err != nil {
		t.Fatal(err)
	}
	return answer.Status == smt.Feasible
}

func TestNeedlessDeviationIsTakenBack(t *testing.T) {
	wasteful := map[bool]int{}
	for seed := range uint64(1000) {
		for _, plain := range []bool{true, false} {
			p, program := randomProgram(2 * seed)
			_, state := solve(t, p, program, setcover.Options{Master: setcover.Complete, Plain: plain})
			if state.Solution != nil && spare(t, program, state.Solution) {
				wasteful[plain]++
			}
		}
	}
	if wasteful[true] == 0 || wasteful[false] > 0 {
		t.Errorf("%d plain timetables have deviation to spare, and %d others", wasteful[true], wasteful[false])
	}
}
