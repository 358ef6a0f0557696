package dispatchsolve

import (
	"context"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/dispatchsolve/internal/groups"
	"github.com/railmilp/railmilp/decompose/dispatchsolve/internal/outline"
	"github.com/railmilp/railmilp/decompose/dispatchsolve/internal/tolls"
	"github.com/railmilp/railmilp/decompose/internal/fit"
	"github.com/railmilp/railmilp/problem/dispatch"
)

const (
	// second is about a second's work, in steps of the outline's search. A propagation of
	// the SMT engine is worth propagationWork of those.
	second, propagationWork = 70_000_000, 8
	// After its start, a proof that was not the last to raise the bound pays handicap times for its work.
	handicap = 12
)

// isWide reports whether the gap is over a tenth.
func isWide(s decompose.State) bool { return s.Objective-s.Bound > 0.1*s.Objective }

// contest lets proofs take turns on one thread. The one that raises the bound gets most of it.
type contest struct {
	board  *decompose.Board
	bound  float64
	leader string
}

// pauseOf returns the function through which a proof tells of its work. So much of that is its start.
func (c *contest) pauseOf(name string, start int64, pause func(int64)) func(int64) {
	var done int64
	return func(work int64) {
		if bound := c.board.State().Bound; bound > c.bound {
			c.bound, c.leader = bound, name
		}
		if done += work; done > start && c.leader != name {
			work *= handicap
		}
		pause(work)
	}
}

// aside is pauseOf for a proof that soon ends anyway. It never leads, and no other is credited with its bounds.
func (c *contest) aside(pause func(int64)) func(int64) {
	return func(work int64) {
		c.bound = c.board.State().Bound
		pause(work)
	}
}

// standBy keeps a proof that has ended without an error from ending the others.
func standBy(ctx context.Context, pause func(int64), err error) error {
	for err == nil && ctx.Err() == nil {
		pause(1000 * second)
	}
	return err
}

// prove raises the bound until it meets the objective, by three proofs in turn. That of the
// outline can use several threads: if threads is set, it tells it whether it leads, and takes
// as many as that returns.
func prove(ctx context.Context, r *decompose.Run, threads func(leading bool) int) error {
	p := fit.As[dispatch.Problem](r.Problem)
	c := &contest{board: r.Board, bound: r.Board.State().Bound}
	byOutline := func(ctx context.Context, pause func(int64)) error {
		options := outline.Options{Pause: c.pauseOf("outline", second/10, pause)} // where it suits, it leads by then
		if threads != nil {
			options.Threads = func() int { return threads(c.leader == "outline") }
		}
		err := outline.Solve(ctx, p, r.Board, options)
		if threads != nil {
			threads(false)
		}
		return standBy(ctx, pause, err)
	}
	byGroups := func(ctx context.Context, pause func(int64)) error {
		tell := c.pauseOf("groups", second, pause)
		return groups.Solve(ctx, p, r.Board, groups.Options{Conflicts: int64(r.Iterations), Pause: func(steps int64) { tell(propagationWork * steps) }})
	}
	byTolls := func(ctx context.Context, pause func(int64)) (err error) {
		pause = c.aside(pause)
		pause(second)
		if ctx.Err() == nil && isWide(r.Board.State()) {
			err = tolls.Solve(ctx, p, r.Board, pause)
		}
		return standBy(ctx, pause, err)
	}
	return decompose.Portfolio{Threads: 1, Searches: []decompose.Task{byOutline, byGroups, byTolls}}.Run(ctx)
}
