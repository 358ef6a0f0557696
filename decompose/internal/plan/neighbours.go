package plan

// Blocker returns the event of another train that e waits for, or None if e
// happens as soon as its own train is ready.
func (p *Plan) Blocker(e Event) Event {
	ev := &p.events[e]
	if ev.prev == None || p.Wait(e) <= 0 {
		return None
	}
	second := ev.time.second()
	for u := ev.firstUse; u < ev.endUse; u++ {
		if v := p.uses[u].before; v != 0 && p.uses[v].train != ev.train && p.freeAfter(v).second() == second {
			return p.end(v)
		}
	}
	if ev.connected {
		for _, c := range p.operations[e].waitsFor {
			if p.used(c.other) && p.events[c.other].time.plus(c.gap).second() == second {
				return c.other
			}
		}
	}
	return None
}

// Wait returns the seconds that a train waits for others before an event on its
// route, which is not its first.
func (p *Plan) Wait(e Event) int64 {
	ev := &p.events[e]
	prev := &p.events[ev.prev]
	return ev.time.second() - max(ev.earliest, prev.time+prev.duration).second()
}

// OnTime reports whether an event happens at its own earliest start, so that
// nothing before it delays anything after it.
func (p *Plan) OnTime(e Event) bool { return p.Time(e) <= p.events[e].earliest.second() }

// Pays reports whether an event on a route costs anything.
func (p *Plan) Pays(e Event) bool { return p.events[e].costly && p.costAt(e, p.events[e].time) > 0 }

// Neighbour returns the event at which the next other train, or the one before,
// takes a resource of event e. It returns None if there is no such train. The
// number pick, which is not negative, chooses among the resources.
func (p *Plan) Neighbour(e Event, pick int, later bool) Event {
	ev := &p.events[e]
	if ev.firstUse == ev.endUse {
		return None
	}
	u := ev.firstUse + int32(pick%int(ev.endUse-ev.firstUse))
	if later {
		return p.uses[p.follower(u)].event
	}
	for p.uses[u].train == ev.train {
		u = p.uses[u].before
	}
	return p.uses[u].event
}

// Seek returns the last event on a train's route that is no later than a second,
// or its first if all are.
func (p *Plan) Seek(t int, second int64) Event {
	e, last := p.Ends(t)
	for e != last && p.Time(p.events[e].next) <= second {
		e = p.events[e].next
	}
	return e
}

// FirstPushed returns the earliest event of a train that is later than it was at
// the last commit, or None.
func (p *Plan) FirstPushed(t int) Event {
	first := None
	tr := p.trains[t]
	p.round++
	for _, c := range p.journal.times {
		if c.event <= tr.source || c.event >= tr.sink {
			continue
		}
		// Only an event's first entry has its committed time.
		if ev := &p.events[c.event]; ev.round != p.round {
			ev.round = p.round
			if ev.time.second() > c.was.second() && p.used(c.event) && (first == None || c.event < first) {
				first = c.event
			}
		}
	}
	return first
}

// Beside returns the event at which a train has last taken a track that the train
// of e could have taken instead of e, by the time that e ends. It returns None if
// there is none. The number pick, which is not negative, chooses among the tracks.
func (p *Plan) Beside(e Event, pick int) Event {
	ev := &p.events[e]
	if ev.prev == None || ev.next == None {
		return None
	}
	choices := p.operations[ev.prev].successors
	i := pick % len(choices)
	if choices[i] == e {
		i = (i + 1) % len(choices)
	}
	other := &p.events[choices[i]]
	if choices[i] == e || other.firstUse == other.endUse {
		return None
	}
	u := other.firstUse + int32(pick/len(choices)%int(other.endUse-other.firstUse))
	order := p.orders[p.uses[u].resource]
	return p.uses[useAt(order, p.placeAt(order, p.events[ev.next].time)-1)].event
}
