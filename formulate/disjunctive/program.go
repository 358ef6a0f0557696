package disjunctive

import (
	"slices"

	"github.com/railmilp/railmilp/problem"
)

// Event is the index of a point in time to be chosen.
type Event int32

const (
	// Origin is the event at time zero.
	Origin Event = 0
	// Never is the end of a use that keeps its resource for good.
	Never Event = -1
)

// Choice is the index of a yes-or-no variable, such as "this train takes that track".
type Choice int32

// Always is the choice that is picked in every schedule.
const Always Choice = 0

// Program is a disjunctive program. An assignment picks choices that satisfy
// every decision, and gives each present event a time in its window, so that
//
//   - every arc whose choices are picked holds;
//   - for any two present uses of one resource by different trains, the arcs of
//     [Program.Precede] hold in one order or the other;
//   - the ranked arcs among all those form no cycle.
//
// The Running arcs of a train are the steps of its routes: each has one choice
// at most, and those that apply lead from its first event to its last through
// all its present events, unless the whole train is absent. No arc, use or cost
// that applies ever names an absent event. The problem has an optimal solution
// within the windows if it has a solution at all.
type Program struct {
	// Trains names the owners of events and uses: trains, and maintenance works.
	Trains    []string
	Events    []EventInfo
	Choices   []ChoiceInfo
	Decisions []Decision
	Arcs      []Arc
	Resources []Resource
	Uses      []Use
	Costs     []Cost
	// Runs, unless it is nil, has for each train the choice that it runs. One that does
	// not has no present use. Its events are absent, or else free to keep times that
	// cost nothing and mean nothing; so a further rule for a train must depend on this choice.
	Runs []Choice
	// Constant is added to the cost of every schedule.
	Constant float64

	// Problem is what the program was lowered from, if anything. Its trains have the same order.
	Problem problem.Problem
	// Solution turns a schedule into a solution of the problem.
	Solution func(s *Schedule) problem.Solution
	// ScheduleOf turns a solution that passes Check into a schedule. Its times may
	// lie outside windows that have been tightened. It returns nil for a solution of
	// another kind of problem.
	ScheduleOf func(s problem.Solution) *Schedule
}

// Clone returns a copy whose windows and choices can be changed on their own,
// and to whose decisions, arcs and costs more can be appended. It shares the rest.
func (p *Program) Clone() *Program {
	clone := *p
	clone.Events, clone.Choices = slices.Clone(p.Events), slices.Clone(p.Choices)
	clone.Decisions, clone.Arcs, clone.Costs = slices.Clip(p.Decisions), slices.Clip(p.Arcs), slices.Clip(p.Costs)
	return &clone
}

// EventInfo describes an event. The events of one train are numbered
// consecutively, in an order that no route of the train runs against.
type EventInfo struct {
	// Earliest and Latest bound its time while it is present.
	Earliest, Latest int64
	// When is the choice that makes it present.
	When Choice
	// Train indexes Program.Trains; it is -1 for the origin.
	Train int32
	// Place says for people where the train is, such as "Bern".
	Place string
}

// ChoiceInfo describes a choice.
type ChoiceInfo struct {
	// Cost, never negative, is charged if it is picked.
	Cost float64
	// Train indexes Program.Trains; it is -1 for Always.
	Train int32
	// Name says for people what the train takes, such as "Bern.3".
	Name string
	// State is what [Program.Tighten] has found out about it. A solver may use
	// this or ignore it.
	State State
}

// State says whether a choice is still open.
type State int8

// The states of a choice.
const (
	Open State = iota
	Picked
	Dropped
)

// Decision states that exactly one of Choices is picked if When is, and none if
// it is not. With no choices, it forbids When. A choice may stand in several
// decisions: a step of a route is one of those that leave an event, and one of
// those that reach the next.
type Decision struct {
	When    Choice
	Choices []Choice
}

// DecisionsOf returns for each choice the indices of the decisions that can pick it.
func (p *Program) DecisionsOf() [][]int {
	decisionsOf := make([][]int, len(p.Choices))
	for i, d := range p.Decisions {
		for _, c := range d.Choices {
			decisionsOf[c] = append(decisionsOf[c], i)
		}
	}
	return decisionsOf
}

// Arc states t[To] − t[From] ≥ Gap while both choices in When are picked. An
// arc from or to the origin is a time window that depends on choices.
type Arc struct {
	From, To Event
	Gap      int64
	When     [2]Choice
	// Ranked says that From must also be listed before To when the two fall on
	// one instant. A ranked arc has no negative gap.
	Ranked bool
	// Reason says what the arc stands for.
	Reason Reason
}

// Reason is the rule of the problem that an arc stands for.
type Reason uint8

// The rules that arcs stand for.
const (
	Running    Reason = iota // a least running or stopping time
	Window                   // an earliest or latest time
	Connection               // a connection between trains
	Passing                  // a greatest duration: a train that cannot stop or wait, a work of fixed length
	Order                    // one train ahead of another on a resource
)

// Resource is something that trains use in turn.
type Resource struct {
	Name string
	// Uses indexes Program.Uses, in ascending order.
	Uses []int32
	// Ranked says that the arcs of its orders are ranked: trains may not swap on it.
	Ranked bool
	// Headway separates two uses of the same Stream.
	Headway int64
}

// Use is one train's hold on a resource, from Begin until Release after End.
// The uses of one train are numbered consecutively.
type Use struct {
	Resource, Train int32
	Begin, End      Event
	Release         int64
	// When is the choice that makes it present.
	When Choice
	// Stream, if not zero, lets it follow another use of the same stream at the
	// resource's headway without waiting for that one to end.
	Stream int32
}

// Cost charges Step + Slope × (t[To] − t[From] − Threshold) if When is picked
// and t[To] − t[From] ≥ Threshold. Step and Slope are never negative. Lateness
// runs from the origin, earliness to it, and travel time between two events.
// Only lateness has a Step.
type Cost struct {
	From, To    Event
	Threshold   int64
	Slope, Step float64
	When        Choice
}

// At returns the cost when t[To] − t[From] is the given difference.
func (c Cost) At(difference int64) float64 {
	if difference < c.Threshold {
		return 0
	}
	return c.Step + c.Slope*float64(difference-c.Threshold)
}

// Precede returns the arcs, arcs[:n], that put use a ahead of use b on their
// resource. It returns n = 0 if a cannot be first because it never ends.
func (p *Program) Precede(a, b int32) (arcs [2]Arc, n int) {
	first, second := &p.Uses[a], &p.Uses[b]
	resource := &p.Resources[first.Resource]
	if first.End == Never {
		return arcs, 0
	}
	// The fields are set one by one because copying whole arcs is several times slower.
	arc := &arcs[0]
	arc.When[0], arc.When[1], arc.Ranked, arc.Reason = first.When, second.When, resource.Ranked, Order
	if first.Stream == 0 || first.Stream != second.Stream {
		arc.From, arc.To, arc.Gap = first.End, second.Begin, first.Release
		return arcs, 1
	}
	arc.From, arc.To, arc.Gap = first.Begin, second.Begin, resource.Headway
	arcs[1] = *arc
	arcs[1].From, arcs[1].To = first.End, second.End
	return arcs, 2
}
