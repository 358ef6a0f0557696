// Package testenv finds what tests need from outside the project, and skips a
// test that cannot have it. Under "go test -short" a test can have only Go.
package testenv

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/railmilp/railmilp/problem"
)

// top is the project's top folder. Tests start in their package's folder, below it.
var top = func() string {
	dir, _ := os.Getwd()
	for ; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			break
		}
	}
	return dir
}()

// Root returns the path of a file in the project, given from its top folder.
func Root(elem ...string) string {
	return filepath.Join(append([]string{top}, elem...)...)
}

// Full skips a test under "go test -short": it is slow, or needs more than Go.
func Full(t testing.TB) {
	t.Helper()
	if testing.Short() {
		t.Skip("not in the short tier")
	}
}

// Cases returns how many seeded cases to try: n, or a fifth under "go test -short".
func Cases[T ~int | ~uint64](n T) T {
	if testing.Short() {
		return (n + 4) / 5
	}
	return n
}

// Shared returns the path of a file in the folder of reference data, "shared",
// that may stand beside the project.
func Shared(t testing.TB, elem ...string) string {
	t.Helper()
	Full(t)
	if _, err := os.Stat(Root("..", "shared", "judge")); err != nil {
		t.Skip("no reference data beside the project")
	}
	return Root(append([]string{"..", "shared"}, elem...)...)
}

// SharedGlob returns the reference files that match a pattern, at least one.
func SharedGlob(t testing.TB, pattern string) []string {
	t.Helper()
	paths, err := filepath.Glob(Shared(t, pattern))
	if err != nil || len(paths) == 0 {
		t.Fatalf("no reference file matches %s: %v", pattern, err)
	}
	return paths
}

// Program returns the path of an installed program.
func Program(t testing.TB, name string) string {
	t.Helper()
	if name != "go" {
		Full(t)
	}
	path, err := exec.LookPath(name)
	if err != nil {
		t.Skipf("%s is not installed", name)
	}
	return path
}

// Judge has the independent judge in the reference data check a solution, and
// returns its objective. It fails the test if the judge refuses.
func Judge(t testing.TB, p problem.Problem, s problem.Solution) float64 {
	t.Helper()
	dir := t.TempDir()
	problemPath, solutionPath := filepath.Join(dir, "problem.json"), filepath.Join(dir, "solution.json")
	writeJSON(t, problemPath, p)
	writeJSON(t, solutionPath, s)
	return JudgeFiles(t, problemPath, solutionPath)
}

// JudgeFiles is [Judge] for a problem and a solution in files.
func JudgeFiles(t testing.TB, problemPath, solutionPath string) float64 {
	t.Helper()
	out, err := exec.CommandContext(t.Context(), Program(t, "python3"), Shared(t, "judge", "check.py"), problemPath, solutionPath).CombinedOutput()
	if err != nil {
		t.Fatalf("the judge refuses the solution: %v\n%s", err, out)
	}
	value, err := strconv.ParseFloat(strings.TrimSpace(string(out)), 64)
	if err != nil {
		t.Fatalf("the judge printed %q", out)
	}
	return value
}

func writeJSON[T any](t testing.TB, path string, value T) {
	t.Helper()
	data, err := json.Marshal(value)
	if err == nil {
		err = os.WriteFile(path, data, 0o600)
	}
	if err != nil {
		t.Fatal(err)
	}
}
