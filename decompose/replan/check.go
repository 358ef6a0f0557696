package replan

import (
	"fmt"

	"github.com/railmilp/railmilp/internal/index/timetable"
	"github.com/railmilp/railmilp/problem"
)

// Check judges a timetable by the rules of [Task.Problem], and by two more: "past"
// and "delay".
func (t *Task) Check(s problem.Solution) problem.Verdict {
	verdict, _ := t.check(s)
	return verdict
}

func (t *Task) check(s problem.Solution) (problem.Verdict, []timetable.Journey) {
	verdict := t.problem.Check(s)
	journeys, err := timetable.Journeys(t.problem, s)
	if err != nil {
		if verdict.OK() {
			verdict.Add(problem.Violation{Rule: "route", Message: err.Error()})
		}
		return verdict, nil
	}
	for train := range t.plan {
		if broken := t.checkPast(&journeys[train], train); broken != nil {
			verdict.Add(*broken)
		}
	}
	for _, d := range t.delays {
		if broken := d.check(&journeys[d.train]); broken != nil {
			verdict.Add(*broken)
		}
	}
	return verdict, journeys
}

// checkPast returns the first way in which a journey differs from its plan before now.
func (t *Task) checkPast(j *timetable.Journey, train int) *problem.Violation {
	planned, past := t.legs(train), t.past(train)
	if len(j.Legs) == 0 {
		if past == 0 {
			return nil
		}
		return violation("past", j, planned, 0, 0, "has already begun, and cannot be left out")
	}
	for event := range min(past, len(j.Legs)+1) {
		switch was := timeOf(planned, event); {
		case event < min(len(planned), len(j.Legs)) && !planned[event].SameTrack(j.Legs[event]):
			return violation("past", j, planned, event, 0, "has already taken "+planned[event].Track+", not "+j.Legs[event].Track)
		case timeOf(j.Legs, event) != was:
			moved := timeOf(j.Legs, event) - was
			return violation("past", j, j.Legs, event, max(moved, -moved), fmt.Sprintf("has already been there, at %v", problem.Instant(was)))
		}
	}
	if past <= len(j.Legs) && timeOf(j.Legs, past) < t.now {
		return violation("past", j, j.Legs, past, t.now-timeOf(j.Legs, past), fmt.Sprintf("is there before now, %v, which is not in the plan", problem.Instant(t.now)))
	}
	return nil
}

func (d *delay) check(j *timetable.Journey) *problem.Violation {
	for event := 0; len(j.Legs) > 0 && event <= len(j.Legs); event++ {
		index := len(d.covers) - 1
		if event < len(j.Legs) {
			index = j.Legs[event].Index
		}
		if early := d.earliest - timeOf(j.Legs, event); early > 0 && d.covers[index] {
			return violation("delay", j, j.Legs, event, early, fmt.Sprintf("is %d s too soon: it is delayed until %v", early, problem.Instant(d.earliest)))
		}
	}
	return nil
}

func violation(rule string, j *timetable.Journey, legs []timetable.Leg, event int, missing int64, what string) *problem.Violation {
	place, at := legs[min(event, len(legs)-1)].Place, timeOf(legs, event)
	return &problem.Violation{
		Rule: rule, Place: place, Time: &at, Trains: []string{j.Name}, Missing: missing,
		Message: fmt.Sprintf("%s at %v: %s %s", place, problem.Instant(at), j.Name, what),
	}
}
