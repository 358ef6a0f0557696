package part_test

import (
	"testing"

	"github.com/railmilp/railmilp/decompose/internal/insertion"
	"github.com/railmilp/railmilp/decompose/internal/part"
	"github.com/railmilp/railmilp/internal/test/testproblems"
)

func TestAPartGoesOnFromTheCheapestSolutionThatItIsShown(t *testing.T) {
	followed := 0
	for seed := range uint64(10) {
		p := testproblems.Line{Seed: seed, Loops: 3, Standing: 2, Coming: 5, Interval: 500}.Problem()
		first, err := insertion.Dispatch(t.Context(), p, insertion.DispatchOptions{})
		if err != nil {
			t.Fatal(err)
		}
		var all []int
		for train := range p.Trains {
			all = append(all, train)
		}
		want, err := part.Alone(p, first, all).Solve(t.Context(), 0)
		if err != nil || !want.Proven {
			t.Fatalf("seed %d: no proof: %v", seed, err)
		}
		begun := part.Alone(p, first, all)
		if early, err := begun.Solve(t.Context(), 1); err != nil || early.Proven || want.Better == nil {
			continue
		}
		followed++
		begun.Follow(want.Better)
		begun.Follow(first)
		if got, err := begun.Solve(t.Context(), 0); err != nil || got.Better != nil || !got.Proven || got.Bound != want.Bound {
			t.Errorf("seed %d: got %+v (%v), want the bound %v and nothing better", seed, got, err, want.Bound)
		}
	}
	if followed < 3 {
		t.Errorf("only %d parts had anything to follow", followed)
	}
}
