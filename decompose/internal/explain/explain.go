package explain

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/dispatch"
	"github.com/railmilp/railmilp/problem/revision"
)

// Decider returns a timetable of a problem, or that it has none, or neither if a
// little work does not tell. The problem's figures may lie outside the valid ranges.
type Decider func(ctx context.Context, p problem.Problem) (s problem.Solution, impossible bool)

const (
	// waived is the slack of a rule that does not hold at all.
	waived = problem.MaxSeconds
	// patience is how many questions may go unanswered. Each such costs a decider's whole effort.
	patience = 25
)

// rule is something that a user has stated.
type rule struct {
	// says states it, and ends with its key in brackets.
	says string
	// ease relaxes it by so many seconds in the rulebook's draft. If it is nil, the rule
	// always holds, and is only told.
	ease func(seconds int64)
	// graded says that it can be eased by less than waiving it, and placeless that its
	// words name no place.
	graded, placeless bool
	// head is the slack that gives no time yet: the first frees a fixed train's tracks.
	head int64
}

// rulebook is some trains of a problem, with their rules.
type rulebook struct {
	trains []string
	// rules are waived in their order, so that later ones are more likely to be blamed.
	rules []rule
	// draft starts a new copy of the problem, which the rules then ease.
	draft func() problem.Problem
}

// with returns the problem in which each rule has so much slack. The slice may be nil.
func (b *rulebook) with(slack []int64) problem.Problem {
	p := b.draft()
	for i, seconds := range slack {
		if seconds > 0 && b.rules[i].ease != nil {
			b.rules[i].ease(seconds)
		}
	}
	return p
}

// inquiry puts questions to a decider until time or patience runs out.
type inquiry struct {
	decide     func(p problem.Problem) (problem.Solution, bool)
	unanswered int
}

func (q *inquiry) ask(p problem.Problem) (problem.Solution, bool) {
	if q.unanswered >= patience {
		return nil, false
	}
	s, impossible := q.decide(p)
	if s == nil && !impossible {
		q.unanswered++
	}
	return s, impossible
}

func (q *inquiry) impossible(p problem.Problem) bool {
	_, impossible := q.ask(p)
	return impossible
}

type unwanted struct{}

// Unwanted returns a context in which no time is spent on reasons: that of a problem which
// is only a question of another solver's, and often has no timetable.
func Unwanted(ctx context.Context) context.Context { return context.WithValue(ctx, unwanted{}, true) }

// Wanted reports whether anyone will read the reasons.
func Wanted(ctx context.Context) bool { return ctx.Value(unwanted{}) == nil }

// Reasons returns a heading and a line for each rule, or nil if the decider does not
// prove the problem impossible. It looks first among the suspects, which index the
// trains, or those of a revision problem and then its insertions and works. It leaves
// the caller half of the context's time.
func Reasons(ctx context.Context, p problem.Problem, suspects []int32, decide Decider) []string {
	if !Wanted(ctx) {
		return nil
	}
	if deadline, limited := ctx.Deadline(); limited {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, time.Until(deadline)/2)
		defer cancel()
	}
	q := &inquiry{decide: func(p problem.Problem) (problem.Solution, bool) { return decide(ctx, p) }}
	book := q.fewestTrains(p, suspects)
	if book == nil {
		return nil
	}
	return q.describe(book, q.fewestRules(book))
}

// rulebooks returns the number of a problem's trains, and the way to the rulebook of
// those that are not left out.
func rulebooks(p problem.Problem) (int, func(out []bool) *rulebook) {
	switch p := p.(type) {
	case *dispatch.Problem:
		return len(p.Trains), func(out []bool) *rulebook { return dispatchRules(p, out) }
	case *revision.Problem:
		return len(p.Trains) + len(p.Insertions) + len(p.Maintenance), func(out []bool) *rulebook { return revisionRules(p, out) }
	}
	return 0, nil
}

func (q *inquiry) fewestTrains(p problem.Problem, suspects []int32) *rulebook {
	trains, among := rulebooks(p)
	out := slices.Repeat([]bool{true}, trains)
	for _, train := range suspects {
		out[train] = false
	}
	impossible := func() bool { return slices.Contains(out, false) && q.impossible(among(out).with(nil)) }
	if !impossible() {
		if clear(out); !impossible() {
			return nil
		}
	}
	discard(out, false, true, impossible)
	return among(out)
}

// discard turns each item that is held into one that is dropped, for as long as a test
// holds. It tries whole halves at once, so that few tests leave a few of many.
func discard[T comparable](items []T, held, dropped T, test func() bool) {
	if !slices.Contains(items, held) {
		return
	}
	before := slices.Clone(items)
	for i := range items {
		if items[i] == held {
			items[i] = dropped
		}
	}
	if test() {
		return
	}
	if copy(items, before); len(items) > 1 {
		discard(items[:len(items)/2], held, dropped, test)
		discard(items[len(items)/2:], held, dropped, test)
	}
}

// fewestRules returns a slack that waives all but a few rules, which cannot all hold.
//
// Of two rules that would each do, the weaker would make a shortfall look too small. So
// if easing one rule lets the trains run, the set is chosen again with that rule eased
// to one second short of it.
func (q *inquiry) fewestRules(b *rulebook) []int64 {
	shrink := func(slack []int64) []int64 {
		discard(slack, 0, waived, func() bool { return q.impossible(b.with(slack)) })
		return slack
	}
	first := shrink(make([]int64, len(b.rules)))
	for i, rule := range slices.Backward(b.rules) {
		if first[i] == waived || !rule.graded {
			continue
		}
		slack := make([]int64, len(b.rules))
		if short, _ := q.shortfall(b, slack, i); short > 1 {
			slack[i] = short - 1
			shrink(slack)[i] = 0
			return slack
		}
	}
	return first
}

// shortfall returns the fewest seconds by which a rule must be eased for there to be
// a timetable, and that timetable. It returns 0 if it finds no such number.
func (q *inquiry) shortfall(b *rulebook, slack []int64, rule int) (int64, problem.Solution) {
	const first = 60
	slack = slices.Clone(slack)
	try := func(seconds int64) (problem.Solution, bool) {
		slack[rule] = seconds
		return q.ask(b.with(slack))
	}
	tooFew, enough := int64(0), int64(waived-1)
	best, _ := try(enough)
	for best != nil && enough-tooFew > 1 {
		seconds := min(max(first, 4*tooFew), (tooFew+enough)/2)
		if s, impossible := try(seconds); impossible {
			tooFew = seconds
		} else {
			best, enough = s, seconds
		}
	}
	if best == nil {
		return 0, nil
	}
	return enough, best
}

func (q *inquiry) describe(b *rulebook, slack []int64) []string {
	const mostRules = 30
	lines, strict, more := []string{Heading(b.trains)}, b.with(slack), 0
	for i, rule := range slices.Backward(b.rules) {
		switch {
		case slack[i] == waived && rule.ease != nil:
		case len(lines) > mostRules:
			more++
		case rule.graded:
			short, s := q.shortfall(b, slack, i)
			lines = append(lines, "  "+rule.says+shortBy(short-rule.head, s, strict, rule.placeless))
		default:
			lines = append(lines, "  "+rule.says)
		}
	}
	if more > 0 {
		lines = append(lines, fmt.Sprintf("  and %d more rules", more))
	}
	return lines
}

// shortBy words a shortfall. For a rule without a place, it adds where a timetable
// that has just enough slack breaks the rule most.
func shortBy(seconds int64, s problem.Solution, strict problem.Problem, placeless bool) string {
	if seconds <= 0 {
		return ""
	}
	words := fmt.Sprintf(": %d s short", seconds)
	if !placeless {
		return words
	}
	var worst problem.Violation
	for _, v := range strict.Check(s).Violations {
		if worst.Place == "" || v.Missing > worst.Missing {
			worst = v
		}
	}
	if worst.Place == "" {
		return words
	}
	return words + " at " + worst.Place
}
