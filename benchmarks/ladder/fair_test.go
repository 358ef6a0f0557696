package ladder_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/benchmarks/ladder"
	"github.com/railmilp/railmilp/internal/test/anykind"
	"github.com/railmilp/railmilp/internal/test/backendtest"
	"github.com/railmilp/railmilp/internal/test/corridortest"
	"github.com/railmilp/railmilp/internal/test/periodictest"
	"github.com/railmilp/railmilp/milp/lpfile"
	"github.com/railmilp/railmilp/problem"
)

func climb(t *testing.T, p railmilp.Problem, opts ladder.Options) []ladder.Rung {
	t.Helper()
	opts.TimeLimit = time.Hour
	rungs, err := ladder.Climb(t.Context(), p, opts)
	if err != nil {
		t.Fatal(err)
	}
	return rungs
}

func TestNoBoundGetsWorseAndPlainBranchingFindsTheOptimum(t *testing.T) {
	backendtest.Need(t, "highs")
	for seed, small := range periodictest.Enumerated(6) {
		for _, p := range anykind.Random(uint64(seed)) {
			if p.Kind() == problem.Periodic { // plain branching gets lost in the others
				p = small.Problem
			}
			t.Run(fmt.Sprint(p.Kind(), seed), func(t *testing.T) {
				want, err := railmilp.Solve(t.Context(), p, railmilp.Options{Threads: 1})
				if err != nil {
					t.Fatal(err)
				}
				opts := ladder.Options{Bare: true, Pictures: seed%3 == 0}
				rungs := climb(t, p, opts)
				for i, r := range rungs {
					if r.Status != want.Status || r.Objective != nil && math.Abs(*r.Objective-*want.Objective) > 1e-6 {
						t.Errorf("%s is %s, and the problem %s:\n%s", r.Name, r.Status, want.Status, strings.Join(ladder.Table(rungs), "\n"))
					}
					if below := rungs[max(i-1, 0)].LPBound; r.LPBound != nil && (below == nil || p.Goal().Better(*r.LPBound, *below)) {
						t.Errorf("the bound gets worse at %s:\n%s", r.Name, strings.Join(ladder.Table(rungs), "\n"))
					}
				}
				if err := ladder.WriteHTML(new(strings.Builder), "", p, rungs); err != nil {
					t.Error(err)
				}
			})
		}
	}
}

func TestOnlyTheStartRungHasAStart(t *testing.T) {
	for _, name := range []string{"junction", "corridor", "lakeside", "triangle"} {
		p := read(t, "examples/"+name+".json")
		rungs, err := railmilp.Ladder(p)
		start := slices.IndexFunc(rungs, func(r railmilp.Rung) bool { return r.Name == "start" })
		if err != nil || start < 1 {
			t.Fatalf("%s: %v, %v", name, rungs, err)
		}
		for _, r := range rungs[start-1:] {
			if f, err := railmilp.Builtin().FormulateRung(t.Context(), p, r); err != nil || (f.Start != nil) != (r.Name == "start") {
				t.Errorf("%s: the start of %s is wrong (%v)", name, r.Name, err)
			}
		}
	}
}

func TestAnAddedObjectiveSetsTheSense(t *testing.T) {
	rows, err := lpfile.Parse("mine.lp", []byte("Maximize 5000 - obj"))
	if err != nil {
		t.Fatal(err)
	}
	p := read(t, "examples/junction.json")
	rungs := climb(t, p, ladder.Options{ModelOptions: railmilp.ModelOptions{Add: rows}, Rungs: []string{"bounds", "delay"}})
	rungs[0].Objective = new(100.0) // as if it had run out of time
	var page strings.Builder
	if err := ladder.WriteHTML(&page, "", p, rungs); err != nil || !strings.Contains(page.String(), "A lower bound is tighter. The best objective found is 4,040.") {
		t.Errorf("the page does not maximise (%v):\n%s", err, strings.Join(ladder.Table(rungs), "\n"))
	}
}

func TestEveryRungOfTheLessonsEarnsItsPlace(t *testing.T) {
	for name, names := range map[string]string{"loops": "textbook,bounds,cutoff,stretch,delay,capacity", "packing": "big-m,textbook,arrival,departure,staircase,variant"} {
		rungs := climb(t, read(t, "examples/"+name+".json"), ladder.Options{Bare: true, Rungs: strings.Split(names, ",")})
		first, last, table := rungs[0], rungs[len(rungs)-1], strings.Join(ladder.Table(rungs), "\n")
		if len(rungs) != 6 || *last.GapClosed < 0.85 || first.Nodes < 100*last.Nodes {
			t.Errorf("%s:\n%s", name, table)
		}
		for i, r := range rungs[1:] {
			if *r.GapClosed < *rungs[i].GapClosed+0.01 {
				t.Errorf("%s closes nothing:\n%s", r.Name, table)
			}
		}
	}
}

func TestTheBigMModelOfACorridorHasItsOptimum(t *testing.T) {
	backendtest.Need(t, "highs")
	for seed := range uint64(30) {
		p := corridortest.Random(seed, 3)
		p.Period = 0
		rungs, want := climb(t, p, ladder.Options{Rungs: []string{"big-m"}, Bare: true}), corridortest.Optimum(p)
		if got := rungs[0]; (got.Objective == nil) != math.IsInf(want, 0) || got.Objective != nil && math.Abs(*got.Objective-want) > 1e-6 {
			t.Errorf("seed %d: want %g:\n%s", seed, want, strings.Join(ladder.Table(rungs), "\n"))
		}
	}
}
