package plan

import (
	"slices"

	"github.com/railmilp/railmilp/problem/dispatch"
)

// Event is the start of an operation, numbered across all trains.
type Event = int32

// None stands for no event.
const None Event = -1

// lastSecond is the time window of an operation that has none.
const lastSecond = 4 * dispatch.MaxHorizon

// Network is a dispatch problem in flat arrays. Many plans may share one.
//
// A train's events are a source, its operations, a sink and a stub. The sink
// ends the exit, at no finite time. The stub stands in for a stretch that is cut out.
type Network struct {
	trains     []train
	events     []event // as they are on no route
	operations []operation
	uses       []use // uses[0] is nobody's, and ends every order
	resources  int
	// horizon is the time beyond which costs may overflow, and no event need be.
	horizon moment
	// unit is what one second of delay typically costs.
	unit float64
}

type train struct {
	source, sink, stub Event
	// last is the latest event that no cut removes: the exit, or the sink if the
	// exit holds resources.
	last Event
}

// event holds what is read whenever times change, in one cache line.
type event struct {
	time       moment
	earliest   moment
	latest     moment
	duration   moment
	prev, next Event // on the train's route
	train      int32
	firstUse   int32
	endUse     int32
	// visits counts how often the event has changed in a round of settling.
	round  uint32
	visits uint8

	queued, costly, connected bool
}

// operation holds the rest of what is known about an event.
type operation struct {
	successors []Event
	costs      []dispatch.Cost
	// waitsFor and holds are the connections that end and begin here.
	waitsFor, holds []connection
}

// connection is an arc between the times, not the ranks, of two used events.
type connection struct {
	other Event
	gap   moment
}

// use is an operation's hold on a resource.
type use struct {
	release       moment
	event         Event
	train         int32
	resource      int32
	before, after int32 // its neighbours in the resource's order
}

// NewNetwork lays out a valid problem.
func NewNetwork(p *dispatch.Problem) *Network {
	n := &Network{uses: []use{{event: None, train: -1}}, horizon: at(p.Horizon()) + rankMask}
	resources := map[string]int32{}
	for _, operations := range p.Trains {
		n.addTrain(operations, resources)
	}
	n.resources = len(resources)
	n.addCosts(p.Objective)
	for _, c := range p.Connections {
		n.addConnection(c)
	}
	return n
}

// Trains returns the number of trains.
func (n *Network) Trains() int { return len(n.trains) }

// Size returns the number of events, on all routes together.
func (n *Network) Size() int { return len(n.events) }

// Ends returns the first and the last event of a train that every route has.
func (n *Network) Ends(t int) (first, last Event) { return n.trains[t].source, n.trains[t].last }

// Train returns the train of an event.
func (n *Network) Train(e Event) int { return int(n.events[e].train) }

// Stands reports whether a train's entry holds resources at a fixed time: it is
// already on the track.
func (n *Network) Stands(t int) bool {
	entry := &n.events[n.event(t, 0)]
	return entry.firstUse < entry.endUse && entry.earliest.second() == entry.latest.second()
}

func (n *Network) event(t, operation int) Event { return n.trains[t].source + 1 + Event(operation) }

func (n *Network) addTrain(operations dispatch.Train, resources map[string]int32) {
	source := Event(len(n.events))
	sink := source + 1 + Event(len(operations))
	t := train{source: source, sink: sink, stub: sink + 1, last: sink - 1}
	if len(operations[len(operations)-1].Resources) > 0 {
		t.last = sink
	}
	n.trains = append(n.trains, t)

	n.addEvent(at(operations[0].StartLB-1), never, 0, []Event{source + 1})
	for _, op := range operations {
		latest := int64(lastSecond)
		if op.StartUB != nil {
			latest = max(min(latest, *op.StartUB), op.StartLB-1)
		}
		successors := make([]Event, len(op.Successors))
		for i, next := range op.Successors {
			successors[i] = source + 1 + Event(next)
		}
		if len(successors) == 0 {
			successors = []Event{sink}
		}
		n.addEvent(at(op.StartLB), at(latest)+rankMask, at(op.MinDuration), successors)
		n.addUses(op.Resources, resources)
	}
	n.addEvent(never, 2*never, 0, nil)
	n.addEvent(dawn, 2*never, 0, nil)
}

func (n *Network) addEvent(earliest, latest, duration moment, successors []Event) {
	uses := int32(len(n.uses))
	n.events = append(n.events, event{
		time: earliest, earliest: earliest, latest: latest, duration: duration,
		prev: None, next: None, train: int32(len(n.trains) - 1), firstUse: uses, endUse: uses,
	})
	n.operations = append(n.operations, operation{successors: successors})
}

// addUses gives the newest event its resources, each once, with its longest release.
func (n *Network) addUses(uses []dispatch.Use, resources map[string]int32) {
	e := Event(len(n.events) - 1)
	ev := &n.events[e]
	for _, u := range uses {
		r, known := resources[u.Resource]
		if !known {
			r = int32(len(resources))
			resources[u.Resource] = r
		}
		own := n.uses[ev.firstUse:]
		if i := slices.IndexFunc(own, func(v use) bool { return v.resource == r }); i >= 0 {
			own[i].release = max(own[i].release, at(u.ReleaseTime))
			continue
		}
		n.uses = append(n.uses, use{release: at(u.ReleaseTime), event: e, train: ev.train, resource: r})
	}
	ev.endUse = int32(len(n.uses))
}

func (n *Network) addCosts(costs []dispatch.Cost) {
	var slopes []int64
	for _, c := range costs {
		e := n.event(c.Train, c.Operation)
		n.events[e].costly = true
		n.operations[e].costs = append(n.operations[e].costs, c)
		if c.Coeff > 0 {
			slopes = append(slopes, c.Coeff)
		}
	}
	// With steps alone, a second is worth little beside the least step.
	n.unit = 1.0 / 256
	if len(slopes) > 0 {
		slices.Sort(slopes)
		n.unit = float64(slopes[len(slopes)/2])
	}
}

func (n *Network) addConnection(c dispatch.Connection) {
	for _, feeder := range c.From.Operations {
		for _, onward := range c.To.Operations {
			from, to := n.event(c.From.Train, feeder), n.event(c.To.Train, onward)
			n.connect(from, to, c.Min)
			if c.Max != nil {
				n.connect(to, from, -min(*c.Max, 2*lastSecond))
			}
		}
	}
}

func (n *Network) connect(from, to Event, gap int64) {
	if from == to {
		if gap > 0 {
			n.events[from].latest = dawn
		}
		return
	}
	n.events[from].connected, n.events[to].connected = true, true
	n.operations[from].holds = append(n.operations[from].holds, connection{to, at(gap)})
	n.operations[to].waitsFor = append(n.operations[to].waitsFor, connection{from, at(gap)})
}

// costAt returns the cost of an event at a time.
func (n *Network) costAt(e Event, time moment) int64 {
	var sum int64
	for i := range n.operations[e].costs {
		sum += n.operations[e].costs[i].At(time.second())
	}
	return sum
}

// Alone returns a lower bound on what a train costs with the track to itself,
// and false if even then it cannot keep its time windows.
func (n *Network) Alone(t int) (int64, bool) {
	source, sink := n.trains[t].source, n.trains[t].sink
	type reach struct {
		time moment
		cost int64
		ok   bool
	}
	best := make([]reach, sink-source+1)
	best[0] = reach{dawn, 0, true}
	for e := source; e < sink; e++ {
		here, ev := best[e-source], &n.events[e]
		time := max(here.time, ev.earliest)
		if !here.ok || time > ev.latest {
			continue
		}
		onward := reach{time + ev.duration, here.cost + n.costAt(e, time), true}
		for _, next := range n.operations[e].successors {
			if there := &best[next-source]; there.ok {
				there.time, there.cost = min(there.time, onward.time), min(there.cost, onward.cost)
			} else {
				*there = onward
			}
		}
	}
	return best[sink-source].cost, best[sink-source].ok
}
