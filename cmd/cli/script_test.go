package cli

import (
	"errors"
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/backends/catalog"
	"github.com/railmilp/railmilp/internal/test/backendtest"
	"github.com/railmilp/railmilp/internal/test/testenv"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"railmilp": func() { Main(railmilp.Builtin()) }})
}

// TestScripts runs the command as a user would. In a script, $EXAMPLES is the
// folder of examples, $CAMPAIGNS that of the campaigns, $STORED that of the
// frozen files and $SHARED that of the reference data, and
//
//	exits N PROGRAM ARGS...  runs a program that must end with that status
//	judge PROBLEM SOLUTION   has the independent judge print the objective
//	copy FOLDER FOLDER       copies a folder
//	later FILE [N]           raises the version in a file from 1 to N, or to 2
//	[shared]                 holds if the reference data is there
//	[backend:NAME]           holds if that solver is installed
//
// Neither holds under "go test -short".
func TestScripts(t *testing.T) {
	shared := testenv.Root("..", "shared")
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script",
		Setup: func(env *testscript.Env) error {
			env.Setenv("EXAMPLES", testenv.Root("examples"))
			env.Setenv("CAMPAIGNS", testenv.Root("benchmarks", "campaigns"))
			env.Setenv("STORED", testenv.Root("testdata", "stored"))
			env.Setenv("SHARED", shared)
			env.Vars = append(env.Vars, backendtest.Env())
			return nil
		},
		Condition: func(condition string) (bool, error) {
			if condition == "shared" {
				_, err := os.Stat(shared)
				return err == nil && !testing.Short(), nil
			}
			if name, ok := strings.CutPrefix(condition, "backend:"); ok {
				_, err := catalog.Open(name)
				return err == nil && !testing.Short(), nil
			}
			return false, errors.New("unknown condition " + condition)
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits": exits,
			"later": later,
			"copy": func(ts *testscript.TestScript, _ bool, args []string) {
				ts.Check(os.CopyFS(ts.MkAbs(args[1]), os.DirFS(ts.MkAbs(args[0]))))
			},
			"judge": func(ts *testscript.TestScript, _ bool, args []string) {
				ts.Check(ts.Exec("python3", append([]string{shared + "/judge/check.py"}, args...)...))
			},
		},
	})
}

func exits(ts *testscript.TestScript, _ bool, args []string) {
	status := 0
	err := ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		status = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(status) != args[0] {
		ts.Fatalf("exit status %d, want %s", status, args[0])
	}
}

func later(ts *testscript.TestScript, _ bool, args []string) {
	version := append(args, "2")[1]
	text := regexp.MustCompile(`(version"? ?[:=] ?)1\b`).ReplaceAllString(ts.ReadFile(args[0]), "${1}"+version)
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(text), 0o600))
}
