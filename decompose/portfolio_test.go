package decompose_test

import (
	"context"
	"strings"
	"testing"
	"time"

	"github.com/railmilp/railmilp/decompose"
)

func idle(ctx context.Context, pause func(int64)) error {
	for ctx.Err() == nil {
		pause(1)
	}
	return ctx.Err()
}

func TestOneThreadGoesToTheTaskWithLeastWork(t *testing.T) {
	var order string
	task := func(name string, work int64, turns int) decompose.Task {
		return func(ctx context.Context, pause func(int64)) error {
			for i := 0; i < turns && ctx.Err() == nil; i++ {
				order += name
				pause(work)
			}
			return nil
		}
	}
	err := decompose.Portfolio{Prove: task("P", 3, 100), Searches: []decompose.Task{task("s", 1, 7)}}.Run(t.Context())
	if err != nil || order != "PsssPsssPs" {
		t.Errorf("got %s, %v", order, err)
	}
}

func TestAProofGetsItsShareOfASingleThread(t *testing.T) {
	ctx, stop := context.WithTimeout(t.Context(), time.Hour)
	defer stop()
	for threads, want := range map[int]time.Duration{1: 15 * time.Minute, 2: time.Hour} {
		var given []time.Duration
		note := func(ctx context.Context, _ func(int64)) error {
			deadline, _ := ctx.Deadline()
			given = append(given, time.Until(deadline).Round(15*time.Minute))
			return context.DeadlineExceeded
		}
		err := decompose.Portfolio{Threads: threads, Prove: note, Then: note, Share: 0.25}.Run(ctx)
		if err != nil || len(given) != 2 || given[0] != want || given[1] != time.Hour {
			t.Errorf("%d threads: got %v, %v", threads, given, err)
		}
	}
}

func TestAPanicOrTheEndOfARaceStopsAllTasks(t *testing.T) {
	for threads := 1; threads <= 2; threads++ {
		p := decompose.Portfolio{Threads: threads, Prove: idle, Searches: []decompose.Task{func(context.Context, func(int64)) error { panic("derailed") }}}
		if err := p.Run(t.Context()); err == nil || !strings.Contains(err.Error(), "derailed") {
			t.Errorf("%d threads: a panic gives %v", threads, err)
		}
		p.Race, p.Searches[0] = true, func(context.Context, func(int64)) error { return nil }
		if err := p.Run(t.Context()); err != nil {
			t.Errorf("%d threads: a race gives %v", threads, err)
		}
	}
}
