package testsolvers

import (
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"github.com/railmilp/railmilp/internal/test/testenv"
)

// Seen is what a solver holds once it has read a model and its hints.
type Seen struct {
	// Lazy and Cuts count the rows in its pools.
	Lazy, Cuts int
	// Priorities are by column, in the solver's own numbers.
	Priorities map[string]int
	// Blocks counts the blocks of a decomposition, or the subproblems that Benders solved.
	Blocks    int
	Objective float64
}

// ReadHints has a solver's Python package read and solve each of some models. Each is a
// list of files: the model, then any priorities, blocks or annotations.
func (s Solver) ReadHints(t testing.TB, models ...[]string) []Seen {
	t.Helper()
	dir := t.TempDir()
	files, err := json.Marshal(models)
	if err != nil {
		t.Fatal(err)
	}
	run(t, dir, Python(t, s.module), testenv.Root("internal", "test", "testsolvers", "read_hints.py"), s.Name, string(files))
	var seen []Seen
	data, err := os.ReadFile(filepath.Join(dir, "seen.json"))
	if err == nil {
		err = json.Unmarshal(data, &seen)
	}
	if err != nil {
		t.Fatal(err)
	}
	return seen
}
