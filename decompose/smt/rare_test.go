package smt_test

import (
	"testing"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/smt"
	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/internal/test/testproblems"
	"github.com/railmilp/railmilp/problem/revision"
)

func TestRareRevisionProblemsAreProven(t *testing.T) {
	for name, c := range map[string]struct {
		seed    uint64
		weights revision.Weights
	}{
		"a headway reaches past an opposing train": {3544, revision.Weights{Deviation: 0, TrackChange: 0.25, TravelTime: 13}},
		"the last conflict blames no assumption":   {2884, revision.Weights{Deviation: 1, TrackChange: 13}},
	} {
		p := testproblems.Revision(c.seed)
		p.Weights = c.weights
		board, ctx := decompose.NewBoard(t.Context(), p, nil)
		err := smt.Solve(ctx, board, disjunctive.FromRevision(p), 10_000)
		board.Stop()
		if state := board.State(); err != nil || !state.Optimal() {
			t.Errorf("%s: got %v with bound %v (%v)", name, state.Objective, state.Bound, err)
		}
	}
}
