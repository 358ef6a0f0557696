package plan

// maxVisits is how often an event may change in one round of settling. One that
// is still getting later after that is taken to lie on a cycle.
const maxVisits = 32

// settle moves the woken events, and all that depend on them, to their earliest
// times. It returns false, and leaves the plan fit only to be undone, if an
// event misses its window or lies on a cycle.
//
// Events are taken in the order of their old times, which is topological for all
// arcs but the new ones, so most are visited once.
func (p *Plan) settle() bool {
	p.round++
	ok := true
	for len(p.queue) > 0 {
		_, e := p.queue.Pop()
		p.events[e].queued = false
		if ok && p.used(e) && !p.update(e) {
			ok, p.culprit = false, p.events[e].train
		}
	}
	return ok
}

func (p *Plan) update(e Event) bool {
	p.work++
	ev := &p.events[e]
	was, time := ev.time, p.earliestTime(e)
	if time > ev.latest || ev.costly && time > max(was, p.horizon) {
		return false
	}
	if time == was {
		return true
	}
	if ev.round != p.round {
		ev.round, ev.visits = p.round, 0
	}
	if ev.visits == maxVisits {
		return time < was // to stay later than needed breaks no rule
	}
	ev.visits++
	p.retime(e, time)
	if ev.costly {
		p.charge(e, p.costAt(e, time)-p.costAt(e, was))
	}
	p.wakeDependants(e, max(was, time))
	return true
}

// earliestTime returns the first moment that all arcs into an event allow.
func (p *Plan) earliestTime(e Event) moment {
	ev := &p.events[e]
	prev := &p.events[ev.prev]
	time := max(ev.earliest, prev.time.then(prev.duration))
	for u := ev.firstUse; u < ev.endUse; u++ {
		if v := p.uses[u].before; v != 0 && p.uses[v].train != ev.train {
			time = max(time, p.freeAfter(v))
		}
	}
	if ev.connected {
		time = max(time, p.connectedTime(e))
	}
	return time
}

// connectedTime returns the first moment that the connections into an event allow.
func (p *Plan) connectedTime(e Event) moment {
	time := dawn
	for _, c := range p.operations[e].waitsFor {
		if p.used(c.other) {
			time = max(time, p.events[c.other].time.plus(c.gap))
		}
	}
	return time
}

// wakeDependants wakes the events that e holds back when it is at the given time.
func (p *Plan) wakeDependants(e Event, time moment) {
	ev := &p.events[e]
	if ev.next != None && time.then(ev.duration) >= p.events[ev.next].time {
		p.wake(ev.next)
	}
	left := &p.events[ev.prev]
	for u := left.firstUse; u < left.endUse; u++ {
		if v := p.follower(u); v != 0 {
			if next := p.uses[v].event; time.then(p.uses[u].release) >= p.events[next].time {
				p.wake(next)
			}
		}
	}
	if ev.connected {
		for _, c := range p.operations[e].holds {
			p.wake(c.other)
		}
	}
}

// wakeFollowers wakes the trains that come next on the resources of an event.
func (p *Plan) wakeFollowers(e Event) {
	for u := p.events[e].firstUse; u < p.events[e].endUse; u++ {
		p.wakeFollower(u)
	}
}

func (p *Plan) wakeFollower(u int32) {
	if v := p.follower(u); v != 0 {
		p.wake(p.uses[v].event)
	}
}

func (p *Plan) wake(e Event) {
	if ev := &p.events[e]; !ev.queued {
		ev.queued = true
		p.queue.Push(int64(ev.time), e)
	}
}
