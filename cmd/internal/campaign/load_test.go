package campaign

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/railmilp/railmilp/internal/test/testenv"
)

// oneTrain has solutions of any objective from 5 up.
const oneTrain = `{"trains": [[{"start_ub": 0, "min_duration": 5, "successors": [1]}, {"min_duration": 0, "successors": []}]],
"objective": [{"type": "op_delay", "train": 0, "operation": 1, "coeff": 1}]}`

// folderWith returns a folder that holds a.json and some more files.
func folderWith(t testing.TB, files map[string]string) string {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "odd [name] {data}")
	must(t, os.Mkdir(dir, 0o700))
	for name, text := range merged(map[string]string{"a.json": oneTrain}, files) {
		must(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600))
	}
	return dir
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func load(t *testing.T, dir, text string, opts LoadOptions) *Plan {
	t.Helper()
	plan, err := newPlan(filepath.Join(dir, "test.toml"), []byte("version = 1\n"+text), opts)
	must(t, err)
	return plan
}

func equal[T any](t *testing.T, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("-want +got:\n%s", diff)
	}
}

const sized = `
time_limit = 30
best_known = "best.csv"
variables = { flavour = "plain" }
sizes.quick = { time_limit = "2s" }
sizes.full = { seeds = ["1..2", 7], threads = 4 }
[[problems]]
files = "*.json"
family_pattern = '^(.)_'
[[entries]]
name = "milp"
method = "milp"
big_m = ["global", "cutoff"]
cuts = ["none", "vie1,vie2"]
args = ["--note", "{flavour} {{kept}} {name}"]
[[entries]]
size = "full"
task = "export"
time_limit = "1m"
seeds = 1
`

func sizedFolder(t testing.TB) string {
	t.Helper()
	return folderWith(t, map[string]string{"b_{seed}.json": oneTrain, "best.csv": "\ufeffName;Trains;Best known\r\na.json;1;5,5\r\nother;2;\r\n"})
}

func TestAxesMultiply(t *testing.T) {
	dir := sizedFolder(t)
	plan := load(t, dir, sized, LoadOptions{Variables: map[string]string{"flavour": "{odd}"}})
	equal(t, plan.Entries, []string{"milp/global/none", "milp/global/vie1,vie2", "milp/cutoff/none", "milp/cutoff/vie1,vie2"})
	equal(t, plan.Problems, []Problem{
		{Name: "a", Family: "problems", Set: "problems", Variables: map[string]string{}, BestKnown: new(5.5)},
		{Name: "b_{seed}", Family: "b", Set: "problems", Variables: map[string]string{}},
	})
	commands, limit, err := plan.Commands(t.Context(), "/out", Options{Program: "rm"})
	must(t, err)
	equal(t, limit, 16*time.Second)
	own := filepath.Join("/out", "runs", plan.work.Runs[7].ID)
	equal(t, commands[7], []string{
		"rm", "solve", filepath.Join(dir, "b_{seed}.json"), "-o", filepath.Join(own, "solution.json"), "--json", "--trace", filepath.Join(own, "trace.csv"),
		"--time-limit", "2s", "--threads", "1", "--seed", "1", "--method", "milp", "--big-m", "cutoff", "--cuts", "vie1,vie2", "--note", "{odd} {kept} b_{seed}",
	})
}

func TestSizesAndLimits(t *testing.T) {
	dir := sizedFolder(t)
	plan := load(t, dir, sized, LoadOptions{Size: "full"})
	equal(t, plan.Runs(), 2*(4*3+1))
	solve, export := plan.work.Runs[2], plan.work.Runs[12]
	equal(t, []int{solve.Seed, solve.Threads}, []int{7, 4})
	equal(t, []time.Duration{solve.TimeLimit, solve.Grace, export.TimeLimit}, []time.Duration{30 * time.Second, 8 * time.Second, time.Minute})
	equal(t, load(t, dir, sized, LoadOptions{Size: "full", TimeLimit: time.Second}).work.Runs[12].TimeLimit, time.Second)
}

func TestIDsFollowContentAndNotPlace(t *testing.T) {
	id := func(dir string, opts LoadOptions) string { return load(t, dir, sized, opts).work.Runs[0].ID }
	here, there := sizedFolder(t), sizedFolder(t)
	equal(t, id(here, LoadOptions{}), id(there, LoadOptions{}))
	must(t, os.WriteFile(filepath.Join(there, "a.json"), []byte(oneTrain+"\n"), 0o600))
	if first := id(here, LoadOptions{}); first == id(there, LoadOptions{}) || first == id(here, LoadOptions{TimeLimit: time.Hour}) {
		t.Error("a changed problem or limit keeps its run's id")
	}
}

func TestSelection(t *testing.T) {
	plan := load(t, sizedFolder(t), sized, LoadOptions{})
	runs, err := plan.selected(Selection{Entries: []string{"*none"}, Problems: []string{"b"}})
	must(t, err)
	equal(t, runs, []run{plan.work.Runs[4], plan.work.Runs[6]})
	runs, err = plan.selected(Selection{Shard: 2, Shards: 3})
	must(t, err)
	equal(t, runs, []run{plan.work.Runs[1], plan.work.Runs[4], plan.work.Runs[7]})
	for glob, want := range map[string][]string{
		"n[12]": {"n1", "n2", "n[12]"}, "n[!1]": {"n2", "n3"}, "n[2-9]": {"n2", "n3"}, "a?b": {"a/b"}, "a*": {"a/b"}, "x[": {"x["},
	} {
		got, _ := namesLike(glob, []string{"n1", "n2", "n3", "n[12]", "a/b", "x["})
		equal(t, got, want)
	}
	for _, bad := range []Selection{{Problems: []string{"[a"}}, {Entries: []string{"milp"}}, {Problems: []string{"c*"}}, {Shard: 0, Shards: 2}, {Shard: 3, Shards: 2}} {
		if _, err := plan.selected(bad); err == nil {
			t.Errorf("%+v is accepted", bad)
		}
	}
}

func TestDerivedProblemsShareSteps(t *testing.T) {
	plan := load(t, t.TempDir(), `
[[problems]]
set = "net"
hidden = true
generate = ["dispatch", "--trains", "{trains}", "--stations", "{stations}"]
cases = [{ trains = 5, stations = 3 }, { trains = 9, stations = 4 }]
name = "net{trains}"
[[problems]]
set = "training"
from = "net"
hidden = true
generate = ["delays", "{parent}", "--sobol", "{point}"]
each = { point = "1..3" }
[[problems]]
set = "delayed"
from = "net"
generate = ["delays", "{parent}", "--seed", "{seed}"]
each = { seed = [1, 2] }
[[steps]]
name = "libraries"
over = "training"
take = "{count}"
run = ["library", "build", "{problem}", "-o", "{out}"]
[[entries]]
name = "reuse-{count}"
each = { count = [1, 3] }
args = ["--library", "{step.libraries}", "{files.training}"]
`, LoadOptions{})
	var names []string
	for _, p := range plan.Problems {
		names = append(names, p.Name+" "+p.Family+" "+p.Variables["stations"])
	}
	equal(t, names, []string{"net5-1 net 3", "net5-2 net 3", "net9-1 net 4", "net9-2 net 4"})
	equal(t, len(plan.work.Steps), 2+6+4+2*2)
	uses := stepsOf(plan.work.Runs[7].Command)
	equal(t, len(uses), 1+1+3)
	equal(t, plan.work.Steps[uses[1]].Outputs, []string{"net9-training-1.json", "net9-training-2.json", "net9-training-3.json"})
}

const (
	someProblems = "\n[[problems]]\nfiles = 'a.json'\n"
	anEntry      = someProblems + "[[entries]]\n"
)

func badFiles() map[string]string {
	return map[string]string{
		"title = ":                "line 2",
		"time_limt = 5":           `time_limt: unknown key; did you mean "time_limit"?`,
		"time_limit = 'soon'":     `time_limit: want a time such as "90s"`,
		"time_limit = -1":         "time_limit: want a time",
		"memory_limit = 2":        `memory_limit: want a size such as "2GiB"`,
		"threads = 0":             "threads: want a whole number from 1 up",
		"seeds = []":              "seeds: the list is empty",
		"seeds = ['1..3', 2]":     "seeds: 2 is listed twice",
		"seeds = '3..1'":          "ends before it starts",
		"seeds = '1..2000000000'": "seeds: more than 200000 values",
		"problems = 3":            "problems: want a table",
		"[[problems]]":            "problems[0]: want one of files, generate and command",
		"[[problems]]\ngenerate = 'a'\ncommand = 'b'": "want one of files, generate and command",
		"[[problems]]\nfiles = 'b*'":                  "no file matches",
		"[[problems]]\nfiles = '.'":                   "is not a file",
		"[[problems]]\nfiles = '{data}'":              "--data",
		"[sizes.a]\n[sizes.b]":                        `there is no size "quick"; the file has a, b`,
		someProblems:                                  "there is nothing to run",
		someProblems + someProblems:                   `problems[1]: two problems are called "a"`,

		anEntry + "metod = 'milp'":                                               `entries[0].metod: unknown key; did you mean "method"?`,
		anEntry + "size = 'full'":                                                "there is no [sizes.full]",
		anEntry + "problems = 'problem'":                                         `did you mean "problems"?`,
		anEntry + "args = '{sed}'":                                               `entries[0], on a: {sed} has no value here; did you mean "seed"?`,
		anEntry + "args = '{step.model}'":                                        `no earlier step is called "model"`,
		anEntry + "command = 'z3'":                                               "needs a name",
		anEntry + "format = 'lp'":                                                "goes with the task",
		anEntry + "format = '../x'":                                              "cannot end a file's name",
		anEntry + "patterns.bound = 'x'":                                         "entries[0].patterns.bound: put the number in a group",
		anEntry + "[[entries]]":                                                  `two entries are called "solve"`,
		anEntry + "[report]\nbaseline = 'solv'":                                  `did you mean "solve"?`,
		anEntry + "[report]\ngroups = 'famly'":                                   `did you mean "family"?`,
		anEntry + "each = { a = '1..1000', b = '1..1000' }":                      "more than 200000 combinations",
		anEntry + "each.a = '1..1000'\nseeds = '1..1000'":                        "more than 200000 runs",
		anEntry + "args = '{a}'\n[variables]\na = '{b}'\nb = 'x{a}'":             "{a} is defined through itself",
		anEntry + "args = '{a}'\n[variables]\na = '{a}'":                         "{a} is defined through itself",
		anEntry + "args = '{step.a}'\n[[steps]]\nname = 'a'\nrun = '{step.a}'":   `steps[0]: no earlier step is called "a"`,
		"best_known = 'nameless.csv'\nbest_known_column = 'best_2026'" + anEntry: "no row names the columns name and best_2026",
		"best_known = 'a.json'" + anEntry:                                        "best_known: ",
		"best_known = 'nameless.csv'" + anEntry:                                  "row 3: the value 6 has no name",
		"title = 'Z\xfcrich'":                                                    "save the file as UTF-8",
		"best_known = 'twice.csv'" + anEntry:                                     "a already has the value 5",
	}
}

func TestBadFiles(t *testing.T) {
	path := filepath.Join(folderWith(t, map[string]string{"twice.csv": "name,best_known\na,5\na,6\n", "nameless.csv": "name,best_known\na,5\n,6\n"}), "bad.toml")
	cases := map[string]string{"": "version: missing", "version = 2": "reads version 1, not 2"}
	for text, want := range badFiles() {
		cases["version = 1\n"+text] = want
	}
	for text, want := range cases {
		if _, err := newPlan(path, []byte(text), LoadOptions{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %q", text, err, want)
		}
	}
}

// TestBundledCampaigns plans each in its default size with no data, and in every
// size with the reference data.
func TestBundledCampaigns(t *testing.T) {
	paths, err := filepath.Glob(testenv.Root("benchmarks", "campaigns", "*.toml"))
	if err != nil || paths == nil {
		t.Fatal("no campaigns", err)
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			_, err := Load(path, LoadOptions{})
			must(t, err)
			text, err := os.ReadFile(path)
			must(t, err)
			parsed, err := parseFile(text)
			must(t, err)
			for size := range parsed.sizes {
				_, err := Load(path, LoadOptions{Size: size, Data: testenv.Shared(t, "data")})
				must(t, err)
			}
		})
	}
}

func TestShellLine(t *testing.T) {
	equal(t, ShellLine([]string{"a/b-1.json", "", "it's $HOME", "x=y"}), `a/b-1.json '' 'it'\''s $HOME' 'x=y'`)
}
