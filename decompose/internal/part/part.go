// Package part cuts a few trains out of a solved dispatch problem, and solves
// them exactly with the SMT engine.
package part

import (
	"context"
	"slices"

	"github.com/railmilp/railmilp/decompose/smt"
	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/problem/dispatch"
)

// Part is a small problem with a solution of it.
type Part struct {
	// Pause, if set, is told of the steps that Solve has done, from time to time.
	Pause func(steps int64)

	// trains are the numbers, in the whole problem, of the part's first trains.
	trains []int
	// number is the reverse, with -1 for other trains. Only [Alone] sets it.
	number  []int
	problem dispatch.Problem
	start   dispatch.Solution

	program *disjunctive.Program
	solver  *smt.Solver
}

// Alone returns some trains with the track to themselves. It is a relaxation: no
// solution of the whole problem makes them cheaper than its optimum.
func Alone(p *dispatch.Problem, s *dispatch.Solution, trains []int) *Part {
	part, number := choose(p, trains)
	part.start, part.number = shareOf(s, number), number
	return part
}

func shareOf(s *dispatch.Solution, number []int) (share dispatch.Solution) {
	for _, e := range s.Events {
		if e.Train = number[e.Train]; e.Train >= 0 {
			share.Events = append(share.Events, e)
		}
	}
	return share
}

// Follow has a part from [Alone], on which Solve has been called, go on from its
// share of a solution if that is the cheapest that it knows. It forgets nothing.
func (part *Part) Follow(s *dispatch.Solution) {
	cost := func(s *dispatch.Solution) int64 { return part.solver.Prices().In(part.program.ScheduleOf(s)) }
	if share := shareOf(s, part.number); cost(&share) < cost(&part.start) {
		part.start = share
	}
}

// choose returns a part without a solution, and each train's number in it, or -1.
func choose(p *dispatch.Problem, trains []int) (*Part, []int) {
	part, number := &Part{trains: trains}, slices.Repeat([]int{-1}, len(p.Trains))
	for i, t := range trains {
		number[t] = i
		part.problem.Trains = append(part.problem.Trains, p.Trains[t])
	}
	for _, c := range p.Objective {
		if c.Train = number[c.Train]; c.Train >= 0 {
			part.problem.Objective = append(part.problem.Objective, c)
		}
	}
	for _, c := range p.Connections {
		c.From.Train, c.To.Train = number[c.From.Train], number[c.To.Train]
		if c.From.Train >= 0 && c.To.Train >= 0 {
			part.problem.Connections = append(part.problem.Connections, c)
		}
	}
	return part, number
}

// Result is the outcome of [Part.Solve].
type Result struct {
	// Better, if not nil, has events of the part's trains, under their numbers in
	// the whole problem, that cost less than any known before.
	Better *dispatch.Solution
	// Bound is a cost that the part cannot go below. Proven says that it can be reached.
	Bound  float64
	Proven bool
	// Conflicts and Steps measure the work of this call.
	Conflicts, Steps int64
}

// Solve optimises the part until the context ends or it has met so many conflicts.
// A later call goes on from there.
func (part *Part) Solve(ctx context.Context, conflicts int64) (Result, error) {
	if part.solver == nil {
		part.program = disjunctive.FromDispatch(&part.problem)
		part.solver = smt.New(part.program)
	}
	start, before := part.program.ScheduleOf(&part.start), part.solver.Stats()
	options := smt.Options{Start: start, Conflicts: conflicts}
	if told := before.Propagations - int64(len(part.program.Events)); part.Pause != nil {
		options.Rival = func() *disjunctive.Schedule {
			steps := part.solver.Stats().Propagations - told
			told += steps
			part.Pause(steps)
			return nil
		}
	}
	optimum, err := part.solver.Optimise(ctx, options)
	after := part.solver.Stats()
	result := Result{
		Bound: optimum.Bound, Proven: optimum.Proven,
		Conflicts: after.Conflicts - before.Conflicts, Steps: after.Propagations - before.Propagations,
	}
	if err != nil || optimum.Schedule == start {
		return result, err
	}
	if found, ok := part.program.Solution(optimum.Schedule).(*dispatch.Solution); ok {
		part.start, result.Better = *found, &dispatch.Solution{}
		for _, e := range found.Events {
			if e.Train < len(part.trains) {
				e.Train = part.trains[e.Train]
				result.Better.Events = append(result.Better.Events, e)
			}
		}
	}
	return result, nil
}
