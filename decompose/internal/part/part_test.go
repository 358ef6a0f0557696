package part_test

import (
	"slices"
	"testing"

	"github.com/railmilp/railmilp/decompose/internal/insertion"
	"github.com/railmilp/railmilp/decompose/internal/part"
	"github.com/railmilp/railmilp/decompose/internal/plan"
	"github.com/railmilp/railmilp/internal/test/testproblems"
	"github.com/railmilp/railmilp/problem/dispatch"
)

func TestWhatIsBetterAmongTheOthersIsBetterInTheWhole(t *testing.T) {
	better := 0
	for seed := range uint64(40) {
		p := testproblems.Line{Seed: seed, Loops: 4, Standing: 3, Coming: 6, Interval: 300, Release: 15}.Problem()
		s, err := insertion.Dispatch(t.Context(), p, insertion.DispatchOptions{})
		if err != nil {
			t.Fatal(err)
		}
		trains := []int{5, 0, 3, 7}
		among, alone := solve(t, part.Among(p, s, trains)), solve(t, part.Alone(p, s, trains))
		if alone.Bound > among.Bound {
			t.Errorf("seed %d: the trains cost %v alone but %v among the others", seed, alone.Bound, among.Bound)
		}
		if among.Better == nil {
			continue
		}
		better++
		if slices.ContainsFunc(among.Better.Events, func(e dispatch.Event) bool { return !slices.Contains(trains, e.Train) }) {
			t.Errorf("seed %d: another train has moved", seed)
		}
		whole := plan.New(plan.NewNetwork(p))
		table := whole.Read(s)
		whole.Splice(table, among.Better)
		if !whole.Load(table) || whole.Cost() >= s.ObjectiveValue {
			t.Errorf("seed %d: spliced in, it does not load or costs %d against %d", seed, whole.Cost(), s.ObjectiveValue)
		}
	}
	if better < 5 {
		t.Errorf("only %d parts were improved", better)
	}
}

func solve(t *testing.T, p *part.Part) part.Result {
	t.Helper()
	result, err := p.Solve(t.Context(), 0)
	if err != nil || !result.Proven {
		t.Fatalf("proven: %t, error: %v", result.Proven, err)
	}
	return result
}
