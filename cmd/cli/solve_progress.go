package cli

import (
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"strconv"
	"sync"
	"time"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/internal/files/atomicfile"
)

// solveProgress shows a running solve: one live line on a terminal, and otherwise at
// most a line a second. It keeps every improvement for the trace.
type solveProgress struct {
	display
	stop    chan struct{}
	ticking sync.WaitGroup

	mu    sync.Mutex
	steps []railmilp.Progress
	shown int // how many steps a log has covered
}

func newSolveProgress(env *environment, quiet bool) *solveProgress {
	p := &solveProgress{display: newDisplay(env, quiet), stop: make(chan struct{})}
	if !quiet {
		p.ticking.Go(p.tick)
	}
	return p
}

func (p *solveProgress) tick() {
	interval := plainInterval
	if p.live {
		interval = liveInterval
	}
	ticker := time.NewTicker(interval)
	defer ticker.Stop()
	for {
		select {
		case <-p.stop:
			return
		case <-ticker.C:
			p.mu.Lock()
			p.show()
			p.mu.Unlock()
		}
	}
}

func (p *solveProgress) update(step railmilp.Progress) {
	p.mu.Lock()
	defer p.mu.Unlock()
	step.Elapsed = time.Since(p.env.started)
	switch {
	case step.Note == "":
		p.steps = append(p.steps, step)
	case !p.quiet:
		p.redraw("")
		p.env.logf("%7.2f s  %s: %s", step.Elapsed.Seconds(), step.Source, step.Note)
	}
}

func (p *solveProgress) show() {
	last := railmilp.Progress{Objective: math.Inf(1), Bound: math.Inf(1)}
	if len(p.steps) > 0 {
		last = p.steps[len(p.steps)-1]
	}
	if p.live {
		last.Elapsed = time.Since(p.env.started)
		p.redraw(describeStep(last))
	} else if p.shown < len(p.steps) {
		p.shown = len(p.steps)
		p.env.logf("%s  %s", describeStep(last), last.Source)
	}
}

func (p *solveProgress) close() {
	close(p.stop)
	p.ticking.Wait()
	p.redraw("")
	if !p.live && !p.quiet {
		p.show()
	}
}

func describeStep(step railmilp.Progress) string {
	gap := "-"
	if !math.IsInf(step.Objective, 0) && !math.IsInf(step.Bound, 0) {
		gap = fmt.Sprintf("%.2f %%", 100*railmilp.Gap(step.Objective, step.Bound))
	}
	return fmt.Sprintf("%7.2f s  objective %s  bound %s  gap %s", step.Elapsed.Seconds(), finite(step.Objective, "-"), finite(step.Bound, "-"), gap)
}

func finite(value float64, otherwise string) string {
	if math.IsInf(value, 0) {
		return otherwise
	}
	return number(value)
}

// writeTrace writes every improvement as CSV, unless the path is empty.
func (p *solveProgress) writeTrace(path string) error {
	if path == "" {
		return nil
	}
	records := [][]string{{"seconds", "objective", "bound", "source"}}
	p.mu.Lock()
	steps := p.steps
	p.mu.Unlock()
	for _, step := range steps {
		seconds := strconv.FormatFloat(step.Elapsed.Seconds(), 'f', 3, 64)
		records = append(records, []string{seconds, finite(step.Objective, ""), finite(step.Bound, ""), step.Source})
	}
	return atomicfile.WriteZipped(path, func(w io.Writer) error { return csv.NewWriter(w).WriteAll(records) })
}
