package lns

import (
	"slices"

	"github.com/railmilp/railmilp/decompose/internal/plan"
)

// choose fills contacts, in the order in which their trains go back in.
func (m *mover) choose(kind neighbourhood) {
	waiter := m.focus()
	blocker := m.plan.Blocker(waiter)
	if blocker == plan.None {
		blocker = m.neighbour(waiter)
	}
	m.contacts = append(m.contacts[:0], waiter)
	m.involve(blocker)
	switch kind {
	case region:
		m.gather(m.passerBy, m.few())
	case relatedTrains:
		m.gather(m.partner, m.few())
	case swapOrder:
		return
	}
	m.random.Shuffle(len(m.contacts), func(i, j int) { m.contacts[i], m.contacts[j] = m.contacts[j], m.contacts[i] })
	switch kind {
	case oneTrain:
		m.contacts = m.contacts[:1]
	case reroute:
		m.contacts = append(m.contacts[:0], m.stray(m.contacts[0], 2))
	}
}

// focus returns an event in the mover's span of time, mostly one that waits.
func (m *mover) focus() plan.Event {
	e := m.anyFocus()
	for range 16 {
		if time := m.plan.Time(e); m.from <= time && time < m.until {
			break
		}
		e = m.anyFocus()
	}
	return e
}

func (m *mover) anyFocus() plan.Event {
	t := m.random.IntN(m.plan.Trains())
	if len(m.late) > 0 && m.chance(0.85) {
		t = m.late[m.random.IntN(len(m.late))]
	}
	m.waits = m.waits[:0]
	switch {
	case m.plan.TrainCost(t) > 0 && m.chance(0.45):
		m.listCriticalWaits(t)
	case m.chance(0.85):
		m.listWaits(t)
	}
	if len(m.waits) == 0 {
		first, last := m.plan.Ends(t)
		for e := last; e != first; e = m.plan.Prev(e) {
			m.waits = append(m.waits, e)
		}
	}
	return m.waits[m.random.IntN(len(m.waits))]
}

// listWaits adds to waits each event at which a train waits for another.
func (m *mover) listWaits(t int) {
	first, last := m.plan.Ends(t)
	for e := last; e != first; e = m.plan.Prev(e) {
		if m.plan.Blocker(e) != plan.None {
			m.waits = append(m.waits, e)
		}
	}
}

// listCriticalWaits adds to waits the last few on the critical path of a train's delay.
func (m *mover) listCriticalWaits(t int) {
	const most = 6
	p := m.plan
	_, e := p.Ends(t)
	for e != plan.None && (!p.Pays(e) || p.Next(e) != plan.None && m.random.IntN(8) == 0) {
		e = p.Prev(e)
	}
	for e != plan.None && !p.OnTime(e) && len(m.waits) < most {
		if blocker := p.Blocker(e); blocker != plan.None {
			m.waits = append(m.waits, e)
			e = blocker
		} else {
			e = p.Prev(e)
		}
	}
}

// few draws a number of trains from three to six, mostly small.
func (m *mover) few() int { return 3 + min(m.random.IntN(4), m.random.IntN(4)) }

// gather tries to bring contacts to a number of trains, each found from one that
// is already there.
func (m *mover) gather(find func(plan.Event) plan.Event, want int) {
	for tries := 4 * want; tries > 0 && len(m.contacts) < want; tries-- {
		m.involve(find(m.contacts[m.random.IntN(len(m.contacts))]))
	}
}

// passerBy returns an event of a train that comes just before or after e's
// train near e, or stands beside it.
func (m *mover) passerBy(e plan.Event) plan.Event {
	e = m.stray(e, 4)
	if other := m.plan.Beside(e, m.random.Int()); other != plan.None && m.chance(0.8) {
		return other
	}
	return m.neighbour(e)
}

// partner returns an event of a train that e's train waits for or holds up, not far from e.
func (m *mover) partner(e plan.Event) plan.Event {
	p := m.plan
	for range 12 {
		e = m.stray(e, 3)
		if blocker := p.Blocker(e); blocker != plan.None && !m.involves(p.Train(blocker)) {
			return blocker
		}
		if next := p.Neighbour(e, m.random.Int(), true); next != plan.None && p.Blocker(next) != plan.None && !m.involves(p.Train(next)) {
			return next
		}
	}
	return plan.None
}

// neighbour returns an event of the train before or after e on one of its
// resources, more often the nearer in time.
func (m *mover) neighbour(e plan.Event) plan.Event {
	p, pick := m.plan, m.random.Int()
	before, after := p.Neighbour(e, pick, false), p.Neighbour(e, pick, true)
	if before == plan.None || after == plan.None {
		return max(before, after)
	}
	if p.Time(before)+m.random.Int64N(p.Time(after)-p.Time(before)+1) < p.Time(e) {
		return after
	}
	return before
}

// stray returns an event at most some steps from e on its route.
func (m *mover) stray(e plan.Event, most int) plan.Event {
	first, last := m.plan.Ends(m.plan.Train(e))
	steps := m.random.IntN(2*most+1) - most
	for ; steps < 0 && e != first; steps++ {
		e = m.plan.Prev(e)
	}
	for ; steps > 0 && e < last; steps-- {
		e = m.plan.Next(e)
	}
	return e
}

// involve adds an event to contacts, unless its train is there.
func (m *mover) involve(e plan.Event) {
	if e != plan.None && !m.involves(m.plan.Train(e)) {
		m.contacts = append(m.contacts, e)
	}
}

func (m *mover) involves(t int) bool {
	return slices.ContainsFunc(m.contacts, func(e plan.Event) bool { return m.plan.Train(e) == t })
}
