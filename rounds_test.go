package railmilp

import (
	"context"
	"errors"
	"testing"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/internal/test/backendtest"
)

// endsWhenAwaited is a context that ends as soon as another is derived from it,
// which the quick search does once it has its first timetable.
type endsWhenAwaited struct {
	context.Context
	end context.CancelFunc
}

func (c endsWhenAwaited) Done() <-chan struct{} {
	c.end()
	return c.Context.Done()
}

func TestMILPKeepsItsStartWhenTheTimeRunsOutBeforeTheModel(t *testing.T) {
	backendtest.Need(t, "highs")
	p, err := ReadProblem("examples/junction.json")
	if err != nil {
		t.Fatal(err)
	}
	r, m, err := newRun(p, Options{Method: "milp"})
	if err != nil {
		t.Fatal(err)
	}
	r.board, _ = decompose.NewBoard(t.Context(), p, nil)
	defer r.board.Stop()
	ctx, end := context.WithCancel(t.Context())
	defer end()
	if err := m.run(endsWhenAwaited{ctx, end}, r); !errors.Is(err, context.Canceled) {
		t.Fatalf("the method ended with %v, want its context's end", err)
	}
	if r.board.State().Solution == nil {
		t.Error("the timetable of the quick search was lost")
	}
}
