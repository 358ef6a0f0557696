package solfile_test

import (
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/backends/conformance"
	"github.com/railmilp/railmilp/internal/files/solfile"
	"github.com/railmilp/railmilp/internal/test/testsolvers"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/writers"
)

func writeFile(t *testing.T, name string, content func(io.Writer) error) string {
	t.Helper()
	file, err := os.Create(filepath.Join(t.TempDir(), name))
	if err == nil {
		err = errors.Join(content(file), file.Close())
	}
	if err != nil {
		t.Fatal(err)
	}
	return file.Name()
}

func writeModel(t *testing.T, m *milp.Model, format string) string {
	t.Helper()
	return writeFile(t, "model."+format, func(w io.Writer) error { return writers.Write(w, m, writers.Format(format)) })
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func caseNamed(name string) conformance.Case {
	cases := conformance.Cases()
	return cases[slices.IndexFunc(cases, func(c conformance.Case) bool { return c.Name == name })]
}

// applies leaves out the cases that a solver, left to itself, gets wrong.
func applies(c conformance.Case, s testsolvers.Solver) bool {
	switch c.Name {
	case "indicators":
		return s.Indicators
	case "a cost in no row":
		return s.Name != "lpsolve"
	default:
		return true
	}
}

// TestEverySolverReadsOursAndWeReadTheirs takes each awkward model through both
// formats, each real solver and each of its styles of solution file.
func TestEverySolverReadsOursAndWeReadTheirs(t *testing.T) {
	for _, s := range testsolvers.All() {
		t.Run(s.Name, func(t *testing.T) {
			var cases []conformance.Case
			var jobs []testsolvers.Job
			for _, c := range conformance.Cases() {
				for _, format := range s.Formats {
					if applies(c, s) {
						cases, jobs = append(cases, c), append(jobs, testsolvers.Job{Model: writeModel(t, c.Model, format), AllStyles: format == "mps"})
					}
				}
			}
			for i, answer := range s.Solve(t, jobs...) {
				if len(answer.Files) == 0 && cases[i].Status == backends.Optimal {
					t.Errorf("%s: no solution:\n%s", cases[i].Name, answer.Log)
				}
				for _, path := range answer.Files {
					checkAnswer(t, cases[i], filepath.Base(jobs[i].Model), readFile(t, path))
				}
			}
		})
	}
}

func checkAnswer(t *testing.T, c conformance.Case, model, text string) {
	t.Helper()
	values, err := solfile.Read([]byte(text), c.Model)
	if c.Status != backends.Optimal {
		if !errors.Is(err, solfile.ErrInfeasible) && !errors.Is(err, solfile.ErrUnbounded) && !errors.Is(err, solfile.ErrNoSolution) {
			t.Errorf("%s in %s: got %v and error %v from\n%s", c.Name, model, values, err, text)
		}
		return
	}
	if err != nil || math.Abs(c.Model.Objective(values)-c.Objective) > 1e-4 {
		t.Errorf("%s in %s: got %v and error %v from\n%s", c.Name, model, values, err, text)
	}
}

// TestRealFilesAfterMishaps saves each solver's file in other ways, cuts it off
// and offers it for other models.
func TestRealFilesAfterMishaps(t *testing.T) {
	m := caseNamed("awkward names").Model
	for _, s := range append(testsolvers.All(), testsolvers.Named("highspy")) {
		t.Run(s.Name, func(t *testing.T) {
			for _, path := range s.Solve(t, testsolvers.Job{Model: writeModel(t, m, "mps"), AllStyles: true})[0].Files {
				text := readFile(t, path)
				want, err := solfile.Read([]byte(text), m)
				if err != nil {
					t.Fatal(err)
				}
				checkResaved(t, m, text, want)
				checkCutOff(t, m, text, want)
				checkOtherModels(t, text)
			}
		})
	}
}

func checkResaved(t *testing.T, m *milp.Model, text string, want []float64) {
	t.Helper()
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	for _, saved := range []string{wide, "\ufeff" + text, strings.ReplaceAll(text, "\n", " \r\n"), "\n" + strings.TrimSpace(text)} {
		if got, err := solfile.Read([]byte(saved), m); err != nil || !slices.Equal(got, want) {
			t.Errorf("got %v and error %v from\n%s", got, err, saved)
		}
	}
}

func checkCutOff(t *testing.T, m *milp.Model, text string, want []float64) {
	t.Helper()
	for end := 0; end < len(text); end += 7 {
		if got, err := solfile.Read([]byte(text[:end]), m); err == nil && !slices.Equal(got, want) {
			t.Fatalf("got %v from\n%s", got, text[:end])
		}
	}
}

func checkOtherModels(t *testing.T, text string) {
	t.Helper()
	dearer, tighter := caseNamed("awkward names").Model, caseNamed("awkward names").Model
	dearer.Cost[3], tighter.RowUpper[3] = -2, 2
	for _, other := range []*milp.Model{caseNamed("optimal").Model, dearer, tighter} {
		if other == dearer && strings.HasPrefix(text, "NAME") {
			continue // Xpress states no objective
		}
		if _, err := solfile.Read([]byte(text), other); err == nil || !strings.Contains(err.Error(), "another model") {
			t.Errorf("got error %v for another model from\n%s", err, text)
		}
	}
}

func TestSolversTakeOurStarts(t *testing.T) {
	accepted := map[string]string{
		"highs":  `MIP start solution is feasible, objective value is -107`,
		"cbc":    `MIPStart provided solution with cost -107`,
		"scip":   `feasible solution given by solution candidate storage, new primal bound -1.07`,
		"gurobi": `Loaded user MIP start with objective -107`,
		"cplex":  `defined initial solution with objective -107`,
		"xpress": `Solution found: .* Heuristic: U`,
	}
	m, start := caseNamed("maximising with a constant").Model, []float64{0, 0, 1, 0}
	for _, s := range testsolvers.All() {
		if s.Start == "" {
			continue
		}
		t.Run(s.Name, func(t *testing.T) {
			path := writeFile(t, "start"+s.Start, func(w io.Writer) error { return writers.WriteStart(w, m, start, s.Start) })
			answers := s.Solve(t, testsolvers.Job{Model: writeModel(t, m, "mps"), Start: path}, testsolvers.Job{Model: writeModel(t, m, "lp"), Start: path})
			for _, answer := range answers {
				if !regexp.MustCompile(accepted[s.Name]).MatchString(answer.Log) {
					t.Errorf("the start is not taken:\n%s", answer.Log)
				}
			}
		})
	}
}
