package campaign

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/railmilp/railmilp"
)

// Redo says which runs to do again although they have rows.
type Redo string

// The choices of Redo. The rows that they replace are kept in the results folder.
const (
	RedoNone   Redo = ""
	RedoFailed Redo = "failed"
	// RedoOutdated does again the runs whose entry has changed since.
	RedoOutdated Redo = "outdated"
	RedoAll      Redo = "all"
)

// Options says which runs to do, and how.
type Options struct {
	Selection Selection
	Redo      Redo
	// Jobs is how many runs go at a time. The default is 1 on this machine, and
	// no limit on a cluster.
	Jobs int
	// Program is the path of the railmilp command. The default is the running
	// program.
	Program string
	// Toolkit is that of Program, and reads the problems. The default is the built-in one.
	Toolkit *railmilp.Toolkit
	// Version is the version of Program, to record in the rows.
	Version string
	// Progress, if not nil, is called at the start and with each piece of news,
	// one call at a time.
	Progress func(Progress)
	// Warn, if not nil, is told at the start of rows that come from another version of their entry.
	Warn func(string)
}

// Execute does, on this machine, the selected runs that have no row in the
// results folder dir. A run that fails is a row, and no error. When the context
// ends, the runs under way are killed and leave no row.
func (p *Plan) Execute(ctx context.Context, dir string, opts Options) (Progress, error) {
	r, rows, missing, err := p.begin(ctx, dir, opts)
	if err != nil {
		return Progress{}, err
	}
	return r.execute(ctx, rows, missing)
}

// Commands returns the commands of the runs that Execute would do, and the sum
// of their time limits. It changes nothing.
func (p *Plan) Commands(ctx context.Context, dir string, opts Options) ([][]string, time.Duration, error) {
	r, err := p.newRunner(dir, opts)
	if err != nil {
		return nil, 0, err
	}
	_, missing, _, err := r.survey(ctx, p)
	var commands [][]string
	var total time.Duration
	for _, next := range missing {
		commands = append(commands, r.resolve(next.Command, r.filesOf(next)))
		total = min(total+next.TimeLimit, 100*maxDuration)
	}
	return commands, total, err
}

// runner does runs in a results folder.
type runner struct {
	work    work
	store   store
	opts    Options
	machine Machine
	tracker *tracker
	// failedSteps holds the error of each step that has failed, and versions the
	// output of each version command, so that neither runs twice.
	failedSteps, versions sync.Map
	// digests holds that of each program.
	digests sync.Map
}

func (p *Plan) newRunner(dir string, opts Options) (*runner, error) {
	if opts.Jobs < 0 {
		return nil, fmt.Errorf("cannot do %d jobs at a time", opts.Jobs)
	}
	opts.Toolkit = cmp.Or(opts.Toolkit, railmilp.Builtin())
	s, err := storeAt(dir)
	if err == nil && opts.Program == "" {
		opts.Program, err = os.Executable()
	}
	return &runner{work: p.work, store: s, opts: opts, machine: thisMachine()}, err
}

// survey divides the selected runs into those whose rows are kept and those to
// do, and returns the rows that the latter replace.
func (r *runner) survey(ctx context.Context, p *Plan) (kept []Row, missing []run, replaced []Row, err error) {
	runs, err := p.selected(r.opts.Selection)
	if err != nil {
		return nil, nil, nil, err
	}
	stale := staleRows{counts: map[[2]string]int{}}
	for _, next := range runs {
		row, done, err := r.store.readRow(next)
		reason := ""
		if done && r.opts.Redo != RedoAll {
			reason = r.outdated(ctx, next, row)
		}
		switch {
		case err != nil:
			return nil, nil, nil, err
		case !done:
			missing = append(missing, next)
		case r.opts.Redo == RedoAll, r.opts.Redo == RedoFailed && row.Status.Failed(), r.opts.Redo == RedoOutdated && reason != "":
			missing, replaced = append(missing, next), append(replaced, row)
		default:
			if kept = append(kept, row); reason != "" {
				stale.add(row.Entry, reason)
			}
		}
	}
	stale.report(r.opts.Warn)
	return kept, missing, replaced, nil
}

// begin readies a results folder for the plan.
func (p *Plan) begin(ctx context.Context, dir string, opts Options) (r *runner, kept []Row, missing []run, err error) {
	if r, err = p.newRunner(dir, opts); err != nil {
		return nil, nil, nil, err
	}
	kept, missing, replaced, err := r.survey(ctx, p)
	if err == nil {
		err = r.store.adopt(p)
	}
	for _, row := range replaced {
		if err == nil {
			err = r.store.setAside(row)
		}
	}
	return r, kept, missing, err
}

func (r *runner) execute(ctx context.Context, rows []Row, missing []run) (Progress, error) {
	r.tracker = newTracker(rows, missing, cmp.Or(r.opts.Jobs, 1), r.opts.Progress)
	busy, err := r.pass(ctx, missing, false)
	if err == nil {
		_, err = r.pass(ctx, busy, true)
	}
	return r.tracker.progress, err
}

// pass does runs side by side. It waits for those that another runner has, or
// returns them.
func (r *runner) pass(ctx context.Context, runs []run, wait bool) ([]run, error) {
	var mu sync.Mutex
	var busy []run
	group, inner := errgroup.WithContext(ctx)
	group.SetLimit(cmp.Or(r.opts.Jobs, 1))
	for _, next := range runs {
		if inner.Err() != nil {
			break
		}
		group.Go(func() error {
			err := r.complete(inner, next, wait)
			if !errors.Is(err, errBusy) {
				return err
			}
			mu.Lock()
			defer mu.Unlock()
			busy = append(busy, next)
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	return busy, ctx.Err()
}

// complete sees to it that a run has its row.
func (r *runner) complete(ctx context.Context, next run, wait bool) error {
	began := time.Now()
	lock, err := claim(ctx, r.store.path("runs", next.ID), wait)
	if err != nil {
		return err
	}
	row, done, err := r.store.readRow(next)
	defer func() { release(lock, done) }()
	if done {
		r.tracker.finish(row, 0)
	}
	if done || err != nil {
		return err
	}

	preparing := time.Now()
	unprepared := r.prepare(ctx, []string{next.File}, next.Command, next.Then, next.VersionCommand)
	row = r.newRow(next)
	prepared := time.Since(preparing)
	if unprepared != nil {
		row.fail(Crashed, unprepared.Error())
	} else {
		err = r.attempt(ctx, next, &row)
	}
	// A run that an interrupt may have cut short is no result.
	if err := cmp.Or(ctx.Err(), err); err != nil {
		return err
	}
	if err := r.store.writeRow(row); err != nil {
		return err
	}
	done = true
	r.tracker.finish(row, time.Since(began)-prepared-time.Duration(row.Seconds*float64(time.Second)))
	return nil
}
