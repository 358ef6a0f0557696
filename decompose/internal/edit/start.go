package edit

import (
	"context"
	"slices"
	"time"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/milp"
)

// mendingTime limits each attempt to mend a start.
const mendingTime = 5 * time.Second

// mendStart gives the user's columns their values in the start. If that is not
// enough, it also frees the choices of the trains that the rules name.
func (e *edited) mendStart(ctx context.Context, request *decompose.Request) {
	f, start := e.f, e.f.Start
	if start == nil || f.Model.Verify(start, 1e-6) == nil {
		return
	}
	f.Start = nil
	backend, err := request.Backend()
	if err != nil {
		return
	}
	named := map[string]bool{}
	for name := range e.Named {
		if col, known := e.Index[name]; known {
			meaning := f.Column(col)
			named[meaning.Train], named[meaning.OtherTrain] = true, true
		}
	}
	delete(named, "")
	for attempt, held := range []func(milp.Col) bool{
		func(milp.Col) bool { return true },
		func(c milp.Col) bool {
			meaning := f.Column(c)
			return f.Model.Integer[c] && f.Model.Upper[c]-f.Model.Lower[c] <= 1 && meaning.Train != "" && !named[meaning.Train] && !named[meaning.OtherTrain]
		},
	} {
		near := *f.Model
		near.Lower, near.Upper = slices.Clone(near.Lower), slices.Clone(near.Upper)
		for c := range e.own {
			if held(c) {
				near.Lower[c], near.Upper[c] = start[c], start[c]
			}
		}
		brief, stop := context.WithTimeout(ctx, mendingTime)
		result, err := backend.Solve(brief, &near, backends.Options{NodeLimit: 200})
		if stop(); err == nil && result.Values != nil {
			if f.Start = result.Values; attempt > 0 {
				f.Notes = append(f.Notes, "the start was changed to keep the added rows")
			}
			return
		}
	}
}
