package revisionsolve

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/revisionsolve/internal/tolls"
	"github.com/railmilp/railmilp/internal/index/visits"
	"github.com/railmilp/railmilp/internal/test/testenv"
	"github.com/railmilp/railmilp/internal/test/testproblems"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/revision"
)

// byTolls returns the highest bound of some rounds, and their advice.
func byTolls(x *visits.Index, rounds, width int) (bound float64, advice *tolls.Advice) {
	r := tolls.New(x, func(int64) bool { return true })
	for range rounds {
		bound = max(bound, r.Round(width))
	}
	return bound, r.Advise()
}

func TestTollsBoundTheEnumeratedOptimum(t *testing.T) {
	costly, near := 0, 0
	for seed := range testenv.Cases(uint64(500)) {
		p := testproblems.RevisionOfEither(seed)
		want := testproblems.RevisionOptimum(p)
		got, _ := byTolls(visits.New(p), 60, 100)
		if !(got <= want) {
			t.Fatalf("seed %d: the bound is %v, but the optimum is %v", seed, got, want)
		}
		if want > 0 && !math.IsInf(want, 1) {
			if costly++; got > 0.95*want {
				near++
			}
		}
	}
	if near < costly/2 {
		t.Errorf("only %d of %d bounds are within 5 %%", near, costly)
	}
}

// closure returns a double track on which a work closes one track to a few trains.
func closure(seed uint64, trains int) *revision.Problem {
	random := rand.New(rand.NewPCG(seed, 0))
	p := &revision.Problem{Existing: revision.Movable, Horizon: 2000, Weights: revision.Weights{Deviation: 1, TrackChange: float64(random.IntN(20))}}
	for j := range 5 {
		section := revision.Section{ID: fmt.Sprint("S", j), Type: revision.Station, Tracks: []revision.Track{{ID: "1"}, {ID: "2"}}, Clearance: 1 + random.Int64N(3)}
		if j%2 == 1 && random.IntN(4) > 0 {
			section.Type, section.Headway = revision.Line, new(1+random.Int64N(14))
		}
		if j%2 == 1 && random.IntN(5) == 0 {
			section.MaxWait = new(random.Int64N(9))
		}
		if p.Sections = append(p.Sections, section); j/2 == 1 && random.IntN(3) > 0 {
			p.NoCrossover = append(p.NoCrossover, [2]string{section.ID, p.Sections[j-1].ID})
		}
	}
	for i := range trains {
		train, sections, track := revision.Train{ID: fmt.Sprint("T", i), Direction: "down"}, slices.Clone(p.Sections), "1"
		if random.IntN(2) == 0 {
			train.Direction, track = "up", "2"
			slices.Reverse(sections)
		}
		at, pace := problem.Instant(random.IntN(10*trains)), 2+random.Int64N(9)
		for _, section := range sections[random.IntN(5)/4*2:] {
			takes := random.Int64N(2)
			if section.ID == "S1" || section.ID == "S3" {
				takes = pace
			}
			end := at + problem.Instant(takes+random.Int64N(2))
			train.Events, at = append(train.Events, revision.Event{Section: section.ID, Begin: at, End: end, MinDuration: takes, Track: track}), end
		}
		if train.Weight = new(1 + random.Int64N(3)); random.IntN(6) == 0 {
			train.CancelCost = new(float64(random.IntN(300)))
		}
		p.Trains = append(p.Trains, train)
	}
	start := problem.Instant(random.IntN(15))
	p.Maintenance = []revision.Maintenance{{
		ID: "M", Section: "S1", Tracks: []string{"2"}, Start: revision.Window{start, start + problem.Instant(random.IntN(2)*5)}, Duration: 30 + random.Int64N(int64(12*trains)),
	}}
	if seed%4 == 0 {
		p.SpeedRestrictions = []revision.SpeedRestriction{{Section: "S3", During: revision.Window{20, 40}, Extra: 4}}
	}
	return p
}

// byCases returns the bound after a few splits, if that is higher than a known one.
func byCases(t *testing.T, p *revision.Problem, known float64) (bound float64) {
	t.Helper()
	board, ctx := decompose.NewBoard(t.Context(), p, nil)
	defer board.Stop()
	err := race(ctx, p, board, []task{func(ctx context.Context, w *worker) error {
		taxer := newTaxer(ctx, w, func(b float64) { bound = b })
		for range 20 {
			taxer.relaxation.Round(neckWidth)
		}
		return taxer.boundCases(ctx, 5)
	}}, 1, unlimited)
	if err != nil {
		t.Fatal(err)
	}
	return max(bound, known)
}

// A width of 1 leaves most sequences out, which the bound must allow for.
func TestTollsBoundTheOptimumOfAClosure(t *testing.T) {
	var bounds, ofCases, optima float64
	for seed := range testenv.Cases(uint64(100)) {
		p := closure(seed, 4+int(seed%3))
		board, ctx := decompose.NewBoard(t.Context(), p, nil)
		if err := race(ctx, p, board, []task{proveExactly}, 1, unlimited); err != nil {
			t.Fatal(err)
		}
		board.Stop()
		want := board.State().Objective
		narrow, _ := byTolls(visits.New(p), 10, 1)
		got, _ := byTolls(visits.New(p), 60, 100)
		cases := byCases(t, p, got)
		if !(max(got, narrow, cases) <= want) {
			t.Fatalf("seed %d: the bounds are %v, %v and %v, but the optimum is %v", seed, narrow, got, cases, want)
		}
		bounds, ofCases, optima = bounds+got, ofCases+cases, optima+want
	}
	if bounds < 0.85*optima || optima-ofCases > 0.95*(optima-bounds) {
		t.Errorf("the bounds add up to %v, those of cases to %v, and the optima to %v", bounds, ofCases, optima)
	}
}

// From four threads up, the tolls have one of their own and start at once.
func TestAllNumbersOfThreadsAgree(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	for seed := range testenv.Cases(uint64(10)) {
		p, want := closure(seed, 7), math.NaN()
		for _, threads := range []int{1, 2, 8} {
			board, ctx := decompose.NewBoard(t.Context(), p, nil)
			err := Solve(ctx, p, board, Options{Threads: threads})
			board.Stop()
			got := board.State()
			if threads == 1 {
				want = got.Objective
			}
			if err != nil || !got.Optimal() || got.Objective != want {
				t.Fatalf("seed %d, %d threads: got %v with bound %v (%v), want %v", seed, threads, got.Objective, got.Bound, err, want)
			}
		}
	}
}
