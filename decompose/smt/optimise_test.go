package smt_test

import (
	"math"
	"slices"
	"testing"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/smt"
	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/internal/files/jsonfile"
	"github.com/railmilp/railmilp/internal/test/testenv"
	"github.com/railmilp/railmilp/internal/test/testproblems"
	"github.com/railmilp/railmilp/internal/test/z3test"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/dispatch"
)

// optimise returns the proven optimum of a program, after checking its timetable.
func optimise(t *testing.T, p problem.Problem, program *disjunctive.Program) float64 {
	t.Helper()
	optimum, err := smt.New(program).Optimise(t.Context(), smt.Options{})
	if err != nil || !optimum.Proven {
		t.Fatalf("no proof: %v", err)
	}
	if optimum.Schedule != nil {
		if verdict := p.Check(program.Solution(optimum.Schedule)); !verdict.OK() || verdict.Objective != optimum.Bound {
			t.Fatalf("the bound is %v and the timetable costs %v: %v", optimum.Bound, verdict.Objective, verdict.Err())
		}
	}
	return optimum.Bound
}

func TestOptimiseAgreesWithEnumeration(t *testing.T) {
	for seed := range testenv.Cases(uint64(3000)) {
		p, want := testproblems.Dispatch(seed), math.Inf(1)
		if best := testproblems.DispatchOptimum(p); best != nil {
			want = best.Objective()
		}
		program := disjunctive.FromDispatch(p)
		if seed%2 == 0 {
			program.Tighten(want)
		}
		if got := optimise(t, p, program); got != want {
			t.Fatalf("seed %d: the optimum is %v, want %v", seed, got, want)
		}
	}
}

func TestOptimiseAgreesWithEnumerationOnRevisions(t *testing.T) {
	for seed := range testenv.Cases(uint64(300)) {
		p := testproblems.RevisionWithRules(seed)
		program, want := disjunctive.FromRevision(p), testproblems.RevisionOptimum(p)
		if seed%2 == 0 && !program.Tighten(want) && !math.IsInf(want, 1) {
			t.Fatalf("seed %d: the cutoff %v leaves no schedule", seed, want)
		}
		if got := optimise(t, p, program); got != want {
			t.Fatalf("seed %d: the optimum is %v, want %v", seed, got, want)
		}
	}
}

func TestOptimiseAgreesWithZ3OnRevisions(t *testing.T) {
	var batch z3test.Batch
	var got []float64
	for seed := range uint64(60) {
		p := testproblems.RevisionOfEither(seed)
		program := disjunctive.FromRevision(p)
		batch.Add(t, program, disjunctive.SMTLIBOptions{})
		got = append(got, optimise(t, p, program))
	}
	for seed, want := range batch.Optima(t) {
		if got[seed] != want {
			t.Errorf("seed %d: the optimum is %v, and Z3 says %v", seed, got[seed], want)
		}
	}
}

func TestOptimiseWeighsEarlinessAgainstSteps(t *testing.T) {
	var batch z3test.Batch
	var got []float64
	for seed := range uint64(50) {
		program := disjunctive.FromDispatch(testproblems.Dispatch(seed))
		last := disjunctive.Event(len(program.Events) - 1)
		program.Costs = append(program.Costs, disjunctive.Cost{From: last, Threshold: -20, Slope: 1.5, When: program.Events[last].When})
		batch.Add(t, program, disjunctive.SMTLIBOptions{})
		optimum, err := smt.New(program).Optimise(t.Context(), smt.Options{})
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		got = append(got, optimum.Bound)
	}
	if want := batch.Optima(t); !slices.Equal(got, want) {
		t.Errorf("the optima are\n%v, and Z3 says\n%v", got, want)
	}
}

func TestOptimiseClosesWithWeightsThatHaveNoCommonUnit(t *testing.T) {
	for seed := range uint64(200) {
		p := testproblems.RevisionOfEither(seed)
		p.Weights.Deviation, p.Weights.TravelTime = 1.0/3, math.Pi
		board, ctx := decompose.NewBoard(t.Context(), p, nil)
		if err := smt.Solve(ctx, board, disjunctive.FromRevision(p), 0); err != nil || !board.State().Closed() {
			t.Errorf("seed %d: %+v, %v", seed, board.State(), err)
		}
		board.Stop()
	}
}

func TestSolveProvesKnownOptima(t *testing.T) {
	for name, want := range map[string]float64{
		"nor1_critical_0": 4133, "nor1_full_2": 6046, "nor3_1": 3667, "smi_close_1": 4316, "smi_headway_5": 869, "swi_2": 0,
	} {
		data, err := jsonfile.Read(testenv.Shared(t, "data", "displib", name+".json.gz"))
		if err != nil {
			t.Fatal(err)
		}
		p, err := dispatch.Parse(data)
		if err != nil {
			t.Fatal(err)
		}
		board, ctx := decompose.NewBoard(t.Context(), p, nil)
		err = smt.Solve(ctx, board, disjunctive.FromDispatch(p), 0)
		if state := board.State(); err != nil || !state.Optimal() || testenv.Judge(t, p, state.Solution) != want {
			t.Errorf("%s: objective %v, bound %v, want %v: %v", name, state.Objective, state.Bound, want, err)
		}
		board.Stop()
	}
}

func TestSolveProvesTheBoardsOwnSolution(t *testing.T) {
	for seed := range uint64(300) {
		p := testproblems.Dispatch(seed)
		best := testproblems.DispatchOptimum(p)
		if best == nil {
			continue
		}
		board, ctx := decompose.NewBoard(t.Context(), p, nil)
		if _, err := board.Offer("test", best); err != nil {
			t.Fatal(err)
		}
		program := disjunctive.FromDispatch(p)
		program.Tighten(best.Objective() - 1)
		if err := smt.Solve(ctx, board, program, 0); err != nil || !board.State().Optimal() {
			t.Errorf("seed %d: %+v, %v", seed, board.State(), err)
		}
		board.Stop()
	}
}
