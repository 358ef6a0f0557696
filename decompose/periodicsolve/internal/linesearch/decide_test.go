package linesearch_test

import (
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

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
	for _, c := range append(periodictest.Enumerated(40), periodictest.EnumeratedWithRules()...) {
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

func TestDecideNamesTheRulesAndTheirShortfall(t *testing.T) {
	// R2 reaches Junction at 00:19 at the latest, and the next S3 leaves at 00:35.
	p := periodictest.Lakeside(t)
	p.SymmetryGap, p.Stations[2].Platforms = nil, new(4)
	p.Departures = []periodic.Departure{
		{Line: "R2", Direction: periodic.Out, Station: "Harbour", At: periodic.Window{0, 60}},
		{Line: "IC1", Direction: periodic.Out, Station: "Harbour", At: periodic.Window{1200, 1800}},
		{Line: "S3", Direction: periodic.Out, Station: "Junction", At: periodic.Window{300, 300}},
	}
	p.Connections = []periodic.Connection{{
		Station: "Junction", From: periodic.Service{Line: "R2", Direction: periodic.Out}, To: periodic.Service{Line: "S3", Direction: periodic.Out}, Time: periodic.Window{120, 300},
	}}
	want := []string{
		"the lines R2, S3 cannot all run, even with no others",
		"these rules cannot all hold; if the others stay, each is short by at least this much:",
		"departures[2]: S3 out leaves Junction from 00:05:00 to 00:05:00; short by 660 s",
		"departures[0]: R2 out leaves Harbour from 00:00:00 to 00:01:00; short by 660 s",
		"connections[0]: 120 to 300 s from R2 out to S3 out at Junction; short by 660 s",
		"lines[1].calls: the dwell limits of R2; short by 660 s at each call",
	}
	if diff := cmp.Diff(want, decide(t, p).Reasons); diff != "" {
		t.Error(diff)
	}
}
