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
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/problem"
)

// answer solves a model, and returns nil if it is infeasible.
func answer(t *testing.T, m *milp.Model) []float64 {
	t.Helper()
	result, err := backendtest.Need(t, "highs").Solve(t.Context(), m, backends.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return result.Values
}

// inRounds solves relaxations until one gives a timetable, or nil if one is infeasible.
func inRounds(t *testing.T, program *disjunctive.Program, opts eventbased.Options) (s problem.Solution, rounds int) {
	t.Helper()
	r, err := eventbased.NewRelaxation(program, opts)
	for ; err == nil || errors.Is(err, formulate.ErrRelaxed) && rounds < 100; rounds++ {
		var m *eventbased.Model
		if m, err = r.Build(t.Context()); err != nil {
			break
		}
		values := answer(t, m.MILP)
		if values == nil {
			return nil, rounds
		}
		if s, err = m.Formulation().Decode(values); err == nil {
			return s, rounds
		}
	}
	t.Fatal(err)
	return nil, 0
}

func TestRoundsReachTheOptimumOfTheWholeModel(t *testing.T) {
	repeated := 0
	for seed := range uint64(160) {
		d, r := testproblems.Dispatch(seed/2), testproblems.RevisionOfEither(seed/2)
		p, program := problem.Problem(d), disjunctive.FromDispatch(d)
		if seed%2 == 1 {
			p, program = r, disjunctive.FromRevision(r)
		}
		whole, err := eventbased.Build(t.Context(), program, eventbased.Options{})
		if err != nil {
			t.Fatal(err)
		}
		values, opts := answer(t, whole.MILP), eventbased.Options{}
		if values == nil {
			if s, _ := inRounds(t, program, opts); s != nil {
				t.Fatalf("seed %d: an infeasible problem is solved", seed)
			}
			continue
		}
		want := whole.MILP.Objective(values)
		clear(whole.MILP.Cost) // any timetable will do as a start
		if opts.Start, err = whole.Schedule(answer(t, whole.MILP)); err != nil {
			t.Fatal(err)
		}
		opts.Cutoff = new(program.Cost(opts.Start))
		s, rounds := inRounds(t, program, opts)
		if verdict := p.Check(s); !verdict.OK() || math.Abs(verdict.Objective-want) > 1e-3 {
			t.Fatalf("seed %d: got %v (%v), want %v", seed, verdict.Objective, verdict.Err(), want)
		}
		repeated += min(rounds, 1)
	}
	if repeated < 20 {
		t.Errorf("only %d problems took a second round", repeated)
	}
}
