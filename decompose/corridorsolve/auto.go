package corridorsolve

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/corridorsolve/internal/tubes"
	"github.com/railmilp/railmilp/formulate/pathpacking"
)

// auto anneals for timetables while a [bounding] proves bounds.
func (s *solver) auto(ctx context.Context) error {
	b := &bounding{solver: s, spare: make(chan struct{})}
	if slices.ContainsFunc(s.opts.Families, func(f pathpacking.Family) bool { return f.OnVariants }) {
		b.tubes = tubes.New(s.g, unit(s.g), b.threads())
	}
	if b.tubes == nil {
		close(b.spare)
	}
	defer b.close()
	return s.work(ctx, b)
}

// work anneals on every thread. A bounding, if there is one, has half of them while it works on
// tubes, and then the first until it rests. When it has worked off its tree, all stop.
func (s *solver) work(ctx context.Context, b *bounding) error {
	portfolio := decompose.Portfolio{Threads: s.opts.Threads, Race: true}
	for worker := range s.opts.Threads {
		portfolio.Searches = append(portfolio.Searches, func(ctx context.Context, pause func(int64)) error {
			if b != nil && worker > 0 && worker < b.threads() {
				select {
				case <-b.spare:
				case <-ctx.Done():
				}
			}
			c := s.newCooling(worker)
			return s.repeat(ctx, pause, 1, c.step, c.finished)
		})
	}
	if b == nil {
		return portfolio.Run(ctx)
	}
	first := portfolio.Searches[0]
	portfolio.Prove = func(ctx context.Context, pause func(int64)) error {
		const stepsOfAnnealing = 15
		if err := s.repeat(ctx, pause, stepsOfAnnealing, b.step, func() bool { return b.resting || b.exhausted() }); err != nil || b.exhausted() {
			return err
		}
		pause(math.MaxInt64 / 2) // a single thread never comes back from here
		return first(ctx, pause)
	}
	if s.opts.Threads > 1 {
		portfolio.Searches = portfolio.Searches[1:]
	}
	return portfolio.Run(ctx)
}

// repeat takes steps until it is done. Their work is their time, but with a limit on
// iterations it is their weight, so that the result does not depend on the clock.
func (s *solver) repeat(ctx context.Context, pause func(int64), weight int64, step func(context.Context) error, done func() bool) error {
	for ctx.Err() == nil {
		began := time.Now()
		if err := step(ctx); err != nil || done() {
			return err
		}
		if s.opts.Iterations == 0 {
			weight = int64(time.Since(began))
		}
		pause(weight)
	}
	return nil
}

// maxTreeRows is the most cliques with which an LP is still quick enough to
// branch on.
const maxTreeRows = 3000

// bounding improves the bound: first over tubes, if the cuts include variants and the graph is
// not too large; then by the Lagrangian relaxation; and once that stalls, if options.LP is set and
// the master is small enough, by a best-first branch-cut-and-price from its cliques and multipliers.
type bounding struct {
	*solver
	tubes *tubes.Relaxation
	// spare is closed once the tubes no longer need their threads.
	spare      chan struct{}
	relaxation *relaxation
	tree       *tree
	// resting is set once more steps are not worth their time.
	resting bool
}

// threads returns the number that work on tubes.
func (b *bounding) threads() int { return (b.opts.Threads + 1) / 2 }

func (b *bounding) exhausted() bool { return b.tree != nil && len(b.tree.open) == 0 }

func (b *bounding) close() {
	if b.tree != nil {
		b.tree.master.Close()
	}
}

func (b *bounding) step(ctx context.Context) error {
	r, profit := b.relaxation, b.board.State().Objective
	switch {
	case b.tubes != nil:
		more, err := b.narrow(ctx, b.tubes)
		if !more {
			b.tubes = nil
			close(b.spare)
		}
		return err
	case r == nil:
		b.relaxation = newRelaxation(b.g, b.opts.Families)
		return nil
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
