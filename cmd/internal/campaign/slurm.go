package campaign

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"time"
)

// Slurm says how to use a cluster, whose nodes must see the program, the
// campaign's files and the results folder at the same paths as this machine.
type Slurm struct {
	// Tasks is the most tasks in the job array. The default is 100.
	Tasks int
	// Sbatch holds more arguments for sbatch, which override ours.
	Sbatch []string
}

const (
	// fruitlessRounds is how many arrays in a row may end without a new row.
	fruitlessRounds = 3
	// queueOutage is how long squeue may fail.
	queueOutage = 10 * time.Minute
)

// Submit is [Plan.Execute] on a Slurm cluster. It submits the missing runs as a
// job array, follows it, and submits again whatever ended without a row. It
// first follows any job that an earlier call left at work on the same folder.
// When the context ends, it cancels the jobs.
//
// Each task runs "bench task BATCH -o DIR --shard I/N" with the program, which
// must pass that on to [ExecuteBatch].
func (p *Plan) Submit(ctx context.Context, dir string, opts Options, slurm Slurm) (Progress, error) {
	if slurm.Tasks < 0 {
		return Progress{}, fmt.Errorf("an array cannot have %d tasks", slurm.Tasks)
	}
	if _, err := exec.LookPath("sbatch"); err != nil {
		return Progress{}, fmt.Errorf("this machine cannot submit to Slurm: %w", err)
	}
	r, rows, missing, err := p.begin(ctx, dir, opts)
	if err != nil {
		return Progress{}, err
	}
	slurm.Tasks = cmp.Or(slurm.Tasks, 100)
	r.tracker = newTracker(rows, missing, cmp.Or(opts.Jobs, slurm.Tasks), opts.Progress)
	c := &cluster{runner: r, slurm: slurm, missing: missing, jobName: "railmilp-" + fingerprint(string(r.store)), clusters: clustersOf(slurm.Sbatch)}
	err = c.finish(ctx)
	if ctx.Err() != nil {
		last, cancel := context.WithTimeout(context.WithoutCancel(ctx), time.Minute)
		defer cancel()
		if err := c.cancel(last); err != nil {
			return r.tracker.progress, fmt.Errorf("the jobs called %s may still run: %w", c.jobName, err)
		}
		err = ctx.Err()
	}
	return r.tracker.progress, err
}

// ExecuteBatch does one task of a job array that [Plan.Submit] submitted: the
// shard of the batch file's runs that opts.Selection names.
func ExecuteBatch(ctx context.Context, batch, dir string, opts Options) (Progress, error) {
	p, err := readPlan(batch)
	if err != nil {
		return Progress{}, err
	}
	r, err := p.newRunner(dir, opts)
	if err != nil {
		return Progress{}, err
	}
	runs, err := opts.Selection.shardOf(p.work.Runs)
	if err != nil {
		return Progress{}, err
	}
	return r.execute(ctx, nil, runs)
}

// cluster follows a campaign's jobs, which it knows by their name.
type cluster struct {
	*runner
	slurm   Slurm
	jobName string
	missing []run
	// clusters names those where the jobs may be, unless that is the local one.
	clusters []string
}

// finish submits and follows jobs until no run is missing.
func (c *cluster) finish(ctx context.Context) error {
	queued, err := c.queued(ctx)
	if err == nil && len(queued) > 0 {
		c.tracker.note("following the Slurm jobs that are already at work")
		err = c.follow(ctx)
	}
	if err == nil {
		err = c.gather()
	}
	for fruitless := 0; err == nil && len(c.missing) > 0; {
		if fruitless == fruitlessRounds {
			first := c.missing[0]
			return fmt.Errorf("%d job arrays in a row ended without a result, and %d runs are missing, such as %s on %s; see the logs in %s",
				fruitless, len(c.missing), first.Entry, first.Problem, c.store.path("slurm"))
		}
		before := len(c.missing)
		if err = c.submit(ctx, fruitless); err == nil {
			err = c.follow(ctx)
		}
		fruitless++
		if len(c.missing) < before {
			fruitless = 0
		}
	}
	return err
}

// submit submits the missing runs, with twice the time for each round that has
// brought nothing.
func (c *cluster) submit(ctx context.Context, fruitless int) error {
	if err := os.MkdirAll(c.store.path("slurm"), 0o777); err != nil {
		return err
	}
	batch := c.store.path("slurm", time.Now().UTC().Format("batch-20060102T150405.000")+".json")
	if err := writePlan(batch, &Plan{work: work{Paths: c.work.Paths, Steps: c.work.Steps, Runs: c.missing}}); err != nil {
		return err
	}
	tasks := min(c.slurm.Tasks, len(c.missing))
	array := fmt.Sprintf("--array=1-%d", tasks)
	if c.opts.Jobs > 0 {
		array += fmt.Sprintf("%%%d", c.opts.Jobs)
	}
	args := slices.Concat(
		[]string{"--nodes=1", "--ntasks=1", "--chdir=" + c.store.path("slurm"), "--output=%A_%a.log", fmt.Sprintf("--time=%d", c.minutes(tasks)<<fruitless)},
		c.resources(ctx), c.slurm.Sbatch, []string{"--parsable", "--job-name=" + c.jobName, array},
	)
	script := fmt.Sprintf("#!/bin/sh\nexec %s --shard \"$SLURM_ARRAY_TASK_ID/%d\"\n",
		ShellLine([]string{c.opts.Program, "bench", "task", batch, "-o", string(c.store)}), tasks)
	id, err := ask(ctx, script, "sbatch", args...)
	if err == nil {
		c.noteCluster(id)
		c.tracker.note(fmt.Sprintf("submitted %d runs as Slurm job %s, in %d tasks", len(c.missing), id, tasks))
	}
	return err
}

// minutes returns the time that the longest task may need, with ten minutes
// for making problems and steps.
func (c *cluster) minutes(tasks int) int {
	seconds := make([]float64, tasks)
	for i, r := range c.missing {
		seconds[i%tasks] += (r.TimeLimit + r.Grace + time.Second).Seconds()
	}
	return int(slices.Max(seconds)/60) + 10
}

// resources asks for the cores and memory of the largest run. A cluster that
// does not count memory says that each node has 1 MB, and refuses to give more.
func (c *cluster) resources(ctx context.Context) []string {
	const runnerMiB = 512
	threads, memory := 1, int64(0)
	for _, r := range c.missing {
		threads, memory = max(threads, r.Threads), max(memory, r.Memory)
	}
	args := []string{fmt.Sprintf("--cpus-per-task=%d", threads)}
	theirs := slices.ContainsFunc(c.slurm.Sbatch, func(arg string) bool { return strings.HasPrefix(arg, "--mem") })
	if memory == 0 || theirs {
		return args
	}
	sizes, _ := c.list(ctx, "sinfo", "MEMORY", "--format=%m")
	if slices.ContainsFunc(sizes, func(size string) bool { return size != "1" }) {
		args = append(args, fmt.Sprintf("--mem=%dM", memory>>20+runnerMiB))
	}
	return args
}

// follow gathers rows until no task is left. It asks less and less often, to
// spare the controller.
func (c *cluster) follow(ctx context.Context) error {
	began, answered := time.Now(), time.Now()
	for {
		if err := pause(ctx, min(250*time.Millisecond+time.Since(began)/20, 30*time.Second)); err != nil {
			return err
		}
		states, unanswered := c.queued(ctx)
		if running := strings.Count(strings.Join(states, " "), "RUNNING"); running > 0 {
			c.tracker.parallel = running
		}
		if err := c.gather(); err != nil {
			return err
		}
		switch {
		case unanswered != nil && time.Since(answered) > queueOutage:
			return fmt.Errorf("lost sight of the jobs; run again to follow them: %w", unanswered)
		case unanswered != nil:
		case len(states) == 0:
			return nil
		default:
			answered = time.Now()
		}
	}
}

// gather takes note of the rows that have come.
func (c *cluster) gather() error {
	rows, missing, err := c.store.divide(c.missing)
	if err != nil {
		return err
	}
	c.missing = missing
	for _, row := range rows {
		c.tracker.finish(row, 0)
	}
	return nil
}
