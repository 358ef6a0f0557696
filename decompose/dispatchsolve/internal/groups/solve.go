package groups

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/internal/part"
	"github.com/railmilp/railmilp/decompose/internal/plan"
	"github.com/railmilp/railmilp/problem/dispatch"
)

const source = "groups"

// Options are the settings of [Solve]. The zero value runs until the optimum is proven.
type Options struct {
	// Conflicts, if not zero, ends the proof after about so many in the SMT engine.
	Conflicts int64
	// Pause, if set, is told of the engine's propagations from time to time.
	Pause func(steps int64)
}

const (
	// firstSize is the most trains in a group at first. It grows by half whenever
	// no more can be proven within it.
	firstSize = 4
	// firstEffort is the conflicts that a group gets at first. One that needs more
	// waits until all easier work is done, and then gets twice as many.
	firstEffort = 1500
)

// group is a set of trains that is solved as one problem.
type group struct {
	trains []int
	bound  float64
	// solved says that bound is the group's optimum, and effort how many conflicts
	// have not been enough to find it.
	solved bool
	effort int64
	// part keeps what the engine has learnt until the group is solved.
	part *part.Part
	// clashes lists the trains that were in the way of its optimum.
	clashes []int
}

type prover struct {
	problem *dispatch.Problem
	board   *decompose.Board
	plan    *plan.Plan
	pause   func(steps int64)

	// best is the board's solution as last seen, and costs has each train's share.
	best  *dispatch.Solution
	costs []int64

	groupOf []*group // by train
	// delays has the longest costly wait yet seen between two trains.
	delays    map[[2]int]int64
	size      int
	effort    int64
	conflicts int64
}

// Solve raises the bound on a board, which must have a solution, until it meets
// the objective or the context ends. It follows the solutions that others post,
// and posts those that it comes upon.
func Solve(ctx context.Context, p *dispatch.Problem, board *decompose.Board, options Options) error {
	pr := &prover{
		problem: p, board: board, pause: options.Pause, plan: plan.New(plan.NewNetwork(p)), costs: make([]int64, len(p.Trains)),
		delays: map[[2]int]int64{}, size: firstSize, effort: firstEffort,
	}
	for t := range p.Trains {
		alone, _ := pr.plan.Alone(t)
		pr.groupOf = append(pr.groupOf, &group{trains: []int{t}, bound: float64(alone)})
	}
	limit := cmp.Or(options.Conflicts, math.MaxInt64)
	for {
		if err := pr.publish(); err != nil || ctx.Err() != nil || board.State().Closed() || pr.conflicts >= limit {
			return err
		}
		if err := pr.follow(); err != nil {
			return err
		}
		if err := pr.step(ctx, limit-pr.conflicts); err != nil {
			return err
		}
	}
}

// step does the easiest thing that is left to do.
func (pr *prover) step(ctx context.Context, conflicts int64) error {
	pr.conflicts++
	pr.mergeDelayed()
	open := pr.open()
	if i := slices.IndexFunc(open, func(g *group) bool { return !g.solved && g.effort < pr.effort }); i >= 0 {
		return pr.solve(ctx, open[i], min(pr.effort, conflicts))
	}
	if pr.sizeBinds() {
		pr.size += pr.size / 2
		return nil
	}
	for _, g := range open {
		if g.solved && pr.mergeClashing(g) {
			return nil
		}
	}
	pr.effort = min(2*pr.effort, math.MaxInt64/2)
	return nil
}

// groups lists the groups, each once, in the order of their first trains.
func (pr *prover) groups() []*group {
	var all []*group
	for t, g := range pr.groupOf {
		if g.trains[0] == t {
			all = append(all, g)
		}
	}
	return all
}

// open lists the groups whose bound is below their share, smallest first.
func (pr *prover) open() []*group {
	open := slices.DeleteFunc(pr.groups(), func(g *group) bool { return !pr.isOpen(g) })
	slices.SortStableFunc(open, func(a, b *group) int { return cmp.Compare(len(a.trains), len(b.trains)) })
	return open
}

func (pr *prover) isOpen(g *group) bool { return g.bound < float64(pr.share(g)) }

// share returns what a group costs in the best solution.
func (pr *prover) share(g *group) int64 {
	var share int64
	for _, t := range g.trains {
		share += pr.costs[t]
	}
	return share
}

// isHard reports whether a group has been tried, and still needs solving.
func (pr *prover) isHard(g *group) bool { return !g.solved && g.effort > 0 && pr.isOpen(g) }

func (pr *prover) publish() error {
	sum, largest := 0.0, 0
	for _, g := range pr.groups() {
		sum, largest = sum+g.bound, max(largest, len(g.trains))
	}
	pr.board.Record("largest_group", float64(largest))
	pr.board.Record("conflicts", float64(pr.conflicts))
	return pr.board.Bound(source, sum)
}

// follow takes up the board's solution if it is new, with every event as early as it can be.
func (pr *prover) follow() error {
	posted, ok := pr.board.State().Solution.(*dispatch.Solution)
	if ok && pr.best != nil && posted.ObjectiveValue >= pr.best.ObjectiveValue {
		return nil
	}
	if !ok || !pr.plan.Load(pr.plan.Read(posted)) {
		return errors.New("the proof by groups needs a valid solution to start from")
	}
	pr.best = pr.solution()
	for t := range pr.costs {
		pr.costs[t] = pr.plan.TrainCost(t)
	}
	for _, g := range pr.groups() {
		if g.part != nil && !pr.isOpen(g) {
			g.part, g.effort = nil, 0
		} else if g.part != nil {
			g.part.Follow(pr.best)
		}
	}
	clear(pr.delays)
	pr.noteDelays()
	_, err := pr.board.Offer(source, pr.best)
	return err
}

func (pr *prover) solution() *dispatch.Solution {
	var table plan.Timetable
	pr.plan.Save(&table)
	return pr.plan.Solution(&table)
}

// solve optimises a group alone, and tries what it finds among the other trains.
func (pr *prover) solve(ctx context.Context, g *group, conflicts int64) error {
	if g.part == nil {
		g.part = part.Alone(pr.problem, pr.best, g.trains)
		g.part.Pause = pr.pause
	}
	result, err := g.part.Solve(ctx, conflicts)
	if err != nil {
		return err
	}
	pr.conflicts += result.Conflicts
	g.bound, g.effort = max(g.bound, result.Bound), pr.effort
	if g.solved = result.Proven; g.solved {
		g.part = nil
	}
	if result.Better == nil {
		return nil
	}
	table := pr.plan.Read(pr.best)
	pr.plan.Splice(table, result.Better)
	g.clashes = pr.plan.Clashes(table, g.trains)
	if !pr.makeWay(table, g.clashes) {
		return nil
	}
	pr.noteDelays()
	_, err = pr.board.Offer(source, pr.solution())
	return err
}

// makeWay loads a timetable with some trains routed anew, and reports whether they fit.
func (pr *prover) makeWay(table *plan.Timetable, trains []int) bool {
	for _, t := range trains {
		pr.plan.Stand(table, t)
	}
	if !pr.plan.Load(table) {
		return false
	}
	for _, t := range trains {
		if pr.plan.IsCut(t) && !pr.plan.Insert(t, plan.Style{Push: 1, Crowd: 0.05, Haste: 0.05}) {
			return false
		}
	}
	return true
}
