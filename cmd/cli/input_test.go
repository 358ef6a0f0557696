package cli

import (
	"context"
	"io"
	"strings"
	"testing"

	"github.com/railmilp/railmilp"
)

func TestInterruptEndsTheWaitForStandardInput(t *testing.T) {
	silent, writer := io.Pipe()
	defer func() { _ = writer.Close() }()
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	var log strings.Builder
	status := execute(&environment{toolkit: railmilp.Builtin(), ctx: ctx, stdin: silent, stdout: io.Discard, stderr: &log}, []string{"check", "-"})
	if status != exitError || log.String() != "railmilp: interrupted\n" {
		t.Errorf("%v: %s", status, &log)
	}
}
