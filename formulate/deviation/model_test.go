package deviation_test

import (
	"math"
	"slices"
	"testing"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/formulate/deviation"
	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/formulate/eventbased"
	"github.com/railmilp/railmilp/internal/test/backendtest"
	"github.com/railmilp/railmilp/internal/test/testproblems"
	"github.com/railmilp/railmilp/internal/test/z3test"
)

func randomProgram(seed uint64) *disjunctive.Program {
	if seed%2 == 0 {
		return disjunctive.FromDispatch(testproblems.Dispatch(seed))
	}
	return disjunctive.FromRevision(testproblems.RevisionOfEither(seed / 2))
}

// optimum solves model (6), and checks that its timetable keeps to the grid.
func optimum(t *testing.T, p *disjunctive.Program, grid deviation.Grid) float64 {
	t.Helper()
	m, err := deviation.Build(t.Context(), p, grid, eventbased.Options{})
	if err != nil {
		t.Fatal(err)
	}
	result, err := backendtest.Need(t, "highs").Solve(t.Context(), m.MILP, backends.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if result.Status == backends.Infeasible {
		return math.Inf(1)
	}
	s, err := m.Schedule(result.Values)
	if err != nil {
		t.Fatal(err)
	}
	if deviation.Largest(p, s) > grid.Max || p.Cost(s) > result.Objective+1e-3 {
		t.Fatalf("the timetable deviates by %d and costs %v, discretised %v", deviation.Largest(p, s), p.Cost(s), result.Objective)
	}
	return math.Round(result.Objective*100) / 100
}

func TestTheModelAgreesWithItsSMTLIBForm(t *testing.T) {
	var batch z3test.Batch
	var got []float64
	for seed := range uint64(80) {
		p, grid := randomProgram(seed), deviation.Grid{Max: int64(seed % 41), Steps: 1 + int(seed%5)}
		deviation.Limit(p, grid.Max)
		batch.Add(t, p, disjunctive.SMTLIBOptions{Goal: disjunctive.LeastBroken, Soft: grid.SoftArcs(p)})
		got = append(got, optimum(t, p, grid))
	}
	if want := batch.Optima(t); !slices.Equal(got, want) {
		t.Errorf("the optima are\n%v, and Z3 says\n%v", got, want)
	}
}

func TestStepsOfASecondGiveTheContinuousOptimum(t *testing.T) {
	for seed := range uint64(40) {
		problem := testproblems.Dispatch(seed)
		best := testproblems.DispatchOptimum(problem)
		if best == nil {
			continue
		}
		p := disjunctive.FromDispatch(problem)
		grid := deviation.Grid{Max: deviation.Largest(p, p.ScheduleOf(best)), Steps: deviation.MaxSteps}
		if !deviation.Limit(p, grid.Max) {
			t.Fatalf("seed %d: the limit cuts off the optimum", seed)
		}
		if got := optimum(t, p, grid); got != best.Objective() {
			t.Errorf("seed %d: the optimum is %v, want %v", seed, got, best.Objective())
		}
	}
}
