package campaign

import (
	"bytes"
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/railmilp/railmilp"
)

// isSmallAndLocal reports whether planning a file is quick and stays in its folder.
func isSmallAndLocal(f *file) bool {
	size := func(v variation, l limits) float64 {
		n := float64(max(1, len(v.cases)) * max(1, len(l.seeds)))
		for _, a := range v.axes {
			n *= float64(len(a.values))
		}
		return n
	}
	globs, runs := slices.Clone(f.settings.bestKnown), size(variation{}, f.settings.limits)
	for _, s := range f.sizes {
		globs, runs = append(globs, s.bestKnown...), runs*size(variation{}, s.limits)
	}
	for _, p := range f.problems {
		globs, runs = append(globs, p.files...), runs*size(p.variation, p.limits)
	}
	for _, e := range f.entries {
		runs *= size(e.variation, e.limits)
	}
	return runs <= 500 && !strings.ContainsAny(strings.Join(globs, ""), `/\{`)
}

// FuzzLoad holds that a plan's runs can be told apart and started, and that the plan can be stored.
func FuzzLoad(f *testing.F) {
	f.Add("version = 1\n" + sized)
	f.Add(`version = 1
memory_limit = "2GiB"
report = { baseline = "rival", shift = "10s", times = [1, "1m"], groups = ["n"], stats = ["rounds"], predictors = ["rows"] }
[[problems]]
set = "base"
generate = ["dispatch", "--trains", "{n}"]
each.n = "2..3"
[[problems]]
set = "late"
from = "base"
generate = ["delays", "{parent}", "--seed", "{k}"]
cases = [{ k = 1 }, { k = 2 }]
[[steps]]
name = "cuts"
over = "late"
take = 1
run = ["library", "build", "{problem}", "-o", "{out}"]
[[entries]]
name = "rival"
problems = "late"
command = ["rival", "{step.cuts}", "{files.late}", "{seconds}"]
then = ["decode", "{problem}", "{scratch}/a.sol"]
version_command = ["rival", "-v"]
exit_codes = [10]
patterns = { optimal = "^done", objective = 'value (\S+)' }
`)
	for text := range badFiles() {
		f.Add("version = 1\n" + text)
	}
	path := filepath.Join(sizedFolder(f), "fuzz.toml")
	f.Fuzz(func(t *testing.T, text string) {
		if parsed, err := parseFile([]byte(text)); err != nil || !isSmallAndLocal(parsed) {
			return
		}
		plan, err := newPlan(path, []byte(text), LoadOptions{})
		if err != nil {
			return
		}
		ids := map[string]bool{}
		for _, r := range plan.work.Runs {
			if ids[r.ID] || len(r.Command) == 0 || r.TimeLimit <= 0 || r.Threads <= 0 {
				t.Fatalf("this run is planned twice, or cannot start: %+v", r)
			}
			ids[r.ID] = true
		}
		if all, err := plan.selected(Selection{}); err != nil || len(all) == 0 || len(all) != plan.Runs() {
			t.Errorf("%d of %d runs are selected (%v)", len(all), plan.Runs(), err)
		}
		stored, err := json.Marshal(storedPlan{formatVersion, plan, &plan.work})
		must(t, err)
		again := new(Plan)
		must(t, json.Unmarshal(stored, &storedPlan{Plan: again, Work: &again.work}))
		if diff := cmp.Diff(plan.work, again.work, cmpopts.EquateEmpty()); diff != "" {
			t.Errorf("the plan changes when it is stored:\n%s", diff)
		}
	})
}

// FuzzRunOutput holds that whatever a solver prints and traces gives a row that can be
// stored, whose trace improves up to its objective, and that best known values are finite.
func FuzzRunOutput(f *testing.F) {
	const trace, bestKnown = "seconds,objective,bound\n0.1,9,\n0.5,7,2\n0.4,8,\n", "Name;Best known\r\na.json;5,5\r\nb;infeasible\r\n"
	f.Add("log\n{\"status\": \"feasible\",\n \"objective\": 7, \"bound\": 2.5, \"first_solution_seconds\": 0.1, \"seconds\": 1, \"stats\": {\"rounds\": 3}}\n", trace, bestKnown)
	f.Add("value 9\nbound 1e0\nvalue 7\ndone\n", trace, "name,best_known\na,\"1,234.5\"\n")
	f.Add("no way\n", "", "")
	rival := run{Patterns: map[string]string{"optimal": "(?m)^done", "infeasible": "no way", "objective": `value (\S+)`, "bound": `bound (\S+)`}}
	dir := folderWith(f, nil)
	f.Fuzz(func(t *testing.T, output, trace, bestKnown string) {
		tracePath, bestKnownPath := filepath.Join(dir, "trace.csv"), filepath.Join(dir, "best.csv")
		must(t, os.WriteFile(tracePath, []byte(trace), 0o600))
		must(t, os.WriteFile(bestKnownPath, []byte(bestKnown), 0o600))

		row, said := Row{Seconds: 1}, readOutcome(rival, 0, output)
		row.recordSolve(railmilp.Builtin(), said, true, filepath.Join(dir, "a.json"), filepath.Join(dir, "absent.json"))
		if row.Checked || !slices.Contains([]Status{Optimal, Feasible, Infeasible, Unknown}, row.Status) {
			t.Errorf("a rival without a solution file has the row %+v", row)
		}
		if row.Objective != nil {
			row.recordTrace(history{points: readTrace(tracePath)})
			for i, point := range row.Trace[1:] {
				if before := row.Trace[i]; point.Objective >= before.Objective || point.Seconds < before.Seconds || point.Seconds > row.Seconds {
					t.Errorf("the trace %v does not improve in time", row.Trace)
				}
			}
			equal(t, row.Trace[len(row.Trace)-1].Objective, *row.Objective)
		}
		must(t, json.NewEncoder(new(bytes.Buffer)).Encode(row))

		values := map[string]float64{}
		if readBestKnown(bestKnownPath, "best_known", values) == nil {
			for name, value := range values {
				if name == "" || math.IsNaN(value) || math.IsInf(value, 0) {
					t.Errorf("the best known value of %q is %v", name, value)
				}
			}
		}
	})
}
