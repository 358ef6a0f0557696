package campaign

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/railmilp/railmilp/cmd/internal/supervise"
)

// The exit statuses of solve that are results.
const (
	exitInfeasible = 3
	exitNoSolution = 4
)

// filesOf returns the values of a run's own placeholders.
func (r *runner) filesOf(next run) map[string]string {
	folder := r.store.path("runs", next.ID)
	return map[string]string{
		"solution": filepath.Join(folder, next.Output),
		"trace":    filepath.Join(folder, "trace.csv"),
		"scratch":  filepath.Join(folder, "scratch"),
	}
}

func (r *runner) newRow(next run) Row {
	return Row{
		ID: next.ID, Problem: next.Problem, Entry: next.Entry, Seed: next.Seed, Task: next.Task,
		TimeLimit: next.TimeLimit.Seconds(), Threads: next.Threads,
		Build: r.buildOf(next), Railmilp: r.opts.Version, Machine: r.machine, Started: time.Now().UTC(),
		Command: r.resolve(next.Command, r.filesOf(next)), Folder: r.work.Paths["here"],
	}
}

// attempt does a run and fills in its row. It fails only if the results folder does.
func (r *runner) attempt(ctx context.Context, next run, row *Row) error {
	folder, files := r.store.path("runs", next.ID), r.filesOf(next)
	if err := emptyFolder(folder); err != nil {
		return err
	}
	if err := os.Mkdir(files["scratch"], 0o777); err != nil {
		return err
	}
	defer func() {
		_ = os.RemoveAll(files["scratch"])
		if next.Task != Solve {
			_ = os.Remove(files["solution"])
		}
	}()
	stdout, stderr := filepath.Join(folder, "stdout"), filepath.Join(folder, "stderr")
	limits := supervise.Limits{Time: next.TimeLimit + next.Grace, Memory: next.Memory}
	usage, improvements, err := r.observe(ctx, next, row.Command, stdout, stderr, limits)
	if errors.Is(err, errNoLog) {
		return err
	}
	row.Seconds, row.CPUSeconds, row.PeakBytes = usage.Wall.Seconds(), usage.CPU.Seconds(), usage.Peak
	if next.Rival {
		row.Solver, row.SolverVersion = filepath.Base(row.Command[0]), r.versionOf(ctx, next, folder)
	}
	switch {
	case err != nil:
		row.fail(Crashed, err.Error())
	case usage.Ending == supervise.OutOfTime:
		row.fail(OutOfTime, fmt.Sprintf("killed %v after its limit of %v", next.Grace, next.TimeLimit))
	case usage.Ending == supervise.OutOfMemory, next.Memory > 0 && usage.Peak > next.Memory:
		row.fail(OutOfMemory, fmt.Sprintf("used %d MiB, past its limit of %d MiB", usage.Peak>>20, next.Memory>>20))
	case usage.Ending != supervise.Exited, !next.accepts(usage.Code):
		row.fail(Crashed, usage.How+lastWords(stderr, stdout))
	default:
		r.collect(ctx, next, row, readOutcome(next, usage.Code, tail(stdout)), improvements)
	}
	return nil
}

// accepts reports whether an exit status is a result.
func (r run) accepts(code int) bool {
	return code == 0 || slices.Contains(r.ExitCodes, code) || r.Task == Solve && (code == exitInfeasible || code == exitNoSolution)
}

// collect fills in the row of a run that ended properly.
func (r *runner) collect(ctx context.Context, next run, row *Row, c outcome, h history) {
	files := r.filesOf(next)
	switch next.Task {
	case Export:
		row.recordExport(c, files["solution"])
		return
	case Import:
		row.recordImport(r.opts.Toolkit, c, files["solution"])
		return
	}
	if next.Then != nil && c.Status != Infeasible {
		log := r.store.path("runs", next.ID, "then.log")
		// With nothing to decode it fails, which is no fault unless a solution was claimed.
		if err := r.runAside(ctx, r.resolve(next.Then, files), log, supervise.Limits{Time: defaultStepTime}); err != nil {
			if c.Status == Optimal || c.Status == Feasible {
				row.fail(Rejected, "then: "+err.Error())
				return
			}
			row.Message = "then: " + err.Error()
		}
	}
	row.recordSolve(r.opts.Toolkit, c, next.Rival, r.resolve([]string{next.File}, nil)[0], files["solution"])
	if row.Objective == nil {
		return
	}
	if next.Then != nil { // What the rival wrote there was not yet its solution.
		h.written = 0
	}
	row.recordTrace(h)
	if c.FirstSolution != nil && next.Rival {
		c.FirstSolution = &row.Trace[0].Seconds
	}
	if c.FirstSolution != nil {
		row.Stats["first_solution_seconds"] = *c.FirstSolution
	}
}

var errNoLog = errors.New("cannot write a log")

// launch runs a command in the campaign's folder with its output in files,
// which may be the same.
func (r *runner) launch(ctx context.Context, command []string, stdout, stderr string, limits supervise.Limits) (supervise.Usage, error) {
	cmd := exec.CommandContext(context.WithoutCancel(ctx), command[0], command[1:]...)
	cmd.Dir = r.work.Paths["here"]
	var logs [2]io.Writer
	for i, path := range [...]string{stdout, stderr} {
		log, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_TRUNC|os.O_APPEND, 0o666)
		if err != nil {
			return supervise.Usage{}, fmt.Errorf("%w: %w", errNoLog, err)
		}
		defer func() { _ = log.Close() }()
		logs[i] = log
	}
	cmd.Stdout, cmd.Stderr = logs[0], logs[1]
	usage, err := supervise.Run(ctx, cmd, limits)
	if err == nil && (usage.Ending == supervise.Signalled || os.Getenv("SLURM_JOB_ID") != "" && usage.Wall > time.Second) {
		// A scheduler that ends a job signals each of its processes in turn. Ours may
		// be on its way, and then the run was cut short through no fault of its own.
		err = pause(ctx, 200*time.Millisecond)
	}
	return usage, err
}

// runAside runs a command that is not measured and has to succeed.
func (r *runner) runAside(ctx context.Context, command []string, log string, limits supervise.Limits) error {
	switch usage, err := r.launch(ctx, command, log, log, limits); {
	case err != nil:
		return err
	case usage.Ending == supervise.OutOfTime:
		return fmt.Errorf("killed after %v", limits.Time)
	case usage.Code != 0:
		return errors.New(usage.How + lastWords(log))
	default:
		return nil
	}
}

// tail returns the last few megabytes of a file, or nothing.
func tail(path string) string {
	const most = 4 << 20
	f, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer func() { _ = f.Close() }()
	_, _ = f.Seek(-most, io.SeekEnd) // In a shorter file it stays at the start.
	data, _ := io.ReadAll(io.LimitReader(f, most))
	return string(data)
}

// lastWords returns, after a colon, the line that best explains a failure: a Go
// panic's first, or else the last of the first log that has any.
func lastWords(logs ...string) string {
	for _, log := range logs {
		words := ""
		for line := range strings.Lines(tail(log)) {
			if line = strings.TrimSpace(line); line != "" {
				words = line
			}
			if strings.HasPrefix(line, "panic: ") || strings.HasPrefix(line, "fatal error: ") {
				break
			}
		}
		if words != "" {
			return ": " + strings.ToValidUTF8(words[:min(len(words), 400)], "")
		}
	}
	return ""
}
