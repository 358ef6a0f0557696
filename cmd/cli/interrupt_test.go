//go:build unix

package cli

import (
	"bytes"
	"os"
	"os/exec"
	"testing"
	"time"
)

func TestRepeatedInterruptEndsACommandThatIsStuck(t *testing.T) {
	command := exec.CommandContext(t.Context(), "railmilp", "check", "/dev/stdin")
	input, err := command.StdinPipe()
	if err != nil {
		t.Fatal(err)
	}
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	// More than a pipe holds: once it is written, the command is reading.
	if _, err := input.Write(bytes.Repeat([]byte(" "), 2<<20)); err != nil {
		t.Fatal(err)
	}
	ended := make(chan error, 1)
	go func() { ended <- command.Wait() }()
	giveUp := time.After(30 * patience)
	for {
		select {
		case err := <-ended:
			if command.ProcessState.Exited() {
				t.Fatalf("the command was not ended by the signal: %v", err)
			}
			return
		case <-giveUp:
			t.Fatal("the command ignores Ctrl-C")
		case <-time.After(patience / 4):
			_ = command.Process.Signal(os.Interrupt) // it may have just ended
		}
	}
}
