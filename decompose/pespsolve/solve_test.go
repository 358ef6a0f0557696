package pespsolve_test

import (
	"math"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/internal/test/backendtest"
	"github.com/railmilp/railmilp/internal/test/pesptest"
	"github.com/railmilp/railmilp/internal/test/testenv"
	"github.com/railmilp/railmilp/problem/pesp"
)

func solve(t *testing.T, p railmilp.Problem, opts railmilp.Options) railmilp.Result {
	t.Helper()
	opts.Threads = max(opts.Threads, 1)
	result, err := railmilp.Solve(t.Context(), p, opts)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func objectiveOf(r railmilp.Result) float64 {
	if r.Status == railmilp.Infeasible {
		return math.Inf(1)
	}
	if r.Objective == nil {
		return math.NaN()
	}
	return *r.Objective
}

func TestTheSearchAgreesWithEnumeration(t *testing.T) {
	infeasible := 0
	for seed := range uint64(300) {
		p := pesptest.Random(seed)
		want, got := pesptest.Optimum(p), solve(t, p, railmilp.Options{Method: "search", Iterations: 200})
		if objectiveOf(got) != want {
			t.Errorf("seed %d: got %v, want %v", seed, objectiveOf(got), want)
		}
		if got.Status == railmilp.Infeasible {
			infeasible++
			checkReasons(t, p, got.Reasons)
		}
	}
	if infeasible < 30 || infeasible > 200 {
		t.Errorf("%d networks are infeasible, which tests one side too little", infeasible)
	}
}

// checkReasons holds that the named activities cannot hold, though any fewer can.
func checkReasons(t *testing.T, p *pesp.Problem, reasons []string) {
	t.Helper()
	named := pesp.Problem{Period: p.Period, Events: p.Events}
	for _, match := range regexp.MustCompile(`activity (\d+),`).FindAllStringSubmatch(strings.Join(reasons, "\n"), -1) {
		id, _ := strconv.Atoi(match[1])
		named.Activities = append(named.Activities, p.Activities[id-1])
	}
	if pesptest.Timetables(&named) != nil {
		t.Errorf("these can hold: %q", reasons)
	}
	for i := range named.Activities {
		fewer := named
		if fewer.Activities = slices.Delete(slices.Clone(named.Activities), i, i+1); len(fewer.Activities) > 2 && pesptest.Timetables(&fewer) == nil {
			t.Errorf("fewer would do: %q", reasons)
		}
	}
}

func TestTooManyTrainsForTheirHeadwaysAreNamed(t *testing.T) {
	p := &pesp.Problem{Period: 11}
	for i := range 5 {
		p.Events = append(p.Events, pesp.Event{ID: i})
		for j := range i {
			headway := 3 - 2*(i/4) // the fifth train needs little room
			p.Activities = append(p.Activities, pesp.Activity{ID: len(p.Activities) + 1, Type: "headway", From: j, To: i, Lower: headway, Upper: 11 - headway})
		}
	}
	got := solve(t, p, railmilp.Options{Method: "search"})
	if got.Status != railmilp.Infeasible || len(got.Reasons) != 7 || got.Reasons[0] != "These 6 activities cannot all hold in a period of 11:" {
		t.Errorf("got %s: %q", got.Status, got.Reasons)
	}
}

func TestAutoProvesWhatEnumerationFinds(t *testing.T) {
	backendtest.Need(t, "highs")
	for seed := range uint64(40) {
		p := pesptest.Random(seed)
		got := solve(t, p, railmilp.Options{Threads: 1 + int(seed/2%2)})
		if want := pesptest.Optimum(p); objectiveOf(got) != want || got.Status == railmilp.Feasible {
			t.Errorf("seed %d: got %s %v, want %v", seed, got.Status, objectiveOf(got), want)
		}
	}
}

func TestLongPeriodsAreSearchedLikeShortOnes(t *testing.T) {
	for seed := range uint64(30) {
		p := pesptest.Random(2 * seed)
		factor := []int{13, 32, 100}[seed%3]
		want := pesptest.Optimum(p) * float64(factor)
		p.Period *= factor
		for i := range p.Activities {
			a := &p.Activities[i]
			a.Lower, a.Upper = a.Lower*factor, a.Upper*factor
		}
		if got := objectiveOf(solve(t, p, railmilp.Options{Method: "search", Iterations: 200})); got != want {
			t.Errorf("seed %d: got %v, want %v", seed, got, want)
		}
	}
}

func TestTheLibrariesAreSolvedNearTheirRecords(t *testing.T) {
	if testing.Short() {
		t.Skip("takes some seconds")
	}
	for _, c := range []struct {
		path   string
		rounds int
		most   float64
	}{
		{"pesplib/R1L1.txt.gz", 40, 1.1 * 29824049},
		{"pesplib/BL1.txt.gz", 40, 1.1 * 6134104},
		{"timpasslib/toy_2", 5000, 19114},
		{"timpasslib/grid", 400, 1.01 * 48827},
	} {
		p, err := railmilp.ReadProblem(testenv.Shared(t, "data", c.path))
		if err != nil {
			t.Fatal(err)
		}
		if got := objectiveOf(solve(t, p, railmilp.Options{Iterations: c.rounds})); !(got <= c.most) {
			t.Errorf("%s: got %v, want at most %v", c.path, got, c.most)
		}
	}
}

func TestIterationsGiveTheSameTimetable(t *testing.T) {
	for seed := range uint64(10) {
		p, opts := pesptest.Random(seed), railmilp.Options{Iterations: 5, Seed: seed}
		if a, b := solve(t, p, opts), solve(t, p, opts); !reflect.DeepEqual(a.Solution, b.Solution) {
			t.Errorf("seed %d: %v, then %v", seed, a.Solution, b.Solution)
		}
	}
}
