package peers_test

import (
	"encoding/json"
	"math"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/internal/test/testenv"
	"github.com/railmilp/railmilp/internal/test/testsolvers"
)

// TestWritersAreGivenTheSameModel keeps the comparison fair: each peer's file has our optimum.
func TestWritersAreGivenTheSameModel(t *testing.T) {
	p, err := railmilp.ReadProblem(testenv.Root("examples", "junction.json"))
	if err != nil {
		t.Fatal(err)
	}
	ours := filepath.Join(t.TempDir(), "ours.mps")
	opts := railmilp.ExportOptions{ModelOptions: railmilp.ModelOptions{BigM: "bounds", Cuts: "none"}}
	if _, err := railmilp.ExportFile(t.Context(), p, ours, opts); err != nil {
		t.Fatal(err)
	}
	jobs := []testsolvers.Job{{Model: rewrite(t, "highspy", ours)}, {Model: rewrite(t, "linopy", ours)}}
	for i, answer := range testsolvers.Named("highs").Solve(t, jobs...) {
		_, rest, _ := strings.Cut(answer.Log, "Primal bound")
		line, _, _ := strings.Cut(rest, "\n")
		if optimum, err := strconv.ParseFloat(strings.TrimSpace(line), 64); err != nil || math.Round(optimum) != 960 {
			t.Errorf("the optimum of %s is not 960:\n%s", jobs[i].Model, answer.Log)
		}
	}
}

// rewrite has a peer write a model as LP, and returns the file.
func rewrite(t *testing.T, peer, source string) string {
	t.Helper()
	target := filepath.Join(t.TempDir(), peer+".lp")
	out, err := exec.CommandContext(t.Context(), testsolvers.Python(t, peer), "writers.py", peer, source, target).CombinedOutput()
	var printed railmilp.ExportResult
	if err == nil {
		err = json.Unmarshal(out[strings.LastIndex(string(out), "\n{")+1:], &printed)
	}
	if err != nil || printed.WriteSeconds <= 0 {
		t.Fatalf("%s: %v\n%s", peer, err, out)
	}
	return target
}
