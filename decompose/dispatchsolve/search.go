// Package dispatchsolve solves dispatch problems: by search, by proof, and by both at once.
package dispatchsolve

import (
	"context"
	"errors"
	"slices"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/internal/core"
	"github.com/railmilp/railmilp/decompose/internal/fit"
	"github.com/railmilp/railmilp/decompose/internal/insertion"
	"github.com/railmilp/railmilp/decompose/lns"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/dispatch"
)

// Kind returns the models and methods of dispatch problems.
func Kind() decompose.Kind {
	return decompose.Kind{
		Name: problem.Dispatch, Owns: fit.Owns[dispatch.Problem], Search: quickSearch, Models: core.Models(),
		Methods: slices.Concat([]decompose.Method{
			{Name: "auto", Summary: "search and proof side by side", Reads: []decompose.Option{decompose.OptionIterations, decompose.OptionBackend}, Solve: autoDispatch},
			{Name: "lns", Summary: "large-neighbourhood search, with no solver", Reads: []decompose.Option{decompose.OptionIterations}, Solve: searchDispatch},
		}, core.Methods(), []decompose.Method{bendersMethod()}),
	}
}

func searchDispatch(ctx context.Context, r *decompose.Run) error {
	if err := insertDispatch(ctx, r, insertionOptions(r)); err != nil || r.Board.State().Solution == nil {
		return err
	}
	return lns.Dispatch(ctx, fit.As[dispatch.Problem](r.Problem), r.Board, searchOptions(r))
}

func insertionOptions(r *decompose.Run) insertion.DispatchOptions {
	return insertion.DispatchOptions{Start: fit.As[dispatch.Solution](r.StartFrom), Seed: r.Seed}
}

func searchOptions(r *decompose.Run) lns.DispatchOptions {
	return lns.DispatchOptions{Threads: r.Threads, Seed: r.Seed, Iterations: r.Iterations}
}

// insertDispatch posts the bound of each train alone, and a first solution if it finds one.
func insertDispatch(ctx context.Context, r *decompose.Run, options insertion.DispatchOptions) error {
	p := fit.As[dispatch.Problem](r.Problem)
	if err := lns.BoundDispatch(p, r.Board); err != nil || r.Board.State().Closed() {
		return err
	}
	s, err := insertion.Dispatch(ctx, p, options)
	if errors.Is(err, insertion.ErrStuck) {
		r.Board.Explain("No order was found in which all trains can be inserted; that is no proof that there is none.")
		return nil
	}
	if err == nil {
		_, err = r.Board.Offer("insertion", s)
	}
	return err
}

// quickWork is the work of a quick search: about a fifth of a second.
const quickWork = 2_000_000

func quickSearch(ctx context.Context, given problem.Problem) problem.Solution {
	p := fit.As[dispatch.Problem](given)
	first, err := insertion.Dispatch(ctx, p, insertion.DispatchOptions{})
	if err != nil {
		return nil
	}
	var operations int64
	for _, train := range p.Trains {
		operations += int64(len(train))
	}
	return fit.Best(ctx, p, func(ctx context.Context, board *decompose.Board) error {
		if _, err := board.Offer("insertion", first); err != nil {
			return err
		}
		return lns.Dispatch(ctx, p, board, lns.DispatchOptions{Work: min(quickWork, 100*operations*operations)})
	})
}
