// Package cli is the railmilp command, for any toolkit.
package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/alecthomas/kong"

	"github.com/railmilp/railmilp"
)

// The exit statuses, besides 0.
const (
	exitError      exitStatus = 1
	exitInfeasible exitStatus = 3
	exitNoSolution exitStatus = 4
)

// patience is how long after Ctrl-C a second one ends the process at once. Programs
// such as timeout send their signal twice, which must not cost the best timetable.
const patience = time.Second

// exitStatus ends a command that has already said all there is to say.
type exitStatus int

func (e exitStatus) Error() string { return fmt.Sprintf("exit status %d", int(e)) }

// environment is what every command runs in. Results go to stdout, and progress
// and logs to stderr.
type environment struct {
	toolkit        *railmilp.Toolkit
	ctx            context.Context // ends at Ctrl-C
	stdin          io.Reader       // nil once it has been read
	stdout, stderr io.Writer
	started        time.Time
}

// Main runs the command that the process's arguments name, and exits with its status.
func Main(toolkit *railmilp.Toolkit) {
	env := &environment{toolkit: cmp.Or(toolkit, railmilp.Builtin()), stdin: os.Stdin, stdout: os.Stdout, stderr: os.Stderr, started: time.Now()}
	signals := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signals = append(signals, syscall.SIGHUP)
	}
	var stop context.CancelFunc
	env.ctx, stop = signal.NotifyContext(context.Background(), signals...)
	context.AfterFunc(env.ctx, func() { time.AfterFunc(patience, stop) })
	leave := tieToCaller(env)
	status := execute(env, os.Args[1:])
	leave()
	stop()
	os.Exit(int(status))
}

func execute(env *environment, args []string) exitStatus {
	if len(args) == 0 {
		args = []string{"--help"}
	}
	err := parseAndRun(env, args)
	if status, ok := errors.AsType[exitStatus](err); ok || err == nil {
		return status
	}
	if errors.Is(err, context.Canceled) {
		err = errors.New("interrupted")
	}
	env.logf("railmilp: %v", err)
	return exitError
}

func parseAndRun(env *environment, args []string) error {
	parsed, err := parse(env, args)
	if err != nil {
		return err
	}
	if _, paths := outputsOf(parsed); len(paths) > 1 {
		return runForEachOutput(env, args, paths)
	}
	return parsed.Run(env)
}

func parse(env *environment, args []string) (*kong.Context, error) {
	parser, err := newParser(env, args[0])
	if err != nil {
		return nil, err
	}
	parsed, err := parser.Parse(args)
	if err != nil {
		return nil, fmt.Errorf("%w (--help lists the commands and flags)", err)
	}
	return parsed, nil
}
