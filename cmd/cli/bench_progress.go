package cli

import (
	"fmt"
	"time"

	"github.com/railmilp/railmilp/cmd/internal/campaign"
)

// benchProgress shows a running campaign: a line for each failure, a line a
// second at most for other runs, and on a terminal a live line below them.
type benchProgress struct {
	display
	logged time.Time
}

func newBenchProgress(env *environment, quiet bool) *benchProgress {
	return &benchProgress{display: newDisplay(env, quiet)}
}

func (b *benchProgress) update(p campaign.Progress) {
	if b.quiet {
		return
	}
	state := fmt.Sprintf("[%d/%d, about %v left]", p.Done, p.Total, p.Left.Round(time.Second))
	b.redraw("")
	switch row := p.Row; {
	case p.Note != "":
		b.env.logf("%s", p.Note)
	case row == nil:
		b.env.logf("%d runs, %d of them already done", p.Total, p.Done)
	case row.Status.Failed() || time.Since(b.logged) >= plainInterval:
		b.logged = time.Now()
		b.env.logf("%s %s", state, describeRow(row))
	}
	b.redraw(fmt.Sprintf("%s %d failed", state, p.Failed))
}

func describeRow(row *campaign.Row) string {
	text := fmt.Sprintf("%s on %s, seed %d: %s", row.Entry, row.Problem, row.Seed, row.Status)
	if row.Status.Failed() {
		return text + ": " + row.Message
	}
	if row.Objective != nil {
		text += " " + number(*row.Objective)
	}
	return fmt.Sprintf("%s in %.2f s", text, row.Seconds)
}

func (b *benchProgress) close() { b.redraw("") }
