//go:build unix

package procgroup

import (
	"context"
	"fmt"
	"io"
	"os/exec"
	"syscall"
)

// watch waits for the end of a pipe from us, which comes however we end. A
// program may add a file while its folder is being removed, hence the second try.
const watch = `trap '' HUP INT TERM; read _; [ -z "$1" ] || rm -rf -- "$1" || rm -rf -- "$1"; kill -s KILL 0`

// Group is a process group led by a watchdog, a shell that kills the group.
type Group struct {
	watchdog *exec.Cmd
	pipe     io.Closer
}

// New returns an empty group. If this process ends before [Group.Close], the
// folder scratch, unless it is "", is removed too.
func New(scratch string) (*Group, error) {
	watchdog := exec.CommandContext(context.Background(), "/bin/sh", "-c", watch, "watchdog", scratch)
	watchdog.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	pipe, err := watchdog.StdinPipe()
	if err == nil {
		err = watchdog.Start()
	}
	if err != nil {
		return nil, fmt.Errorf("starting a watchdog: %w", err)
	}
	return &Group{watchdog: watchdog, pipe: pipe}, nil
}

// Start starts a command in the group, where it does not hear Ctrl-C.
func (g *Group) Start(cmd *exec.Cmd) error {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pgid: g.watchdog.Process.Pid}
	return cmd.Start()
}

// Interrupt asks the group's programs to stop, as Ctrl-C does.
func (g *Group) Interrupt() { g.signal(syscall.SIGINT) }

// Kill ends the group's programs.
func (g *Group) Kill() { g.signal(syscall.SIGKILL) }

func (g *Group) signal(s syscall.Signal) {
	_ = syscall.Kill(-g.watchdog.Process.Pid, s) // It may be empty already.
}

// Close ends the group's programs and frees it.
func (g *Group) Close() {
	g.Kill()
	_ = g.pipe.Close()
	_ = g.watchdog.Wait() // It always dies of the signal.
}
