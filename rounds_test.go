package railmilp

import (
	"context"
	"errors"
	"testing"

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
	j, err := Builtin().newJob(p, Options{Method: "milp"}, false)
	if err != nil {
		t.Fatal(err)
	}
	_, r := j.start(t.Context(), nil)
	defer r.Board.Stop()
	ctx, end := context.WithCancel(t.Context())
	defer end()
	if err := j.method.Solve(endsWhenAwaited{ctx, end}, r); !errors.Is(err, context.Canceled) {
		t.Fatalf("the method ended with %v, want its context's end", err)
	}
	if r.Board.State().Solution == nil {
		t.Error("the timetable of the quick search was lost")
	}
}
