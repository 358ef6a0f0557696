package tension

import (
	"math"
	"slices"
)

// Arc numbers the constraints of a network in the order they were added.
type Arc int32

// Mark is a state of a network to which it can return.
type Mark struct {
	halves, times, rooms int
	cost                 float64
}

// journal records what [Network.Undo] has to restore.
type journal struct {
	// entry is zero until the first mark, and rises with each mark and undo.
	entry uint32
	times []savedTime
	rooms []savedRoom
	cycle []Arc
}

type savedTime struct {
	node int32
	time int64
}

type savedRoom struct {
	half              int32
	forward, backward float64
}

func (j *journal) saveTime(node int32, time int64) {
	if j.entry != 0 {
		j.times = append(j.times, savedTime{node: node, time: time})
	}
}

func (j *journal) saveRoom(halves []half, h int32) {
	if halves[h].saved != j.entry {
		halves[h].saved = j.entry
		j.rooms = append(j.rooms, savedRoom{half: h, forward: halves[h].room, backward: halves[h+1].room})
	}
}

func (n *Network) nextEntry() {
	if n.journal.entry == math.MaxUint32 {
		for h := range n.halves {
			n.halves[h].saved = min(1, n.halves[h].saved)
		}
		n.journal.entry = 1
	}
	n.journal.entry++
}

// Mark returns the present state, which must be optimal.
func (n *Network) Mark() Mark {
	n.nextEntry()
	return Mark{halves: len(n.halves), times: len(n.journal.times), rooms: len(n.journal.rooms), cost: n.cost}
}

// Undo returns to a mark, and voids those made after it.
func (n *Network) Undo(m Mark) {
	n.nextEntry()
	j := &n.journal
	for i := len(j.times) - 1; i >= m.times; i-- {
		n.times[j.times[i].node] = j.times[i].time
	}
	for i := len(j.rooms) - 1; i >= m.rooms; i-- {
		saved := j.rooms[i]
		n.halves[saved.half].room, n.halves[saved.half+1].room = saved.forward, saved.backward
	}
	for _, h := range n.halves[m.halves:] {
		if h.head != Origin {
			n.leaving[h.head] = n.leaving[h.head][:len(n.leaving[h.head])-1]
		}
	}
	j.times, j.rooms, n.halves, n.cost = j.times[:m.times], j.rooms[:m.rooms], n.halves[:m.halves], m.cost
}

// MovedSince yields the nodes that have moved since a mark, some more than once.
func (n *Network) MovedSince(m Mark, yield func(node int32)) {
	for _, saved := range n.journal.times[m.times:] {
		yield(saved.node)
	}
}

// Next returns the number that the next constraint will have.
func (n *Network) Next() Arc { return Arc(len(n.halves) / 2) }

// Binds reports whether a constraint carries flow. Without all those that do
// not, the least cost would be the same.
func (n *Network) Binds(a Arc) bool { return n.halves[2*a+1].room > crumb }

// Carried reports whether the flow on an arc at a node has ever changed since
// the first mark, even if that was undone.
func (n *Network) Carried(node int32) bool {
	return slices.ContainsFunc(n.leaving[node], func(h int32) bool { return n.halves[h&^1].saved != 0 })
}

// Impose adds a hard constraint and makes the times optimal again. If no times
// can keep it, it returns false and the other constraints of a cycle that is too
// long; that slice is valid until the next call, and the caller must then undo.
func (n *Network) Impose(from, to int32, gap int64) (cycle []Arc, ok bool) {
	n.journal.cycle = n.journal.cycle[:0]
	lack := func() int64 { return n.times[from] + gap - n.times[to] }
	flow := 0.0
	// Push the head later as far as it goes, and then pull the tail earlier.
	for way, ends := range [...][2]int32{later: {to, from}, earlier: {from, to}} {
		for ends[0] != Origin && from != to && lack() > 0 {
			flow += n.run(ends[0], ends[1], direction(way), math.Inf(1), lack())
			if last := n.search.blocked; last >= 0 {
				if n.block(last, ends[1]) {
					return n.refuse(from, to)
				}
				break
			}
		}
	}
	if lack() > 0 {
		return n.refuse(from, to)
	}
	n.link(from, to, gap, math.Inf(1), flow)
	n.balance(from)
	n.balance(to)
	return nil, true
}

// block records a path of hard constraints that all bind, and reports whether
// it leads to the other end of the new constraint and so closes a cycle alone.
func (n *Network) block(last, otherEnd int32) bool {
	closed := n.halves[last].head == otherEnd
	if closed {
		n.journal.cycle = n.journal.cycle[:0]
	}
	for h := last; h >= 0; h = n.before(h) {
		n.journal.cycle = append(n.journal.cycle, Arc(h/2))
	}
	return closed
}

func (n *Network) refuse(from, to int32) ([]Arc, bool) {
	n.excess[from], n.excess[to] = 0, 0
	return n.journal.cycle, false
}
