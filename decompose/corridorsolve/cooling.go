package corridorsolve

import (
	"context"
	"math"
	"time"
)

// Temperatures, as shares of a typical train's worth.
const (
	hot  = 0.1
	cold = 0.01
)

// movesPerStep is the number of moves between looks at the clock and the board.
const movesPerStep = 128

// anneal improves a greedy timetable by simulated annealing, until the context
// ends or the iterations are used up. It proves no bound of its own.
func (s *solver) anneal(ctx context.Context) error { return s.work(ctx, nil) }

// cooling anneals in cycles from hot to cold, each longer than the one before
// and each from the best timetable known. The last ends with the time or the
// moves that are allowed.
type cooling struct {
	*solver
	annealer *annealer
	// The moves made in all, those before this cycle, and this cycle's length.
	moves, before, length int
	began                 time.Time
}

func (s *solver) newCooling(worker int) *cooling {
	return &cooling{
		solver: s, annealer: newAnnealer(s.start, s.opts.Seed+uint64(worker)<<32),
		length: 20 * len(s.g.Trains), began: time.Now(),
	}
}

func (c *cooling) finished() bool { return c.opts.Iterations != 0 && c.moves >= c.opts.Iterations }

func (c *cooling) step(ctx context.Context) error {
	a, done := c.annealer, c.progress(ctx)
	if done >= 1 {
		a.best.absorb(c.incumbent())
		a.timetable = a.best.clone()
		c.before, c.length, c.began, done = c.moves, 4*c.length, time.Now(), 0
	}
	if guide := c.guide.Load(); guide != nil {
		a.guide = *guide
	}
	a.run(movesPerStep, hot*math.Pow(cold/hot, done))
	// Parts of the line can be at their best while the whole is not.
	if c.moves += movesPerStep; c.moves%(16*movesPerStep) == 0 {
		a.best.absorb(a.timetable)
		a.best.absorb(c.incumbent())
	}
	return c.offer("anneal", a.best)
}

// progress returns how far the cycle has come, from 0 to 1. A cycle that would
// leave too little for the next is drawn out to the end.
func (c *cooling) progress(ctx context.Context) float64 {
	done, all := float64(c.moves-c.before)/float64(c.length), 0.0
	if c.opts.Iterations != 0 {
		all = float64(c.moves-c.before) / float64(c.opts.Iterations-c.before)
	} else if deadline, ok := ctx.Deadline(); ok {
		all = time.Since(c.began).Seconds() / max(deadline.Sub(c.began).Seconds(), 1e-3)
	}
	if all > done/4 {
		return all
	}
	return done
}
