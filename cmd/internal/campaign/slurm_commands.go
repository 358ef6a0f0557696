package campaign

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
)

// clustersOf returns the clusters that sbatch is told to choose from, by its
// arguments or else its environment. There are none for the local one.
func clustersOf(sbatch []string) []string {
	list := cmp.Or(os.Getenv("SLURM_CLUSTERS"), os.Getenv("SBATCH_CLUSTERS"))
	for i, arg := range sbatch {
		name, value, joined := strings.Cut(arg, "=")
		if short, ok := strings.CutPrefix(arg, "-M"); ok {
			name, value, joined = "--clusters", short, short != ""
		}
		switch {
		case name != "--clusters" && name != "--cluster":
		case joined:
			list = value
		case i+1 < len(sbatch):
			list = sbatch[i+1]
		}
	}
	return strings.FieldsFunc(list, func(r rune) bool { return r == ',' })
}

// noteCluster takes note of where a job went, given sbatch's "ID" or "ID;CLUSTER".
func (c *cluster) noteCluster(id string) {
	if _, name, found := strings.Cut(id, ";"); found && !slices.Contains(c.clusters, name) {
		c.clusters = append(c.clusters, name)
	}
}

// list runs squeue or sinfo on the clusters, for one column, and returns its values.
// Only with the column's title do they say which cluster each is from.
func (c *cluster) list(ctx context.Context, program, title string, args ...string) ([]string, error) {
	if slices.Contains(c.clusters, "all") {
		args = append(args, "--clusters=all")
	} else if len(c.clusters) > 0 {
		args = append(args, "--clusters="+strings.Join(c.clusters, ","))
	}
	out, err := ask(ctx, "", program, args...)
	var lines []string
	at := ""
	for line := range strings.Lines(out) {
		if name, heading := strings.CutPrefix(strings.TrimSpace(line), "CLUSTER: "); heading {
			at = name
		} else if line = strings.TrimSpace(line); line != "" && line != title {
			if lines = append(lines, line); at != "" && program == "squeue" {
				c.noteCluster(";" + at)
			}
		}
	}
	return lines, err
}

func (c *cluster) ours() []string {
	return []string{"--name=" + c.jobName, "--user=" + strconv.Itoa(os.Getuid())}
}

// queued returns the states of the tasks that have not ended.
func (c *cluster) queued(ctx context.Context) ([]string, error) {
	return c.list(ctx, "squeue", "STATE", append(c.ours(), "--all", "--array", "--format=%T")...)
}

// cancel cancels the jobs. scancel talks to one cluster at a time.
func (c *cluster) cancel(ctx context.Context) error {
	if len(c.clusters) == 0 {
		_, err := ask(ctx, "", "scancel", c.ours()...)
		return err
	}
	var errs []error
	if slices.Contains(c.clusters, "all") {
		_, err := c.queued(ctx) // which notes those that have jobs
		errs = append(errs, err)
	}
	for _, name := range c.clusters {
		if name != "all" {
			_, err := ask(ctx, "", "scancel", append(c.ours(), "--clusters="+name)...)
			errs = append(errs, err)
		}
	}
	return errors.Join(errs...)
}

// ask runs one of Slurm's commands and returns its output. The user's own
// settings for the commands that find jobs are left out, as they could hide ours.
func ask(ctx context.Context, input, program string, args ...string) (string, error) {
	cmd := exec.CommandContext(ctx, program, args...)
	if program != "sbatch" {
		cmd.Env = slices.DeleteFunc(os.Environ(), func(setting string) bool { return strings.HasPrefix(setting, strings.ToUpper(program)+"_") })
	}
	var complaint strings.Builder
	cmd.Stdin, cmd.Stderr = strings.NewReader(input), &complaint
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w: %s", program, err, strings.TrimSpace(complaint.String()))
	}
	return strings.TrimSpace(string(out)), nil
}
