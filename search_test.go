package railmilp_test

import (
	"context"
	"runtime"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/internal/test/backendtest"
	"github.com/railmilp/railmilp/internal/test/testenv"
	"github.com/railmilp/railmilp/internal/test/testproblems"
	"github.com/railmilp/railmilp/problem/dispatch"
)

func crowdedLine() *dispatch.Problem {
	return testproblems.Line{Loops: 10, Standing: 6, Coming: 14, Interval: 400, Release: 30}.Problem()
}

func searchResult(t *testing.T, p railmilp.Problem, opts railmilp.Options) railmilp.Result {
	t.Helper()
	opts.TimeLimit = 10 * time.Minute
	result, err := railmilp.Solve(t.Context(), p, opts)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestAutoDecidesSmallDispatchProblems(t *testing.T) {
	for seed := range uint64(400) {
		p := testproblems.Dispatch(seed)
		got, want := searchResult(t, p, railmilp.Options{Threads: 1 + int(seed/2%3)}), testproblems.DispatchOptimum(p)
		switch {
		case want == nil && (got.Status != railmilp.Infeasible || len(got.Reasons) == 0):
			t.Errorf("seed %d: %s for the reasons %q, want infeasible", seed, got.Status, got.Reasons)
		case want != nil && (got.Status != railmilp.Optimal || got.Solution.Objective() != want.Objective()):
			t.Errorf("seed %d: %s with %v, want the optimum %v", seed, got.Status, got.Solution, want.Objective())
		}
	}
}

func TestAutoProvesDISPLIBOptima(t *testing.T) {
	for name, want := range map[string]float64{
		"nor1_critical_0": 4133, "nor1_full_1": 2486, "nor1_full_5": 3732, "smi_close_0": 679, "smi_headway_4": 24797, "swi_3": 0,
	} {
		t.Run(name, func(t *testing.T) {
			p := testproblems.ReadDispatch(t, testenv.Shared(t, "data", "displib", name+".json.gz"))
			got := searchResult(t, p, railmilp.Options{Threads: 2})
			if judged := testenv.Judge(t, p, got.Solution); got.Status != railmilp.Optimal || judged != want {
				t.Errorf("%s with %v, want the optimum %v", got.Status, judged, want)
			}
		})
	}
}

func TestAutoRunsTheMILPOnASpareThread(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3)) // auto uses no more threads than there are cores
	backend := backendtest.Need(t, "highs")
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	got, err := railmilp.Solve(ctx, crowdedLine(), railmilp.Options{Threads: 3, Progress: func(p railmilp.Progress) {
		if p.Source == backend.Name() {
			cancel()
		}
	}})
	if err != nil || got.Backend != backend.Name() || got.Status != railmilp.Feasible {
		t.Errorf("%s on the backend %q: %v", got.Status, got.Backend, err)
	}
}

func TestDispatchSearchRepeatsOnOneThread(t *testing.T) {
	for _, method := range []string{"auto", "lns"} {
		opts := railmilp.Options{Method: method, Threads: 1, Seed: 7, Iterations: 600}
		first, second := searchResult(t, crowdedLine(), opts), searchResult(t, crowdedLine(), opts)
		if diff := cmp.Diff(first.Solution, second.Solution); diff != "" || !cmp.Equal(first.Bound, second.Bound) {
			t.Errorf("%s gives two results:\n%s", method, diff)
		}
	}
}

func TestDispatchSearchStartsFromADelayedTimetable(t *testing.T) {
	p := crowdedLine()
	good := searchResult(t, p, railmilp.Options{Method: "lns", Threads: 1, Iterations: 4000}).Solution
	p.Trains[0][0].MinDuration += 5
	if verdict := p.Check(good); verdict.OK() {
		t.Fatal("the delay breaks nothing")
	}
	for _, method := range []string{"auto", "lns"} {
		t.Run(method, func(t *testing.T) {
			opts := railmilp.Options{Method: method, Threads: 1, Iterations: 1}
			cold := searchResult(t, p, opts).Solution.Objective()
			opts.StartFrom = good
			warm := searchResult(t, p, opts).Solution.Objective()
			if most := good.Objective() + 5*float64(len(p.Trains)); warm > most || cold <= most {
				t.Errorf("%v from the start and %v from nothing; want them on either side of %v", warm, cold, most)
			}
		})
	}
}
