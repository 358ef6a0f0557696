//go:build unix

package supervise

import (
	"context"
	"fmt"
	"io"
	"os/exec"
	"syscall"
)

// group is a process group led by a watchdog, a shell that waits for the end
// of a pipe from us and then kills the group. The pipe ends however we do.
type group struct {
	watchdog *exec.Cmd
	pipe     io.Closer
}

func newGroup() (*group, error) {
	watchdog := exec.CommandContext(context.Background(), "/bin/sh", "-c", "trap '' HUP INT TERM; read _; kill -s KILL 0")
	watchdog.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	pipe, err := watchdog.StdinPipe()
	if err == nil {
		err = watchdog.Start()
	}
	if err != nil {
		return nil, fmt.Errorf("starting a watchdog: %w", err)
	}
	return &group{watchdog: watchdog, pipe: pipe}, nil
}

func (g *group) start(cmd *exec.Cmd) error {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pgid: g.watchdog.Process.Pid}
	return cmd.Start()
}

func (g *group) kill() {
	_ = syscall.Kill(-g.watchdog.Process.Pid, syscall.SIGKILL) // It may be empty already.
}

func (g *group) close() {
	g.kill()
	_ = g.pipe.Close()
	_ = g.watchdog.Wait() // It always dies of the signal.
}
