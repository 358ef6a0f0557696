// Command railmilp formulates, exports and solves railway scheduling problems.
package main

import (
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

type commands struct {
	Solve      solveCmd      `cmd:"" help:"Find a timetable."`
	Export     exportCmd     `cmd:"" help:"Write the model for any solver."`
	Decode     decodeCmd     `cmd:"" help:"Turn a solver's answer into a checked timetable."`
	Check      checkCmd      `cmd:"" help:"Judge a timetable, or list the conflicts in a problem."`
	Compare    compareCmd    `cmd:"" help:"Show what each step from the textbook model to the strongest buys."`
	Plot       plotCmd       `cmd:"" help:"Draw a problem or a timetable."`
	Import     importCmd     `cmd:"" help:"Make a problem from a GTFS feed, a spreadsheet or an editor's file."`
	Generate   generateCmd   `cmd:"" help:"Make a seeded problem."`
	Library    libraryCmd    `cmd:"" help:"Build and inspect libraries of Benders cuts."`
	Bench      benchCmd      `cmd:"" help:"Run benchmark campaigns and report on them."`
	Backends   backendsCmd   `cmd:"" help:"List the MILP solvers, or install one."`
	Example    exampleCmd    `cmd:"" help:"List the bundled examples, or write one."`
	Schema     schemaCmd     `cmd:"" help:"Print the JSON Schema of a file format, for editors."`
	Completion completionCmd `cmd:"" help:"Print a shell's completion script."`

	Version kong.VersionFlag `help:"Print the version."`
}

// environment is what every command runs in. Results go to stdout, and progress
// and logs to stderr.
type environment struct {
	ctx            context.Context // ends at Ctrl-C
	stdin          io.Reader       // nil once it has been read
	stdout, stderr io.Writer
	started        time.Time
}

func main() {
	env := &environment{stdin: os.Stdin, stdout: os.Stdout, stderr: os.Stderr, started: time.Now()}
	var stop context.CancelFunc
	env.ctx, stop = signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(env.ctx, func() { time.AfterFunc(patience, stop) })
	status := execute(env, os.Args[1:])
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
	parser, err := kong.New(&commands{},
		kong.Name("railmilp"),
		kong.Description("Turn railway scheduling problems into mixed-integer programs, and solve them."),
		kong.Writers(env.stdout, env.stderr),
		kong.ConfigureHelp(kong.HelpOptions{Compact: true, NoExpandSubcommands: true}),
		kong.Vars{"version": "railmilp " + railmilp.Version()},
		choiceHelp(),
	)
	if err != nil {
		return err
	}
	command, err := parser.Parse(args)
	if err != nil {
		return fmt.Errorf("%w (--help lists the commands and flags)", err)
	}
	return command.Run(env)
}
