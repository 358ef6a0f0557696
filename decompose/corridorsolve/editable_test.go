package corridorsolve_test

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/internal/test/backendtest"
	"github.com/railmilp/railmilp/internal/test/corridortest"
	"github.com/railmilp/railmilp/milp/lpfile"
	"github.com/railmilp/railmilp/problem/corridor"
)

// leaves returns a train's first departure, and whether it runs.
func leaves(s *corridor.Solution, id string) (int64, bool) {
	i := slices.IndexFunc(s.Trains, func(run corridor.Run) bool { return run.ID == id })
	if i < 0 {
		return 0, false
	}
	return int64(*s.Trains[i].Calls[0].Departure), true
}

// Every other problem loses its limits, so that the rule can lie outside the usual
// windows. Enumeration within generous limits then gives a profit that a proof must reach.
func TestAddedRowsAgreeWithEnumeration(t *testing.T) { eachCompactModel(t, addedRowsAgree) }

func eachCompactModel(t *testing.T, test func(t *testing.T, model string)) {
	backendtest.Need(t, "highs")
	for _, model := range []string{"arcs", "tubes"} {
		t.Run(model, func(t *testing.T) { test(t, model) })
	}
}

func addedRowsAgree(t *testing.T, model string) {
	proven := map[bool]int{}
	for seed := range uint64(60) {
		p, free, forced := corridortest.Random(seed, 3), seed%2 == 0, seed%3 > 0
		gap := p.Step * int64(seed%5)
		if free {
			p.Trains, gap = p.Trains[:2], 5*gap
			for j := range p.Trains {
				train := &p.Trains[j]
				train.Calls, train.MaxShift = train.Calls[:2], new(cmp.Or(p.Period/2, 25*p.Step))
				train.Calls[1].Departure = nil
			}
		}
		rule := fmt.Sprintf("time(T1,%s) - time(T0,%s) >= %d\n", p.Trains[1].Calls[0].Station, p.Trains[0].Calls[0].Station, gap)
		if forced {
			rule += "runs(T0) + runs(T1) >= 2\n"
		}
		keeps := func(s *corridor.Solution) bool {
			first, a := leaves(s, "T0")
			second, b := leaves(s, "T1")
			return a && b && second-first >= gap || !forced && (!a || !b)
		}
		want := math.Inf(-1)
		corridortest.Each(p, func(s *corridor.Solution) {
			if keeps(s) {
				want = max(want, s.ObjectiveValue)
			}
		})
		for j := 0; free && j < len(p.Trains); j++ {
			p.Trains[j].MaxShift, p.Trains[j].MaxStretch = nil, nil
		}
		if model == "arcs" && seed%4 < 2 { // a row that only this model can read keeps tubes from solving it
			rule += fmt.Sprintf("run(T0,%s,0) <= 1\n", p.Trains[0].Calls[0].Station)
		}
		added, err := lpfile.Parse("rule.lp", []byte(rule))
		if err != nil {
			t.Fatal(err)
		}
		got, err := railmilp.Solve(t.Context(), p, railmilp.Options{Threads: 1, ModelOptions: railmilp.ModelOptions{Model: model, Add: added}})
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		profit := math.Inf(-1)
		if s, found := got.Solution.(*corridor.Solution); found && keeps(s) {
			profit = s.ObjectiveValue
		} else if found {
			t.Fatalf("seed %d: %+v breaks %s", seed, s, rule)
		}
		closed := got.Status == railmilp.Optimal || got.Status == railmilp.Infeasible
		if closed && profit < want-1e-6 || !free && (!closed || profit > want+1e-6) {
			t.Fatalf("seed %d: %s with %g, but enumeration gives %g", seed, got.Status, profit, want)
		}
		if closed && free {
			proven[forced]++
		}
	}
	if proven[true] < 5 || proven[false] < 3 {
		t.Errorf("too few proofs without limits: %v", proven)
	}
}

func TestACutoffOrADeviationProvesNothingFalse(t *testing.T) { eachCompactModel(t, provesNothingFalse) }

func provesNothingFalse(t *testing.T, model string) {
	for seed := range uint64(30) {
		p := corridortest.Random(seed, 4)
		want := corridortest.Optimum(p)
		if math.IsInf(want, -1) {
			continue
		}
		for i, opts := range []railmilp.ModelOptions{
			{Cutoff: &want}, {Cutoff: new(want + 1)}, {Cutoff: new(want - 9), Editable: true}, {Deviation: railmilp.DeviationOptions{Max: new(p.Step * int64(seed%3))}},
		} {
			opts.Model = model
			got, err := railmilp.Solve(t.Context(), p, railmilp.Options{Method: "milp", Threads: 1, ModelOptions: opts})
			reached := got.Solution != nil && math.Abs(got.Solution.Objective()-want) < 1e-6
			if err != nil || got.Status == railmilp.Infeasible || !reached && (got.Status == railmilp.Optimal || i%2 == 0) {
				t.Fatalf("seed %d, options %d: %+v, %v; the optimum is %g", seed, i, got, err, want)
			}
		}
	}
}

func TestARuleCannotNameWhatTheTubesDecide(t *testing.T) {
	backendtest.Need(t, "highs")
	added, err := lpfile.Parse("rule.lp", []byte("tube(T0,0) <= 0"))
	if err != nil {
		t.Fatal(err)
	}
	_, err = railmilp.Solve(t.Context(), corridortest.Random(1, 3), railmilp.Options{ModelOptions: railmilp.ModelOptions{Model: "tubes", Add: added}})
	if err == nil || !strings.Contains(err.Error(), "tube(T0,0) depends on how the model is built") {
		t.Errorf("got %v", err)
	}
}
