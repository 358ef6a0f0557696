package corridorsolve

import (
	"context"
	"fmt"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/problem/corridor"
)

// Auto anneals for timetables while the Lagrangian relaxation proves bounds. Once
// that stalls, and if Options.LP is set and the master is small enough, its
// cliques and multipliers start a best-first branch-cut-and-price.
func Auto(ctx context.Context, p *corridor.Problem, board *decompose.Board, opts Options) error {
	return solve(ctx, p, board, opts, true, func(s *solver, ctx context.Context) error {
		b := &bounding{solver: s, relaxation: newRelaxation(s.g, opts.Families)}
		defer b.close()
		return s.work(ctx, b)
	})
}

// work anneals on every thread. The first thread also takes the steps of the
// bounding, if there is one; when that has worked off its tree, all stop.
func (s *solver) work(ctx context.Context, b *bounding) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	group, ctx := errgroup.WithContext(ctx)
	for worker := 1; worker < s.opts.Threads; worker++ {
		group.Go(func() error { return s.alternate(ctx, s.newCooling(worker), nil) })
	}
	group.Go(func() error {
		err := s.alternate(ctx, s.newCooling(0), b)
		if b != nil && b.exhausted() {
			stop()
		}
		return err
	})
	return group.Wait()
}

// alternate shares one thread between annealing and bounding. Bounding has half
// of the time, or all of it if other threads anneal. With a limit on iterations
// they take turns by count, so that the result does not depend on the clock.
func (s *solver) alternate(ctx context.Context, c *cooling, b *bounding) error {
	lead := 0.0 // of bounding over annealing, in seconds
	for turn := 0; ctx.Err() == nil && !c.finished() && (b == nil || !b.exhausted()); turn++ {
		due := lead <= 0 || s.opts.Threads > 1
		if s.opts.Iterations != 0 {
			due = turn%16 == 0
		}
		step, sign := c.step, -1.0
		if b != nil && due && !b.resting {
			step, sign = b.step, 1
		}
		began := time.Now()
		if err := step(ctx); err != nil {
			return err
		}
		lead += sign * time.Since(began).Seconds()
	}
	return nil
}

// maxTreeRows is the most cliques with which an LP is still quick enough to
// branch on.
const maxTreeRows = 3000

// bounding improves the bound, by the relaxation and then by a tree.
type bounding struct {
	*solver
	relaxation *relaxation
	tree       *tree
	// resting is set once more steps are not worth their time.
	resting bool
}

func (b *bounding) exhausted() bool { return b.tree != nil && len(b.tree.open) == 0 }

func (b *bounding) close() {
	if b.tree != nil {
		b.tree.master.Close()
	}
}

func (b *bounding) step(ctx context.Context) error {
	r, profit := b.relaxation, b.board.State().Objective
	switch {
	case b.tree != nil:
		return b.tree.step(ctx)
	case b.opts.LP != nil && len(r.best) <= maxTreeRows && r.stalled(profit, 0.05):
		return b.plant()
	}
	b.resting = r.rounds >= 100 && r.stalled(profit, 0.01)
	return b.relax(ctx, r)
}

// plant starts the tree from what the relaxation has found.
func (b *bounding) plant() error {
	m, err := b.warmMaster(b.relaxation)
	if err != nil {
		return err
	}
	b.tree = newTree(b.solver, m, b.relaxation.bound)
	b.tree.bestFirst, b.tree.slice = true, 50
	b.board.Note(branchPrice, fmt.Sprintf("branching begins, with %d rows", len(b.relaxation.best)))
	return nil
}

// warmMaster returns a master with the cliques and multipliers of a relaxation,
// and the paths of the best timetable.
func (s *solver) warmMaster(r *relaxation) (*master, error) {
	m, err := s.newMaster(nil, newSeparation(s.g, s.opts.Families))
	if err != nil {
		return nil, err
	}
	rows := make([]row, len(r.best))
	for i, c := range r.best {
		rows[i] = newRow(c.Clique, c.multiplier)
	}
	if err = m.addPaths(s.incumbent().paths()); err == nil {
		err = m.AddRows(rows)
	}
	if err != nil {
		m.Close()
		return nil, err
	}
	return m, nil
}
