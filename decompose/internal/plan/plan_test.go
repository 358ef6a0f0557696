package plan_test

import (
	"math/rand/v2"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/railmilp/railmilp/decompose/internal/plan"
	"github.com/railmilp/railmilp/internal/test/testproblems"
	"github.com/railmilp/railmilp/problem/dispatch"
)

func solutionOf(p *plan.Plan) *dispatch.Solution {
	var table plan.Timetable
	p.Save(&table)
	return p.Solution(&table)
}

// eachPlan runs a test on the optimum of many small problems.
func eachPlan(t *testing.T, test func(seed uint64, problem *dispatch.Problem, p *plan.Plan)) {
	t.Helper()
	for seed := range uint64(600) {
		problem := testproblems.Dispatch(seed)
		best := testproblems.DispatchOptimum(problem)
		if best == nil {
			continue
		}
		p := plan.New(plan.NewNetwork(problem))
		if !p.Load(p.Read(best)) || p.Cost() != best.ObjectiveValue {
			t.Fatalf("seed %d: the optimum, %d, loads as %d", seed, best.ObjectiveValue, p.Cost())
		}
		test(seed, problem, p)
	}
}

// change cuts a random stretch out of some trains, and reports whether all go back in.
func change(p *plan.Plan, random *rand.Rand) bool {
	trains := random.Perm(p.Trains())[:1+random.IntN(p.Trains())]
	for _, t := range trains {
		from, to := p.Ends(t)
		for p.Next(from) != to && random.IntN(3) == 0 {
			from = p.Next(from)
		}
		for p.Prev(to) != from && random.IntN(3) == 0 {
			to = p.Prev(to)
		}
		p.Cut(from, to)
	}
	for _, t := range trains {
		if !p.Insert(t, plan.Style{Push: 3 * random.Float64(), Crowd: random.Float64(), Haste: random.Float64()}) {
			return false
		}
	}
	return true
}

func TestChangesKeepEveryRuleAndCanBeUndone(t *testing.T) {
	done := 0
	eachPlan(t, func(seed uint64, problem *dispatch.Problem, p *plan.Plan) {
		random := rand.New(rand.NewPCG(seed, 1))
		for range 30 {
			before := solutionOf(p)
			whole := change(p, random)
			if whole {
				done++
				if verdict := problem.Check(solutionOf(p)); !verdict.OK() {
					t.Fatalf("seed %d: %v", seed, verdict.Err())
				}
			}
			if whole && random.IntN(2) == 0 {
				p.Commit()
				continue
			}
			p.Undo(plan.Mark{})
			if diff := cmp.Diff(before, solutionOf(p)); diff != "" {
				t.Fatalf("seed %d: undone, the plan differs:\n%s", seed, diff)
			}
		}
	})
	if done < 5000 {
		t.Errorf("only %d changes came off", done)
	}
}

func TestIncrementalTimesAreTheEarliest(t *testing.T) {
	eachPlan(t, func(seed uint64, problem *dispatch.Problem, p *plan.Plan) {
		if len(problem.Connections) > 0 {
			return // a cycle of connections may hold itself late
		}
		random, fresh := rand.New(rand.NewPCG(seed, 2)), plan.New(p.Network)
		for range 30 {
			if !change(p, random) {
				p.Undo(plan.Mark{})
			}
			p.Commit()
			var table plan.Timetable
			p.Save(&table)
			if !fresh.Load(&table) {
				t.Fatalf("seed %d: the plan does not load", seed)
			}
			if diff := cmp.Diff(solutionOf(fresh), solutionOf(p)); diff != "" {
				t.Fatalf("seed %d: times from scratch differ:\n%s", seed, diff)
			}
		}
	})
}

func TestAloneIsALowerBound(t *testing.T) {
	eachPlan(t, func(seed uint64, _ *dispatch.Problem, p *plan.Plan) {
		for train := range p.Trains() {
			if alone, ok := p.Alone(train); !ok || alone > p.TrainCost(train) {
				t.Errorf("seed %d: train %d alone gives %d, %t, but costs %d among others", seed, train, alone, ok, p.TrainCost(train))
			}
		}
	})
}

func TestLoadTakesAValidTimetableThatIsHeldLate(t *testing.T) {
	train := dispatch.Train{{Successors: []int{1}}, {}}
	exit := func(train int) dispatch.End { return dispatch.End{Train: train, Operations: []int{1}} }
	problem := &dispatch.Problem{
		Trains:      []dispatch.Train{train, train},
		Connections: []dispatch.Connection{{From: exit(0), To: exit(1), Max: new(int64(0))}},
	}
	late := &dispatch.Solution{Events: []dispatch.Event{
		{Train: 0}, {Train: 1}, {Time: 5000, Train: 0, Operation: 1}, {Time: 5000, Train: 1, Operation: 1},
	}}
	p := plan.New(plan.NewNetwork(problem))
	if !p.Load(p.Read(late)) {
		t.Fatal("it does not load")
	}
	if verdict := problem.Check(solutionOf(p)); !verdict.OK() {
		t.Error(verdict.Err())
	}
}
