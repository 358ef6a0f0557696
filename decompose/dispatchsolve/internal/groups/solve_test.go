package groups_test

import (
	"testing"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/dispatchsolve/internal/groups"
	"github.com/railmilp/railmilp/decompose/internal/insertion"
	"github.com/railmilp/railmilp/decompose/smt"
	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/internal/test/testproblems"
	"github.com/railmilp/railmilp/problem/dispatch"
)

// prove runs the proof from the solution of plain insertion.
func prove(t *testing.T, p *dispatch.Problem, options groups.Options) decompose.State {
	t.Helper()
	board, ctx := decompose.NewBoard(t.Context(), p, nil)
	defer board.Stop()
	first, err := insertion.Dispatch(ctx, p, insertion.DispatchOptions{})
	if err == nil {
		_, err = board.Offer("insertion", first)
	}
	if err == nil {
		err = groups.Solve(ctx, p, board, options)
	}
	if err != nil {
		t.Fatal(err)
	}
	return board.State()
}

func TestSolveProvesTheEnumeratedOptimum(t *testing.T) {
	for seed := range uint64(1500) {
		p := testproblems.Dispatch(seed)
		if want := testproblems.DispatchOptimum(p); want != nil {
			if got := prove(t, p, groups.Options{Conflicts: 10_000}); !got.Optimal() || got.Objective != want.Objective() {
				t.Errorf("seed %d: objective %v and bound %v, want %v", seed, got.Objective, got.Bound, want.Objective())
			}
		}
	}
}

func TestSolveAgreesWithTheEngineOnTheWholeProblem(t *testing.T) {
	for seed := range uint64(25) {
		p := testproblems.Line{Seed: seed, Loops: 3, Standing: 2, Coming: 7, Interval: 700, Release: int64(seed % 2 * 30)}.Problem()
		whole, ctx := decompose.NewBoard(t.Context(), p, nil)
		if err := smt.Solve(ctx, whole, disjunctive.FromDispatch(p), 0); err != nil {
			t.Fatal(err)
		}
		want := whole.State().Objective
		if got := prove(t, p, groups.Options{}); !got.Optimal() || got.Objective != want {
			t.Errorf("seed %d: objective %v and bound %v, want %v", seed, got.Objective, got.Bound, want)
		}
		if got := prove(t, p, groups.Options{Conflicts: 10}); got.Bound > want {
			t.Errorf("seed %d: cut short, the bound %v passes the optimum %v", seed, got.Bound, want)
		}
	}
}

func TestSolveKeepsGroupsSmallInALongDay(t *testing.T) {
	got := prove(t, testproblems.Line{Loops: 3, Coming: 100, Interval: 3000}.Problem(), groups.Options{})
	if !got.Optimal() || got.Objective == 0 || got.Stats["largest_group"] > 12 {
		t.Errorf("objective %v, bound %v, stats %v", got.Objective, got.Bound, got.Stats)
	}
}

func TestSolveNeedsASolution(t *testing.T) {
	p := testproblems.Dispatch(1)
	board, _ := decompose.NewBoard(t.Context(), p, nil)
	if err := groups.Solve(t.Context(), p, board, groups.Options{}); err == nil {
		t.Error("no error")
	}
}
