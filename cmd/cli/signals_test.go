//go:build unix

package cli

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/internal/test/testenv"
)

// TestASignalLosesNothing ends a search that would go on for an hour, once it has
// saved a timetable and a trace.
func TestASignalLosesNothing(t *testing.T) {
	testenv.Full(t)
	dir := t.TempDir()
	problem := filepath.Join(dir, "p.json")
	if out, err := exec.CommandContext(t.Context(), "railmilp", "generate", "dispatch", "--trains", "30", "-o", problem).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	p, err := railmilp.ReadProblem(problem)
	if err != nil {
		t.Fatal(err)
	}
	for _, signal := range []syscall.Signal{syscall.SIGKILL, syscall.SIGHUP} {
		var report bytes.Buffer
		solve := exec.CommandContext(t.Context(), "railmilp", "solve", problem, "--method", "lns", "--threads", "1", "--time-limit", "1h", "-o", "s.json", "-o", "s.csv", "--trace", "trace.csv")
		if solve.Dir, solve.Stdout = t.TempDir(), &report; solve.Start() != nil {
			t.Fatal("the command does not start")
		}
		saved := func(name string) bool { _, err := os.Stat(filepath.Join(solve.Dir, name)); return err == nil }
		for giveUp := time.Now().Add(time.Minute); (!saved("s.csv") || !saved("trace.csv")) && time.Now().Before(giveUp); {
			time.Sleep(20 * time.Millisecond)
		}
		if err := solve.Process.Signal(signal); err != nil {
			t.Fatal(err)
		}
		if err := solve.Wait(); (err == nil) != (signal == syscall.SIGHUP) || (err == nil) != strings.HasPrefix(report.String(), "feasible") {
			t.Errorf("%v: it ends with %v and says %q", signal, err, &report)
		}
		s, err := railmilp.ReadSolution(filepath.Join(solve.Dir, "s.json"), p)
		if err != nil {
			t.Fatal(err)
		}
		if verdict := p.Check(s); !verdict.OK() || !saved("s.csv") || !saved("trace.csv") {
			t.Errorf("%v: a file is missing, or the timetable is wrong: %v", signal, verdict.Err())
		}
	}
}
