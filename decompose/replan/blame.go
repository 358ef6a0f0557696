package replan

import (
	"fmt"
	"slices"

	"github.com/railmilp/railmilp/internal/index/timetable"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/revision"
)

// blame puts what the past and the delays have to do with it before a method's reasons.
func (s *search) blame(reasons []string) []string {
	if obstacles := s.obstacles(s.Task); len(obstacles) > 0 {
		return obstacles
	}
	if givens := s.givens(); len(givens) > 0 {
		return slices.Concat([]string{"with these taken as given:"}, givens, reasons)
	}
	return reasons
}

// givens states the past and the delays as rules, in the words of an explanation.
func (t *Task) givens() (rules []string) {
	if t.now != dawn {
		rules = append(rules, fmt.Sprintf("  what the plan has before %v stays, and nothing else happens before then (--now)", problem.Instant(t.now)))
	}
	for _, d := range t.delays {
		legs, verb := t.legs(d.train), "be at"
		if d.event == len(legs) {
			verb = "end at"
		}
		if d.earliest != dawn {
			rules = append(rules, fmt.Sprintf("  %s may not %s %s before %v (--delay)",
				t.plan[d.train].Name, verb, legs[min(d.event, len(legs)-1)].Place, problem.Instant(d.earliest)))
		}
	}
	return rules
}

func (k dispatchKind) obstacles(t *Task) (reasons []string) {
	for _, d := range t.delays {
		if k.canEnd(t, d.train) {
			continue
		}
		legs, at := t.legs(d.train), d.earliest
		for _, leg := range legs[d.event:] {
			op := &k.Trains[d.train][leg.Index]
			if at = max(at, op.StartLB); op.StartUB != nil && at > *op.StartUB {
				reasons = append(reasons, fmt.Sprintf("with its delay, %s reaches %s at %v, %d s after its start_ub",
					k.TrainName(d.train), leg.Place, problem.Instant(at), at-*op.StartUB))
				break
			}
			at += op.MinDuration
		}
	}
	return reasons
}

// canEnd reports whether some route from where a train stands keeps its windows and delays.
func (k dispatchKind) canEnd(t *Task, train int) bool {
	ops, legs := k.Trains[train], t.legs(train)
	soonest, past, first := slices.Repeat([]int64{unlimited}, len(ops)), min(t.past(train), len(legs)), 0
	if soonest[0] = dawn; past > 0 {
		first = legs[past-1].Index
		soonest[first] = legs[past-1].Begin
	}
	for i := first; i < len(ops); i++ {
		if i > first || past == 0 {
			soonest[i] = max(soonest[i], ops[i].StartLB, t.earliest(train, i))
		}
		if ops[i].StartUB != nil && soonest[i] > *ops[i].StartUB {
			soonest[i] = unlimited
		}
		for _, next := range ops[i].Successors {
			soonest[next] = min(soonest[next], soonest[i]+ops[i].MinDuration)
		}
	}
	return soonest[len(ops)-1] < unlimited
}

func (k revisionKind) obstacles(t *Task) (reasons []string) {
	if t.plan == nil {
		return nil
	}
	for _, v := range k.Check(t.old).Violations {
		if isPast(t, v) && len(reasons) < 10 {
			reason := "the plan breaks a rule before now: " + v.Message
			if v.Rule == "fixed" || v.Rule == "max_delay" {
				reason += fmt.Sprintf("; if an earlier delay is the cause, add --delay %s=0", v.Trains[0])
			}
			reasons = append(reasons, reason)
		}
	}
	tooLate := func(train int, w revision.Window) {
		if earliest := t.earliest(train, 0); t.past(train) == 0 && earliest > int64(w[1]) {
			reasons = append(reasons, fmt.Sprintf("%s must begin by %v, but cannot before %v: %d s too late",
				t.plan[train].Name, w[1], problem.Instant(earliest), earliest-int64(w[1])))
		}
	}
	for i, train := range k.Insertions {
		if train.CancelCost == nil {
			tooLate(len(k.Trains)+i, train.Depart)
		}
	}
	for i, work := range k.Maintenance {
		tooLate(len(k.Trains)+len(k.Insertions)+i, work.Start)
	}
	for _, d := range t.delays {
		reasons = append(reasons, k.cannotWait(t, d)...)
	}
	return reasons
}

// isPast reports whether it is too late to mend a violation of the plan. One that concerns
// the end of an event may yet be mended while a train is still there.
func isPast(t *Task, v problem.Violation) bool {
	if v.Time == nil || *v.Time >= t.now {
		return false
	}
	isThere := func(l timetable.Leg) bool { return l.Place == v.Place && l.Begin < t.now && l.End >= t.now }
	return !slices.Contains([]string{"duration", "max_wait", "length", "fixed", "headway"}, v.Rule) ||
		!slices.ContainsFunc(t.plan, func(j timetable.Journey) bool {
			return slices.Contains(v.Trains, j.Name) && slices.ContainsFunc(j.Legs, isThere)
		})
}

// cannotWait says if a delay keeps a train where it is for longer than max_wait allows.
func (k revisionKind) cannotWait(t *Task, d delay) []string {
	if d.event == 0 || d.event != t.past(d.train) {
		return nil
	}
	legs, name := t.legs(d.train), t.plan[d.train].Name
	leg, held := legs[d.event-1], slices.Clone(runsOf(t.old)[name])
	held[d.event-1].End = problem.Instant(d.earliest)
	alone := *k.Problem
	alone.Trains = slices.DeleteFunc(slices.Clone(k.Trains), func(train revision.Train) bool { return train.ID != name })
	alone.Insertions = slices.DeleteFunc(slices.Clone(k.Insertions), func(train revision.Insertion) bool { return train.ID != name })
	for _, v := range alone.Check(&revision.Solution{Trains: []revision.Run{{ID: name, Events: held}}}).Violations {
		if v.Rule != "max_wait" || v.Place != leg.Place || *v.Time != leg.Begin {
			continue
		}
		reason := fmt.Sprintf("%s has been in %s since %v, and its delay keeps it there %d s longer, but the max_wait is %d s: %d s short",
			name, leg.Place, problem.Instant(leg.Begin), d.earliest-leg.End, *k.Sections[k.SectionIndex()[leg.Place]].MaxWait, v.Missing)
		if d.event < len(legs) {
			reason += fmt.Sprintf("; to hold it in %s instead, delay %s@%s.end", legs[d.event].Place, name, legs[d.event].Place)
		}
		return []string{reason}
	}
	return nil
}
