package plan

// closesCycle reports whether the last step of a path deadlocks: whether an
// event that waits for the step is one that the path itself has waited for, or
// leads to one. Arcs lead to later times, so that can only be if the step holds
// back an event that is no later than the latest that the path waits for.
func (p *Plan) closesCycle(index int32) bool {
	r := &p.router
	l := &r.labels[index]
	parent := &r.labels[l.parent]
	behind := l.behind
	r.stack = r.stack[:0]
	if l.event == r.to {
		if p.events[r.to].time <= behind && p.probe(index, append(r.stack, r.to), behind, None) {
			return true
		}
		behind = max(behind, p.events[r.to].time)
	}
	first := p.events[parent.event].firstUse
	for i, place := range p.placesOf(parent) {
		v := useAt(p.orders[p.uses[first+int32(i)].resource], place)
		if v != 0 && !p.isOwnLater(v) && p.events[p.uses[v].event].time <= behind {
			r.stack = append(r.stack, p.uses[v].event)
		}
	}
	return len(r.stack) > 0 && p.probe(index, r.stack, behind, l.event)
}

// probe reports whether arcs lead from one of the events on a stack to one that
// the path of a label waits for, or to goal. None of those is later than behind.
func (p *Plan) probe(index int32, stack []Event, behind moment, goal Event) bool {
	r := &p.router
	r.probes++
	earliest, held := never, p.events[stack[0]].train
	for _, e := range stack {
		earliest = min(earliest, p.events[e].time)
	}
	p.markTargets(index, earliest)
	found := false
	for len(stack) > 0 && !found {
		e := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		ev, n := &p.events[e], &r.nodes[e]
		if n.seen == r.probes || ev.time > behind {
			continue
		}
		p.work++
		n.seen = r.probes
		if found = n.target == r.probes || e == goal; found {
			p.blame(held)
			p.blame(ev.train)
		}
		left := &p.events[ev.prev]
		for u := left.firstUse; u < left.endUse; u++ {
			if v := p.follower(u); v != 0 {
				stack = append(stack, p.uses[v].event)
			}
		}
		if ev.next != None {
			stack = append(stack, ev.next)
		}
	}
	r.stack = stack[:0]
	return found
}

// markTargets stamps the events that the path of a label waits for, back to a time.
func (p *Plan) markTargets(index int32, earliest moment) {
	r := &p.router
	r.nodes[r.from].target = r.probes
	for l := &r.labels[index]; l.parent != noLabel && l.behind >= earliest; l = &r.labels[l.parent] {
		first := p.events[l.event].firstUse
		for i, place := range p.placesOf(l) {
			if v := useAt(p.orders[p.uses[first+int32(i)].resource], place-1); v != 0 && p.uses[v].train != r.train {
				r.nodes[p.end(v)].target = r.probes
			}
		}
	}
}
