package plan

import (
	"cmp"
	"slices"

	"github.com/railmilp/railmilp/problem/dispatch"
)

// Timetable is a copy of the routes and times of a plan. Its zero value is empty.
type Timetable struct {
	Cost int64
	runs []run
}

// run is one train's part of a timetable. It stops short if the train is cut.
type run struct {
	steps []step
	cost  int64
}

type step struct {
	time  moment
	event Event
}

// Save copies a plan that has no cut into a timetable, and reuses its memory.
func (p *Plan) Save(into *Timetable) {
	if into.runs == nil {
		into.runs = make([]run, len(p.trains))
	}
	into.Cost = p.cost
	for t, tr := range p.trains {
		steps := into.runs[t].steps[:0]
		for e := p.events[tr.source].next; e != tr.sink; e = p.events[e].next {
			steps = append(steps, step{p.events[e].time, e})
		}
		into.runs[t] = run{steps, p.trainCost[t]}
	}
}

// Copy makes a timetable equal to another of the same network, and reuses its memory.
func (table *Timetable) Copy(from *Timetable) {
	table.Cost = from.Cost
	for t, r := range from.runs {
		table.runs[t] = run{append(table.runs[t].steps[:0], r.steps...), r.cost}
	}
}

// Blank returns a timetable in which no train has a route.
func (n *Network) Blank() *Timetable { return &Timetable{runs: make([]run, len(n.trains))} }

// Stand takes a train's route out of a timetable, but for its entry if it
// stands on the track.
func (n *Network) Stand(table *Timetable, t int) {
	table.Drop(t)
	if entry := n.event(t, 0); n.Stands(t) {
		table.runs[t].steps = []step{{n.events[entry].earliest, entry}}
	}
}

// Drop takes a train's route out of a timetable.
func (table *Timetable) Drop(t int) { table.runs[t] = run{} }

// Steps returns the number of events that a train has in a timetable.
func (table *Timetable) Steps(t int) int { return len(table.runs[t].steps) }

// Read returns the routes and orders of a solution, which need not be valid or
// even made for this problem. A train without a whole route in it is left standing.
func (n *Network) Read(s *dispatch.Solution) *Timetable {
	table := n.Blank()
	table.Cost = s.ObjectiveValue
	const limit = 2 * dispatch.MaxHorizon
	time := dawn
	for _, e := range s.Events {
		if e.Train < 0 || e.Train >= len(n.trains) || e.Operation < 0 || e.Operation >= len(n.events) {
			continue
		}
		if second := min(max(e.Time, -limit), limit); second == time.second() {
			time++
		} else {
			time = at(second)
		}
		table.runs[e.Train].steps = append(table.runs[e.Train].steps, step{time, n.event(e.Train, e.Operation)})
	}
	for t := range table.runs {
		if !n.isRoute(t, table.runs[t].steps) {
			n.Stand(table, t)
		}
	}
	return table
}

// isRoute reports whether steps lead from a train's entry to its exit, and makes
// their times rise.
func (n *Network) isRoute(t int, steps []step) bool {
	last := step{dawn, n.trains[t].source}
	for i := range steps {
		if !slices.Contains(n.operations[last.event].successors, steps[i].event) {
			return false
		}
		steps[i].time = max(steps[i].time, last.time+1)
		last = steps[i]
	}
	return last.event == n.trains[t].sink-1
}

// Solution returns a whole timetable in the problem's terms.
func (n *Network) Solution(table *Timetable) *dispatch.Solution {
	var steps []step
	for _, r := range table.runs {
		steps = append(steps, r.steps...)
	}
	slices.SortFunc(steps, func(a, b step) int {
		return cmp.Or(cmp.Compare(a.time, b.time), cmp.Compare(a.event, b.event))
	})
	s := &dispatch.Solution{ObjectiveValue: table.Cost, Events: make([]dispatch.Event, len(steps))}
	for i, st := range steps {
		t := n.Train(st.event)
		s.Events[i] = dispatch.Event{Time: st.time.second(), Train: t, Operation: int(st.event - n.event(t, 0))}
	}
	return s
}

// Load replaces the plan by the routes of a timetable, in the order in which they
// reach each resource, and commits it. Trains without a whole route are cut. It
// returns false, and leaves the plan fit only to be loaded again, if no times
// fit; [Plan.Culprit] is then a train that is too late or in a deadlock.
func (p *Plan) Load(table *Timetable) bool {
	copy(p.events, p.Network.events)
	clear(p.trainCost)
	p.cost = 0
	for r := range p.orders {
		p.orders[r] = p.orders[r][:0]
	}
	for t := range p.trains {
		p.loadRun(&p.trains[t], table.runs[t].steps)
	}
	for _, order := range p.orders {
		slices.SortFunc(order, func(u, v int32) int {
			return cmp.Or(cmp.Compare(p.events[p.uses[u].event].time, p.events[p.uses[v].event].time), cmp.Compare(u, v))
		})
		for i, u := range order {
			p.uses[u].before, p.uses[u].after = useAt(order, int32(i-1)), useAt(order, int32(i+1))
		}
	}
	ok := p.settle()
	p.Commit()
	return ok
}

func (p *Plan) loadRun(tr *train, steps []step) {
	last := tr.source
	for _, st := range steps {
		p.loadStep(last, st)
		last = st.event
	}
	if last != tr.sink-1 {
		p.bridge(last, tr.last)
		if tr.last == tr.sink {
			return
		}
		stub := &p.events[tr.stub]
		p.loadStep(tr.stub, step{stub.time.then(stub.duration), tr.last})
	}
	p.join(tr.sink-1, tr.sink)
}

func (p *Plan) loadStep(prev Event, st step) {
	ev := &p.events[st.event]
	p.join(prev, st.event)
	ev.time = st.time
	p.charge(st.event, p.costAt(st.event, st.time))
	for u := ev.firstUse; u < ev.endUse; u++ {
		p.orders[p.uses[u].resource] = append(p.orders[p.uses[u].resource], u)
	}
	p.wake(st.event)
}

// Departure returns when a train would first take a resource if it ran alone on
// the first of its routes.
func (n *Network) Departure(t int) int64 {
	time := dawn
	for e := n.event(t, 0); ; e = n.operations[e].successors[0] {
		ev := &n.events[e]
		time = max(time, ev.earliest)
		if ev.firstUse < ev.endUse || e == n.trains[t].sink-1 {
			return time.second()
		}
		time += ev.duration
	}
}
