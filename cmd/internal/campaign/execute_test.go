//go:build unix

package campaign

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/sync/errgroup"

	"github.com/railmilp/railmilp/internal/test/testenv"
)

// rival returns an entry that runs a shell script. There, "answer TIME CLAIM"
// writes a solution of oneTrain, and $1 is the trace.
func rival(name, script string, keys ...string) string {
	const answer = `answer() { echo "{\"objective_value\": $2, \"events\": [{\"time\": 0, \"train\": 0, \"operation\": 0},` +
		` {\"time\": $1, \"train\": 0, \"operation\": 1}]}" >"$0"; }; `
	return fmt.Sprintf("[[entries]]\nname = %q\ncommand = ['sh', '-c', %q, '{solution}', '{trace}']\n%s\n", name, answer+script, strings.Join(keys, "\n"))
}

func execute(t *testing.T, plan *Plan, dir string, opts Options) *Results {
	t.Helper()
	_, err := plan.Execute(t.Context(), dir, opts)
	must(t, err)
	results, err := ReadResults(dir)
	must(t, err)
	return results
}

func summary(row Row) string {
	text := string(row.Status)
	if row.Objective != nil {
		text += fmt.Sprint(" ", *row.Objective, " checked=", row.Checked)
	}
	if row.Bound != nil {
		text += fmt.Sprint(" bound=", *row.Bound)
	}
	return text + " " + row.Message
}

func TestEachEndingIsARow(t *testing.T) {
	python := testenv.Program(t, "python3")
	cases := []struct{ entry, want string }{
		{rival("plain", "answer 7 7"), "feasible 7 checked=true "},
		{rival("json", `answer 5 5; echo log; echo '{"status": "optimal", "objective": 4.98}'`), "optimal 5 checked=true bound=5 "},
		{rival("indented", `answer 6 6; printf '{\n "bound": 4,\n "objective": "n/a"\n}\n'`), "feasible 6 checked=true bound=4 "},
		{rival("patterns", "echo obj 9; echo obj 8; echo lb inf", `patterns = { objective = '^obj (\S+)', bound = 'lb (\S+)' }`), "feasible 8 checked=false "},
		{rival("refutes", "exit 3"), "infeasible "},
		{rival("nothing", "exit 4"), "unknown "},
		{rival("allowed", "answer 5 5; exit 10", "exit_codes = 10"), "feasible 5 checked=true "},
		{rival("cheats", "answer 4 4"), "rejected "},
		{rival("miscounts", "answer 7 5"), "rejected objective_value says 5, but it is 7"},
		{rival("garbles", `echo '{' >"$0"`), "rejected "},
		{rival("confused", "answer 5 5; exit 3"), "rejected it claimed that the problem is infeasible"},
		{rival("errs", "echo first >&2; echo no licence >&2; exit 1"), "crashed exit status 1: no licence"},
		{rival("dies", "kill -s KILL $$"), "crashed signal: killed"},
		{"[[entries]]\nname = 'absent'\ncommand = './no-such-solver'\n", "crashed fork/exec ./no-such-solver"},
		{rival("hangs", "trap '' TERM; sleep 3000", "time_limit = '10ms'", "grace = '10ms'"), "out-of-time killed 10ms after"},
		{rival("swells", python+` -c 'import time; x = b"x" * (80 << 20); time.sleep(3000)' & wait`, "memory_limit = '64MiB'"), "out-of-memory used "},
		{rival("exports", `echo 12345 >"$0"`, "task = 'export'"), "exported "},
		{rival("forgets", "true", "task = 'export'"), "crashed it wrote no model"},
		{rival("imports", `cp "$2" "$0"`, "task = 'import'", "args = '{problem}'"), "imported "},
		{rival("mangles", `echo '{}' >"$0"`, "task = 'import'"), "rejected "},
	}
	text := someProblems
	for _, c := range cases {
		text += c.entry
	}
	rows := execute(t, load(t, folderWith(t, nil), text, LoadOptions{}), t.TempDir(), Options{Jobs: 3}).Rows
	equal(t, len(rows), len(cases))
	for i, row := range rows {
		if got := summary(row); !strings.HasPrefix(got, cases[i].want) {
			t.Errorf("%s gives %q, want %q", row.Entry, got, cases[i].want)
		}
	}
	equal(t, rows[16].Stats["bytes"], 6)
}

func TestRowRecordsTheRun(t *testing.T) {
	testenv.Full(t)
	script := `answer 6 6; printf 'seconds,objective,bound\n0,,1\n0,9,1\n0,9,2\n0,2,2\n0,7,2\n' >"$1"; echo '{"stats": {"nodes": 12, "note": "x"}}'`
	plan := load(t, folderWith(t, nil), someProblems+rival("r", script, "version_command = ['printf', '1.2\\nmore']"), LoadOptions{})
	row := execute(t, plan, t.TempDir(), Options{Version: "v9"}).Rows[0]
	equal(t, row.Trace[len(row.Trace)-1].Objective, 6)
	equal(t, row.Stats, map[string]float64{"nodes": 12})
	equal(t, []string{row.Railmilp, row.Solver, row.SolverVersion, row.Command[0]}, []string{"v9", "sh", "1.2", "sh"})
	if row.Machine.Cores == 0 || row.Seconds <= 0 || row.PeakBytes <= 0 || !exists(row.Command[3]) {
		t.Errorf("the row is %+v", row)
	}
}

func tally(t *testing.T, dir string) int {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(dir, "tally"))
	must(t, err)
	return strings.Count(string(text), "\n")
}

func TestRunnersShareAFolder(t *testing.T) {
	testenv.Full(t)
	dir, out := folderWith(t, nil), t.TempDir()
	step := "[[steps]]\nname = 'once'\ncommand = ['sh', '-c', 'echo >>tally; touch \"$0\"', '{out}']\n"
	plan := load(t, dir, someProblems+step+rival("r", "echo >>tally; answer 5 5", "seeds = '1..40'", "args = '{step.once}'"), LoadOptions{})
	var group errgroup.Group
	for _, s := range []Selection{{}, {}, {Shard: 1, Shards: 2}} {
		group.Go(func() error {
			end, err := plan.Execute(t.Context(), out, Options{Jobs: 2, Selection: s})
			if end.Done != end.Total || end.Failed > 0 || end.Left != 0 {
				t.Errorf("it ended at %+v", end)
			}
			return err
		})
	}
	must(t, group.Wait())
	equal(t, tally(t, dir), 1+40)
}

func TestOnlyWhatIsMissingRuns(t *testing.T) {
	testenv.Full(t)
	dir, out := folderWith(t, nil), t.TempDir()
	text := someProblems + rival("good", "echo >>tally; answer 5 5", "seeds = '1..3'") + rival("bad", "echo >>tally; exit 1")
	plan := load(t, dir, text, LoadOptions{})

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	end, err := plan.Execute(ctx, out, Options{Progress: func(p Progress) {
		if p.Done == 2 {
			cancel()
		}
	}})
	if !errors.Is(err, context.Canceled) || end.Done != 2 {
		t.Fatalf("it ended at %+v, %v", end, err)
	}
	for _, again := range []struct {
		redo  Redo
		tally int
	}{{RedoNone, 4}, {RedoNone, 4}, {RedoFailed, 5}, {RedoAll, 9}} {
		equal(t, len(execute(t, plan, out, Options{Redo: again.redo}).Rows), 4)
		equal(t, tally(t, dir), again.tally)
	}

	changed := execute(t, load(t, dir, strings.Replace(text, "exit 1", "exit 4", 1), LoadOptions{}), out, Options{})
	equal(t, []int{len(changed.Rows), changed.Others, tally(t, dir)}, []int{4, 1, 10})
}

func TestFailedStepFailsItsRuns(t *testing.T) {
	testenv.Full(t)
	dir := folderWith(t, nil)
	step := "[[steps]]\nname = 'model'\ncommand = ['sh', '-c', 'echo >>tally; touch \"$0\"; echo too large; exit 1', '{out}']\n"
	plan := load(t, dir, someProblems+step+rival("r", "answer 5 5", "seeds = [1, 2]", "args = '{step.model}'")+rival("free", "answer 5 5"), LoadOptions{})
	rows := execute(t, plan, t.TempDir(), Options{}).Rows
	const failed = "crashed step model: exit status 1: too large"
	equal(t, []string{summary(rows[0]), summary(rows[1]), summary(rows[2])}, []string{failed, failed, "feasible 5 checked=true "})
	equal(t, tally(t, dir), 1)
}

func TestFolderIsGuarded(t *testing.T) {
	out := t.TempDir()
	plan := load(t, folderWith(t, nil), someProblems+rival("r", "answer 5 5"), LoadOptions{})
	path := store(out).rowPath(execute(t, plan, out, Options{}).Rows[0].ID)
	refused := func(p *Plan, want string) {
		t.Helper()
		if _, err := p.Execute(t.Context(), out, Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	other := *plan
	other.Name = "other"
	refused(&other, `holds the results of the campaign "test"`)
	for text, want := range map[string]string{`{"version": 2}`: "has format version 2", `{"version": 1, "id`: "is damaged", `{"version": 1}`: "is damaged"} {
		must(t, os.WriteFile(path, []byte(text), 0o600))
		refused(plan, want)
	}
}
