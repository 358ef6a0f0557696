package disjunctive_test

import (
	"math"
	"testing"

	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/internal/test/testproblems"
)

func TestLoweringAndTighteningKeepTheOptimalDispatchSolution(t *testing.T) {
	feasible, narrowed := 0, 0
	for seed := range uint64(3000) {
		p := testproblems.Dispatch(seed)
		if err := p.Validate(); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		best := testproblems.DispatchOptimum(p)
		if best == nil {
			continue
		}
		feasible++
		program := disjunctive.FromDispatch(p)
		s := program.ScheduleOf(best)
		if verdict := p.Check(program.Solution(s)); !verdict.OK() || verdict.Objective != best.Objective() || program.Cost(s) != best.Objective() {
			t.Fatalf("seed %d: %v; costs %v and %v, want %v", seed, verdict.Err(), verdict.Objective, program.Cost(s), best.Objective())
		}
		for _, cutoff := range []float64{math.Inf(1), best.Objective()} {
			if !program.Tighten(cutoff) || leastCost(program) > best.Objective() {
				t.Fatalf("seed %d: the cutoff %v leaves no optimum", seed, cutoff)
			}
			keepsSchedule(t, seed, program, s)
		}
		if last := program.Events[len(program.Events)-1]; last.Latest < p.Horizon() {
			narrowed++
		}
	}
	if feasible < 2000 || feasible > 2900 || narrowed < feasible/2 {
		t.Errorf("%d problems are feasible and %d were narrowed", feasible, narrowed)
	}
}

func leastCost(program *disjunctive.Program) float64 {
	sum, pricer := program.Constant, program.Pricer()
	for train := range int32(len(program.Trains)) {
		sum += pricer.Least(train)
	}
	return sum
}

func keepsSchedule(t *testing.T, seed uint64, program *disjunctive.Program, s *disjunctive.Schedule) {
	t.Helper()
	for e, info := range program.Events {
		if s.Picked[info.When] && (s.Times[e] < info.Earliest || s.Times[e] > info.Latest) {
			t.Fatalf("seed %d: event %d at %d is outside %+v", seed, e, s.Times[e], info)
		}
	}
	for c, info := range program.Choices {
		if info.State != disjunctive.Open && s.Picked[c] != (info.State == disjunctive.Picked) {
			t.Fatalf("seed %d: choice %d is settled the wrong way", seed, c)
		}
	}
}
