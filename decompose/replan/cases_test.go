package replan_test

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/benchmarks/generate"
	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/replan"
	"github.com/railmilp/railmilp/internal/test/backendtest"
	"github.com/railmilp/railmilp/internal/test/testenv"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/dispatch"
)

func read(t *testing.T, path string) problem.Problem {
	t.Helper()
	p, err := railmilp.ReadProblem(path)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestKnownLevels(t *testing.T) {
	for n := 1; n <= 6; n++ {
		name := testenv.Shared(t, "cases", fmt.Sprintf("revision-rules-%d.json", n))
		data, err := os.ReadFile(name[:len(name)-len("json")] + "levels.json")
		var want map[string][]float64
		if err != nil || json.Unmarshal(data, &want) != nil {
			t.Fatal(name, err)
		}
		result := solve(t, read(t, name), "auto", replan.Options{Objective: []replan.Level{replan.MaxDelay, replan.Total}})
		if result.Status != railmilp.Optimal || !equal(result.Levels, want["max-delay,total"]) {
			t.Errorf("%s is %s with %v, want %v", name, result.Status, result.Levels, want)
		}
	}
}

func TestEveryDispatchMethodReplans(t *testing.T) {
	backendtest.Need(t, "highs")
	p := read(t, testenv.Root("examples", "junction.json"))
	opts := replan.Options{Plan: solve(t, p, "auto", replan.Options{}).Solution, Now: new(problem.Instant(200)), Delays: []replan.Delay{{Train: "RE12", Seconds: 600}}}
	for _, method := range []string{"lns", "smt", "milp", "setcover", "logic-benders"} {
		result, err := railmilp.Solve(t.Context(), p, railmilp.Options{Method: method, Threads: 1, Iterations: 300, Replan: opts})
		if err != nil || result.Solution == nil || *result.Objective != 3980 || len(result.ChangedTrains) != 1 {
			t.Errorf("%s gives %+v, %v", method, result, err)
		}
	}
}

func TestAMethodThatLacksReplanningRefuses(t *testing.T) {
	toolkit := railmilp.Builtin()
	err := toolkit.AddMethod(decompose.Method{
		Name: "mine", Kinds: []problem.Kind{problem.Revision}, Lacks: []string{"replan"},
		Solve: func(context.Context, *decompose.Run) error { return nil },
	})
	if err == nil {
		_, err = toolkit.Solve(t.Context(), read(t, testenv.Root("examples", "valley.json")), railmilp.Options{Method: "mine", Replan: replan.Options{Now: new(problem.Instant(0))}})
	}
	if err == nil || !strings.HasPrefix(err.Error(), "--method mine cannot honour --plan") {
		t.Errorf("got %v", err)
	}
}

// The plan's route costs 5 more than the other, which is just the price of a change. So
// the totals tie, even for a method that posts its bound before its timetable.
func TestPricedChangesThatTie(t *testing.T) {
	p := &dispatch.Problem{
		Trains: []dispatch.Train{{
			{MinDuration: 1, Successors: []int{1, 2}}, {MinDuration: 15, Successors: []int{3}}, {MinDuration: 10, Successors: []int{3}}, {},
		}},
		Objective: []dispatch.Cost{{Type: dispatch.OpDelay, Operation: 3, Coeff: 1}},
	}
	task, err := replan.New(p, replan.Options{
		Plan:   &dispatch.Solution{Events: []dispatch.Event{{}, {Time: 1, Operation: 1}, {Time: 16, Operation: 3}}},
		Delays: []replan.Delay{{Train: "0", Seconds: 1}}, ChangeCost: new(int64(5)), Objective: []replan.Level{replan.Total, replan.Changes},
	})
	if err != nil {
		t.Fatal(err)
	}
	outcome, err := task.Solve(t.Context(), replan.Solver{Run: func(ctx context.Context, p problem.Problem, board *decompose.Board, _ problem.Solution) error {
		best := solve(t, p, "auto", replan.Options{}).Solution
		err := board.Bound("test", best.Objective())
		if err == nil && ctx.Err() == nil {
			_, err = board.Offer("test", best)
		}
		return err
	}})
	if err != nil || !outcome.Proven || !equal(outcome.Score.Levels, []float64{17, 0}) {
		t.Errorf("got %+v, %v, want a total of 17 and no change", outcome, err)
	}
}

func TestAnInterruptKeepsTheBestSoFar(t *testing.T) {
	p, err := generate.Dispatch(generate.DispatchOptions{Trains: 40, Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	result, err := railmilp.Solve(ctx, p, railmilp.Options{
		Threads: 1, Replan: replan.Options{Objective: []replan.Level{replan.MaxDelay, replan.Total}},
		Progress: func(step railmilp.Progress) {
			if step.Improved {
				cancel()
			}
		},
	})
	if err != nil || result.Status != railmilp.Feasible || len(result.Levels) != 2 || result.Bound != nil || !p.Check(result.Solution).OK() {
		t.Errorf("got %+v, %v", result, err)
	}
}

// FuzzRecall reads what an exported model keeps of its task, and makes the model of it.
func FuzzRecall(f *testing.F) {
	f.Add(`{"now":"08:05:00","delays":[{"train":"R11","place":"Cray.end","seconds":60}],"objective":["max-delay"],"at_most":{"total":9}}`)
	f.Add(`{"plan":{"kind":"revision-solution","version":1,"objective_value":0,"trains":[]},"change_cost":3}`)
	p, err := railmilp.ReadProblem(testenv.Root("examples", "valley.json"))
	if err != nil {
		f.Fatal(err)
	}
	f.Fuzz(func(t *testing.T, record string) {
		if task, err := replan.Recall(p, []byte(record)); err == nil {
			if e, err := task.Export(t.Context(), decompose.Model{Name: "event"}, replan.Solver{}); err == nil && e.Problem.Validate() != nil {
				t.Error("the derived problem is not valid")
			}
		}
	})
}
