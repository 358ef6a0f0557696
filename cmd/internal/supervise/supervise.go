// Package supervise runs a program under limits on time and memory, measures
// it, and leaves none of its processes behind, even if the caller is killed.
package supervise

import (
	"context"
	"errors"
	"os/exec"
	"time"

	"github.com/railmilp/railmilp/internal/procgroup"
)

// sampleEvery is how often memory is measured.
const sampleEvery = 50 * time.Millisecond

// Limits bounds a program and its children together. Zero means no limit.
type Limits struct {
	Time time.Duration
	// Memory is in bytes resident.
	Memory int64
}

// Ending says how a program ended.
type Ending int

// The ways to end.
const (
	Exited Ending = iota
	// Signalled is an end by a signal that Run did not send.
	Signalled
	OutOfTime
	OutOfMemory
)

// Usage describes a finished program.
type Usage struct {
	Ending Ending
	// Code is the exit status, if it Exited.
	Code int
	// How is the system's account of the end, such as "signal: aborted".
	How       string
	Wall, CPU time.Duration
	// Peak is the most bytes that were resident at once.
	Peak int64
}

// Run runs a command that has not been started. It fails only if the command
// cannot start or the context ends. The command's streams must be files or nil.
func Run(ctx context.Context, cmd *exec.Cmd, limits Limits) (Usage, error) {
	if err := ctx.Err(); err != nil {
		return Usage{}, err
	}
	g, err := procgroup.New("")
	if err != nil {
		return Usage{}, err
	}
	defer g.Close()
	began := time.Now()
	if err := g.Start(cmd); err != nil {
		return Usage{}, err
	}
	var wall time.Duration
	exited := make(chan error, 1)
	go func() {
		err := cmd.Wait()
		wall = time.Since(began)
		exited <- err
	}()

	usage, err := watch(ctx, g, cmd, limits, exited)
	if _, failed := errors.AsType[*exec.ExitError](err); err != nil && !failed {
		return Usage{}, err
	}
	state := cmd.ProcessState
	usage.Code, usage.How = state.ExitCode(), state.String()
	usage.Wall, usage.CPU = wall, state.UserTime()+state.SystemTime()
	usage.Peak = peak(g, state, usage.Peak)
	if usage.Ending == Exited && !state.Exited() {
		usage.Ending = Signalled
	}
	return usage, ctx.Err()
}

// watch samples memory until the program has exited, kills it when it passes a
// limit, and returns the error of its Wait.
func watch(ctx context.Context, g *procgroup.Group, cmd *exec.Cmd, limits Limits, exited <-chan error) (Usage, error) {
	var usage Usage
	kill := func(why Ending) (Usage, error) {
		usage.Ending = why
		g.Kill()
		_ = cmd.Process.Kill() // In case it has left the group.
		return usage, <-exited
	}
	var deadline <-chan time.Time
	if limits.Time > 0 {
		deadline = time.After(limits.Time)
	}
	sample := time.NewTimer(sampleEvery / 10)
	defer sample.Stop()
	for {
		select {
		case err := <-exited:
			return usage, err
		case <-ctx.Done():
			return kill(Signalled)
		case <-deadline:
			return kill(OutOfTime)
		case <-sample.C:
			usage.Peak = max(usage.Peak, resident(g, cmd.Process.Pid))
			if limits.Memory > 0 && usage.Peak > limits.Memory {
				return kill(OutOfMemory)
			}
			sample.Reset(sampleEvery)
		}
	}
}
