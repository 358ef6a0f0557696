package eventbased_test

import (
	"errors"
	"math"
	"testing"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/formulate/eventbased"
	"github.com/railmilp/railmilp/internal/test/backendtest"
	"github.com/railmilp/railmilp/internal/test/testproblems"
	"github.com/railmilp/railmilp/problem"
)

// agrees checks that a model has the optimum that enumeration found, or is
// infeasible if best is nil, and that its answer decodes to such a timetable.
func agrees(t *testing.T, backend backends.Backend, p problem.Problem, program *disjunctive.Program, strategy string, best problem.Solution, slack float64) {
	t.Helper()
	opts := eventbased.Options{BigM: strategy}
	if best != nil && (strategy == "cutoff" || strategy == "oracle") {
		opts.Start, opts.Cutoff = program.ScheduleOf(best), new(best.Objective()+slack)
	}
	m, err := eventbased.Build(t.Context(), program, opts)
	if err != nil {
		t.Fatal(err)
	}
	f := m.Formulation()
	if f.Start != nil {
		if err := f.Model.Verify(f.Start, 1e-9); err != nil {
			t.Fatalf("the start is infeasible: %v", err)
		}
	}
	result, err := backend.Solve(t.Context(), f.Model, backends.Options{})
	if err != nil || (result.Status == backends.Infeasible) != (best == nil) {
		t.Fatalf("the status is %s (%v), but enumeration finds %v", result.Status, err, best)
	}
	if best == nil {
		return
	}
	s, err := f.Decode(result.Values)
	if err != nil {
		t.Fatal(err)
	}
	if verdict := p.Check(s); !verdict.OK() || math.Abs(verdict.Objective-best.Objective()) > 1e-6 || math.Abs(result.Objective-best.Objective()) > 0.5 {
		t.Fatalf("the model's optimum is %v and decodes to %v (%v), want %v", result.Objective, verdict.Objective, verdict.Err(), best.Objective())
	}
}

// eachStrategy runs a check on many seeds for each strategy, on a solver that has it.
func eachStrategy(t *testing.T, check func(t *testing.T, backend backends.Backend, strategy string, seed uint64)) {
	t.Helper()
	for _, strategy := range []string{"global", "horizon", "bounds", "cutoff", "oracle", "indicator"} {
		t.Run(strategy, func(t *testing.T) {
			name, seeds := "highs", uint64(120)
			if strategy == "indicator" {
				name, seeds = "scip", 20
			}
			backend := backendtest.Need(t, name)
			var seed uint64
			defer func() { t.Logf("last seed %d", seed) }()
			for seed = range seeds {
				check(t, backend, strategy, seed)
			}
		})
	}
}

func TestDispatchOptimumMatchesEnumeration(t *testing.T) {
	eachStrategy(t, func(t *testing.T, backend backends.Backend, strategy string, seed uint64) {
		p := testproblems.Dispatch(seed)
		var best problem.Solution
		if s := testproblems.DispatchOptimum(p); s != nil {
			best = s
		}
		agrees(t, backend, p, disjunctive.FromDispatch(p), strategy, best, float64(seed%3*4))
	})
}

func TestATooLargeModelIsRefusedWithItsSize(t *testing.T) {
	for _, trains := range []int{4, 200} { // the larger is guessed from its first pairs
		program := disjunctive.FromDispatch(testproblems.Line{Loops: 6, Coming: trains, Interval: 600, Release: 30}.Problem())
		m, err := eventbased.Build(t.Context(), program, eventbased.Options{BigM: "global"})
		if err != nil {
			t.Fatal(err)
		}
		_, err = eventbased.Build(t.Context(), program, eventbased.Options{BigM: "global", MaxNonzeros: 10})
		large, ok := errors.AsType[*formulate.TooLargeError](err)
		if size := m.MILP.Size(); !ok || math.Abs(math.Log2(float64(large.Estimate.Nonzeros)/float64(size.Nonzeros))) > 1 {
			t.Errorf("%d trains: got %v, want about %+v", trains, err, size)
		}
	}
}
