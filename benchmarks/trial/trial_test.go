package trial_test

import (
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/benchmarks/trial"
	"github.com/railmilp/railmilp/internal/test/backendtest"
	"github.com/railmilp/railmilp/internal/test/testenv"
	"github.com/railmilp/railmilp/milp/lpfile"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/dispatch"
)

func try(t *testing.T, p railmilp.Problem, text string, opts trial.Options) trial.Result {
	t.Helper()
	backendtest.Need(t, "highs")
	rows, err := lpfile.Parse("rows.lp", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	result, err := trial.Run(t.Context(), p, rows, opts)
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return result
}

// randomRow returns a row whose bound lies, by edge from 0 to 3, at the limit of what all timetables, or the
// optimal ones, allow, or just past it. It also returns the test of a timetable.
func (w world) randomRow(random *rand.Rand, edge int, optimum float64) (string, func(railmilp.Solution) bool) {
	names := slices.Sorted(maps.Keys(w.read(w.all[0])))
	random.Shuffle(len(names), func(i, j int) { names[i], names[j] = names[j], names[i] })
	names = names[:1+random.IntN(min(len(names), 3))]
	text, coefs := "", make([]float64, len(names))
	for i, name := range names {
		coefs[i] = []float64{-2, -1, -0.5, 1, 1, 3}[random.IntN(6)]
		text += fmt.Sprintf("%+g %s ", coefs[i], name)
	}
	sum := func(s railmilp.Solution) (total float64) {
		values := w.read(s)
		for i, name := range names {
			total += coefs[i] * values[name]
		}
		return total
	}
	least, bestOptimal := math.Inf(1), math.Inf(-1)
	for _, s := range w.all {
		if value := sum(s); !math.IsNaN(value) {
			if least = min(least, value); math.Abs(s.Objective()-optimum) < 1e-6 {
				bestOptimal = max(bestOptimal, value)
			}
		}
	}
	bound := []float64{least, least + 0.25, bestOptimal, bestOptimal + 0.25}[edge]
	if math.IsInf(bound, 0) {
		bound = 0
	}
	return fmt.Sprintf("%s>= %g", text, bound), func(s railmilp.Solution) bool { return !(sum(s) < bound) }
}

func TestVerdictsAgreeWithEnumeration(t *testing.T) {
	backendtest.Need(t, "highs")
	for name, create := range map[string]func(*testing.T, uint64) world{"dispatch": dispatchWorld, "revision": revisionWorld, "corridor": corridorWorld, "periodic": periodicWorld, "pesp": pespWorld} {
		t.Run(name, func(t *testing.T) {
			seen := map[trial.Verdict]int{}
			for seed, tried := uint64(0), 0; tried < rowsPerKind; seed++ {
				w, random := create(t, seed), rand.New(rand.NewPCG(seed, 7))
				for i := 0; i < 4 && len(w.all) > 0; i++ {
					seen[w.judge(t, random, i)]++
					tried++
				}
			}
			if len(seen) != 3 {
				t.Errorf("the verdicts are %v", seen)
			}
		})
	}
}

const rowsPerKind = 12

// judge tries one random row, and returns the true verdict.
func (w world) judge(t *testing.T, random *rand.Rand, edge int) trial.Verdict {
	t.Helper()
	optimum := w.all[0].Objective()
	for _, s := range w.all {
		if w.problem.Goal().Better(s.Objective(), optimum) {
			optimum = s.Objective()
		}
	}
	text, keeps := w.randomRow(random, edge, optimum)
	want := trial.CutsOptimum
	if !slices.ContainsFunc(w.all, func(s railmilp.Solution) bool { return !keeps(s) }) {
		want = trial.Valid
	} else if slices.ContainsFunc(w.all, func(s railmilp.Solution) bool { return keeps(s) && math.Abs(s.Objective()-optimum) < 1e-6 }) {
		want = trial.KeepsOptimum
	}
	got := try(t, w.problem, text, trial.Options{Bare: w.problem.Kind() != problem.Periodic, TimeLimit: time.Hour})
	switch s := got.CounterExample; {
	case got.Verdict != want || (s == nil) != (want == trial.Valid):
		t.Errorf("%s is %s, not %+v", text, want, got)
	case s != nil && (keeps(s) || !w.problem.Check(s).OK()):
		t.Errorf("%s: %+v is no counter-example", text, s)
	case got.LPBoundAfter != nil && w.problem.Goal().Better(*got.LPBoundAfter, *got.LPBoundBefore) && math.Abs(*got.LPBoundAfter-*got.LPBoundBefore) > 1e-4:
		t.Errorf("%s weakens the bound from %g to %g", text, *got.LPBoundBefore, *got.LPBoundAfter)
	}
	if s := got.CounterExample; s != nil && w.problem.Kind() != problem.PESP { // whose judge reads other files
		t.Run("judge", func(t *testing.T) { testenv.Judge(t, w.problem, s) })
	}
	return want
}

func example(t *testing.T, name string) railmilp.Problem {
	t.Helper()
	p, err := railmilp.ReadProblem(testenv.Root("examples", name+".json"))
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestTheJudgeAcceptsCounterExamples(t *testing.T) {
	for _, c := range []struct {
		name, row string
		want      trial.Verdict
	}{
		{"junction", "late(Freight77,Dale) <= 840", trial.KeepsOptimum},
		{"junction", "obj >= 961", trial.CutsOptimum},
		{"valley", "obj <= 5580", trial.KeepsOptimum},
		{"valley", "ahead(IC4,R11,Dunmore) + ahead(R11,IC4,Dunmore) >= 2", trial.CutsOptimum},
		{"packing", "runs(IC4) <= 0", trial.CutsOptimum},
	} {
		p := example(t, c.name)
		if got := try(t, p, c.row, trial.Options{TimeLimit: time.Hour}); got.Verdict != c.want {
			t.Errorf("%s: %+v", c.row, got)
		} else if value := testenv.Judge(t, p, got.CounterExample); value != got.CounterExample.Objective() {
			t.Errorf("%s: the judge finds %g", c.row, value)
		}
	}
}

func TestWhatIsNotProvenIsUnknown(t *testing.T) {
	p := example(t, "junction")
	if got := try(t, p, "obj >= 960", trial.Options{TimeLimit: time.Nanosecond}); got.Verdict != trial.Unknown || !strings.Contains(strings.Join(got.Notes, " "), "--time-limit") {
		t.Errorf("%+v", got)
	}
	if got := try(t, p, "worst >= late(S3,Dale)\nBounds\n worst <= 5000", trial.Options{}); got.Verdict != trial.KeepsOptimum || got.CounterExample != nil {
		t.Errorf("a row with a column of its own: %+v", got)
	}
}

func TestAnOptimumBeyondTheWindowsCounts(t *testing.T) {
	p := as[*dispatch.Problem](example(t, "junction"))
	p.Objective = slices.Delete(p.Objective, 3, 4) // Freight77 may be as late as it likes
	if got := try(t, p, "time(Freight77,Dale) - 2 time(S3,Dale) >= 100000", trial.Options{}); got.Verdict != trial.KeepsOptimum {
		t.Errorf("%+v", got)
	}
}

func TestIDsThatDifferInAnAccentAreToldApart(t *testing.T) {
	p := as[*dispatch.Problem](example(t, "junction"))
	p.TrainNames[0], p.TrainNames[1] = "Zurich", "Zürich"
	for row, want := range map[string]trial.Verdict{ // they need 360 s and 420 s
		"time(Zürich,Birch) >= 400": trial.Valid, "time(Zurich,Birch) >= 360": trial.Valid,
		"time(Zürich,ready) >= 120": trial.CutsOptimum, "time(Zurich,ready) >= 120": trial.Valid,
	} {
		if got := try(t, p, row, trial.Options{Bare: true}); got.Verdict != want {
			t.Errorf("%s: %+v", row, got)
		}
	}
}

func TestAModelThatMayLoseTheOptimumIsRefused(t *testing.T) {
	backendtest.Need(t, "highs")
	rows := &lpfile.File{Rows: []lpfile.Row{{Terms: []lpfile.Term{{Name: "obj", Coef: 1}}, Lower: 1, Upper: math.Inf(1)}}}
	p := parse(t, `{"kind": "pesp", "version": 1, "period": 10, "events": [{"id": 1, "type": "departure", "stop": 1}, {"id": 2, "type": "arrival", "stop": 2}],
		"activities": [{"id": 1, "type": "drive", "from": 1, "to": 2, "lower": 1, "upper": 9}], "demand": [{"origin": 1, "destination": 2, "customers": 1}]}`)
	_, err := trial.Run(t.Context(), p, rows, trial.Options{ModelOptions: railmilp.ModelOptions{Model: "cycle-fixed"}})
	if err == nil || !strings.Contains(err.Error(), "passengers keep the paths") {
		t.Errorf("got %v", err)
	}
}

func TestValidMeansWithinTheWindows(t *testing.T) {
	p := example(t, "junction")
	if got := try(t, p, "time(S3,Dale) - time(IC501,Cedar) + 86400 take(S3,Birch.1) <= 172800\nBounds\n late(IC501,Cedar) >= 0", trial.Options{}); got.Verdict != trial.Valid {
		t.Errorf("%+v", got)
	}
}
