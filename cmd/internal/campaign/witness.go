package campaign

import (
	"context"
	"os"
	"slices"
	"time"

	"github.com/railmilp/railmilp/cmd/internal/supervise"
)

// history is a run's objectives in order of time, and when it last wrote its solution, or 0.
type history struct {
	points  []Point
	written float64
}

// observe launches a run's command. railmilp times its own improvements, from outside its methods.
func (r *runner) observe(ctx context.Context, next run, command []string, stdout, stderr string, limits supervise.Limits) (supervise.Usage, history, error) {
	files := r.filesOf(next)
	if !next.Rival || next.Task != Solve {
		usage, err := r.launch(ctx, command, stdout, stderr, limits)
		return usage, history{points: readTrace(files["trace"])}, err
	}
	w := startWitness(files["trace"], files["solution"])
	usage, err := r.launch(ctx, command, stdout, stderr, limits)
	return usage, w.finish(), err
}

// witness times a rival's improvements by our own clock, whatever times it writes
// beside them. It watches the trace and the solution file while the rival runs.
type witness struct {
	trace, solution watched
	// seen has each objective of the trace, and when it first appeared there.
	seen []Point
	// written is when the solution file last changed, or 0.
	written    float64
	stop, done chan struct{}
}

// watched is a file, and its state when it was last looked at.
type watched struct {
	path string
	last os.FileInfo
}

func (f *watched) changed() bool {
	before := f.last
	f.last, _ = os.Stat(f.path)
	if before == nil || f.last == nil {
		return before != f.last
	}
	return before.Size() != f.last.Size() || !before.ModTime().Equal(f.last.ModTime())
}

// startWitness looks every few milliseconds at first, and then at a thousandth of the time so far.
func startWitness(trace, solution string) *witness {
	w := &witness{trace: watched{path: trace}, solution: watched{path: solution}, stop: make(chan struct{}), done: make(chan struct{})}
	began, known := time.Now(), map[float64]bool{}
	look := func() {
		if w.solution.changed() {
			w.written = time.Since(began).Seconds()
		}
		if !w.trace.changed() {
			return
		}
		points, now := readTrace(trace), time.Since(began).Seconds()
		for _, point := range points {
			if !known[point.Objective] {
				known[point.Objective], w.seen = true, append(w.seen, Point{now, point.Objective})
			}
		}
	}
	go func() {
		defer close(w.done)
		for {
			select {
			case <-w.stop:
				look()
				return
			case <-time.After(max(5*time.Millisecond, time.Since(began)/1000)):
				look()
			}
		}
	}()
	return w
}

// finish stops watching. It returns what was seen of the objectives that the
// trace has in the end, which leaves out any line that was read half written.
func (w *witness) finish() history {
	close(w.stop)
	<-w.done
	final := map[float64]bool{}
	for _, point := range readTrace(w.trace.path) {
		final[point.Objective] = true
	}
	return history{slices.DeleteFunc(w.seen, func(p Point) bool { return !final[p.Objective] }), w.written}
}
