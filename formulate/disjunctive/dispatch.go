package disjunctive

import (
	"cmp"
	"slices"

	"github.com/railmilp/railmilp/formulate/internal/tracks"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/dispatch"
)

// FromDispatch lowers a valid dispatch problem.
//
// Each train becomes a graph whose nodes are events and whose steps are
// operations. Operations that have the same predecessors are alternatives, and
// start at one event; so the tracks of a station share their two events, and
// these are present on every route. An operation that can be followed by several
// events is a step to each.
func FromDispatch(p *dispatch.Problem) *Program { return FromDispatchUntil(p, p.Horizon()) }

// FromDispatchUntil is [FromDispatch] with another limit on all times than the
// problem's own horizon. Its events, choices and uses are the same.
func FromDispatchUntil(p *dispatch.Problem, horizon int64) *Program {
	l := &dispatchLowering{
		problem: p, horizon: horizon, resources: map[string]int32{},
		program: &Program{
			Events:  []EventInfo{{Train: -1, Place: "origin"}},
			Choices: []ChoiceInfo{{Train: -1, Name: "always", State: Picked}},
		},
	}
	for train := range p.Trains {
		l.program.Trains = append(l.program.Trains, p.TrainName(train))
		g := newTrainGraph(p.Trains[train], Event(len(l.program.Events)))
		l.graphs = append(l.graphs, g)
		l.addChoices(int32(train), g)
		l.addSteps(g)
		l.addUses(int32(train), g)
	}
	l.addCosts()
	l.addConnections()
	l.program.Problem, l.program.Solution, l.program.ScheduleOf = p, l.solution, l.scheduleOf
	return l.program
}

type dispatchLowering struct {
	problem   *dispatch.Problem
	program   *Program
	horizon   int64
	graphs    []*trainGraph
	resources map[string]int32
}

// addChoices makes the train's events, a choice for each set of steps and events
// that are always taken together, and the decisions that keep the flow: of the
// steps that leave a present event one is taken, and so of those that reach it.
func (l *dispatchLowering) addChoices(train int32, g *trainGraph) {
	newChoice := func(name string) Choice {
		l.program.Choices = append(l.program.Choices, ChoiceInfo{Train: train, Name: name})
		return Choice(len(l.program.Choices) - 1)
	}
	var skipped int32 // every node before this one is passed over by some step
	for n := range g.nodes {
		node := &g.nodes[n]
		place := l.placeName(train, g, node)
		switch {
		case int32(n) >= skipped:
			node.when = Always
		case len(node.in) == 1:
			node.when = g.steps[node.in[0]].when
		case g.rejoins(node):
			node.when = g.nodes[g.steps[node.in[0]].from].when
		default:
			node.when = newChoice("at_" + place)
		}
		l.program.Events = append(l.program.Events, EventInfo{When: node.when, Train: train, Place: place})
		for _, s := range node.out {
			step := &g.steps[s]
			skipped = max(skipped, step.to)
			step.when = node.when
			if len(node.out) > 1 {
				step.when = newChoice(l.stepName(train, g, step))
			}
		}
		l.decide(g, node.when, node.out)
		if !g.rejoins(node) {
			l.decide(g, node.when, node.in)
		}
	}
}

func (l *dispatchLowering) decide(g *trainGraph, when Choice, steps []int32) {
	if len(steps) < 2 {
		return
	}
	d := Decision{When: when}
	for _, s := range steps {
		d.Choices = append(d.Choices, g.steps[s].when)
	}
	l.program.Decisions = append(l.program.Decisions, d)
}

func (l *dispatchLowering) operationName(train int32, operation int) string {
	if name := l.problem.Trains[train][operation].Name; name != "" {
		return name
	}
	return "op" + l.problem.OperationName(int(train), operation)
}

// placeName is the name of a node's first operation, or "Bern" for "Bern.1" and "Bern.2".
func (l *dispatchLowering) placeName(train int32, g *trainGraph, n *node) string {
	names := make([]string, len(n.out))
	for i, s := range n.out {
		names[i] = l.operationName(train, g.steps[s].operation)
	}
	return tracks.Place(slices.Compact(names))
}

func (l *dispatchLowering) stepName(train int32, g *trainGraph, s *step) string {
	name := l.operationName(train, s.operation)
	if len(g.stepsOf[s.operation]) > 1 {
		name += "_to_" + l.placeName(train, g, &g.nodes[s.to])
	}
	return name
}

// addSteps gives each event the widest window of its operations, and each step
// its running time and what is narrower in its own window.
func (l *dispatchLowering) addSteps(g *trainGraph) {
	window := func(s int32) (earliest, latest int64) {
		op := &g.train[g.steps[s].operation]
		if op.StartUB == nil {
			return op.StartLB, l.horizon
		}
		return op.StartLB, min(max(*op.StartUB, op.StartLB-1), l.horizon)
	}
	for n, node := range g.nodes {
		e := g.event(int32(n))
		info := &l.program.Events[e]
		info.Earliest, info.Latest = window(node.out[0])
		for _, s := range node.out {
			earliest, latest := window(s)
			info.Earliest, info.Latest = min(info.Earliest, earliest), max(info.Latest, latest)
		}
		info.Latest = max(info.Latest, info.Earliest)
		for _, s := range node.out {
			step := g.steps[s]
			when := [2]Choice{step.when}
			earliest, latest := window(s)
			if earliest > info.Earliest {
				l.addArc(Arc{From: Origin, To: e, Gap: earliest, When: when, Reason: Window})
			}
			if latest < info.Latest {
				l.addArc(Arc{From: e, To: Origin, Gap: -latest, When: when, Reason: Window})
			}
			if step.to != nowhere {
				l.addArc(Arc{From: e, To: g.event(step.to), Gap: g.duration(s), When: when, Ranked: true, Reason: Running})
			}
		}
	}
}

func (l *dispatchLowering) addArc(a Arc) { l.program.Arcs = append(l.program.Arcs, a) }

func (l *dispatchLowering) addUses(train int32, g *trainGraph) {
	for _, h := range g.holds() {
		r, known := l.resources[h.resource]
		if !known {
			r = int32(len(l.program.Resources))
			l.resources[h.resource] = r
			l.program.Resources = append(l.program.Resources, Resource{Name: h.resource, Ranked: true})
		}
		l.program.Resources[r].Uses = append(l.program.Resources[r].Uses, int32(len(l.program.Uses)))
		l.program.Uses = append(l.program.Uses, Use{
			Resource: r, Train: train, Begin: g.event(h.begin), End: g.event(h.end), Release: h.release, When: h.when,
		})
	}
}

// addCosts charges each term on the steps of its operation. A term that all the
// steps from an event share is charged once, on the event.
func (l *dispatchLowering) addCosts() {
	var terms []Cost
	steps := map[Cost][]Choice{} // for each term on an event, the choices that it lies on
	for _, c := range l.problem.Objective {
		if c.Coeff == 0 && c.Increment == 0 {
			continue
		}
		g := l.graphs[c.Train]
		for _, s := range g.stepsOf[c.Operation] {
			term := Cost{To: g.event(g.steps[s].from), Threshold: c.Threshold, Slope: float64(c.Coeff), Step: float64(c.Increment)}
			if steps[term] == nil {
				terms = append(terms, term)
			}
			steps[term] = append(steps[term], g.steps[s].when)
		}
	}
	for _, term := range terms {
		g := l.graphs[l.program.Events[term.To].Train]
		node, choices := g.nodes[term.To-g.first], steps[term]
		if len(choices) == len(node.out) && len(slices.Compact(slices.Sorted(slices.Values(choices)))) == len(choices) {
			choices = []Choice{node.when}
		}
		for _, term.When = range choices {
			l.program.Costs = append(l.program.Costs, term)
		}
	}
}

func (l *dispatchLowering) addConnections() {
	for _, c := range l.problem.Connections {
		for _, from := range l.starts(c.From) {
			for _, to := range l.starts(c.To) {
				when := [2]Choice{from.when, to.when}
				l.addArc(Arc{From: from.event, To: to.event, Gap: c.Min, When: when, Reason: Connection})
				if c.Max != nil && *c.Max < l.program.Events[to.event].Latest-l.program.Events[from.event].Earliest {
					l.addArc(Arc{From: to.event, To: from.event, Gap: -*c.Max, When: when, Reason: Connection})
				}
			}
		}
	}
}

// start is an event, with the choice under which it starts a certain operation.
type start struct {
	event Event
	when  Choice
}

// starts lists the ways in which one of a connection's operations can start.
func (l *dispatchLowering) starts(end dispatch.End) []start {
	g := l.graphs[end.Train]
	var starts []start
	for n, node := range g.nodes {
		var some []start
		for _, s := range node.out {
			if slices.Contains(end.Operations, g.steps[s].operation) {
				some = append(some, start{g.event(int32(n)), g.steps[s].when})
			}
		}
		if len(some) == len(node.out) {
			some = []start{{g.event(int32(n)), node.when}}
		}
		starts = append(starts, some...)
	}
	return starts
}

func (l *dispatchLowering) solution(s *Schedule) problem.Solution {
	type ranked struct {
		dispatch.Event
		rank int32
	}
	var events []ranked
	started := map[[2]int]int64{}
	for train, g := range l.graphs {
		for _, step := range g.steps {
			if !s.Picked[step.when] {
				continue
			}
			e := g.event(step.from)
			event := ranked{Event: dispatch.Event{Time: s.Times[e], Train: train, Operation: step.operation}}
			if s.Ranks != nil {
				event.rank = s.Ranks[e]
			}
			events = append(events, event)
			started[[2]int{train, step.operation}] = event.Time
		}
	}
	slices.SortStableFunc(events, func(a, b ranked) int { return cmp.Or(cmp.Compare(a.Time, b.Time), cmp.Compare(a.rank, b.rank)) })
	solution := &dispatch.Solution{Events: make([]dispatch.Event, len(events))}
	for i, e := range events {
		solution.Events[i] = e.Event
	}
	for _, c := range l.problem.Objective {
		if t, used := started[[2]int{c.Train, c.Operation}]; used {
			solution.ObjectiveValue += c.At(t)
		}
	}
	return solution
}

func (l *dispatchLowering) scheduleOf(solution problem.Solution) *Schedule {
	given, ok := solution.(*dispatch.Solution)
	if !ok {
		return nil
	}
	events := len(l.program.Events)
	s := &Schedule{Picked: make([]bool, len(l.program.Choices)), Times: make([]int64, events), Ranks: make([]int32, events)}
	s.Picked[Always] = true
	previous := slices.Repeat([]int{-1}, len(l.graphs))
	for rank, e := range given.Events {
		g := l.graphs[e.Train]
		n := g.steps[g.stepsOf[e.Operation][0]].from
		s.Times[g.event(n)], s.Ranks[g.event(n)], s.Picked[g.nodes[n].when] = e.Time, int32(rank), true
		for _, in := range g.nodes[n].in {
			if g.steps[in].operation == previous[e.Train] {
				s.Picked[g.steps[in].when] = true
			}
		}
		previous[e.Train] = e.Operation
	}
	return s
}
