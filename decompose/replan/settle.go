package replan

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/railmilp/railmilp/decompose/smt"
	"github.com/railmilp/railmilp/formulate/deviation"
	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/internal/index/timetable"
)

const (
	// batch is how many wishes are tried at once.
	batch = 256
	// wishConflicts is the effort for one try, and settleConflicts that for all.
	wishConflicts, settleConflicts = 1000, 30_000
)

// wish asks that a choice be picked, or else that an event have its time, as in the plan.
type wish struct {
	choice disjunctive.Choice
	event  disjunctive.Event
}

// settling brings a timetable back to the plan, as far as it can at no loss.
type settling struct {
	// program has all that already agrees with the plan pinned.
	program    *disjunctive.Program
	have, want *disjunctive.Schedule
	// timed marks the events that the plan gives a time.
	timed []bool
}

// settle takes back the changes of the best timetable that no level needs. A method
// makes many, as it has no reason to prefer one of two timetables of the same cost.
func (s *search) settle(ctx context.Context) {
	if s.best == s.settled || s.old == nil {
		return
	}
	c := s.unconfined()
	if slices.Contains(s.levels, MaxDelay) {
		c.limit(int64(s.best.worst))
	}
	for train := range s.trains {
		c.kept[train] = s.plan[train].Known() && !s.best.changed[train]
		if slices.Contains(s.levels, LateTrains) && !s.best.late[train] {
			c.most[train] = min(c.most[train], s.lateAfter)
		}
	}
	d := s.derive(s.Task, c)
	if d.Validate() != nil {
		return
	}
	t := &settling{program: d.lower()}
	t.have, t.want = t.program.ScheduleOf(d.in(s.best.Solution)), t.program.ScheduleOf(d.in(s.old))
	wishes := t.pin(s.plan)
	if len(wishes) == 0 {
		s.settled = s.best
		return
	}
	err := t.grant(ctx, wishes)
	if t.pin(s.plan); err == nil {
		err = t.approach(ctx)
	}
	m, broken := s.measure(d.out(t.program.Solution(t.have)))
	if err = cmp.Or(err, broken); err != nil {
		s.err = fmt.Errorf("internal error: taking back needless changes: %w", err)
		return
	}
	if s.consider(source, m); m != s.best {
		if sign, _ := s.compare(m, s.best); sign == 0 {
			s.best = m
		}
	}
	if ctx.Err() == nil {
		s.settled = s.best
	}
}

// pin fixes what agrees with the plan, and returns wishes for the rest: tracks first, and
// then times, the earliest first.
func (t *settling) pin(plan []timetable.Journey) (wishes []wish) {
	p := t.program.Clone()
	t.program, t.timed = p, make([]bool, len(p.Events))
	known := func(train int32) bool { return train >= 0 && int(train) < len(plan) && plan[train].Known() }
	for c, info := range p.Choices {
		switch {
		case !t.want.Picked[c] || !known(info.Train):
		case t.have.Picked[c]:
			p.Choices[c].State = disjunctive.Picked
		default:
			wishes = append(wishes, wish{choice: disjunctive.Choice(c)})
		}
	}
	tracks := len(wishes)
	for e, info := range p.Events {
		t.timed[e] = known(info.Train) && !plan[info.Train].Cancelled && t.want.Picked[info.When]
		switch at := t.want.Times[e]; {
		case !t.timed[e] || at < info.Earliest || at > info.Latest:
		case t.have.Picked[info.When] && t.have.Times[e] == at:
			p.Events[e].Earliest, p.Events[e].Latest = at, at
		default:
			wishes = append(wishes, wish{event: disjunctive.Event(e)})
		}
	}
	slices.SortStableFunc(wishes[tracks:], func(a, b wish) int { return cmp.Compare(t.want.Times[a.event], t.want.Times[b.event]) })
	return wishes
}

// grant grants wishes until each that is left would raise the cost, or undo another.
func (t *settling) grant(ctx context.Context, waiting []wish) error {
	solver := smt.New(t.program)
	solver.Cutoff(solver.Prices().In(t.have) + 1)
	var granted []smt.Assumption
	var tried []wish
	for len(tried)+len(waiting) > 0 && ctx.Err() == nil && solver.Stats().Conflicts < settleConflicts {
		if len(tried) == 0 {
			n := min(len(waiting), batch)
			tried, waiting = slices.Clone(waiting[:n]), waiting[n:]
		}
		assumed := granted
		for i, w := range tried {
			if at := t.want.Times[w.event]; w.event == disjunctive.Origin {
				assumed = append(assumed, solver.Pick(w.choice, true).Tagged(i+1))
			} else {
				assumed = append(assumed, solver.Precedence(disjunctive.Origin, w.event, at, false).Tagged(i+1),
					solver.Precedence(w.event, disjunctive.Origin, -at, false).Tagged(i+1))
			}
		}
		solver.Guide(t.have)
		answer, err := solver.Solve(ctx, assumed, wishConflicts)
		switch {
		case err != nil:
			return err
		case answer.Status == smt.Feasible:
			for _, a := range assumed[len(granted):] {
				granted = append(granted, a.Tagged(0))
			}
			t.have, tried = answer.Schedule, nil
		case answer.Status == smt.Unknown:
			if half := len(tried) / 2; half > 0 {
				waiting = slices.Concat(tried[half:], waiting)
			}
			tried = tried[:len(tried)/2]
		default:
			first, last := blamed(answer.Core)
			if last < 0 {
				return nil
			}
			if first < last { // it may do once the others are decided
				waiting = slices.Concat(tried[last:last+1], waiting)
			}
			tried = slices.Delete(tried, last, last+1)
		}
	}
	return nil
}

// blamed returns the first and the last of the tried wishes in a core, or -1.
func blamed(core []smt.Assumption) (first, last int) {
	first, last = batch, -1
	for _, a := range core {
		if a.Tag > 0 {
			first, last = min(first, a.Tag-1), max(last, a.Tag-1)
		}
	}
	return first, last
}

// approach makes the moves that remain as small as it can with a little work.
func (t *settling) approach(ctx context.Context) error {
	p := t.program.Clone()
	var pulls []disjunctive.Cost
	distance := 0.0
	for e, info := range p.Events {
		if at, e := t.want.Times[e], disjunctive.Event(e); t.timed[e] && info.Earliest < info.Latest {
			for _, pull := range [...]disjunctive.Cost{{To: e, Threshold: at}, {From: e, Threshold: -at}} {
				if pull.Slope, pull.When = 1, info.When; pull.To == e && info.Latest > at || pull.From == e && info.Earliest < at {
					pulls = append(pulls, pull)
				}
			}
			if t.have.Picked[info.When] {
				distance += float64(max(t.have.Times[e]-at, at-t.have.Times[e]))
			}
		}
	}
	if distance == 0 {
		return nil
	}
	// In whole units, the least rise in cost outweighs all that is to be gained.
	prices := deviation.Price(p)
	weight := (distance + 1) / (prices.Cost(1) - prices.Cost(0))
	p.Costs = slices.Clone(p.Costs)
	for i := range p.Costs {
		p.Costs[i].Slope, p.Costs[i].Step = weight*p.Costs[i].Slope, weight*p.Costs[i].Step
	}
	for i := range p.Choices {
		p.Choices[i].Cost *= weight
	}
	p.Costs = append(p.Costs, pulls...)
	optimum, err := smt.New(p).Optimise(ctx, smt.Options{Start: t.have, Conflicts: wishConflicts})
	if err == nil && prices.In(optimum.Schedule) <= prices.In(t.have) {
		t.have = optimum.Schedule
	}
	return err
}
