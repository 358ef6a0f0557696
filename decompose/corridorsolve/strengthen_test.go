package corridorsolve

import (
	"math"
	"testing"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/formulate/pathpacking"
	"github.com/railmilp/railmilp/internal/test/backendtest"
	"github.com/railmilp/railmilp/internal/test/corridortest"
	"github.com/railmilp/railmilp/problem/corridor"
)

func TestStrengtheningKeepsTheOptimumAndTheStart(t *testing.T) {
	highs, dropped := backendtest.Need(t, "highs"), 0
	for seed := range uint64(40) {
		p := corridortest.Random(seed, 5)
		start, ok := run(t, scheme{run: (*solver).anneal}, p, options{Iterations: 1}).Solution.(*corridor.Solution)
		if !ok {
			continue
		}
		g, err := pathpacking.NewGraph(p, pathpacking.Limits{Known: &start.ObjectiveValue})
		if err != nil {
			t.Fatal(err)
		}
		opts := pathpacking.ModelOptions{Families: allCuts(), Start: start}
		needed := strengthen(t.Context(), g, &opts, &start.ObjectiveValue)
		opts.Needed = needed.Has
		for node := range g.Departures {
			if !needed.Has(node) {
				dropped++
			}
		}
		f, err := g.Arcs(t.Context(), opts)
		if err != nil {
			t.Fatal(err)
		}
		result, err := highs.Solve(t.Context(), f.Model, backends.Options{})
		if want := corridortest.Optimum(p); err != nil || f.Start == nil || math.Abs(result.Objective-want) > 1e-6 {
			t.Fatalf("seed %d: got %g, want %g; start %t, error %v", seed, result.Objective, want, f.Start != nil, err)
		}
	}
	if dropped < 100 {
		t.Errorf("only %d nodes were dropped", dropped)
	}
}
