package supervise

import (
	"os"

	"github.com/railmilp/railmilp/internal/procgroup"
)

func resident(g *procgroup.Group, _ int) int64 { return g.Committed() }

func peak(g *procgroup.Group, _ *os.ProcessState, sampled int64) int64 {
	return max(sampled, g.Committed())
}
