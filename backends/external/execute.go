package external

import (
	"bytes"
	"context"
	"io"
	"os/exec"
	"time"

	"github.com/railmilp/railmilp/internal/procgroup"
)

// patience is how long an interrupted program has to write its answer. It ends
// before railmilp.Solve stops waiting for a method.
const patience = 300 * time.Millisecond

// execute runs a command in a temporary folder, and returns the end of what it
// printed, all of which also goes to a log that is not nil. Neither the command's
// processes nor the folder outlive this process.
func execute(ctx context.Context, dir string, command []string, log io.Writer) (string, error) {
	group, err := procgroup.New(dir)
	if err != nil {
		return "", err
	}
	defer group.Close()
	var end tail
	cmd := exec.CommandContext(ctx, command[0], command[1:]...)
	cmd.Dir, cmd.Stdout, cmd.WaitDelay = dir, &end, patience
	if log != nil {
		cmd.Stdout = io.MultiWriter(&end, log)
	}
	cmd.Stderr = cmd.Stdout
	cmd.Cancel = func() error {
		group.Interrupt()
		return nil
	}
	if err = group.Start(cmd); err == nil {
		err = cmd.Wait()
	}
	return string(bytes.ReplaceAll(end, []byte("\r"), nil)), err
}

// tail keeps at least the last 256 KiB that were written to it.
type tail []byte

func (t *tail) Write(p []byte) (int, error) {
	const keep = 256 << 10
	if *t = append(*t, p...); len(*t) > 2*keep {
		*t = append((*t)[:0], (*t)[len(*t)-keep:]...)
	}
	return len(p), nil
}
