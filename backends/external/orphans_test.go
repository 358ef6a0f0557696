//go:build linux

package external_test

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/backends/conformance"
	"github.com/railmilp/railmilp/internal/test/backendtest"
	"github.com/railmilp/railmilp/internal/test/testenv"
)

// deaf is a site's wrapper script at its worst: neither it nor its child hears
// an interrupt. It runs the real CBC, and notes both process ids.
const deaf = `#!/bin/sh
[ "$1" = -quit ] && exec cbc "$@"
trap '' INT
cbc "$@" &
echo $$ $! > "$PIDS.new" && mv "$PIDS.new" "$PIDS"
sleep 600
`

// TestNothingOutlivesASolve ends a solve by its context, and by killing the
// process that runs it, which is this test again.
func TestNothingOutlivesASolve(t *testing.T) {
	testenv.Program(t, "cbc")
	solve := func(ctx context.Context, b backends.Backend) {
		m, _ := conformance.Hard()
		if _, err := b.Solve(ctx, m, backends.Options{}); err != nil {
			t.Error(err)
		}
	}
	if os.Getenv("PIDS") != "" {
		solve(t.Context(), backendtest.Need(t, "cbc"))
		return
	}
	for _, how := range []string{"cancel", "kill"} {
		dir, scratch := t.TempDir(), t.TempDir()
		script, pids := filepath.Join(dir, "deaf"), filepath.Join(dir, "pids")
		if err := os.WriteFile(script, []byte(deaf), 0o700); err != nil {
			t.Fatal(err)
		}
		t.Setenv("RAILMILP_CBC_PROGRAM", script)
		t.Setenv("PIDS", pids)
		t.Setenv("TMPDIR", scratch)
		ctx, cancel := context.WithCancel(t.Context())
		var started []byte
		go func() {
			defer cancel()
			eventually(func() bool { started, _ = os.ReadFile(pids); return started != nil })
		}()
		if how == "cancel" {
			solve(ctx, backendtest.Need(t, "cbc"))
		} else {
			_ = exec.CommandContext(ctx, os.Args[0], "-test.run=^"+t.Name()+"$").Run() // it is killed
		}
		<-ctx.Done()
		gone := func() bool {
			for pid := range strings.FieldsSeq(string(started)) {
				if stat, err := os.ReadFile("/proc/" + pid + "/stat"); err == nil && !strings.Contains(string(stat), ") Z ") {
					return false
				}
			}
			left, _ := os.ReadDir(scratch)
			return len(left) == 0
		}
		if started == nil || !eventually(gone) {
			t.Errorf("%s: one of the processes %q remains, or a folder in %s", how, started, scratch)
		}
	}
}

func eventually(holds func() bool) bool {
	for giveUp := time.Now().Add(30 * time.Second); time.Now().Before(giveUp); time.Sleep(10 * time.Millisecond) {
		if holds() {
			return true
		}
	}
	return false
}
