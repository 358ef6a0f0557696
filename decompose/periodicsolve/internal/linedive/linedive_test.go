package linedive_test

import (
	"context"
	"math"
	"strings"
	"testing"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/periodicsolve/internal/linedive"
	"github.com/railmilp/railmilp/internal/index/linegraph"
	"github.com/railmilp/railmilp/internal/index/network"
	"github.com/railmilp/railmilp/internal/test/backendtest"
	"github.com/railmilp/railmilp/internal/test/periodictest"
	"github.com/railmilp/railmilp/internal/test/testenv"
	"github.com/railmilp/railmilp/problem/periodic"
)

type method = func(*linedive.Solver, context.Context, *decompose.Board) error

func solve(t *testing.T, backend string, p *periodic.Problem, run method, opts linedive.Options) decompose.State {
	t.Helper()
	s, err := linedive.New(backendtest.NeedIncremental(t, backend), network.NewJourneys(network.New(p)), opts)
	if err != nil {
		t.Fatal(err)
	}
	board, ctx := decompose.NewBoard(t.Context(), p, nil)
	defer board.Stop()
	if err := run(s, ctx, board); err != nil {
		t.Fatal(err)
	}
	return board.State()
}

func TestJudgeAcceptsEveryVariant(t *testing.T) {
	variants := []struct {
		name, backend string
		run           method
		opts          linedive.Options
	}{
		{"dive", "highs", (*linedive.Solver).Dive, linedive.Options{}},
		{"dive on train graphs", "highs", (*linedive.Solver).Dive, linedive.Options{TrainGraphs: true}},
		{"random", "lpsolve", (*linedive.Solver).Random, linedive.Options{Iterations: 10}},
		{"lns", "highs", (*linedive.Solver).LNS, linedive.Options{Iterations: 30, Threads: 2}},
		{"lns with cuts", "highs", (*linedive.Solver).LNS, linedive.Options{Iterations: 10, Cuts: true}},
		{"lns by length", "highs", (*linedive.Solver).LNS, linedive.Options{Iterations: 10, AcceptByLength: true, Destroy: 2}},
	}
	for _, c := range periodictest.Known(t) {
		if linegraph.Holds(c.Problem) != nil {
			continue
		}
		for _, v := range variants {
			state := solve(t, v.backend, c.Problem, v.run, v.opts)
			if state.Solution == nil || testenv.Judge(t, c.Problem, state.Solution) < c.Optimum {
				t.Errorf("%s, %s: got %+v", c.Name, v.name, state)
			}
			if v.opts.Cuts && state.Stats["benders_cuts"] == 0 {
				t.Errorf("%s, %s made no cuts", c.Name, v.name)
			}
		}
	}
}

func TestRootBoundsHoldAndGainOnTheIdeal(t *testing.T) {
	gained := 0
	for i, c := range append(periodictest.Enumerated(80), periodictest.EnumeratedWithRules()...) {
		if linegraph.Holds(c.Problem) != nil {
			continue
		}
		state := solve(t, "highs", c.Problem, (*linedive.Solver).Bound, linedive.Options{Iterations: 1, Cuts: true, NoClusters: true, TrainGraphs: i%4 == 0})
		if state.Bound > c.Optimum || state.Infeasible && !math.IsInf(c.Optimum, 1) {
			t.Errorf("%s: got %+v, but the optimum is %v", c.Name, state, c.Optimum)
		}
		if state.Stats["root_passenger_bound"] > state.Stats["root_passenger_ideal"]+1 {
			gained++
		}
	}
	if gained == 0 {
		t.Error("cuts never raised a bound")
	}
}

func TestRandomDivesFindTheLeastTrainTime(t *testing.T) {
	for _, c := range periodictest.Enumerated(70) {
		if len(c.Problem.Demand) > 0 {
			continue
		}
		if state := solve(t, "highs", c.Problem, (*linedive.Solver).Random, linedive.Options{Iterations: 30}); state.Objective != c.Optimum {
			t.Errorf("%s: got %v, want %v", c.Name, state.Objective, c.Optimum)
		}
	}
}

func TestRootRefutesAnOverloadedTrack(t *testing.T) {
	p := periodictest.Lakeside(t)
	p.Stations[1].ArrivalHeadway = 1260
	state := solve(t, "highs", p, (*linedive.Solver).Dive, linedive.Options{})
	if !state.Infeasible || !strings.Contains(state.Reasons[0], "IC1, R2, Peak4") || !strings.Contains(state.Reasons[0], "Market–Junction") {
		t.Errorf("got %+v", state)
	}
}
