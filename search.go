package railmilp

import (
	"context"
	"errors"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/lns"
	"github.com/railmilp/railmilp/internal/decompose/insertion"
	"github.com/railmilp/railmilp/problem/dispatch"
)

// dispatchSearchMethods lists "auto", first, and "lns".
func dispatchSearchMethods() []method {
	return []method{
		{"auto", "search and proof side by side", autoDispatch},
		{"lns", "large-neighbourhood search, with no solver", searchDispatch},
	}
}

func searchDispatch(ctx context.Context, r *run) error {
	if err := insertDispatch(ctx, r, r.insertionOptions()); err != nil || r.board.State().Solution == nil {
		return err
	}
	return lns.Dispatch(ctx, as[*dispatch.Problem](r.problem), r.board, r.searchOptions())
}

func (r *run) insertionOptions() insertion.DispatchOptions {
	return insertion.DispatchOptions{Start: as[*dispatch.Solution](r.opts.StartFrom), Seed: r.opts.Seed}
}

func (r *run) searchOptions() lns.DispatchOptions {
	return lns.DispatchOptions{Threads: r.opts.Threads, Seed: r.opts.Seed, Iterations: r.opts.Iterations}
}

// insertDispatch posts the bound of each train alone, and a first solution if it finds one.
func insertDispatch(ctx context.Context, r *run, options insertion.DispatchOptions) error {
	p := as[*dispatch.Problem](r.problem)
	if err := lns.BoundDispatch(p, r.board); err != nil || r.board.State().Closed() {
		return err
	}
	s, err := insertion.Dispatch(ctx, p, options)
	if errors.Is(err, insertion.ErrStuck) {
		r.board.Explain("No order was found in which all trains can be inserted; that is no proof that there is none.")
		return nil
	}
	if err == nil {
		_, err = r.board.Offer("insertion", s)
	}
	return err
}

// quickWork is the work of a quick search: about a fifth of a second.
const quickWork = 2_000_000

// dispatchIncumbent returns a good solution after a fixed amount of work, the
// same every time, or nil if it finds none.
func dispatchIncumbent(ctx context.Context, p *dispatch.Problem) *dispatch.Solution {
	first, err := insertion.Dispatch(ctx, p, insertion.DispatchOptions{})
	if err != nil {
		return nil
	}
	board, ctx := decompose.NewBoard(ctx, p, nil)
	defer board.Stop()
	if _, err := board.Offer("insertion", first); err != nil {
		return nil
	}
	_ = lns.Dispatch(ctx, p, board, lns.DispatchOptions{Work: quickWork}) // what is on the board has passed Check
	return as[*dispatch.Solution](board.State().Solution)
}
