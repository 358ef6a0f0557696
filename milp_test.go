package railmilp_test

import (
	"bytes"
	"io"
	"math"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/internal/test/backendtest"
	"github.com/railmilp/railmilp/internal/test/testenv"
)

func readProblem(t *testing.T, path string) railmilp.Problem {
	t.Helper()
	p, err := railmilp.ReadProblem(path)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func solveMILP(t *testing.T, p railmilp.Problem, opts railmilp.ModelOptions) railmilp.Result {
	t.Helper()
	backendtest.Need(t, opts.Backend)
	result, err := railmilp.Solve(t.Context(), p, railmilp.Options{ModelOptions: opts, Method: "milp", Threads: 1, TimeLimit: 5 * time.Minute})
	if err != nil {
		t.Fatalf("%+v: %v", opts, err)
	}
	return result
}

func TestMILPSolvesTheTinyDispatchProblems(t *testing.T) {
	const infeasible = -1
	for name, want := range map[string]float64{"headway1": 34, "swapping1": 30, "swapping2": 15, "infeasible1": infeasible, "infeasible2": infeasible} {
		p := readProblem(t, testenv.Shared(t, "data", "displib", "tiny", name+".json"))
		for _, opts := range []railmilp.ModelOptions{
			{Backend: "highs"}, {Backend: "highs", BigM: "global", Cuts: "none"}, {Backend: "lpsolve"}, {Backend: "lpsolve", BigM: "horizon", Cuts: "none"},
		} {
			result := solveMILP(t, p, opts)
			if want == infeasible && result.Status != railmilp.Infeasible || want != infeasible && (result.Status != railmilp.Optimal || *result.Objective != want) {
				t.Errorf("%s, %+v: %+v", name, opts, result)
			}
		}
	}
}

func TestMILPProvesRealDispatchProblems(t *testing.T) {
	for name, want := range map[string]float64{"smi_close_4": 24225, "smi_headway_4": 24797, "nor1_critical_4": 1506, "smi_close_0": 679} {
		p := readProblem(t, testenv.Shared(t, "data", "displib", name+".json.gz"))
		if result := solveMILP(t, p, railmilp.ModelOptions{Backend: "highs"}); result.Status != railmilp.Optimal || testenv.Judge(t, p, result.Solution) != want {
			t.Errorf("%s: %+v", name, result)
		}
	}
}

func TestEveryStrategyAndFamilyReachesTheOptimumOfTheRevisionCases(t *testing.T) {
	for _, path := range testenv.SharedGlob(t, "cases/revision-?.json") {
		p := readProblem(t, path)
		known, err := railmilp.ReadSolution(strings.TrimSuffix(path, ".json")+".optimal.json", p)
		if err != nil {
			t.Fatal(err)
		}
		variants := []railmilp.ModelOptions{
			{Backend: "scip", BigM: "indicator"}, {BigM: "oracle", Reference: known}, {BigM: "bounds", Cuts: "all", CutsAs: "separated"},
		}
		for _, strategy := range []string{"global", "horizon", "bounds", "cutoff"} {
			variants = append(variants, railmilp.ModelOptions{BigM: strategy, Cuts: "none"}, railmilp.ModelOptions{BigM: strategy, Cuts: "all"})
		}
		for _, family := range railmilp.CutFamilies() {
			if family.Kinds[0] == "dispatch" {
				variants = append(variants, railmilp.ModelOptions{Cuts: family.Name})
			}
		}
		for i, opts := range variants {
			if opts.Backend == "" {
				opts.Backend = "highs"
			}
			want := railmilp.Optimal
			if opts.BigM == "oracle" {
				want = railmilp.Feasible
			}
			result := solveMILP(t, p, opts)
			if result.Status != want || math.Abs(*result.Objective-known.Objective()) > 1e-6 || i == 0 && testenv.Judge(t, p, result.Solution) != known.Objective() {
				t.Errorf("%s, %+v: %s at %v, want %v", filepath.Base(path), opts, result.Status, *result.Objective, known.Objective())
			}
		}
	}
}

func TestAReferenceThatNoOracleReadsIsRefused(t *testing.T) {
	p := readProblem(t, testenv.Root("examples", "junction.json"))
	known, err := railmilp.Solve(t.Context(), p, railmilp.Options{Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	const refusal = "only --big-m oracle reads --reference"
	for strategy, want := range map[string]string{"": refusal, "bounds": refusal, "oracel": `did you mean "oracle"`} {
		opts := railmilp.ModelOptions{BigM: strategy, Reference: known.Solution}
		_, solving := railmilp.Solve(t.Context(), p, railmilp.Options{ModelOptions: opts})
		_, building := railmilp.Formulate(t.Context(), p, opts)
		_, exporting := railmilp.Export(t.Context(), p, io.Discard, railmilp.ExportOptions{ModelOptions: opts})
		for _, err := range []error{solving, building, exporting} {
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("with strategy %q: got %v, want %s", strategy, err, want)
			}
		}
	}
}

func TestTheSameInputGivesTheSameBytes(t *testing.T) {
	p := readProblem(t, testenv.Shared(t, "data", "displib", "nor1_critical_1.json.gz"))
	var files [2]bytes.Buffer
	for i := range files {
		if _, err := railmilp.Export(t.Context(), p, &files[i], railmilp.ExportOptions{ModelOptions: railmilp.ModelOptions{Cuts: "all"}}); err != nil {
			t.Fatal(err)
		}
	}
	if files[0].Len() == 0 || !bytes.Equal(files[0].Bytes(), files[1].Bytes()) {
		t.Error("two exports differ")
	}
}
