package solfile_test

import (
	"errors"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/railmilp/railmilp/internal/files/solfile"
	"github.com/railmilp/railmilp/internal/test/testsolvers"
)

// The columns of testdata/edited.lp before the user added one, and their optimum.
var (
	ours    = []string{"x(a,b)", "y(1)", "z(0)", "time(IC_501,Cedar_Dale_with_a_long_name)"}
	optimum = []float64{1, 1, 0, 1234567 + 4.0/3}
)

func checkEdited(t *testing.T, path string) {
	t.Helper()
	text := readFile(t, path)
	a, err := solfile.ReadNamed([]byte(text), ours)
	if err != nil {
		t.Fatalf("%s: %v", path, err)
	}
	for c, want := range optimum {
		if a.Partial && !a.Listed[c] && c >= 2 {
			continue
		}
		if math.Abs(a.Values[c]-want) > want*math.Pow10(1-a.Digits) {
			t.Errorf("%s is %v, not %v to %d digits, in\n%s", ours[c], a.Values[c], want, a.Digits, text)
		}
	}
	if !slices.Equal(a.Unknown, []string{"mine"}) && !slices.Equal(a.Unknown, []string{"#6"}) {
		t.Errorf("the unknown columns are %q in\n%s", a.Unknown, text)
	}
}

func TestAnswersToAnEditedModel(t *testing.T) {
	model, err := filepath.Abs("testdata/edited.lp")
	if err != nil {
		t.Fatal(err)
	}
	for _, s := range append(testsolvers.All(), testsolvers.Named("highspy")) {
		t.Run(s.Name, func(t *testing.T) {
			job := testsolvers.Job{Model: model, AllStyles: true}
			if !s.Reads("lp", false) {
				job.Model = strings.TrimSuffix(model, "lp") + "mps"
			}
			answer := s.Solve(t, job)[0]
			if s.Name == "gurobi" || s.Name == "cplex" {
				answer.Files = append(answer.Files, answer.Start)
			}
			if len(answer.Files) == 0 {
				t.Errorf("no answer:\n%s", answer.Log)
			}
			for _, path := range answer.Files {
				checkEdited(t, path)
			}
		})
	}
}

// TestAnswersOfLicensedSolvers reads what COPT 9.0.1 and MOSEK 11.2 wrote for
// testdata/edited.lp. MOSEK needs a licence to solve, so it was given the values,
// and the statuses in its files were set as its manual spells them.
func TestAnswersOfLicensedSolvers(t *testing.T) {
	for _, name := range []string{"copt.sol", "copt.json", "mosek.int", "mosek.jsol"} {
		checkEdited(t, filepath.Join("testdata", name))
	}
	for name, cut := range map[string]string{"copt.sol": "time(", "copt.json": `"MIPSolution"`, "mosek.int": "3          time("} {
		text, _, _ := strings.Cut(readFile(t, filepath.Join("testdata", name)), cut)
		if _, err := solfile.ReadNamed([]byte(text), ours); err == nil || !strings.Contains(err.Error(), "cut off") {
			t.Errorf("%s: got error %v", name, err)
		}
	}
}

func TestStatusesAreTakenAtTheirWord(t *testing.T) {
	cplex := func(status string) string {
		return `<CPLEXSolution><header solutionStatusString="` + status + `"/><variables><variable name="y(1)" value="1"/></variables></CPLEXSolution>`
	}
	for text, want := range map[string]error{
		"Timeout\n":                    solfile.ErrNoSolution,
		"\nset_XXXX\nAccuracy error\n": solfile.ErrNoSolution,
		"ENDATA\n":                     solfile.ErrNoSolution,
		"\nThis problem is infeasible": solfile.ErrInfeasible,
		cplex("integer infeasible"):    solfile.ErrInfeasible,
		cplex("non-optimal"):           nil,
		cplex("aborted, infeasible"):   solfile.ErrNoSolution,
		cplex("integer optimal with unscaled infeasibilities"):                       nil,
		"NAME :\nPROBLEM STATUS : PRIMAL_INFEASIBLE\nSOLUTION STATUS : UNKNOWN\n":    solfile.ErrInfeasible,
		"NAME :\nPROBLEM STATUS : DUAL_INFEASIBLE\nSOLUTION STATUS : UNKNOWN\n":      solfile.ErrNoSolution,
		"NAME :\nPROBLEM STATUS : UNKNOWN\nSOLUTION STATUS : UNKNOWN\nVARIABLES\n":   solfile.ErrNoSolution,
		"Model status\nMemory limit reached\n\n# Primal solution values\nNone\n":     solfile.ErrNoSolution,
		`{"CoptVersion": "9.0.1", "SolutionInfo": {"MipStatus": 8, "ObjVal": 1e30}}`: solfile.ErrNoSolution,
	} {
		if _, err := solfile.ReadNamed([]byte(text), ours); !errors.Is(err, want) {
			t.Errorf("%q: got error %v, want %v", text, err, want)
		}
	}
}

func TestOtherFilesAreRefusedByName(t *testing.T) {
	for text, want := range map[string]string{
		`<?xml version="1.0"?><osrl xmlns="os">`: "OSrL result; give the solution file of HiGHS",
		`<?xml version="1.0"?><osil xmlns="os">`: "this is a model",
		readFile(t, "testdata/edited.lp"):        "this is a model",
		"CBC 2.10: optimal\n\nOptions\n3\n1\n":   "AMPL solution",
		"NAME m\n XU y(1) r0\nENDATA\n":          "a basis",
		"HiGHS_basis_file v2\nValid\n":           "a basis",
		"\nProblem Statistics\nMatrix m\n":       "writeSlxSol",
		"Running HiGHS 1.15.1\n":                 "a solver's log",
		"Dear all,\n":                            "a name and a value on each line",
		"# Objective value = 3\nC0 1\nC1 0\n":    "none of the model's columns",
	} {
		if _, err := solfile.ReadNamed([]byte(text), ours); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got error %v, want %q", text, err, want)
		}
	}
}
