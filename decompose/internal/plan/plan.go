package plan

import (
	"slices"

	"github.com/railmilp/railmilp/internal/algo/minheap"
)

// Plan is a timetable in which some trains may have a stretch cut out. What is
// there keeps every rule. It is not safe for concurrent use.
type Plan struct {
	*Network

	// events and uses are the plan's own copies of the network's.
	events []event
	uses   []use
	// orders lists the uses of each resource in turn.
	orders [][]int32

	cost      int64
	trainCost []int64
	work      int64

	journal journal
	queue   minheap.Heap
	round   uint32
	culprit int32

	margins []margin
	stale   []bool // by train: its margins are out of date
	router  router
}

// New returns a plan that holds nothing until [Plan.Load] is called.
func New(n *Network) *Plan {
	p := &Plan{
		Network:   n,
		events:    slices.Clone(n.events),
		uses:      slices.Clone(n.uses),
		orders:    make([][]int32, n.resources),
		trainCost: make([]int64, len(n.trains)),
		margins:   make([]margin, len(n.events)),
		stale:     make([]bool, len(n.trains)),
	}
	p.router.nodes = make([]node, len(n.events))
	return p
}

// Cost returns the cost of the events that are in the plan.
func (p *Plan) Cost() int64 { return p.cost }

// TrainCost returns one train's share of the cost.
func (p *Plan) TrainCost(t int) int64 { return p.trainCost[t] }

// Work returns a count of the steps taken so far, which is the same on every
// machine. Some ten million take a second.
func (p *Plan) Work() int64 { return p.work }

// Culprit returns a train that stood in the way of the last call that failed,
// or -1 if none did.
func (p *Plan) Culprit() int { return int(p.culprit) }

// Time returns the second at which an event on a route happens.
func (p *Plan) Time(e Event) int64 { return p.events[e].time.second() }

// Arrival returns the second at which a train starts its exit.
func (p *Plan) Arrival(t int) int64 { return p.Time(p.trains[t].sink - 1) }

// Next returns the event after e on its train's route.
func (p *Plan) Next(e Event) Event { return p.events[e].next }

// Prev returns the event before e on its train's route.
func (p *Plan) Prev(e Event) Event { return p.events[e].prev }

// IsCut reports whether a stretch of the train's route is missing.
func (p *Plan) IsCut(t int) bool { return p.used(p.trains[t].stub) }

// Start returns the earliest event of a train after which it can be cut without
// losing its place on the track.
func (p *Plan) Start(t int) Event {
	if entry := p.event(t, 0); p.Stands(t) && p.used(entry) {
		return entry
	}
	return p.trains[t].source
}

func (p *Plan) used(e Event) bool { return p.events[e].prev != None }

// Cut removes what lies between two events on the route of a train that is not
// yet cut. The train keeps its place at from, which it leaves at once, and
// reaches to in the least running time.
func (p *Plan) Cut(from, to Event) {
	p.router.cuts++
	for e := p.events[from].next; e != to; {
		next := p.events[e].next
		p.withdraw(e)
		e = next
	}
	p.bridge(from, to)
	p.wakeFollowers(from)
	p.settle() // cannot fail: no event gets later
}

// withdraw takes an event off its route and out of every order.
func (p *Plan) withdraw(e Event) {
	ev := &p.events[e]
	for u := ev.firstUse; u < ev.endUse; u++ {
		p.wakeFollower(u)
		p.journal.orders = append(p.journal.orders, orderChange{use: u, place: p.leaveOrder(u)})
	}
	for _, c := range p.operations[e].holds {
		p.wake(c.other)
	}
	p.charge(e, -p.costAt(e, ev.time))
	p.relink(e, None, None)
	p.router.nodes[e].cut = p.router.cuts
}

// bridge puts the train's stub between two events.
func (p *Plan) bridge(from, to Event) {
	p.measure(from, to)
	stub := p.trains[p.events[from].train].stub
	ev := &p.events[stub]
	ev.earliest, ev.duration = never, never
	for _, next := range p.operations[from].successors {
		if next <= to && p.router.nodes[next].rest < never {
			ev.earliest = min(ev.earliest, p.events[next].earliest)
			ev.duration = min(ev.duration, p.router.nodes[next].rest)
		}
	}
	ev.time = max(ev.earliest, p.events[from].time.then(p.events[from].duration))
	p.join(from, stub)
	p.join(stub, to)
	p.wake(stub)
	p.wake(to)
}

// join makes b follow a on their train's route.
func (p *Plan) join(a, b Event) {
	p.relink(a, p.events[a].prev, b)
	p.relink(b, a, p.events[b].next)
}

func (p *Plan) relink(e, prev, next Event) {
	ev := &p.events[e]
	p.journal.links = append(p.journal.links, linkChange{e, ev.prev, ev.next})
	ev.prev, ev.next = prev, next
	p.stale[ev.train] = true
}

func (p *Plan) retime(e Event, time moment) {
	ev := &p.events[e]
	p.journal.times = append(p.journal.times, timeChange{e, ev.time})
	ev.time = time
	p.stale[ev.train] = true
}

func (p *Plan) charge(e Event, cost int64) {
	if cost != 0 {
		t := p.events[e].train
		p.journal.costs = append(p.journal.costs, costChange{t, cost})
		p.trainCost[t] += cost
		p.cost += cost
	}
}

// enterOrder puts a use at a place in its resource's order.
func (p *Plan) enterOrder(u, place int32) {
	entering := &p.uses[u]
	order := slices.Insert(p.orders[entering.resource], int(place), u)
	p.orders[entering.resource] = order
	entering.before, entering.after = useAt(order, place-1), useAt(order, place+1)
	p.uses[entering.before].after, p.uses[entering.after].before = u, u
}

// leaveOrder takes a use out of its resource's order, and returns its place.
func (p *Plan) leaveOrder(u int32) int32 {
	leaving := &p.uses[u]
	order := p.orders[leaving.resource]
	place := slices.Index(order, u)
	p.orders[leaving.resource] = slices.Delete(order, place, place+1)
	p.uses[leaving.before].after, p.uses[leaving.after].before = leaving.after, leaving.before
	return int32(place)
}

// useAt returns the use at a place in an order, or 0 beyond its ends.
func useAt(order []int32, place int32) int32 {
	if uint(place) < uint(len(order)) {
		return order[place]
	}
	return 0
}

// follower returns the first use after u that is another train's, or 0.
func (p *Plan) follower(u int32) int32 {
	own := p.uses[u].train
	for p.uses[u].train == own {
		u = p.uses[u].after
	}
	return u
}

// end returns the event that ends a use.
func (p *Plan) end(u int32) Event { return p.events[p.uses[u].event].next }

// freeAfter returns when another train may follow use u. An earlier use by the
// same train may have the longer release time.
func (p *Plan) freeAfter(u int32) moment {
	free := dawn
	for holder := p.uses[u].train; p.uses[u].train == holder; u = p.uses[u].before {
		free = max(free, p.events[p.end(u)].time.then(p.uses[u].release))
	}
	return free
}
