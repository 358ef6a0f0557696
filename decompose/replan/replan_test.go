package replan_test

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/dispatchsolve"
	"github.com/railmilp/railmilp/decompose/mip"
	"github.com/railmilp/railmilp/decompose/replan"
	"github.com/railmilp/railmilp/formulate/bigm"
	"github.com/railmilp/railmilp/internal/test/backendtest"
	"github.com/railmilp/railmilp/internal/test/testenv"
	"github.com/railmilp/railmilp/internal/test/testproblems"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/dispatch"
	"github.com/railmilp/railmilp/problem/revision"
	"github.com/railmilp/railmilp/validinequalities"
)

const seeds = 200

func solve(t *testing.T, p problem.Problem, method string, opts replan.Options) railmilp.Result {
	t.Helper()
	result, err := railmilp.Solve(t.Context(), p, railmilp.Options{Method: method, Threads: 1, Replan: opts})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// scenarioOf gives dispatch problems to even seeds. A plan is optimal for the problem or,
// half the time, for other costs.
func scenarioOf(t *testing.T, seed uint64) *scenario {
	t.Helper()
	if seed%2 == 0 {
		p, other := testproblems.Dispatch(seed/2), testproblems.Dispatch(seed/2)
		if seed%8 > 3 {
			other.Objective = other.Objective[len(other.Objective)-1:]
		}
		return newScenario(seed, p, len(p.Trains), solve(t, other, "auto", replan.Options{}).Solution)
	}
	p, other := testproblems.RevisionOfEither(seed/2), testproblems.RevisionOfEither(seed/2)
	if seed%8 > 3 {
		other.Weights = revision.Weights{Deviation: 1, TrackChange: float64(seed % 3 * 40)}
	}
	return newScenario(seed, p, len(p.Trains)+len(p.Insertions), solve(t, other, "auto", replan.Options{}).Solution)
}

// valuesOf returns a timetable's value on each of the scenario's levels, or nil if it breaks a rule.
func (s *scenario) valuesOf(t *testing.T, solution problem.Solution) []float64 {
	t.Helper()
	opts := s.opts
	opts.Objective = s.levels()
	task, err := replan.New(s.problem, opts)
	if err != nil {
		t.Fatal(err)
	}
	score, _ := task.Score(solution)
	return score.Levels
}

func equal(a, b []float64) bool {
	return slices.EqualFunc(a, b, func(x, y float64) bool { return math.Abs(x-y) < 1e-6 })
}

func TestLevelsAgainstEnumeration(t *testing.T) {
	for seed := range testenv.Cases[uint64](seeds) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			s := scenarioOf(t, seed)
			want, methods := s.optimum(), []string{"auto"}
			if seed%50 < 2 && !testing.Short() {
				backendtest.Need(t, "highs")
				methods = append(methods, "smt", "milp")
			}
			for _, method := range methods {
				result := solve(t, s.problem, method, s.opts)
				if want == nil {
					if result.Status != railmilp.Infeasible || len(result.Reasons) == 0 {
						t.Fatalf("%s is %s with the reasons %q, but there is no timetable", method, result.Status, result.Reasons)
					}
					continue
				}
				if got := s.valuesOf(t, result.Solution); result.Status != railmilp.Optimal || !equal(got, want) {
					t.Fatalf("%s is %s with %v = %v, want %v", method, result.Status, s.levels(), got, want)
				}
				if first := s.opts.Objective[0] == replan.Total && *cmp.Or(s.opts.ChangeCost, new(int64)) == 0; first != (result.Bound != nil) {
					t.Errorf("%s has the bound %v for %v", method, result.Bound, s.levels())
				}
				s.checkNoNeedlessMove(t, result)
			}
		})
	}
}

// checkNoNeedlessMove puts each time back to the plan's, which must break a rule or cost something.
func (s *scenario) checkNoNeedlessMove(t *testing.T, result railmilp.Result) {
	t.Helper()
	values := s.valuesOf(t, result.Solution)
	try := func(what string, other problem.Solution, claim func(float64)) {
		claim(result.Problem.Check(other).Objective)
		if got := s.valuesOf(t, other); got != nil && slices.Compare(got, values) <= 0 && other.Objective() <= *result.Objective {
			t.Errorf("%s is moved without need", what)
		}
	}
	switch plan := s.opts.Plan.(type) {
	case *dispatch.Solution:
		found := result.Solution.(*dispatch.Solution)
		for i, e := range found.Events {
			k := slices.IndexFunc(plan.Events, func(old dispatch.Event) bool { return old.Train == e.Train && old.Operation == e.Operation })
			if k >= 0 && plan.Events[k] != e {
				other := &dispatch.Solution{Events: slices.Clone(found.Events)}
				other.Events[i] = plan.Events[k]
				slices.SortStableFunc(other.Events, func(a, b dispatch.Event) int { return cmp.Compare(a.Time, b.Time) })
				try(fmt.Sprint(e), other, func(cost float64) { other.ObjectiveValue = int64(cost) })
			}
		}
	case *revision.Solution:
		found := result.Solution.(*revision.Solution)
		for i, run := range found.Trains {
			k := slices.IndexFunc(plan.Trains, func(old revision.Run) bool { return old.ID == run.ID })
			if k >= 0 && !slices.Equal(plan.Trains[k].Events, run.Events) {
				other := *found
				other.Trains = slices.Clone(found.Trains)
				other.Trains[i] = plan.Trains[k]
				try(run.ID, &other, func(cost float64) { other.ObjectiveValue = cost })
			}
		}
	}
}

func TestAnOptimalPlanComesBackUnchanged(t *testing.T) {
	for seed := range testenv.Cases[uint64](seeds) {
		p := scenarioOf(t, seed).problem
		plan := solve(t, p, "auto", replan.Options{}).Solution
		if plan == nil {
			continue
		}
		result := solve(t, p, "auto", replan.Options{Plan: plan, Now: new(problem.Instant(seed % 23))})
		got, _ := json.Marshal(result.Solution)
		if want, _ := json.Marshal(plan); result.Status != railmilp.Optimal || string(got) != string(want) {
			t.Fatalf("seed %d: %s\n%s, want\n%s", seed, result.Status, got, want)
		}
	}
}

// TestExportedLevels bounds the earlier levels by their optima, and solves the last on HiGHS.
func TestExportedLevels(t *testing.T) {
	highs := backendtest.Need(t, "highs")
	for seed := range uint64(seeds / 2) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			s := scenarioOf(t, seed)
			want, last := s.optimum(), len(s.levels())-1
			if want == nil {
				return
			}
			s.opts.Objective, s.opts.AtMost = s.levels(), map[replan.Level]float64{}
			for i, level := range s.opts.Objective[:last] {
				s.opts.AtMost[level] = want[i]
			}
			task, err := replan.New(s.problem, s.opts)
			if err != nil {
				t.Fatal(err)
			}
			e, err := task.Export(t.Context(), dispatchsolve.Kind().Models[0], replan.Solver{})
			if err != nil {
				t.Fatal(err)
			}
			strategy, _ := bigm.Named([]string{"cutoff", "horizon", "bounds"}[seed%3])
			f, err := mip.Formulate(t.Context(), e.Model, &decompose.Request{
				Problem: e.Problem, BigM: strategy, Cuts: validinequalities.Families(),
				Search: func(context.Context, problem.Problem) problem.Solution { return nil },
			})
			if err != nil {
				t.Fatal(err)
			}
			answer, err := highs.Solve(t.Context(), f.Model, backends.Options{Threads: 1})
			if err != nil || answer.Status != backends.Optimal || math.Abs(answer.Objective-want[last]) > 1e-4 {
				t.Fatalf("the model of %v is %v at %v, want %v: %v", s.levels(), answer.Status, answer.Objective, want, err)
			}
			found, err := f.Decode(answer.Values)
			if err == nil {
				found, err = e.Out(found)
			}
			if got := s.valuesOf(t, found); err != nil || !equal(got, want) {
				t.Fatalf("it decodes to %v, want %v: %v", got, want, err)
			}
		})
	}
}
