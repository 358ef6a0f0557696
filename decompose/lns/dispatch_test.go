package lns

import (
	"context"
	"sync/atomic"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/internal/insertion"
	"github.com/railmilp/railmilp/decompose/internal/plan"
	"github.com/railmilp/railmilp/internal/test/testenv"
	"github.com/railmilp/railmilp/internal/test/testproblems"
	"github.com/railmilp/railmilp/problem/dispatch"
)

func busyLine() *dispatch.Problem {
	return testproblems.Line{Loops: 10, Standing: 6, Coming: 14, Interval: 500, Release: 30}.Problem()
}

func inserted(t testing.TB, p *dispatch.Problem) *dispatch.Solution {
	t.Helper()
	s, err := insertion.Dispatch(t.Context(), p, insertion.DispatchOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// searched returns the board's state after a search from plain insertion.
func searched(ctx context.Context, t *testing.T, p *dispatch.Problem, options DispatchOptions) decompose.State {
	t.Helper()
	board, ctx := decompose.NewBoard(ctx, p, nil)
	defer board.Stop()
	_, err := board.Offer("insertion", inserted(t, p))
	if err == nil {
		err = Dispatch(ctx, p, board, options)
	}
	if err != nil {
		t.Fatal(err)
	}
	return board.State()
}

func TestDispatchFindsTheEnumeratedOptimum(t *testing.T) {
	for seed := range testenv.Cases(uint64(500)) {
		p := testproblems.Dispatch(seed)
		if want := testproblems.DispatchOptimum(p); want != nil {
			if got := searched(t.Context(), t, p, DispatchOptions{Iterations: 1000}); got.Objective != want.Objective() {
				t.Errorf("seed %d: got %v, want %v", seed, got.Objective, want.Objective())
			}
		}
	}
}

func TestDispatchComesNearTheBestKnown(t *testing.T) {
	for _, c := range []struct {
		name       string
		iterations int
		atMost     float64
	}{
		{"nor1_critical_1", 5000, 2416},
		{"nor1_full_2", 10_000, 6046},
		{"smi_headway_5", 5000, 869},
		{"swi_5", 5000, 0},
		{"wab_large_1", 20_000, 151_279},
		{"nor5_large_1", 15_000, 1.15 * 72_799}, // insertion leaves a queue behind a closed track
	} {
		t.Run(c.name, func(t *testing.T) {
			p := testproblems.ReadDispatch(t, testenv.Shared(t, "data", "displib", c.name+".json.gz"))
			got := searched(t.Context(), t, p, DispatchOptions{Iterations: c.iterations})
			if judged := testenv.Judge(t, p, got.Solution); judged > c.atMost {
				t.Errorf("got %v, want at most %v", judged, c.atMost)
			}
		})
	}
}

func TestDispatchRepeatsWithItsSeed(t *testing.T) {
	p := busyLine()
	run := func(seed uint64) decompose.State {
		return searched(t.Context(), t, p, DispatchOptions{Iterations: 2001, Seed: seed})
	}
	first := run(1)
	if diff := cmp.Diff(first, run(1)); diff != "" {
		t.Errorf("one seed, two results:\n%s", diff)
	}
	if cmp.Equal(first.Solution, run(2).Solution) {
		t.Error("another seed gives the same timetable")
	}
	if got := first.Stats["iterations"]; got != 2001 {
		t.Errorf("%v iterations", got)
	}
}

func TestDispatchRestsOnLentThreads(t *testing.T) {
	got := searched(t.Context(), t, busyLine(), DispatchOptions{Threads: 3, Iterations: 500, Lent: func() int { return 2 }})
	if got.Stats["iterations"] != 500 {
		t.Errorf("%v iterations, want those of one thread", got.Stats["iterations"])
	}
}

func TestDispatchPostsItsBestWhenStopped(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var looks atomic.Int32
	stopSoon := func() int {
		if looks.Add(1) == 100 {
			cancel()
		}
		return 0
	}
	p := busyLine()
	if got := searched(ctx, t, p, DispatchOptions{Threads: 2, Lent: stopSoon}); got.Objective >= inserted(t, p).Objective() {
		t.Errorf("%v is no better than insertion", got.Objective)
	}
}

// warmWorker returns a worker whose buffers have grown.
func warmWorker(t testing.TB, p *dispatch.Problem) *worker {
	t.Helper()
	w := &worker{mover: newMover(plan.New(plan.NewNetwork(p)), 0, 0)}
	if !w.plan.Load(w.plan.Read(inserted(t, p))) {
		t.Fatal("the solution does not load")
	}
	w.commit()
	w.plan.Save(&w.best)
	for range 5000 {
		w.step(50, 200)
	}
	return w
}

func TestDispatchMovesAllocateNothing(t *testing.T) {
	w := warmWorker(t, busyLine())
	hundredMoves := func() {
		for range 100 {
			w.step(50, 200)
		}
	}
	if got := testing.AllocsPerRun(20, hundredMoves); got != 0 {
		t.Errorf("%v allocations in 100 moves", got)
	}
}

func BenchmarkDispatchMove(b *testing.B) {
	for _, name := range []string{"nor2_1", "nor4_large_1", "nor5_large_1", "smi_headway_1", "wab_large_1"} {
		b.Run(name, func(b *testing.B) {
			w := warmWorker(b, testproblems.ReadDispatch(b, testenv.Shared(b, "data", "displib", name+".json.gz")))
			b.ReportAllocs()
			for b.Loop() {
				w.step(50, 200)
			}
		})
	}
}
