package results_test

import (
	"bytes"
	"encoding/csv"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/railmilp/railmilp/cmd/internal/campaign"
	"github.com/railmilp/railmilp/cmd/internal/results"
)

// FuzzResultsFolder holds that a plan and two rows are refused or give a report
// with a line for each row.
func FuzzResultsFolder(f *testing.F) {
	const plan = `{"version": 1, "name": "c", "title": "C", "problems": [{"name": "p", "family": "f", "set": "s", "variables": {"n": "2"}, "best_known": 5}],
"entries": ["x", "y"], "report": {"baselines": ["x"], "times": [0.5], "shift": 1, "stats": ["rounds"], "groups": ["family", "n"], "predictors": ["rounds"]},
"work": {"runs": [{"id": "a", "problem": "p", "entry": "x", "seed": 1, "task": "solve"}, {"id": "b", "problem": "p", "entry": "y", "seed": 1, "task": "solve"}]}}`
	const first = `{"version": 1, "id": "a", "problem": "p", "entry": "x", "seed": 1, "task": "solve", "status": "optimal", "objective": 5, "bound": 5, "checked": true,
"stats": {"rounds": 3}, "trace": [{"seconds": 0.1, "objective": 9}, {"seconds": 0.4, "objective": 5}], "seconds": 0.6, "time_limit": 2, "threads": 1, "command": ["x"]}`
	const head = `{"version": 1, "id": "b", "problem": "p", "entry": "y", "seed": 1, "time_limit": 2, "seconds": 2, "started": "2024-05-02T08:00:00Z", `
	f.Add(plan, first, head+`"task": "solve", "status": "feasible", "objective": 7, "bound": 6, "maximise": false, "trace": [{"seconds": 1, "objective": 7}]}`)
	f.Add(plan, first, head+`"task": "solve", "status": "crashed", "message": "exit status 2"}`)
	f.Add(plan, first, head+`"task": "export", "status": "exported", "stats": {"bytes": 100, "rows": 3}}`)
	f.Add(strings.Replace(plan, `"name": "p"`, `"name": "q"`, 1), first, head+`"status": "unknown"}`)
	dir := f.TempDir()
	if err := os.Mkdir(filepath.Join(dir, "rows"), 0o700); err != nil {
		f.Fatal(err)
	}
	f.Fuzz(func(t *testing.T, plan, first, second string) {
		for name, text := range map[string]string{"plan.json": plan, "rows/a.json": first, "rows/b.json": second} {
			if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
				t.Fatal(err)
			}
		}
		stored, err := campaign.ReadResults(dir)
		if err != nil {
			return
		}
		report := results.New(stored)
		for _, write := range []func(io.Writer) error{report.WriteMarkdown, report.WriteLaTeX} {
			if err := write(io.Discard); err != nil {
				t.Fatal(err)
			}
		}
		var table bytes.Buffer
		if err := report.WriteCSV(&table); err != nil {
			t.Fatal(err)
		}
		if records, err := csv.NewReader(strings.NewReader(strings.TrimPrefix(table.String(), "\ufeff"))).ReadAll(); err != nil || len(records) != 1+len(stored.Rows) {
			t.Errorf("%d rows give the records %q (%v)", len(stored.Rows), records, err)
		}
	})
}
