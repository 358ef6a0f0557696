package revisionsolve

import (
	"testing"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/internal/test/testproblems"
	"github.com/railmilp/railmilp/problem/revision"
)

// provenAlone returns what the exact search finds with no timetable to hold its bounds down.
func provenAlone(t *testing.T, p *revision.Problem) (decompose.State, error) {
	t.Helper()
	board, ctx := decompose.NewBoard(t.Context(), p, nil)
	defer board.Stop()
	err := race(ctx, p, board, []task{prove}, 1, unlimited)
	return board.State(), err
}

// Without insertions, the weight of travel time changes no cost, but it sets the
// first ceiling. That may then fall anywhere between two costs.
func TestACeilingBetweenTwoCostsProvesNoMoreThanItSearched(t *testing.T) {
	tried := 0
	for seed := range uint64(200) {
		p := testproblems.Revision(seed)
		p.Insertions = nil
		want, err := provenAlone(t, p)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if want.Infeasible || want.Objective == 0 {
			continue
		}
		tried++
		for _, share := range []float64{-0.5, -0.3, 0.3, 0.5, 0.7} {
			p.Weights.TravelTime = want.Objective + share*p.Goal().Step
			if got, err := provenAlone(t, p); err != nil || !got.Optimal() || got.Objective != want.Objective {
				t.Fatalf("seed %d, first ceiling %v: got %v with bound %v (%v), want %v", seed, p.Weights.TravelTime, got.Objective, got.Bound, err, want.Objective)
			}
		}
	}
	if tried < 30 {
		t.Errorf("only %d problems cost anything", tried)
	}
}
