package replan

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/internal/index/timetable"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/dispatch"
	"github.com/railmilp/railmilp/problem/revision"
)

const (
	// dawn is before every time, and unlimited beyond every time and delay.
	dawn      = -2 * dispatch.MaxHorizon
	unlimited = 4 * dispatch.MaxHorizon
)

// Task is a problem together with [Options] that fit it. It never changes.
type Task struct {
	kind
	// given is the user's problem, and problem is that without what delays override.
	given, problem problem.Problem
	options        Options
	remarks        []string

	// old and plan are nil if there is no plan. Trains and works are numbered as in plan.
	old    problem.Solution
	plan   []timetable.Journey
	trains int
	now    int64
	delays []delay

	objective             []Level
	lateAfter, changeCost int64
	// priced says that changes are priced, and not minimised.
	priced bool
}

// kind is what differs between dispatch and revision problems.
type kind interface {
	// derive returns the problem whose timetables are those of the task within a confinement.
	derive(t *Task, c confinement) *derived
	// canPrice reports whether it can have a confinement's prices.
	canPrice(t *Task, c confinement) bool
	// repriced returns a copy of a timetable that claims its true cost.
	repriced(s problem.Solution) problem.Solution
	// locate finds the event of a train that a delay is about: the index of a leg, or the
	// number of legs for the last end. Of events that fit, it prefers one that is not past.
	locate(t *Task, train int, place string) (int, error)
	// covered marks, by the index of a leg, what cannot begin before that event.
	covered(t *Task, train, event int) []bool
	// obstacles says in words what of the past and the delays the problem cannot allow.
	obstacles(t *Task) []string
}

// confinement narrows a task and sets its objective.
type confinement struct {
	// kept marks the trains that keep the plan's tracks, and most is each one's greatest delay.
	kept []bool
	most []int64
	prices
}

// prices weigh the problem's cost, each late train and each changed one.
type prices struct{ cost, late, changed int64 }

// derived is a problem that stands for a confined task.
type derived struct {
	problem.Problem
	// in turns a timetable of the task, which may break rules, into one of this problem.
	in func(problem.Solution) problem.Solution
	// out goes the other way.
	out func(problem.Solution) problem.Solution
	// lower returns the problem's program, whose trains are numbered as the task's.
	lower func() *disjunctive.Program
	// marks lists, as costs on a program of lower, the times past which there is delay.
	// Floors, if set, has the delay that each train has regardless of them.
	marks  func(*disjunctive.Program) []disjunctive.Cost
	floors []int64
}

// New checks a valid problem's options, and reads its plan and delays.
func New(p problem.Problem, opts Options) (*Task, error) {
	if err := opts.validate(); err != nil {
		return nil, err
	}
	t := &Task{given: p, options: opts, problem: p, old: opts.Plan, now: dawn, objective: slices.Clone(opts.Objective), lateAfter: defaultLateAfter}
	if len(t.objective) == 0 {
		t.objective = []Level{Total}
	}
	if opts.LateAfter != nil {
		if t.lateAfter = *opts.LateAfter; !opts.names(LateTrains) {
			t.remark("--late-after is ignored, as --objective does not list late-trains")
		}
	}
	if t.priced = opts.ChangeCost != nil; t.priced {
		t.changeCost = *opts.ChangeCost
	}
	if opts.Now != nil {
		t.now = int64(*opts.Now)
	}
	switch p := p.(type) {
	case *dispatch.Problem:
		return t.read(dispatchKind{p}, len(p.Trains), opts)
	case *revision.Problem:
		if opts.Plan == nil && opts.needPlan() {
			t.old = p.Planned()
			t.remark("there is no --plan, so the plan is the problem's own timetable")
		}
		eased := *p
		t.problem = &eased
		return t.read(revisionKind{&eased}, len(p.Trains)+len(p.Insertions)+len(p.Maintenance), opts)
	}
	return nil, fmt.Errorf("--plan, --now, --delay, --change-cost, --objective and --late-after are for dispatch and revision problems, not for a %s problem", p.Kind())
}

func (t *Task) read(k kind, trains int, opts Options) (_ *Task, err error) {
	t.kind, t.trains = k, trains
	switch {
	case !opts.needPlan():
		return t, nil
	case t.old == nil:
		return nil, errors.New("--now, --delay, --change-cost and the level changes refer to a plan, and a dispatch problem holds none; give one with --plan")
	}
	if t.plan, err = timetable.Journeys(t.given, t.old); err != nil {
		return nil, fmt.Errorf("--plan is no timetable of this problem: %w", err)
	}
	for _, j := range t.plan {
		if !j.Known() && opts.Plan != nil {
			t.remark("%s is not in the plan, and is planned afresh", j.Name)
		}
	}
	for _, d := range opts.Delays {
		if err := t.addDelay(d); err != nil {
			return nil, fmt.Errorf("--delay %s: %w", d.target(), err)
		}
	}
	switch k := k.(type) {
	case dispatchKind:
		err = k.checkPast(t)
	case revisionKind:
		k.ease(t)
	}
	if err != nil {
		return nil, err
	}
	return t, nil
}

func (t *Task) remark(format string, args ...any) {
	t.remarks = append(t.remarks, fmt.Sprintf(format, args...))
}

// Options returns the options that the task was made with.
func (t *Task) Options() Options { return t.options }

// Remarks says what has been overridden, assumed or ignored.
func (t *Task) Remarks() []string { return slices.Clone(t.remarks) }

// Problem returns the problem without the rules that delays override. The task's
// timetables pass its Check, so it is the one to write and draw them with.
func (t *Task) Problem() problem.Problem { return t.problem }

// unconfined returns the confinement that asks for the cheapest timetable.
func (t *Task) unconfined() confinement {
	return confinement{kept: make([]bool, t.trains), most: slices.Repeat([]int64{unlimited}, t.trains), prices: prices{cost: 1}}
}

// whole reports whether a confinement leaves out no timetable.
func (c confinement) whole() bool {
	return !slices.Contains(c.kept, true) && !slices.ContainsFunc(c.most, func(most int64) bool { return most < unlimited })
}

// limit lets no train have a greater delay.
func (c confinement) limit(delay int64) confinement {
	for train := range c.most {
		c.most[train] = min(c.most[train], delay)
	}
	return c
}

// legs returns a train's legs in the plan, if there are any.
func (t *Task) legs(train int) []timetable.Leg {
	if train >= len(t.plan) {
		return nil
	}
	return t.plan[train].Legs
}

// timeOf returns the time of an event: the begin of a leg or, after them, the last end.
func timeOf(legs []timetable.Leg, event int) int64 {
	if event == len(legs) {
		return legs[event-1].End
	}
	return legs[event].Begin
}

// past counts a train's events that are over.
func (t *Task) past(train int) int {
	legs, n := t.legs(train), 0
	for len(legs) > 0 && n <= len(legs) && timeOf(legs, n) < t.now {
		n++
	}
	return n
}

// measured is a timetable that passes [Task.Check], with what the levels count.
type measured struct {
	problem.Solution
	cost, worst float64
	// late and changed mark trains.
	late, changed []bool
}

func (t *Task) measure(s problem.Solution) (*measured, error) {
	verdict, journeys := t.check(s)
	if err := verdict.Err(); err != nil {
		return nil, err
	}
	m := &measured{Solution: s, cost: verdict.Objective, late: make([]bool, t.trains), changed: make([]bool, t.trains)}
	for train := range journeys {
		j := &journeys[train]
		m.worst, m.late[train] = max(m.worst, float64(j.Delay)), j.Delay > t.lateAfter
		m.changed[train] = t.plan != nil && t.plan[train].Known() && !j.SameTracks(&t.plan[train])
	}
	return m, nil
}

func (t *Task) value(m *measured, level Level) float64 {
	switch level {
	case MaxDelay:
		return m.worst
	case LateTrains:
		return float64(count(m.late))
	case Changes:
		return float64(count(m.changed))
	case Total:
	}
	return m.cost + float64(t.changeCost)*float64(count(m.changed))
}

func count(marks []bool) (n int) {
	for _, marked := range marks {
		if marked {
			n++
		}
	}
	return n
}

// less reports whether a is less than b by more than rounding error.
func less(a, b float64) bool {
	return a < b && !(b-a <= max(1e-6, 1e-12*min(math.Abs(a), math.Abs(b))))
}

// Score is what a timetable achieves.
type Score struct {
	// Levels has a value for each level of [Options.Objective].
	Levels []float64 `json:"levels,omitempty"`
	// ChangedTrains names the trains that leave the plan's tracks or routes, or that only
	// one of the two timetables cancels. It is nil if there is no plan.
	ChangedTrains []string `json:"changed_trains,omitzero"`
}

// Score scores a timetable. It is an error if that fails [Task.Check].
func (t *Task) Score(s problem.Solution) (Score, error) {
	m, err := t.measure(s)
	if err != nil {
		return Score{}, err
	}
	return t.score(m), nil
}

func (t *Task) score(m *measured) (score Score) {
	for _, level := range t.objective {
		score.Levels = append(score.Levels, t.value(m, level))
	}
	if t.plan != nil {
		score.ChangedTrains = []string{}
	}
	for train, changed := range m.changed {
		if changed {
			score.ChangedTrains = append(score.ChangedTrains, t.plan[train].Name)
		}
	}
	return score
}
