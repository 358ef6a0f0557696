package mip

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/formulate"
)

// solveInRounds solves a model that leaves rules out, then one with those that its
// solutions broke, and so on until none is. No backend needs lazy constraints for it.
func solveInRounds(ctx context.Context, r *decompose.Run, f *formulate.Formulation, threads int) error {
	for round, nodes := 1.0, 0.0; ; round++ {
		r.Board.Record("rounds", round)
		err := solveRound(ctx, r, f, threads)
		nodes += r.Board.State().Stats["nodes"] // the round has recorded its own
		r.Board.Record("nodes", nodes)
		if err != nil || ctx.Err() != nil {
			return err
		}
		explain := f.Explain
		if f, err = f.Next(ctx); err != nil || f == nil {
			return err
		}
		f.Explain = explain
		if err := strengthen(ctx, &r.Request, f); err != nil {
			return err
		}
	}
}

// leastPatience is the least time for which a round goes on after it has found a clash.
const leastPatience = 200 * time.Millisecond

// solveRound solves one round. Once an incumbent has a clash, another round must
// follow, and this one is given only half as long again to find more.
func solveRound(ctx context.Context, r *decompose.Run, f *formulate.Formulation, threads int) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	started, read := time.Now(), f.Reader()
	var once sync.Once
	f.Read = func(a formulate.Answer) (formulate.Decoded, error) {
		decoded, err := read(a)
		if errors.Is(err, formulate.ErrRelaxed) {
			once.Do(func() { time.AfterFunc(max(leastPatience, time.Since(started)/2), stop) })
		}
		return decoded, err
	}
	return solveOnce(ctx, r, f, threads)
}
