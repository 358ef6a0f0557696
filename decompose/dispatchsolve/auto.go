package dispatchsolve

import (
	"context"
	"runtime"
	"sync/atomic"
	"time"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/dispatchsolve/internal/outline"
	"github.com/railmilp/railmilp/decompose/internal/core"
	"github.com/railmilp/railmilp/decompose/internal/fit"
	"github.com/railmilp/railmilp/decompose/lns"
	"github.com/railmilp/railmilp/decompose/mip"
	"github.com/railmilp/railmilp/decompose/smt"
	"github.com/railmilp/railmilp/problem/dispatch"
)

// autoDispatch finds a first solution, improves it briefly, and then searches and
// proves at once. A proof that is getting nowhere gives its thread to the search.
func autoDispatch(ctx context.Context, r *decompose.Run) error {
	capped := *r // threads beyond the cores would only take time from the proof
	capped.Threads, r = min(r.Threads, max(2, runtime.GOMAXPROCS(0))), &capped
	if err := firstDispatch(ctx, r); err != nil || r.Board.State().Solution == nil {
		return err
	}
	p := fit.As[dispatch.Problem](r.Problem)
	if err := lns.Dispatch(ctx, p, r.Board, quickOptions(r, p)); err != nil || ctx.Err() != nil {
		return err
	}
	return portfolio(ctx, r, p).Run(ctx)
}

// firstDispatch lets insertion and the SMT engine take ever longer turns, until
// there is a solution or the proof that there is none.
func firstDispatch(ctx context.Context, r *decompose.Run) error {
	options := insertionOptions(r)
	options.Attempts = 8
	wanting := func() bool { return ctx.Err() == nil && r.Board.State().Solution == nil }
	for conflicts := int64(200); ; conflicts *= 2 {
		if err := insertDispatch(ctx, r, options); err != nil || !wanting() {
			return err
		}
		if err := smt.Solve(ctx, r.Board, core.Program(r.Problem), conflicts); err != nil || !wanting() {
			return err
		}
		options.Start, options.Seed = nil, options.Seed+1
	}
}

// quickOptions are those of a search that is just long enough to give a proof a
// tight cutoff.
func quickOptions(r *decompose.Run, p *dispatch.Problem) lns.DispatchOptions {
	const workPerOperation = 500
	options := searchOptions(r)
	options.Seed = ^options.Seed
	for _, train := range p.Trains {
		options.Work = min(options.Work+workPerOperation*int64(len(train)), quickWork)
	}
	return options
}

// portfolio gives the proof its [threads] for as long as it is hopeful, and the search
// all the others. Of a single thread the proof gets two thirds of the time at most, or
// as many conflicts as the search gets iterations.
func portfolio(ctx context.Context, r *decompose.Run, p *dispatch.Problem) decompose.Portfolio {
	span, options := timeLeft(ctx), searchOptions(r)
	search := func(ctx context.Context, _ func(int64)) error { return lns.Dispatch(ctx, p, r.Board, options) }
	switch {
	case r.Threads == 1 && r.Iterations > 0:
		return decompose.Portfolio{Prove: func(ctx context.Context, _ func(int64)) error { return prove(ctx, r, nil) }, Then: search}
	case r.Threads == 1:
		first := func(ctx context.Context, _ func(int64)) error { return proveFirst(ctx, r, span) }
		return decompose.Portfolio{Prove: first, Share: 2.0 / 3, Then: search}
	}
	shares := &threads{all: r.Threads, board: r.Board, patience: span / 4}
	shares.proof.Store(1)
	options.Lent = shares.lent
	return decompose.Portfolio{
		Threads: r.Threads, Searches: []decompose.Task{search}, Race: true,
		Prove: func(ctx context.Context, _ func(int64)) error {
			proving, giveUp := context.WithCancel(ctx)
			defer giveUp()
			return decompose.Together(proving, func(ctx context.Context) error {
				defer shares.proof.Store(0)
				defer giveUp()
				if err := proveWhileHopeful(ctx, r, span, shares.forProof); err != nil || ctx.Err() != nil {
					return err
				}
				return outline.Improve(ctx, p, r.Board)
			}, func(ctx context.Context) error {
				helpWithMILP(ctx, r, shares)
				return nil
			})
		},
		Then: func(ctx context.Context, _ func(int64)) error { // the search has this thread now
			<-ctx.Done()
			return nil
		},
	}
}

// maxMILPPairs is the size, by [resourcePairs], beyond which a MILP solver has
// nothing to add.
const maxMILPPairs = 50_000

// resourcePairs counts the pairs of operations that share a resource, which bounds
// the orders in the MILP.
func resourcePairs(p *dispatch.Problem) int {
	pairs, users := 0, map[string]int{}
	for _, train := range p.Trains {
		for _, op := range train {
			for _, use := range op.Resources {
				pairs += users[use.Resource]
				users[use.Resource]++
			}
		}
	}
	return pairs
}

// helpWithMILP solves the model on a thread of the search, if there is a backend.
// It proves far less than the native proofs do, so it takes the search's last thread only
// once that has run dry, and not for long. Its failure is only noted.
func helpWithMILP(ctx context.Context, r *decompose.Run, shares *threads) {
	if resourcePairs(fit.As[dispatch.Problem](r.Problem)) > maxMILPPairs {
		return
	}
	limit := timeLeft(ctx)
	if r.Threads == 2 {
		dry, stop := fit.Until(ctx, r.Board, limit/3, func(before, now decompose.State) bool { return now.Objective == before.Objective })
		defer stop()
		if <-dry.Done(); ctx.Err() != nil {
			return
		}
		limit /= 6
	}
	ctx, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	if _, err := r.Backend(); err != nil || shares.lent() >= r.Threads {
		return
	}
	shares.milp.Store(1)
	defer shares.milp.Store(0)
	request := r.Request
	request.Known = r.Board.State().Solution
	f, err := mip.Formulate(ctx, r.Model, &request)
	if err == nil {
		err = mip.Solve(ctx, r, f, 1)
	}
	if err != nil && ctx.Err() == nil {
		r.Board.Note("auto", "going on without the MILP: "+err.Error())
	}
}

// proveFirst has a single thread for a third of a span. It gives that up sooner if it looks
// hopeless and the outline, which also improves solutions, does not lead. It goes on if that
// leads and the gap is narrow.
func proveFirst(ctx context.Context, r *decompose.Run, span time.Duration) error {
	const looksInAThird = 5
	var leads atomic.Bool
	first, looks := r.Board.State(), 0
	ctx, stop := fit.Until(ctx, r.Board, span/(3*looksInAThird), func(before, now decompose.State) bool {
		if looks++; leads.Load() {
			return looks >= looksInAThird && isWide(now)
		}
		return looks >= looksInAThird || looks > 1 && hopeless(first, before, now)
	})
	defer stop()
	return prove(ctx, r, func(leading bool) int { leads.Store(leading); return 1 })
}

// proveWhileHopeful proves beside a search. That gains little by another thread, so the proof
// stops only if it looks hopeless and the bound has stood still for the second third of a span.
func proveWhileHopeful(ctx context.Context, r *decompose.Run, span time.Duration, threads func(leading bool) int) error {
	first, looks := r.Board.State(), 0
	ctx, stop := fit.Until(ctx, r.Board, span/3, func(before, now decompose.State) bool {
		looks++
		return looks > 1 && hopeless(first, before, now) && now.Bound == before.Bound
	})
	defer stop()
	return prove(ctx, r, threads)
}

// hopeless reports whether a thread is better spent on search than on proof: the
// gap is wide, the bound has slowed, and the search has gained lately, or much since
// the proof began.
func hopeless(first, before, now decompose.State) bool {
	gap := now.Objective - now.Bound
	searchPays := now.Objective < before.Objective || now.Objective < 0.95*first.Objective
	return searchPays && isWide(now) && now.Bound-before.Bound < gap/4
}

// timeLeft returns the time to the deadline of the run.
func timeLeft(ctx context.Context) time.Duration {
	deadline, _ := ctx.Deadline()
	return time.Until(deadline)
}
