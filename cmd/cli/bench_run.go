package cli

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/cmd/internal/campaign"
)

type benchRunCmd struct {
	Campaign  string            `arg:"" help:"The campaign file, in TOML."`
	Output    string            `short:"o" required:"" placeholder:"DIR" help:"The results folder. Running again goes on where it stopped."`
	Size      string            `placeholder:"NAME" help:"One of the campaign's sizes (default: quick)."`
	Data      string            `placeholder:"DIR" env:"RAILMILP_DATA" help:"The folder that {data} stands for."`
	Set       map[string]string `placeholder:"NAME=VALUE" mapsep:"none" help:"Override one of the campaign's variables."`
	TimeLimit duration          `placeholder:"60s" help:"Override every run's time limit."`
	Entries   []string          `placeholder:"GLOB" sep:"none" help:"Run only these entries."`
	Problems  []string          `placeholder:"GLOB" sep:"none" help:"Run only these problems, families or sets."`
	Redo      string            `placeholder:"failed|outdated|all" enum:"failed,outdated,all,none" default:"none" help:"Run again what has a row: the failures, the runs of entries whose program has changed, or all."`
	Jobs      int               `short:"j" placeholder:"N" help:"Runs at a time (default: 1, and no limit on Slurm)."`
	Shard     shard             `placeholder:"I/N" help:"Do only every Nth run, from the Ith."`
	DryRun    bool              `help:"Print the commands that are still to run."`
	Quiet     bool              `short:"q" help:"Show no progress."`

	Slurm      bool     `group:"Slurm" help:"Submit a job array, follow it, and submit again what is lost."`
	SlurmTasks int      `group:"Slurm" placeholder:"N" help:"The most tasks in the array (default: 100)."`
	Sbatch     []string `group:"Slurm" placeholder:"ARG" sep:"none" help:"An argument for sbatch, as in --sbatch=--partition=long."`
}

func (c *benchRunCmd) Run(env *environment) error {
	if !c.Slurm && (c.SlurmTasks != 0 || c.Sbatch != nil) {
		return errors.New("--slurm-tasks and --sbatch go with --slurm")
	}
	plan, err := campaign.Load(c.Campaign, campaign.LoadOptions{
		Size: c.Size, Data: c.Data, Variables: c.Set, TimeLimit: time.Duration(c.TimeLimit), Toolkit: env.toolkit,
	})
	if err != nil {
		return err
	}
	opts := campaign.Options{
		Selection: campaign.Selection{Entries: c.Entries, Problems: c.Problems, Shard: c.Shard.index, Shards: c.Shard.count},
		Jobs:      c.Jobs, Toolkit: env.toolkit, Version: railmilp.Version(), Warn: func(text string) { env.logf("warning: %s", text) },
	}
	if c.Redo != "none" {
		opts.Redo = campaign.Redo(c.Redo)
	}
	if c.DryRun {
		return c.rehearse(env, plan, opts)
	}
	end, err := c.execute(env, plan, opts)
	if errors.Is(err, context.Canceled) {
		return fmt.Errorf("interrupted with %d of %d runs done; the same command goes on from there", end.Done, end.Total)
	}
	if err != nil {
		return err
	}
	text := fmt.Sprintf("%d runs are done, %d of them now, in %.1f s; %d failed.", end.Done, end.Done-end.Earlier, time.Since(env.started).Seconds(), end.Failed)
	if end.Overhead > 0 {
		text += fmt.Sprintf(" Overhead: %.1f ms a run.", 1000*end.Overhead.Seconds())
	}
	return env.print(text, "For the tables: "+campaign.ShellLine([]string{"railmilp", "bench", "report", c.Output}))
}

func (c *benchRunCmd) execute(env *environment, plan *campaign.Plan, opts campaign.Options) (campaign.Progress, error) {
	progress := newBenchProgress(env, c.Quiet)
	defer progress.close()
	opts.Progress = progress.update
	if c.Slurm {
		return plan.Submit(env.ctx, c.Output, opts, campaign.Slurm{Tasks: c.SlurmTasks, Sbatch: c.Sbatch})
	}
	return plan.Execute(env.ctx, c.Output, opts)
}

func (c *benchRunCmd) rehearse(env *environment, plan *campaign.Plan, opts campaign.Options) error {
	commands, limit, err := plan.Commands(env.ctx, c.Output, opts)
	if err != nil {
		return err
	}
	for _, command := range commands {
		if err := env.print(campaign.ShellLine(command)); err != nil {
			return err
		}
	}
	env.logf("%d runs to do; their time limits add up to %v", len(commands), limit)
	return nil
}
