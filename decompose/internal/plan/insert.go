package plan

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/railmilp/railmilp/internal/algo/minheap"
)

// Style sets what an insertion pays for. Prices are estimates, and varying them
// is how a search gets different answers to one question.
type Style struct {
	// Push weighs what a pushed train loses, against the inserted train's own cost.
	Push float64
	// Crowd is paid for each second that a train is pushed, even within its
	// margin, and Haste for each second that the inserted train takes. Both stand
	// for harm further on, in units of what a second of delay typically costs.
	Crowd, Haste float64
	// Limit, if positive, is the greatest price worth finding a path for.
	Limit float64
	// Avoid, if positive, is an event that the path must not use.
	Avoid Event
	// Shuffle, if set, settles ties. Otherwise they go to the route that was cut.
	Shuffle *rand.PCG
}

// router holds the buffers of the path search.
type router struct {
	nodes  []node
	labels []label
	places []int32
	pushes []push
	open   minheap.Heap
	path   []int32
	stack  []Event

	style    Style
	train    int32
	from, to Event
	// cuts and probes count calls, to stamp nodes with.
	cuts, probes uint32
}

// node is what the search knows about an event.
type node struct {
	// From here, the end of the cut is at least rest away, and no sooner than floor.
	rest, floor moment
	// closed is the newest label of this event that has been expanded.
	closed int32
	// cut stamps the cut that removed the event; seen and target, a probe for cycles.
	cut, seen, target uint32
}

// label is a path from the start of the cut to an event, with a place in the
// order of each resource that the event takes.
type label struct {
	time moment
	// ready is when the train could start the event if its resources were free.
	ready moment
	// behind is the time of the latest event that the path waits for.
	behind moment
	price  float64
	event  Event
	parent int32
	// places indexes router.places, which has one for each use of the event.
	places int32
	// pushes indexes router.pushes, and closed the previous expanded label of the event.
	pushes, closed int32
	depth          int32
}

// push is an item in a list of what a path has paid to other trains.
type push struct {
	train, earlier int32
	paid           float64
}

const noLabel = -1

// Insert fills the stretch that is cut out of a train with the cheapest path it
// finds. It returns false, and changes nothing, if it finds none.
//
// This is A* over safe intervals, the gaps in the order of each resource, except
// that a gap need not be long enough: the train behind it is then pushed back.
func (p *Plan) Insert(t int, style Style) bool {
	r := &p.router
	stub := &p.events[p.trains[t].stub]
	r.style, r.train, r.from, r.to = style, int32(t), stub.prev, stub.next
	r.style.Crowd *= p.unit
	r.style.Haste *= p.unit
	if style.Limit <= 0 {
		r.style.Limit = math.MaxFloat64
	}
	p.culprit = -1
	goal := p.findPath()
	if goal == noLabel {
		return false
	}
	mark := p.Mark()
	p.follow(goal)
	if !p.settle() {
		p.Undo(mark)
		return false
	}
	return true
}

// measure finds the least running time from each event of a cut to its end.
func (p *Plan) measure(from, to Event) {
	nodes := p.router.nodes
	nodes[to].rest, nodes[to].floor = 0, dawn
	for e := to - 1; e > from; e-- {
		rest, floor := never, never
		for _, next := range p.operations[e].successors {
			if next <= to && nodes[next].rest < never {
				rest, floor = min(rest, nodes[next].rest), min(floor, nodes[next].floor)
			}
		}
		if ev := &p.events[e]; rest < never {
			if e+1 != p.trains[ev.train].sink { // an exit's duration binds nothing
				rest += ev.duration
			}
			floor = max(floor, ev.earliest+rest)
		}
		nodes[e].rest, nodes[e].floor = rest, floor
	}
}

// findPath returns the label that reaches the end of the cut.
func (p *Plan) findPath() int32 {
	r := &p.router
	for e := r.from; e <= r.to; e++ {
		r.nodes[e].closed = noLabel
	}
	start := &p.events[r.from]
	r.places, r.open = r.places[:0], r.open[:0]
	for u := start.firstUse; u < start.endUse; u++ {
		r.places = append(r.places, int32(slices.Index(p.orders[p.uses[u].resource], u))+1)
	}
	r.pushes = append(r.pushes[:0], push{train: -1})
	r.labels = append(r.labels[:0], label{time: start.time, behind: start.time, event: r.from, parent: noLabel})
	p.expand(0)
	for stop := p.work + maxWork; len(r.open) > 0 && len(r.labels) < maxLabels && p.work < stop; {
		_, l := r.open.Pop()
		covered := p.covered(l)
		if !covered && p.closesCycle(l) {
			continue // and so would every later place
		}
		if r.labels[l].event == r.to {
			return l
		}
		p.offerLaterPlace(l)
		if !covered {
			p.expand(l)
		}
	}
	return noLabel
}

// maxLabels bounds the memory of one search, and maxWork its time.
const maxLabels, maxWork = 1 << 19, 1 << 22

// maxRivals is how many labels of one event and the same places are expanded.
const maxRivals = 3

// covered reports whether a label is no earlier than a cheaper one in the same places.
func (p *Plan) covered(l int32) bool {
	r := &p.router
	this := &r.labels[l]
	places, rivals := p.placesOf(this), 0
	for other := r.nodes[this.event].closed; other != noLabel; other = r.labels[other].closed {
		if that := &r.labels[other]; slices.Equal(p.placesOf(that), places) {
			rivals++
			if rivals == maxRivals || that.time.second() <= this.time.second() {
				return true
			}
		}
	}
	return false
}

func (p *Plan) placesOf(l *label) []int32 {
	if l.event == p.router.to {
		return nil
	}
	ev := &p.events[l.event]
	return p.router.places[l.places : l.places+ev.endUse-ev.firstUse]
}

// expand offers each operation that may follow a label, in its first useful places.
func (p *Plan) expand(l int32) {
	r := &p.router
	this := &r.labels[l]
	e := this.event
	this.closed, r.nodes[e].closed = r.nodes[e].closed, l
	ready, ahead := this.time.then(p.events[e].duration), p.firstFollower(this)
	if r.to != p.trains[r.train].last {
		ahead = min(ahead, p.events[r.to].time)
	}
	for _, next := range p.operations[e].successors {
		if next > r.to || r.nodes[next].rest == never || next == r.style.Avoid {
			continue
		}
		ev := &p.events[next]
		child := label{ready: max(ready, ev.earliest), event: next, parent: l, places: int32(len(r.places))}
		if ev.connected {
			child.ready = max(child.ready, p.connectedTime(next))
		}
		if next == r.to {
			child.ready = max(child.ready, ev.time)
		} else {
			p.addFirstPlaces(&child, ahead)
		}
		p.offer(&child)
	}
}

// offer times and prices a label whose places are chosen, and queues it.
func (p *Plan) offer(l *label) {
	p.work += 2
	r := &p.router
	parent, ev, n := &r.labels[l.parent], &p.events[l.event], &r.nodes[l.event]
	l.time, l.behind, l.depth = l.ready, parent.behind, parent.depth+1
	blocker := p.waitForPlaces(l)
	if l.time > ev.latest {
		p.blame(blocker)
		return
	}
	l.price, l.pushes = parent.price, parent.pushes
	p.payFollowers(l, parent)
	if ev.costly && l.event != r.to {
		l.price += float64(p.costAt(l.event, l.time))
	}
	estimate := l.price
	arrival := max(l.time+n.rest, n.floor).second()
	if r.to == p.trains[r.train].sink {
		estimate += float64(r.style.Haste * float64(min(arrival, p.exitTime(l))-p.Time(r.from)))
	} else if late := arrival - p.Time(r.to); late > 0 {
		estimate += p.delayPrice(r.to, late) + float64(r.style.Haste*float64(late))
	}
	if estimate <= r.style.Limit {
		r.open.Push(p.priority(l, estimate), int32(len(r.labels)))
		r.labels = append(r.labels, *l)
	}
}

// exitTime returns the time of a label's exit if it has passed it.
func (p *Plan) exitTime(l *label) int64 {
	if l.event == p.router.to {
		return p.router.labels[l.parent].time.second()
	}
	return never.second()
}

// priority orders labels by estimate, then the longer path first, then by style.
// The bits of a float that is not negative sort as it does.
func (p *Plan) priority(l *label, estimate float64) int64 {
	const tieBits, depthBits = 6, 14
	r := &p.router
	key := math.Float64bits(estimate) | (1<<(tieBits+depthBits) - 1)
	key -= uint64(min(l.depth, 1<<depthBits-1)) << tieBits
	if r.style.Shuffle != nil {
		return int64(key - r.style.Shuffle.Uint64()%(1<<tieBits))
	}
	return int64(key - uint64(max(0, 1<<tieBits-1-int64(r.cuts-r.nodes[l.event].cut))))
}

// blame names a train as the culprit, at random among those named if the style shuffles.
func (p *Plan) blame(t int32) {
	shuffle := p.router.style.Shuffle
	if t >= 0 && t != p.router.train && (p.culprit < 0 || shuffle != nil && shuffle.Uint64()%4 == 0) {
		p.culprit = t
	}
}

// follow puts the path of a label in the place of the train's stub.
func (p *Plan) follow(goal int32) {
	r := &p.router
	r.path = r.path[:0]
	for l := r.labels[goal].parent; l != 0; l = r.labels[l].parent {
		r.path = append(r.path, l)
	}
	p.relink(p.trains[r.train].stub, None, None)
	// Going backwards, no use moves a place that is still to be filled.
	next := r.to
	for _, l := range r.path {
		this := &r.labels[l]
		e := this.event
		p.join(e, next)
		p.retime(e, this.time)
		p.charge(e, p.costAt(e, this.time))
		for i, place := range p.placesOf(this) {
			u := p.events[e].firstUse + int32(i)
			p.enterOrder(u, place)
			p.journal.orders = append(p.journal.orders, orderChange{use: u, entered: true})
		}
		next = e
	}
	p.join(r.from, next)
	p.wake(r.to)
	p.wakeDependants(r.to, p.events[r.to].time)
	for e := next; e != r.to; e = p.events[e].next {
		p.wakeDependants(e, p.events[e].time)
	}
}
