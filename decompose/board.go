package decompose

import (
	"context"
	"fmt"
	"math"
	"sync"

	"github.com/railmilp/railmilp/problem"
)

// Board is where the solvers of one problem share the best solution and the
// best bound. It takes no solution that fails the problem's Check, and ends its
// context once nothing is left to find. It is safe for concurrent use.
type Board struct {
	problem problem.Problem
	goal    problem.Goal
	watch   func(Update)
	stop    context.CancelFunc

	mu    sync.Mutex
	state State
}

// State is what is known about a problem.
type State struct {
	// Solution is the best so far, or nil. Nobody may change it.
	Solution problem.Solution
	// Objective and Bound are infinite while there is none.
	Objective, Bound float64
	// Infeasible is set once it is proven that there is no solution.
	Infeasible bool
	// Reasons explain in words why no solution exists, or why none was found.
	Reasons []string
	// Stats holds figures that a method reports about its work.
	Stats map[string]float64
}

// Optimal reports whether the bound has met the solution.
func (s State) Optimal() bool { return s.Solution != nil && s.Bound == s.Objective }

// Closed reports whether nothing is left to find.
func (s State) Closed() bool { return s.Infeasible || s.Optimal() }

// Update is one change on a board: a better solution, a better bound or a note.
type Update struct {
	// Source names the method that made it.
	Source string
	// Objective and Bound are the board's after the change.
	Objective, Bound float64
	// Improved is set for a better solution.
	Improved bool
	// Solution is that solution. Nobody may change it.
	Solution problem.Solution
	// Note is set, and nothing has changed, for a line of a method's log.
	Note string
}

// NewBoard returns an empty board, and a context for the solvers that ends when
// the problem is closed. If watch is set, it is given each update in turn and
// must not call the board. Call [Board.Stop] when done.
func NewBoard(ctx context.Context, p problem.Problem, watch func(Update)) (*Board, context.Context) {
	ctx, stop := context.WithCancel(ctx)
	b := &Board{problem: p, goal: p.Goal(), watch: watch, stop: stop}
	b.state.Objective, b.state.Bound = math.Inf(1), math.Inf(-1)
	if b.goal.Maximise {
		b.state.Objective, b.state.Bound = b.state.Bound, b.state.Objective
	}
	return b, ctx
}

// Stop ends the board's context and its updates.
func (b *Board) Stop() {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.watch = nil
	b.stop()
}

// State returns what is known now.
func (b *Board) State() State {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.state
}

// Offer posts a solution, which then belongs to the board, and reports whether
// it is the new best. One that claims no improvement is dropped unchecked. One
// that fails Check, or that contradicts a proof, is the solver's fault and an error.
func (b *Board) Offer(source string, s problem.Solution) (bool, error) {
	if !b.goal.Better(s.Objective(), b.State().Objective) {
		return false, nil
	}
	return b.offer(source, s, nil)
}

// OfferAt is [Board.Offer] for a board whose goal is not the problem's own
// objective. The solution has the given value under that goal.
func (b *Board) OfferAt(source string, s problem.Solution, value float64) (bool, error) {
	return b.offer(source, s, &value)
}

func (b *Board) offer(source string, s problem.Solution, value *float64) (bool, error) {
	verdict := b.problem.Check(s)
	if value != nil {
		verdict.Objective = *value
	}
	if err := verdict.Err(); err != nil {
		return false, fmt.Errorf("internal error: %s made a timetable that breaks a rule: %w", source, err)
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	if !b.goal.Better(verdict.Objective, b.state.Objective) {
		return false, nil
	}
	if b.state.Infeasible || b.beyond(b.state.Bound, verdict.Objective) {
		return false, fmt.Errorf("internal error: %s found a timetable of value %.15g, which another method had ruled out", source, verdict.Objective)
	}
	b.state.Solution, b.state.Objective = s, verdict.Objective
	b.publish(Update{Source: source, Improved: true, Solution: s})
	return true, nil
}

// Bound posts that no solution of the problem as the user gave it is better than
// this value. If the board holds one that is, the solver is at fault, and that is an error.
func (b *Board) Bound(source string, bound float64) error {
	if s := b.State(); s.Solution != nil && b.goal.Better(s.Objective, b.round(bound)) && math.Abs(bound-s.Objective) > 1e-4+1e-9*math.Abs(s.Objective) {
		return fmt.Errorf("internal error: %s gives the bound %.15g, but a timetable of value %.15g is known", source, bound, s.Objective)
	}
	b.Prove(source, bound)
	return nil
}

// Prove is [Board.Bound] for a proof that covers only solutions better than the
// board's. It takes any value; the bound never passes the objective.
func (b *Board) Prove(source string, bound float64) {
	bound = b.round(bound)
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.state.Closed() || !b.goal.Better(b.state.Bound, bound) {
		return
	}
	b.state.Bound = bound
	b.publish(Update{Source: source})
}

// Refute posts the proof that the problem has no solution, with the reasons in
// words. A later call may add better words. It is an error if a solution is known.
func (b *Board) Refute(source string, reasons ...string) error {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.state.Solution != nil {
		return fmt.Errorf("internal error: %s calls the problem infeasible, but a timetable is known", source)
	}
	b.state.Infeasible = true
	if len(reasons) > 0 {
		b.state.Reasons = reasons
	}
	b.stop()
	return nil
}

// Explain records why a method found no solution, where that is no proof.
func (b *Board) Explain(reasons ...string) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if !b.state.Infeasible {
		b.state.Reasons = reasons
	}
}

// Record sets a figure about a method's work, such as "iterations".
func (b *Board) Record(name string, value float64) {
	b.mu.Lock()
	defer b.mu.Unlock()
	stats := map[string]float64{name: value}
	for other, v := range b.state.Stats {
		if other != name {
			stats[other] = v
		}
	}
	b.state.Stats = stats
}

// Note passes on a line of a method's log.
func (b *Board) Note(source, line string) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.publish(Update{Source: source, Note: line})
}

// publish closes the gap if bound and objective have met, and tells the watcher.
func (b *Board) publish(u Update) {
	// However large the objective, a whole step is no rounding error.
	stepLeft := b.goal.Step > 0 && b.goal.Better(b.state.Bound, b.state.Objective) && math.Abs(b.state.Objective-b.state.Bound) > b.goal.Step/2
	if b.state.Solution != nil && !stepLeft && !b.beyond(b.state.Objective, b.state.Bound) {
		b.state.Bound = b.state.Objective
		b.stop()
	}
	if b.watch != nil {
		u.Objective, u.Bound = b.state.Objective, b.state.Bound
		b.watch(u)
	}
}

// beyond reports whether x is worse than y by more than rounding error.
func (b *Board) beyond(x, y float64) bool {
	return b.goal.Better(y, x) && !(math.Abs(x-y) <= max(1e-6, 1e-12*min(math.Abs(x), math.Abs(y))))
}

// round moves a bound to the next value that an objective can take, after
// allowing for a floating-point solver's error.
func (b *Board) round(bound float64) float64 {
	if b.goal.Step == 0 || math.IsInf(bound, 0) {
		return bound
	}
	steps := bound / b.goal.Step
	slack := min(0.25, max(1e-4, 1e-9*math.Abs(steps)))
	if b.goal.Maximise {
		return math.Floor(steps+slack)*b.goal.Step + 0
	}
	return math.Ceil(steps-slack)*b.goal.Step + 0
}
