package ladder_test

import (
	"testing"
	"time"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/benchmarks/ladder"
	"github.com/railmilp/railmilp/internal/backends/backendtest"
	"github.com/railmilp/railmilp/internal/testenv"
)

func climb(t *testing.T, path string, opts ladder.Options) []ladder.Rung {
	t.Helper()
	backendtest.Need(t, "highs")
	p, err := railmilp.ReadProblem(testenv.Root(path))
	if err != nil {
		t.Fatal(err)
	}
	rungs, err := ladder.Climb(t.Context(), p, opts)
	if err != nil || len(rungs) < 2 {
		t.Fatalf("%s: %d rungs, %v", path, len(rungs), err)
	}
	return rungs
}

func TestTimeLimitCoversBuilding(t *testing.T) {
	for _, name := range []string{"junction", "valley", "corridor", "lakeside"} {
		for _, rung := range climb(t, "examples/"+name+".json", ladder.Options{TimeLimit: time.Nanosecond}) {
			if rung.Status != ladder.OutOfTime {
				t.Errorf("%s: the rung %s is %s", name, rung.Name, rung.Status)
			}
		}
	}
}

func TestStepsAreForTheChosenModelAlone(t *testing.T) {
	chosen := railmilp.ModelOptions{Model: "deviation", Deviation: railmilp.DeviationOptions{Steps: 4}}
	rungs := climb(t, "benchmarks/campaigns/two-trains.json", ladder.Options{ModelOptions: chosen, TimeLimit: time.Hour})
	if first, last := rungs[0], rungs[len(rungs)-1]; first.Status != railmilp.Optimal || last.Name != "chosen" || last.Objective == nil {
		t.Errorf("the ladder runs from %+v to %+v", first, last)
	}
}
