// The race detector would make each of thousands of processes take a second.

//go:build unix && !race

package cli

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/railmilp/railmilp/cmd/internal/campaign"
	"github.com/railmilp/railmilp/internal/test/slurmtest"
	"github.com/railmilp/railmilp/internal/test/testenv"
)

// benchJob is one command line of bench run, to start again and again.
type benchJob struct {
	t    *testing.T
	dir  string
	args []string
}

func newBenchJob(t *testing.T, file string, flags ...string) benchJob {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "it's 100% results")
	return benchJob{t, dir, append([]string{"bench", "run", file, "-o", dir}, flags...)}
}

func (j benchJob) start() *exec.Cmd {
	cmd := exec.CommandContext(j.t.Context(), "railmilp", j.args...)
	if err := cmd.Start(); err != nil {
		j.t.Fatal(err)
	}
	return cmd
}

func (j benchJob) finish() string { return slurmtest.Ask(j.t, "railmilp", j.args...) }

func (j benchJob) awaitRows(n int) {
	slurmtest.Await(j.t, "rows", func() bool {
		rows, _ := filepath.Glob(filepath.Join(j.dir, "rows", "*.json"))
		return len(rows) >= n
	})
}

func (j benchJob) stop(cmd *exec.Cmd, signal os.Signal) {
	if err := cmd.Process.Signal(signal); err != nil {
		j.t.Fatal(err)
	}
	if cmd.Wait() == nil {
		j.t.Fatalf("the campaign ended well in spite of the signal %v", signal)
	}
}

func (j benchJob) rows() []campaign.Row {
	results, err := campaign.ReadResults(j.dir)
	if err != nil || results.Others > 0 {
		j.t.Fatalf("results: %+v, %v", results, err)
	}
	return results.Rows
}

func TestThousandRuns(t *testing.T) {
	testenv.Full(t)
	file := testenv.Root("benchmarks", "campaigns", "overhead.toml")
	local := newBenchJob(t, file, "--jobs", "2", "--quiet")
	var earlier []campaign.Row
	for i, signal := range []os.Signal{os.Kill, os.Interrupt, os.Kill} {
		cmd := local.start()
		local.awaitRows(len(earlier) + 100)
		local.stop(cmd, signal)
		if earlier = local.rows(); len(earlier) == 1000 {
			t.Fatalf("signal %d came after the last run", i)
		}
	}
	t.Log(local.finish())
	rows := local.rows()
	if len(rows) != 1000 {
		t.Fatalf("%d rows, want 1000", len(rows))
	}
	for i, row := range rows {
		if row.Seed != i+1 || !row.Checked || *row.Objective != 60 {
			t.Fatalf("row %d is %+v", i, row)
		}
	}
	for _, row := range earlier {
		if diff := cmp.Diff(row, rows[row.Seed-1]); diff != "" {
			t.Fatalf("a run was done again:\n%s", diff)
		}
	}

	t.Run("Slurm", func(t *testing.T) {
		slurmtest.Start(t)
		measured := cmpopts.IgnoreFields(campaign.Row{}, "Seconds", "CPUSeconds", "PeakBytes", "Started", "Command", "Stats", "Trace")
		if diff := cmp.Diff(rows, throughSlurm(t, file), measured); diff != "" {
			t.Errorf("the rows differ through Slurm:\n%s", diff)
		}
		t.Run("Ctrl-C cancels the jobs", testSlurmInterrupt)
		t.Run("jobs on another cluster", testSlurmElsewhere)
		t.Run("jobs that bring nothing", testSlurmFruitless)
	})
}

// throughSlurm runs a campaign that loses two of its tasks and its follower.
func throughSlurm(t *testing.T, file string) []campaign.Row {
	t.Helper()
	job := newBenchJob(t, file, "--slurm", "--slurm-tasks", "4")
	follower := job.start()
	job.awaitRows(20)
	job.stop(follower, os.Kill)
	array, _, _ := strings.Cut(slurmtest.Ask(t, "squeue", "--noheader", "--format=%F"), "\n")
	slurmtest.Ask(t, "scancel", array+"_1", array+"_3")
	log := job.finish()
	if !strings.Contains(log, "already at work") || strings.Count(log, "submitted") != 1 {
		t.Errorf("want the jobs followed and what they lost submitted once, but got:\n%s", log)
	}
	return job.rows()
}

func writeRivalCampaign(t *testing.T, command string) string {
	t.Helper()
	file := filepath.Join(t.TempDir(), "rival.toml")
	text := "version = 1\nmemory_limit = '1GiB'\nthreads = 2\ntime_limit = '1h'\n[[problems]]\nfiles = '" +
		testenv.Root("benchmarks", "campaigns", "two-trains.json") + "'\n[[entries]]\nname = 'rival'\ncommand = " + command
	if err := os.WriteFile(file, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return file
}

func testSlurmInterrupt(t *testing.T) {
	file := writeRivalCampaign(t, "['sh', '-c', 'touch started; exec sleep 3000']")
	job := newBenchJob(t, file, "--slurm")
	follower := job.start()
	slurmtest.Await(t, "the run to start", func() bool {
		_, err := os.Stat(filepath.Join(filepath.Dir(file), "started"))
		return err == nil
	})
	if got := slurmtest.Ask(t, "squeue", "--noheader", "--format=%C %m %l"); got != "2 1.50G 1:16:00" {
		t.Errorf("cores, memory and time are %q", got)
	}
	job.stop(follower, os.Interrupt)
	slurmtest.Await(t, "the job to end", func() bool { return slurmtest.Ask(t, "squeue", "--noheader") == "" })
	if rows := job.rows(); rows != nil {
		t.Errorf("a cancelled run left the row %+v", rows)
	}
}

// testSlurmElsewhere has the user's settings hide every job, and the cluster answer only by name.
func testSlurmElsewhere(t *testing.T) {
	file := writeRivalCampaign(t, "['sh', '-c', 'touch started; exec sleep 3000']")
	job := newBenchJob(t, file, "--slurm", "--sbatch=--clusters=far")
	var log strings.Builder
	remote := slurmtest.Remote(t, "far")
	follower := exec.CommandContext(t.Context(), "railmilp", job.args...)
	follower.Env = append(os.Environ(), "PATH="+remote+":"+os.Getenv("PATH"),
		"SQUEUE_STATES=failed", "SQUEUE_PARTITION=other", "SCANCEL_STATE=pending", "SCANCEL_PARTITION=other")
	follower.Stderr = &log
	if err := follower.Start(); err != nil {
		t.Fatal(err)
	}
	slurmtest.Await(t, "the run to start and be looked for", func() bool {
		_, err := os.Stat(filepath.Join(filepath.Dir(file), "started"))
		calls, _ := os.ReadFile(filepath.Join(remote, "squeue.calls"))
		return err == nil && len(calls) >= 3
	})
	job.stop(follower, os.Interrupt)
	if left := slurmtest.Ask(t, "squeue", "--noheader", "--states=pending,running"); left != "" || strings.Count(log.String(), "submitted") != 1 {
		t.Errorf("want one array, which is cancelled, but the queue has %q after:\n%s", left, &log)
	}
}

func testSlurmFruitless(t *testing.T) {
	job := newBenchJob(t, writeRivalCampaign(t, "['sh', '-c', 'scancel $SLURM_ARRAY_JOB_ID; exec sleep 3000']"), "--slurm")
	out, err := exec.CommandContext(t.Context(), "railmilp", job.args...).CombinedOutput()
	if err == nil || !strings.Contains(string(out), "3 job arrays in a row ended without a result") {
		t.Errorf("got %v:\n%s", err, out)
	}
}

func TestKilledRunnerLeavesNoProcess(t *testing.T) {
	testenv.Full(t)
	// The rival's child holds a pipe open for as long as it lives.
	file := writeRivalCampaign(t, "['sh', '-c', 'sleep 3000 >pipe & wait']")
	path := filepath.Join(filepath.Dir(file), "pipe")
	slurmtest.Ask(t, "mkfifo", path)
	job := newBenchJob(t, file)
	runner := job.start()
	pipe, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = pipe.Close() }()
	job.stop(runner, os.Kill)
	if n, err := pipe.Read(make([]byte, 1)); n > 0 || err == nil {
		t.Errorf("read %d bytes, %v; want the end of the pipe", n, err)
	}
}
