package linesearch_test

import (
	"math"
	"strings"
	"testing"

	"github.com/railmilp/railmilp/benchmarks/generate"
	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/periodicsolve/internal/linesearch"
	"github.com/railmilp/railmilp/internal/index/network"
	"github.com/railmilp/railmilp/internal/test/backendtest"
	"github.com/railmilp/railmilp/internal/test/periodictest"
	"github.com/railmilp/railmilp/problem/periodic"
)

func decide(t *testing.T, p *periodic.Problem) decompose.State {
	t.Helper()
	board, ctx := decompose.NewBoard(t.Context(), p, nil)
	defer board.Stop()
	if err := linesearch.Decide(ctx, board, network.NewJourneys(network.New(p)), backendtest.Need(t, "highs")); err != nil {
		t.Fatal(err)
	}
	return board.State()
}

func TestDecideAgreesWithEnumeration(t *testing.T) {
	for _, c := range periodictest.Enumerated(40) {
		if state := decide(t, c.Problem); state.Infeasible != math.IsInf(c.Optimum, 1) || state.Infeasible != (state.Solution == nil) {
			t.Errorf("%s: got %+v; the optimum is %v", c.Name, state, c.Optimum)
		}
	}
}

func TestDecideNamesTheFewLinesAtFault(t *testing.T) {
	p := generated(t, generate.PeriodicOptions{Seed: 1})
	for _, pair := range [][2]string{{"L2", "L5"}, {"L5", "L12"}, {"L2", "L12"}} {
		p.Siblings = append(p.Siblings, periodic.Sibling{Lines: pair, Headway: 1260})
	}
	if state := decide(t, p); !state.Infeasible || !strings.Contains(state.Reasons[0], "the lines L12, L2, L5 cannot") {
		t.Errorf("got %+v", state)
	}
}
