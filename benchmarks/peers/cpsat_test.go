package peers_test

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/railmilp/railmilp/internal/test/testproblems"
	"github.com/railmilp/railmilp/internal/test/testsolvers"
	"github.com/railmilp/railmilp/problem/dispatch"
)

// solveAll runs the peer on each file that it is given, in one process, since
// loading OR-Tools takes longer than all the solving.
const solveAll = `
import sys, cpsat
for path in sys.argv[1:]:
    sys.argv[1:] = [path, path + ".out", "--threads", "1"]
    cpsat.main()
`

// TestCPSATIsExact keeps the comparison fair: the peer proves the enumerated optimum.
func TestCPSATIsExact(t *testing.T) {
	const count = 200
	args, dir := []string{"-B", "-c", solveAll}, t.TempDir()
	path := func(seed int) string { return filepath.Join(dir, fmt.Sprint(seed, ".json")) }
	for seed := range count {
		data, err := json.Marshal(testproblems.Dispatch(uint64(seed)))
		if err == nil {
			err = os.WriteFile(path(seed), data, 0o600)
		}
		if err != nil {
			t.Fatal(err)
		}
		args = append(args, path(seed))
	}
	out, err := exec.CommandContext(t.Context(), testsolvers.Python(t, "ortools"), args...).CombinedOutput()
	lines := strings.Split(strings.TrimSpace(string(out)), "\n")
	if err != nil || len(lines) != count {
		t.Fatalf("%v\n%s", err, out)
	}
	for seed, line := range lines {
		p := testproblems.Dispatch(uint64(seed))
		want, status := testproblems.DispatchOptimum(p), `"status": "optimal"`
		if want == nil {
			status = `"status": "infeasible"`
		}
		if !strings.Contains(line, status) {
			t.Errorf("seed %d: %s, want %s", seed, line, status)
		} else if want != nil {
			if got := checkedValue(t, p, path(seed)+".out"); got != want.Objective() {
				t.Errorf("seed %d: got %v, want %v", seed, got, want.Objective())
			}
		}
	}
}

func checkedValue(t *testing.T, p *dispatch.Problem, path string) float64 {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	s, err := p.ParseSolution(data)
	if err != nil {
		t.Fatal(err)
	}
	verdict := p.Check(s)
	if !verdict.OK() {
		t.Errorf("%s: %v", path, verdict.Err())
	}
	return verdict.Objective
}
