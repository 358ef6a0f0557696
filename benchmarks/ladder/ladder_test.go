package ladder_test

import (
	"context"
	"errors"
	"testing"
	"time"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/benchmarks/ladder"
	"github.com/railmilp/railmilp/internal/test/backendtest"
	"github.com/railmilp/railmilp/internal/test/testenv"
)

func read(t *testing.T, path string) railmilp.Problem {
	t.Helper()
	backendtest.Need(t, "highs")
	p, err := railmilp.ReadProblem(testenv.Root(path))
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestTimeLimitCoversBuilding(t *testing.T) {
	for _, name := range []string{"junction", "valley", "corridor", "lakeside"} {
		rungs, err := ladder.Climb(t.Context(), read(t, "examples/"+name+".json"), ladder.Options{TimeLimit: time.Nanosecond})
		if err != nil || len(rungs) < 2 {
			t.Fatalf("%s: %d rungs, %v", name, len(rungs), err)
		}
		for _, rung := range rungs {
			if rung.Status != ladder.OutOfTime {
				t.Errorf("%s: the rung %s is %s", name, rung.Name, rung.Status)
			}
		}
	}
}

func TestStepsAreForTheChosenModelAlone(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	rungs, err := ladder.Climb(ctx, read(t, "benchmarks/campaigns/two-trains.json"), ladder.Options{
		ModelOptions: railmilp.ModelOptions{Model: "deviation", BigM: "bounds", Deviation: railmilp.DeviationOptions{Max: new(int64(120)), Steps: 4}},
		TimeLimit:    time.Hour,
		Progress: func(_ string, done, _ int) {
			if done == 1 {
				cancel()
			}
		},
	})
	if !errors.Is(err, context.Canceled) || len(rungs) != 1 || rungs[0].Objective == nil || *rungs[0].Objective != 60 {
		t.Errorf("got %+v, %v; want the textbook rung, solved", rungs, err)
	}
}
