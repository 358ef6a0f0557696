package linesearch_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/railmilp/railmilp/benchmarks/generate"
	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/periodicsolve/internal/linesearch"
	"github.com/railmilp/railmilp/internal/index/network"
	"github.com/railmilp/railmilp/internal/test/periodictest"
	"github.com/railmilp/railmilp/internal/test/testenv"
	"github.com/railmilp/railmilp/problem/periodic"
)

func search(ctx context.Context, p *periodic.Problem, opts linesearch.Options) (decompose.State, error) {
	board, ctx := decompose.NewBoard(ctx, p, nil)
	defer board.Stop()
	j := network.NewJourneys(network.New(p))
	err := linesearch.Screen(ctx, board, j)
	if err == nil {
		err = linesearch.Search(ctx, board, j, opts)
	}
	return board.State(), err
}

func mustSearch(t testing.TB, p *periodic.Problem, opts linesearch.Options) decompose.State {
	t.Helper()
	state, err := search(t.Context(), p, opts)
	if err != nil {
		t.Fatal(err)
	}
	return state
}

func generated(t testing.TB, opts generate.PeriodicOptions) *periodic.Problem {
	t.Helper()
	p, err := generate.Periodic(opts)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func Example() {
	p, err := generate.Periodic(generate.PeriodicOptions{Lines: 5})
	if err != nil {
		log.Fatal(err)
	}
	board, ctx := decompose.NewBoard(context.Background(), p, nil)
	err = linesearch.Search(ctx, board, network.NewJourneys(network.New(p)), linesearch.Options{Moves: 100})
	board.Stop()
	if err != nil {
		log.Fatal(err)
	}
	verdict := p.Check(board.State().Solution)
	fmt.Println(verdict.OK())
	// Output: true
}

func TestFindsOptimaAndBoundsThem(t *testing.T) {
	for _, c := range append(periodictest.Enumerated(testenv.Cases(120)), periodictest.EnumeratedWithRules()...) {
		state := mustSearch(t, c.Problem, linesearch.Options{Moves: 3000})
		if state.Objective != c.Optimum || state.Bound > c.Optimum {
			t.Errorf("%s: objective %v and bound %v, but the optimum is %v", c.Name, state.Objective, state.Bound, c.Optimum)
		}
		if state.Infeasible && !math.IsInf(c.Optimum, 1) || state.Solution == nil && len(state.Reasons) == 0 {
			t.Errorf("%s: infeasible is %v, for the reasons %q", c.Name, state.Infeasible, state.Reasons)
		}
	}
}

func TestFindsKnownOptima(t *testing.T) {
	for _, c := range periodictest.Known(t) {
		if got := testenv.Judge(t, c.Problem, mustSearch(t, c.Problem, linesearch.Options{Moves: 2000}).Solution); got != c.Optimum {
			t.Errorf("%s: got %v, want %v", c.Name, got, c.Optimum)
		}
	}
}

func TestBeatsPlainAnnealingOnBART(t *testing.T) {
	p := periodictest.Read(t, testenv.Shared(t, "data", "periodic", "bart.json.gz"))
	if got := testenv.Judge(t, p, mustSearch(t, p, linesearch.Options{Moves: 2000}).Solution); got > 671_288_880 {
		t.Errorf("got %.0f", got)
	}
}

func TestSeedDecidesTheResult(t *testing.T) {
	p := generated(t, generate.PeriodicOptions{Seed: 1})
	opts := linesearch.Options{Seed: 7, Moves: 200}
	first := mustSearch(t, p, opts)
	if diff := cmp.Diff(first, mustSearch(t, p, opts)); diff != "" {
		t.Error(diff)
	}
	testenv.Judge(t, p, first.Solution)
}

func TestThreadsShareABoard(t *testing.T) {
	p := generated(t, generate.PeriodicOptions{Seed: 2, Lines: 20})
	if state := mustSearch(t, p, linesearch.Options{Threads: 2, Moves: 300}); state.Solution == nil {
		t.Error(state.Reasons)
	}
}

func TestNamesWhatCannotFit(t *testing.T) {
	p := periodictest.Lakeside(t)
	p.Lines[2].Calls[2].Dwell = [2]int64{60, 60}
	p.Stations[6].OpposingHeadway = 600
	if state := mustSearch(t, p, linesearch.Options{}); !state.Infeasible || !strings.Contains(state.Reasons[0], "line S3 cannot run even alone") {
		t.Errorf("got %+v", state)
	}

	// Any two of three siblings fit into the hour, but not all.
	p = periodictest.Lakeside(t)
	p.Siblings = nil
	for _, pair := range [][2]string{{"IC1", "R2"}, {"R2", "Peak4"}, {"IC1", "Peak4"}} {
		p.Siblings = append(p.Siblings, periodic.Sibling{Lines: pair, Headway: 1320})
	}
	state := mustSearch(t, p, linesearch.Options{Moves: 500})
	if state.Infeasible || len(state.Reasons) == 0 || !strings.Contains(state.Reasons[0], "IC1, Peak4, R2 under the sibling rule at segment") {
		t.Errorf("got %+v", state)
	}
}

func BenchmarkSearch(b *testing.B) {
	for _, lines := range []int{15, 150} {
		b.Run(fmt.Sprint(lines, " lines"), func(b *testing.B) {
			p := generated(b, generate.PeriodicOptions{Seed: 1, Lines: lines})
			for b.Loop() {
				state := mustSearch(b, p, linesearch.Options{Moves: 2000})
				b.ReportMetric(100*(state.Objective/state.Bound-1), "%-above-bound")
			}
		})
	}
}

func TestScreenNamesTheRulesOfALine(t *testing.T) {
	p := periodictest.Lakeside(t)
	// To leave at 00:10 and be symmetric, R2 must come back at 00:51 at the latest.
	p.Lines[1].Turnaround.First = &periodic.Window{600, 600}
	p.Departures = []periodic.Departure{{Line: "R2", Direction: periodic.Out, Station: "Harbour", At: periodic.Window{600, 660}}}
	want := []string{
		"line R2 cannot run even alone: no times keep all its rules as far as the segment Harbour–Market",
		"these rules cannot all hold; if the others stay, each is short by at least this much:",
		"departures[0]: R2 out leaves Harbour from 00:10:00 to 00:11:00; short by 300 s",
		"lines[1].turnaround.first: R2 turns at Harbour in 600 to 600 s; short by 540 s",
		"symmetry_gap: 60 s; short by 540 s",
	}
	if diff := cmp.Diff(want, mustSearch(t, p, linesearch.Options{}).Reasons); diff != "" {
		t.Error(diff)
	}
}

func TestPinnedLegsStay(t *testing.T) {
	p := periodictest.Lakeside(t)
	first, _ := mustSearch(t, p, linesearch.Options{Moves: 1}).Solution.(*periodic.Solution)
	pinned := []int{1, 7, 13}
	n := network.Pinned(p, pinned, first)
	board, ctx := decompose.NewBoard(t.Context(), p, nil)
	defer board.Stop()
	if err := linesearch.Search(ctx, board, network.NewJourneys(n), linesearch.Options{Seed: 5, Moves: 300}); err != nil {
		t.Fatal(err)
	}
	found, _ := board.State().Solution.(*periodic.Solution)
	for _, leg := range pinned {
		if got, want := n.Timetable(found)[leg].Slot, n.Timetable(first)[leg].Slot; got != want {
			t.Errorf("%s has moved from step %d to %d", n.LegName(leg), want, got)
		}
	}
}
