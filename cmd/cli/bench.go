package cli

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/cmd/internal/campaign"
)

type benchCmd struct {
	Runs   benchRunCmd    `cmd:"" name:"run" help:"Do the runs of a campaign that a results folder lacks."`
	Report benchReportCmd `cmd:"" help:"Make tables and charts from a results folder."`
	Task   benchTaskCmd   `cmd:"" hidden:"" help:"Do one task of a Slurm job array."`
}

// benchTaskCmd is what the jobs of bench run --slurm run.
type benchTaskCmd struct {
	Batch  string `arg:""`
	Output string `short:"o" required:""`
	Shard  shard
}

func (c *benchTaskCmd) Run(env *environment) error {
	progress := newBenchProgress(env, false)
	defer progress.close()
	_, err := campaign.ExecuteBatch(env.ctx, c.Batch, c.Output, campaign.Options{
		Selection: campaign.Selection{Shard: c.Shard.index, Shards: c.Shard.count},
		Version:   railmilp.Version(), Toolkit: env.toolkit, Progress: progress.update,
	})
	return err
}

// shard is a flag such as "2/5".
type shard struct{ index, count int }

// UnmarshalText reads the flag.
func (s *shard) UnmarshalText(text []byte) error {
	index, count, _ := strings.Cut(string(text), "/")
	var errIndex, errCount error
	s.index, errIndex = strconv.Atoi(index)
	s.count, errCount = strconv.Atoi(count)
	if errIndex != nil || errCount != nil || s.index < 1 || s.index > s.count {
		return fmt.Errorf("%q is not a shard; write I/N with I from 1 to N, such as 2/5", text)
	}
	return nil
}
