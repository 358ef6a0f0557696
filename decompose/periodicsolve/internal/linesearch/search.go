package linesearch

import (
	"context"
	"math"
	"math/rand/v2"
	"sync/atomic"
	"time"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/internal/index/linegraph"
	"github.com/railmilp/railmilp/internal/index/network"
	"github.com/railmilp/railmilp/internal/panics"
	"github.com/railmilp/railmilp/problem/periodic"
)

const source = "search"

// Options tunes a search. The zero value searches on one thread until the
// context ends, or until it has long stopped improving.
type Options struct {
	Threads int
	Seed    uint64
	// Moves, if not 0, limits each thread's moves. On one thread, the result then
	// depends on nothing but the problem and the options.
	Moves int
}

// Search posts ever better timetables on the board, and goes on from any better
// one that it finds there. If it finds none, it explains where room was lacking.
func Search(ctx context.Context, board *decompose.Board, j *network.Journeys, opts Options) error {
	graphs := linegraph.NewGraphs(j.Net, false)
	var moves atomic.Int64
	err := panics.Pool(ctx, max(opts.Threads, 1), func(ctx context.Context, thread int) error {
		rng := rand.New(rand.NewPCG(opts.Seed, uint64(thread)))
		began := time.Now()
		s := &searcher{annealer: newAnnealer(j, newPlan(j.Net, graphs, rng)), board: board, limit: opts.Moves, posted: math.Inf(1)}
		s.postTakes = checkRoutings * time.Since(began)
		defer func() { moves.Add(int64(s.moves)) }()
		return s.run(ctx)
	})
	board.Record("moves", float64(moves.Load()))
	return err
}

// searcher is one thread's search: rounds of annealing that grow longer.
type searcher struct {
	*annealer
	board *decompose.Board
	limit int
	began time.Time // the first round

	posted float64
	// postAfter is the work at which the next timetable may be posted.
	postAfter, postEvery int
	// postTakes is how long the board may take to check one: the longest so far,
	// and at first a guess from the time of routing.
	postTakes time.Duration
}

const (
	// checkRoutings is about how many routings it costs to check a timetable.
	checkRoutings = 2
	// patience times the square of the number of graphs is the least number of moves.
	patience = 4000
	// These are the moves of a round for each graph.
	firstRound, usualRound = 10, 200
	// A round's heat falls to cold. From warm, it keeps a timetable's outline.
	hot, warm, cold = 1.2, 0.25, 0.04
)

// run refines the best timetable in warm rounds. Good timetables lie far apart,
// so where there is time most rounds are hot, and begin with a new one.
func (s *searcher) run(ctx context.Context) error {
	s.postEvery = 15 * checkRoutings * s.fullRouting
	if !s.start(ctx) {
		return nil
	}
	s.began = time.Now()
	graphs := len(s.graphs)
	length, improvedAt := firstRound*graphs, 0
	for round := 0; !s.over(ctx) && s.moves < 10*improvedAt+patience*graphs*graphs; round++ {
		before, heat, moves := s.bestObjective, warm, length
		if fresh := max(length, usualRound*graphs); round > 1 && round%8 != 0 && s.movesLeft(ctx) > 2*fresh {
			heat, moves = hot, fresh
		}
		s.restart(ctx, heat == hot)
		if err := s.cool(ctx, heat, moves); err != nil {
			return err
		}
		if s.bestObjective < before {
			improvedAt = s.moves
		}
		length = min(2*length, max(usualRound*graphs, s.moves/10))
	}
	return s.post()
}

// restart jumps to a new timetable if one is wanted and soon found, or else to the best.
func (s *searcher) restart(ctx context.Context, fresh bool) {
	switch {
	case fresh && s.construct(ctx, s.ideal, 20*len(s.graphs), trouble{}):
		s.jump(s.times)
	case !s.follow() && s.objective > s.bestObjective:
		s.jump(s.best)
	}
}

// movesLeft returns how many more moves the limit allows or, without one, about
// how many fit before the deadline.
func (s *searcher) movesLeft(ctx context.Context) int {
	deadline, timed := ctx.Deadline()
	switch {
	case s.limit > 0:
		return s.limit - s.moves
	case !timed || s.moves < firstRound:
		return math.MaxInt32
	}
	left := s.timeLeft(deadline)
	return int(min(float64(s.moves)*left.Seconds()/time.Since(s.began).Seconds(), math.MaxInt32))
}

// timeLeft keeps back enough to check the last timetable here, and for the caller
// to check it again and sum it up.
func (s *searcher) timeLeft(deadline time.Time) time.Duration {
	return time.Until(deadline) - 4*s.postTakes
}

func (s *searcher) over(ctx context.Context) bool {
	deadline, timed := ctx.Deadline()
	return ctx.Err() != nil || s.limit > 0 && s.moves >= s.limit || timed && s.timeLeft(deadline) <= 0
}

// start finds a first timetable.
func (s *searcher) start(ctx context.Context) bool {
	seen := trouble{}
	graphs, tried, most := len(s.graphs), 0, patience*len(s.graphs)*len(s.graphs)
	if s.limit > 0 {
		most = 2 * s.limit // a move places about two graphs
	}
	for placements := 20 * graphs; ctx.Err() == nil && tried < most; placements += placements / 4 {
		if s.follow() {
			return true
		}
		if s.construct(ctx, s.ideal, placements, seen) {
			s.jump(s.times)
			return true
		}
		tried += placements
	}
	if s.board.State().Solution == nil {
		s.board.Explain(seen.worst()...)
	}
	return false
}

// follow jumps to the board's timetable if that is better than any of its own.
func (s *searcher) follow() bool {
	state := s.board.State()
	shared, found := state.Solution.(*periodic.Solution)
	if found = found && state.Objective < s.bestObjective; found {
		s.jump(s.net.Timetable(shared))
	}
	return found
}

// cool anneals for so many moves, or for all that are left if there would be
// too few for another round.
func (s *searcher) cool(ctx context.Context, heat float64, moves int) error {
	for i := 0; !s.over(ctx); i++ {
		length := moves
		if left := s.movesLeft(ctx); i+left < 2*moves {
			length = i + max(left, 1)
		}
		if i >= length {
			break
		}
		if s.work() >= s.postAfter || s.bestObjective <= s.board.State().Bound {
			if err := s.post(); err != nil {
				return err
			}
		}
		s.step(ctx, heat*math.Pow(cold/heat, float64(i)/float64(length)))
	}
	if ctx.Err() == nil {
		s.catchUp()
	}
	return nil
}

func (s *searcher) post() error {
	if s.bestObjective >= s.posted {
		return nil
	}
	began := time.Now()
	_, err := s.board.Offer(source, s.net.Solution(s.best, s.bestObjective))
	s.posted, s.postAfter, s.postTakes = s.bestObjective, s.work()+s.postEvery, max(s.postTakes, time.Since(began))
	return err
}
