package driver

import (
	"context"
	"math"
	"time"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/internal/panics"
	"github.com/railmilp/railmilp/milp"
)

// patience is how long a solver in this process has to stop once it is told to.
const patience = 150 * time.Millisecond

// Report tells of a solver's progress. It takes over the event's Values.
type Report func(backends.Progress)

// Watch calls solve on a goroutine of its own and passes its improvements to
// progress on the caller's. Native code cannot be pre-empted: if solve outlasts
// the context, Watch returns the best that it has reported and leaves it to
// finish in the background. So solve must not read the caller's memory.
func Watch(ctx context.Context, m *milp.Model, progress func(backends.Progress), solve func(Report) (backends.Result, error)) (backends.Result, error) {
	type outcome struct {
		result backends.Result
		err    error
	}
	events, done, gone := make(chan backends.Progress), make(chan outcome, 1), make(chan struct{})
	defer close(gone)
	go func() {
		var result backends.Result
		err := panics.AsError(func() (err error) {
			result, err = solve(func(event backends.Progress) {
				select {
				case events <- event:
				case <-gone:
				}
			})
			return err
		})
		done <- outcome{result, err}
	}()

	best := incumbent{sense: Sense(m)}
	best.Objective, best.Bound = best.sense*math.Inf(1), -best.sense*math.Inf(1)
	var late <-chan time.Time
	for stop := ctx.Done(); ; {
		select {
		case event := <-events:
			if event, improved := best.update(event); improved && progress != nil {
				progress(event)
			}
		case <-stop:
			stop, late = nil, time.After(patience)
		case <-late:
			return best.result(), nil
		case o := <-done:
			return o.result, o.err
		}
	}
}

// incumbent is the best that a running solver has reported.
type incumbent struct {
	backends.Progress
	sense float64
}

// update takes in an event, and returns it with the best objective and bound.
func (b *incumbent) update(event backends.Progress) (backends.Progress, bool) {
	b.Nodes = max(b.Nodes, event.Nodes)
	if event.Values != nil && b.sense*event.Objective < b.sense*b.Objective {
		b.Objective, b.Values = event.Objective, event.Values
	} else {
		event.Values = nil
	}
	bound := min(b.sense*event.Bound, b.sense*b.Objective)
	raised := bound > b.sense*b.Bound && !math.IsInf(bound, 0)
	if raised {
		b.Bound = b.sense * bound
	}
	event.Objective, event.Bound, event.Nodes = b.Objective, b.Bound, b.Nodes
	return event, raised || event.Values != nil
}

func (b *incumbent) result() backends.Result {
	status := backends.Unknown
	if b.Values != nil {
		status = backends.Feasible
	}
	return backends.Result{Status: status, Values: b.Values, Bound: b.Bound, Nodes: b.Nodes}
}
