package periodicsolve

import (
	"context"
	"slices"
	"time"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/internal/edit"
	"github.com/railmilp/railmilp/decompose/internal/fit"
	"github.com/railmilp/railmilp/decompose/periodicsolve/internal/linesearch"
	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/formulate/pesp"
	"github.com/railmilp/railmilp/internal/index/network"
	"github.com/railmilp/railmilp/problem/periodic"
)

// startWithRows posts timetables that keep a user's rows, in at most half of the
// time. The first comes from the model without passengers, which is small. The
// search then improves it, with the departures that the rows name held in place.
func startWithRows(ctx context.Context, r *decompose.Run) error {
	ctx, stop := halfOf(ctx)
	defer stop()
	p := fit.As[periodic.Problem](r.Problem)
	// Any fault of the rows is the full model's to report: they may name its passengers.
	f, named := withRows(ctx, r, fit.As[periodic.Solution](r.Incumbent(ctx)))
	if f == nil {
		return nil
	}
	values := f.Start
	if backend, absent := r.Backend(); values == nil && absent == nil {
		result, err := backend.Solve(ctx, f.Model, backends.Options{})
		if err != nil {
			return err
		}
		values = result.Values
	}
	first, err := post(r.Board, f, values)
	if first == nil || err != nil {
		return err
	}
	pinned := network.NewJourneys(network.Pinned(p, named, first))
	searching, stop := halfOf(ctx)
	defer stop()
	better := fit.Best(searching, p, func(ctx context.Context, board *decompose.Board) error {
		if _, err := board.Offer("start", first); err != nil {
			return err
		}
		return linesearch.Search(ctx, board, pinned, linesearch.Options{Seed: r.Seed, Moves: 4 * quickMoves})
	})
	if f, _ = withRows(ctx, r, fit.As[periodic.Solution](better)); f != nil {
		_, err = post(r.Board, f, f.Start)
	}
	return err
}

// halfOf returns a context that ends when half of the time left has passed.
func halfOf(ctx context.Context) (context.Context, context.CancelFunc) {
	if deadline, timed := ctx.Deadline(); timed {
		return context.WithTimeout(ctx, time.Until(deadline)/2)
	}
	return context.WithCancel(ctx)
}

// withRows returns the model without passengers, with the user's rows and a start
// near a timetable, and the legs whose times the rows name. It returns nil if it cannot.
func withRows(ctx context.Context, r *decompose.Run, near *periodic.Solution) (f *formulate.Formulation, named []int) {
	f, err := pesp.Build(ctx, fit.As[periodic.Problem](r.Problem), pesp.Options{RulesOnly: true, Editable: true, Start: near, MaxNonzeros: r.MaxNonzeros})
	if err != nil {
		return nil, nil
	}
	rules, err := edit.Read(r.Added, f.Model)
	if err != nil || rules.Apply(ctx, &r.Request, f) != nil {
		return nil, nil
	}
	for _, col := range rules.Named {
		switch family, key := f.Model.ColFamily(col); f.Model.FamilyName(family) {
		case "time", "arrival", "clock", "depart": // whose keys begin with their leg
			named = append(named, int(key[0]))
		}
	}
	slices.Sort(named)
	return f, named
}

// post offers the timetable of some values, and returns it, if it keeps the user's rows.
func post(board *decompose.Board, f *formulate.Formulation, values []float64) (*periodic.Solution, error) {
	decoded, refused := f.Read(formulate.Answer{Values: values})
	if refused != nil {
		return nil, nil
	}
	value := decoded.Solution.Objective()
	if decoded.Objective != nil {
		value = *decoded.Objective
	}
	_, err := board.OfferAt("start", decoded.Solution, value)
	return fit.As[periodic.Solution](decoded.Solution), err
}
