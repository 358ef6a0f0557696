package railmilp_test

import (
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/internal/test/testenv"
	"github.com/railmilp/railmilp/internal/test/testsolvers"
)

// exportedModel is a model file with the problem that it was made from.
type exportedModel struct {
	problemPath, path, format string
	problem                   railmilp.Problem
	indicators                bool
	optimum                   float64 // infinite if there is no solution
	rows                      int
}

// exportForOthers writes the problems with known optima in each format. All but
// the default model get no help from the heuristic's timetable.
func exportForOthers(t *testing.T) []exportedModel {
	t.Helper()
	var models []exportedModel
	for _, c := range []struct {
		file    string
		optimum float64
		bigM    []string
	}{
		{"tiny/headway1.json", 34, []string{"cutoff", "global", "indicator"}},
		{"tiny/swapping1.json", 30, []string{"cutoff", "horizon", "indicator"}},
		{"tiny/swapping2.json", 15, []string{"cutoff", "bounds", "indicator"}},
		{"tiny/infeasible1.json", math.Inf(1), []string{"cutoff"}},
		{"tiny/infeasible2.json", math.Inf(1), []string{"cutoff"}},
		{"smi_close_4.json.gz", 24225, []string{"cutoff"}},
		{"smi_headway_4.json.gz", 24797, []string{"cutoff"}},
	} {
		path := testenv.Shared(t, "data", "displib", c.file)
		p, err := railmilp.ReadProblem(path)
		if err != nil {
			t.Fatal(err)
		}
		name, _, _ := strings.Cut(filepath.Base(path), ".")
		for _, bigM := range c.bigM {
			for _, format := range []string{"mps", "lp"} {
				model := filepath.Join(t.TempDir(), name+"-"+bigM+"."+format)
				size, err := railmilp.ExportFile(t.Context(), p, model, railmilp.ExportOptions{ModelOptions: railmilp.ModelOptions{BigM: bigM}})
				if err != nil {
					t.Fatalf("%s: %v", model, err)
				}
				models = append(models, exportedModel{path, model, format, p, bigM == "indicator", c.optimum, size.Rows})
			}
		}
	}
	return models
}

// TestExportedModelsInOtherSolvers is the modeller's round trip: export, solve
// elsewhere, decode, and have the independent judge accept the optimum.
func TestExportedModelsInOtherSolvers(t *testing.T) {
	all := exportForOthers(t)
	for _, solver := range testsolvers.All() {
		t.Run(solver.Name, func(t *testing.T) {
			var models []exportedModel
			var jobs []testsolvers.Job
			for _, m := range all {
				if solver.Reads(m.format, m.indicators) {
					models, jobs = append(models, m), append(jobs, testsolvers.Job{Model: m.path})
				}
			}
			for i, answer := range solver.Solve(t, jobs...) {
				models[i].checkAnswer(t, answer)
			}
		})
	}
}

func (m exportedModel) checkAnswer(t *testing.T, answer testsolvers.Answer) {
	t.Helper()
	name := filepath.Base(m.path)
	switch {
	case answer.TooLarge && m.rows > 1000:
		t.Logf("%s: its %d rows are too many for the free edition", name, m.rows)
	case math.IsInf(m.optimum, 1):
		said := strings.ToLower(answer.Log)
		if !strings.Contains(said, "infeasib") && !strings.Contains(said, "feasible solution") {
			t.Errorf("%s is not found infeasible:\n%s", name, answer.Log)
		}
		for _, file := range answer.Files {
			if _, err := railmilp.DecodeFiles(t.Context(), m.problem, m.path, file); err == nil || !strings.Contains(err.Error(), "the solver found") {
				t.Errorf("%s: decoding gives the error %v", name, err)
			}
		}
	case len(answer.Files) == 0:
		t.Errorf("%s has no solution:\n%s", name, answer.Log)
	default:
		m.checkDecoded(t, answer.Files[0])
	}
}

func (m exportedModel) checkDecoded(t *testing.T, answer string) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "solution.json")
	s, err := railmilp.DecodeFiles(t.Context(), m.problem, m.path, answer)
	if err == nil {
		err = railmilp.WriteSolution(path, m.problem, s)
	}
	if err != nil {
		t.Errorf("%s: %v", filepath.Base(m.path), err)
		return
	}
	got := s.Objective()
	// Check has passed them all; the judge, which is slower, sees the default models.
	if strings.Contains(filepath.Base(m.path), "cutoff") {
		got = testenv.JudgeFiles(t, m.problemPath, path)
	}
	if got != m.optimum {
		t.Errorf("%s: got %v, want %v", filepath.Base(m.path), got, m.optimum)
	}
}
