package revisionsolve

import (
	"context"
	"math"
	"testing"

	"github.com/railmilp/railmilp/benchmarks/generate"
	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/internal/test/testproblems"
	"github.com/railmilp/railmilp/problem/revision"
)

// byGroups returns what the groups alone find, from a timetable or from nil.
func byGroups(t *testing.T, p *revision.Problem, start *revision.Solution) decompose.State {
	t.Helper()
	board, ctx := decompose.NewBoard(t.Context(), p, nil)
	defer board.Stop()
	if start != nil {
		if _, err := board.Offer("test", start); err != nil {
			t.Fatal(err)
		}
	}
	run := func(ctx context.Context, w *worker) error { return boundByGroups(ctx, w, func(float64) {}) }
	if err := race(ctx, p, board, []task{run}, 1, 50_000_000); err != nil {
		t.Fatal(err)
	}
	return board.State()
}

func TestGroupsBoundTheEnumeratedOptimum(t *testing.T) {
	costly, proven := 0, 0
	for seed := range uint64(150) {
		p := testproblems.RevisionOfEither(seed)
		want, got := testproblems.RevisionOptimum(p), byGroups(t, p, nil)
		if got.Bound > want+1e-6 || got.Infeasible && !math.IsInf(want, 1) {
			t.Fatalf("seed %d: bound %v (infeasible: %v), but the optimum is %v", seed, got.Bound, got.Infeasible, want)
		}
		if want == 0 || math.IsInf(want, 1) {
			continue
		}
		if costly++; got.Optimal() {
			proven++
		}
		if start, ok := got.Solution.(*revision.Solution); ok {
			if again := byGroups(t, p, start); again.Bound > want+1e-6 {
				t.Fatalf("seed %d: from a timetable the bound is %v, but the optimum is %v", seed, again.Bound, want)
			}
		}
	}
	if costly < 40 || proven < costly*9/10 {
		t.Errorf("%d of %d problems that cost something are proven", proven, costly)
	}
}

// Every tenth train runs two minutes off the path that was kept free for it.
func TestGroupsAndPartsAgreeOnAPlanWithManyConflicts(t *testing.T) {
	p, err := generate.Revision(generate.RevisionOptions{Stations: 30, Scenario: generate.RevisionTimetable})
	if err != nil {
		t.Fatal(err)
	}
	for i := 0; i < len(p.Trains); i += 10 {
		for k := range p.Trains[i].Events {
			p.Trains[i].Events[k].Begin += 120
			p.Trains[i].Events[k].End += 120
		}
	}
	want, err := provenAlone(t, p)
	if got := byGroups(t, p, nil); err != nil || len(p.Conflicts()) < 5 || !got.Optimal() || got.Objective != want.Objective {
		t.Errorf("%d conflicts: got %v with bound %v, want %v (%v)", len(p.Conflicts()), got.Objective, got.Bound, want.Objective, err)
	}
}
