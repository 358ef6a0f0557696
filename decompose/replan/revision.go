package replan

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/internal/index/timetable"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/revision"
)

// revisionKind holds the task's own copy of the problem.
type revisionKind struct{ *revision.Problem }

// locate takes a section for its begin. It takes it for its end if ".end" follows its id,
// or if the train is already in it.
func (k revisionKind) locate(t *Task, train int, place string) (int, error) {
	legs, next, isWork := t.legs(train), t.past(train), train >= len(k.Trains)+len(k.Insertions)
	if isWork && next > 0 {
		return 0, fmt.Errorf("the work has begun at %v, before now, %v; to make it last longer, change its duration", problem.Instant(legs[0].Begin), problem.Instant(t.now))
	}
	if next == 0 && train < len(k.Trains) && k.HasStarted(&k.Trains[train]) {
		next = 1
	}
	if place == "" {
		return next, nil
	}
	in := func(place string) int {
		if event := firstAt(legs, next-1, func(l timetable.Leg) bool { return l.Place == place }); event >= 0 {
			return event
		}
		return firstAt(legs, next-1, func(l timetable.Leg) bool { return typed(l.Place) == typed(place) })
	}
	event := in(place)
	section, ends := strings.CutSuffix(place, ".end")
	switch {
	case event < 0 && ends && in(section) >= 0 && isWork:
		return 0, fmt.Errorf("a work keeps its duration; to move it, write %s alone, or else change its duration", t.plan[train].Name)
	case event < 0 && ends && in(section) >= 0:
		return in(section) + 1, nil
	case event < 0:
		var places []string
		for _, leg := range legs[max(0, next-1):] {
			places = append(places, leg.Place)
		}
		return 0, offRoute(t.plan[train].Name, section, places)
	case event == next-1:
		t.remark("%s is already in %s, so it is its end there that is delayed", t.plan[train].Name, place)
		return next, nil
	}
	return event, nil
}

// typed returns "A-B" for "A – B", which an import writes and few keyboards have.
func typed(id string) string {
	return strings.NewReplacer(" – ", "-", " - ", "-", "–", "-").Replace(id)
}

func (revisionKind) covered(t *Task, train, event int) []bool {
	covers := make([]bool, len(t.legs(train))+1)
	for ; event < len(covers); event++ {
		covers[event] = true
	}
	return covers
}

// ease drops the rules that delays override.
func (k revisionKind) ease(t *Task) {
	k.Trains = slices.Clone(k.Trains)
	for _, d := range t.delays {
		if d.train >= len(k.Trains) {
			continue
		}
		train := &k.Trains[d.train]
		if k.IsFixed(train) {
			train.Fixed = new(false)
			t.remark("%s is delayed, and so no longer fixed", train.ID)
		}
		if train.MaxDelay != nil {
			t.remark("%s is delayed, so its max_delay of %d s no longer holds", train.ID, *train.MaxDelay)
			train.MaxDelay = nil
		}
	}
}

func (k revisionKind) derive(t *Task, c confinement) *derived {
	p := *k.Problem
	p.Trains, p.Insertions, p.Limits = slices.Clone(p.Trains), slices.Clone(p.Insertions), map[string]revision.Limit{}
	runs := runsOf(t.old)
	confine := func(train int, id string, events int, cancelCost **float64) revision.Limit {
		course, past := k.course(t, train, events+1), t.past(train)
		course.Tracks = make([]string, events)
		for event, slot := range runs[id] {
			if event < past || c.kept[train] {
				course.Tracks[event], *cancelCost = slot.Track, nil
			}
		}
		if c.kept[train] && t.plan[train].Cancelled {
			course.Windows[0].Earliest = int64(p.Horizon) + 1
		}
		p.Limits[id] = course
		return course
	}
	for i := range p.Trains {
		train := &p.Trains[i]
		windows := confine(i, train.ID, len(train.Events), &train.CancelCost).Windows
		for event := range windows {
			windows[event].Latest = min(windows[event].Latest, plannedTime(train, event)+c.most[i])
		}
	}
	for i := range p.Insertions {
		confine(len(p.Trains)+i, p.Insertions[i].ID, len(p.Insertions[i].Events), &p.Insertions[i].CancelCost)
	}
	for i, work := range p.Maintenance {
		p.Limits[work.ID] = k.course(t, len(p.Trains)+len(p.Insertions)+i, 1)
	}
	if t.now == dawn && len(t.delays) == 0 && c.whole() {
		p.Limits = nil
	}
	return &derived{
		Problem: &p, lower: func() *disjunctive.Program { return disjunctive.FromRevision(&p) }, marks: k.marks,
		in: k.repriced, out: func(s problem.Solution) problem.Solution { return s },
	}
}

// runsOf maps each train that runs in a plan, which may be nil, to its events.
func runsOf(plan problem.Solution) map[string][]revision.Slot {
	runs := map[string][]revision.Slot{}
	if plan, ok := plan.(*revision.Solution); ok {
		for _, run := range plan.Trains {
			runs[run.ID] = run.Events
		}
	}
	return runs
}

// course has the windows that the past and the delays leave a train's events.
func (revisionKind) course(t *Task, train, events int) revision.Limit {
	windows, past := make([]revision.Span, events), t.past(train)
	for event := range windows {
		if windows[event] = (revision.Span{Earliest: t.earliest(train, event), Latest: unlimited}); event < past {
			windows[event].Earliest, windows[event].Latest = timeOf(t.legs(train), event), timeOf(t.legs(train), event)
		}
	}
	return revision.Limit{Windows: windows}
}

func plannedTime(train *revision.Train, event int) int64 {
	if event == len(train.Events) {
		return int64(train.Events[event-1].End)
	}
	return int64(train.Events[event].Begin)
}

// inVersionOf returns a solution that is written in the version of a problem's format,
// which need not be that of the derived problem which it was found for.
func inVersionOf(p problem.Problem, s problem.Solution) problem.Solution {
	if p.Kind() != problem.Revision {
		return s
	}
	if data, err := json.Marshal(s); err == nil {
		if read, err := p.ParseSolution(data); err == nil {
			return read
		}
	}
	return s
}

func (k revisionKind) marks(program *disjunctive.Program) (marks []disjunctive.Cost) {
	passed := make([]int, len(k.Trains))
	for e, info := range program.Events {
		if i := int(info.Train); i >= 0 && i < len(k.Trains) {
			marks = append(marks, disjunctive.Cost{To: disjunctive.Event(e), Threshold: plannedTime(&k.Trains[i], passed[i]), When: info.When})
			passed[i]++
		}
	}
	return marks
}

func (revisionKind) canPrice(_ *Task, c confinement) bool { return c.prices == prices{cost: 1} }

func (k revisionKind) repriced(s problem.Solution) problem.Solution {
	if given, ok := s.(*revision.Solution); ok && given != nil {
		repriced := *given
		repriced.ObjectiveValue = k.Check(s).Objective
		return &repriced
	}
	return s
}
