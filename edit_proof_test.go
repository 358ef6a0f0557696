package railmilp_test

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/internal/test/backendtest"
	"github.com/railmilp/railmilp/internal/test/periodictest"
	"github.com/railmilp/railmilp/internal/test/testenv"
	"github.com/railmilp/railmilp/internal/test/testproblems"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/validinequalities"
)

func TestACancelledTrainIsNeverLate(t *testing.T) {
	got := solveWith(t, testproblems.RevisionWithRules(118), "take(T1,cancelled) = 1\nlate(T1,A) >= 3")
	if got.Status != railmilp.Infeasible {
		t.Errorf("got %+v", got)
	}
}

func TestAConnectionThatHoldsIsNotMissed(t *testing.T) {
	t.Parallel()
	tried := 0
	for seed := uint64(0); tried < testenv.Cases(10); seed++ {
		p := testproblems.RevisionWithRules(seed)
		names := namesIn(formulated(t, p, railmilp.ModelOptions{Editable: true, BigM: "horizon", Cuts: "none"}))["take"]
		i := slices.IndexFunc(names, func(name string) bool { return strings.HasSuffix(name, ".missed)") })
		if i < 0 {
			continue
		}
		tried++
		if got := solveWith(t, p, names[i]+" = 1"); got.Solution != nil {
			f := formulated(t, p, railmilp.ModelOptions{Editable: true, Start: got.Solution})
			for c := range milp.Col(f.Model.NumCols()) {
				if f.Model.ColName(c) == names[i] && f.Start[c] != 1 {
					t.Errorf("seed %d: the timetable has %s = 0", seed, names[i])
				}
			}
		}
	}
}

func TestNothingIsProvenFromAUsersHugeMOrPassengersDetour(t *testing.T) {
	for rows, p := range map[string]railmilp.Problem{
		"time(A,end) + 1e10 z >= 500\nBinary\n z":                         bridge(t, "A", "B"),
		"delay(B,D,L0,B,C,L1,C,D) - 0.5 delay(B,D,L0,B,C,L1,C,D,2) >= 10": periodictest.RandomWithRules(142),
	} {
		if got := solveWith(t, p, rows); got.Status != railmilp.Feasible || got.Bound != nil {
			t.Errorf("%s: got %+v", rows, got)
		}
	}
}

func TestAnUnboundedObjectiveIsAnErrorOfTheFile(t *testing.T) {
	backendtest.Need(t, "highs")
	opts := railmilp.ModelOptions{Add: rowsOf(t, "max: z;\nBounds\n z >= 0")}
	if _, err := railmilp.Solve(t.Context(), bridge(t, "A", "B"), railmilp.Options{ModelOptions: opts, Threads: 1}); err == nil || !strings.Contains(err.Error(), "rows.lp: the objective is unbounded") {
		t.Errorf("got %v", err)
	}
}

func TestRowsHoldBesideCutsThatForbidRounds(t *testing.T) {
	backendtest.Need(t, "highs")
	toolkit := railmilp.Builtin()
	err := toolkit.AddCuts(validinequalities.Family{
		Name: "mine", Kinds: []problem.Kind{problem.Dispatch}, Universal: true,
		Linear: func(problem.Problem, *formulate.Formulation, []float64) []validinequalities.Row {
			return []validinequalities.Row{{Terms: []milp.Term{{Coef: 1}}, Upper: math.Inf(1)}}
		},
	})
	if err != nil {
		t.Fatal(err)
	}
	opts := railmilp.ModelOptions{Cuts: "mine", Add: rowsOf(t, "time(B,Brücke) - time(A,Brücke) >= 50\ntime(A,end) - time(B,end) >= 5")}
	got, err := toolkit.Solve(t.Context(), bridge(t, "A", "B"), railmilp.Options{ModelOptions: opts, Threads: 1})
	if err != nil || got.Status != railmilp.Optimal || *got.Objective != 160 {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestNotesOnAddedRowsAreLoggedInRoundsToo(t *testing.T) {
	backendtest.Need(t, "highs")
	var log strings.Builder
	p := testproblems.Line{Loops: 4, Coming: 30, Interval: 20_000}.Problem()
	_, err := railmilp.Solve(t.Context(), p, railmilp.Options{
		ModelOptions: railmilp.ModelOptions{BigM: "bounds", Add: rowsOf(t, "Bounds\n spare >= 5")}, Threads: 1,
		Progress: func(step railmilp.Progress) { log.WriteString(step.Note + "\n") },
	})
	if err != nil || !strings.Contains(log.String(), "round 1 keeps") || strings.Count(log.String(), "line 2 of rows.lp has no effect") != 1 {
		t.Errorf("got %v, and the log\n%s", err, &log)
	}
}

func TestOnlyTheLinesAtFaultAreNamed(t *testing.T) {
	got := solveWith(t, bridge(t, "A", "B"), "time(A,Brücke) + e >= 500\ntime(B,end) >= 3\nBounds\n e <= 5\n n <= 7\n time(B,yard) <= 900\n time(A,end) <= 200")
	want := []string{"  line 1: time(A,Brücke) + e >= 500", "  line 4: the bounds of e", "  line 7: the bounds of time(A,end)"}
	if got.Status != railmilp.Infeasible || !slices.Equal(got.Reasons[1:], want) {
		t.Errorf("got %+v", got)
	}
}

func TestAnExportDropsNothingInSilence(t *testing.T) {
	p, periodic := bridge(t, "A", "B"), readProblem(t, "examples/lakeside.json")
	poor, err := railmilp.Solve(t.Context(), periodic, railmilp.Options{Method: "search", Iterations: 1, Threads: 1, Seed: 5})
	if err != nil {
		t.Fatal(err)
	}
	say := func(p railmilp.Problem, opts railmilp.ModelOptions) string {
		result, err := railmilp.Export(t.Context(), p, io.Discard, railmilp.ExportOptions{ModelOptions: opts})
		return fmt.Sprint(result.Notes, err)
	}
	for want, got := range map[string]string{
		"keeps only some optimum":        say(p, railmilp.ModelOptions{BigM: "cutoff", Add: rowsOf(t, "obj >= 0")}),
		"that cost at most 50":           say(p, railmilp.ModelOptions{BigM: "cutoff", Editable: true, Cutoff: new(50.0)}),
		"line 2 of rows.lp has no effec": say(p, railmilp.ModelOptions{Add: rowsOf(t, "Bounds\n Time(A,end) >= 500")}),
		"has no column early(T9,A)":      say(testproblems.RevisionWithRules(66), railmilp.ModelOptions{Add: rowsOf(t, "Bounds\n early(T9,A) <= 5")}),
		"lies outside the model":         say(periodic, railmilp.ModelOptions{Model: "lines", Start: poor.Solution}),
	} {
		if !strings.Contains(got, want) {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
