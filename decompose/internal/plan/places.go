package plan

// A place is an index in a resource's order: a label in that place goes behind
// the use before the index, and ahead of the use at it.

// firstFollower returns the earliest time at which another use comes after a label.
func (p *Plan) firstFollower(l *label) moment {
	first, time := p.events[l.event].firstUse, never
	for i, place := range p.placesOf(l) {
		if v := useAt(p.orders[p.uses[first+int32(i)].resource], place); v != 0 {
			time = min(time, p.events[p.uses[v].event].time)
		}
	}
	return time
}

// addFirstPlaces gives a new label the first useful place on each resource. One
// that the train already holds keeps its place. The trains that are gone before
// it is ready go first, unless they may depend on an event at or after the time
// ahead, which it is holding back.
func (p *Plan) addFirstPlaces(l *label, ahead moment) {
	r := &p.router
	ev := &p.events[l.event]
	for u := ev.firstUse; u < ev.endUse; u++ {
		if held := p.heldPlace(l, u); held >= 0 {
			r.places = append(r.places, held)
			continue
		}
		order := p.orders[p.uses[u].resource]
		place := p.placeAt(order, l.ready)
		for ; place > 0; place-- {
			v := order[place-1]
			if p.uses[v].train == r.train {
				if p.uses[v].event <= r.from {
					break
				}
			} else if p.freeAfter(v).second() <= l.ready.second() && p.events[p.end(v)].time < ahead {
				break
			}
		}
		r.places = append(r.places, p.notBehindItself(order, place))
	}
	p.skipSplits(l)
}

// notBehindItself moves a place ahead of the train's own later uses just before it.
func (p *Plan) notBehindItself(order []int32, place int32) int32 {
	for place > 0 && p.isOwnLater(order[place-1]) {
		place--
	}
	return place
}

// isOwnLater reports whether a use is the inserted train's, after the cut.
func (p *Plan) isOwnLater(u int32) bool {
	return p.uses[u].train == p.router.train && p.uses[u].event >= p.router.to
}

// placeAt returns the number of uses in an order that begin before a time.
func (p *Plan) placeAt(order []int32, time moment) int32 {
	low, high := 0, len(order)
	for low < high {
		if mid := (low + high) / 2; p.events[p.uses[order[mid]].event].time < time {
			low = mid + 1
		} else {
			high = mid
		}
	}
	return int32(low)
}

// heldPlace returns the place of a label's parent on the resource of use u, or
// -1 if the parent does not hold it.
func (p *Plan) heldPlace(l *label, u int32) int32 {
	parent := &p.router.labels[l.parent]
	ev, resource := &p.events[parent.event], p.uses[u].resource
	for v := ev.firstUse; v < ev.endUse; v++ {
		if p.uses[v].resource == resource {
			return p.router.places[parent.places+v-ev.firstUse]
		}
	}
	return -1
}

// skipSplits moves a label behind every use that must come first because the
// label is behind a later part of the same train.
func (p *Plan) skipSplits(l *label) {
	first, places := p.events[l.event].firstUse, p.placesOf(l)
	for moved := true; moved; {
		moved = false
		for i := range places {
			u := first + int32(i)
			order := p.orders[p.uses[u].resource]
			for p.mustLead(l, useAt(order, places[i])) && p.heldPlace(l, u) < 0 {
				places[i]++
				moved = len(places) > 1
			}
		}
	}
}

// mustLead reports whether use v begins no later than an event of its train that
// a label waits for.
func (p *Plan) mustLead(l *label, v int32) bool {
	if v == 0 {
		return false
	}
	t, begin := p.uses[v].train, p.uses[v].event
	if t == p.router.train {
		return begin <= p.router.from
	}
	first := p.events[l.event].firstUse
	for i, place := range p.placesOf(l) {
		w := useAt(p.orders[p.uses[first+int32(i)].resource], place-1)
		if p.uses[w].train == t && p.events[p.end(w)].time >= p.events[begin].time {
			return true
		}
	}
	return false
}

// offerLaterPlace offers a label again, behind the next train to come.
func (p *Plan) offerLaterPlace(index int32) {
	r := &p.router
	l := r.labels[index]
	first, places := p.events[l.event].firstUse, p.placesOf(&l)
	which, soonest := -1, never
	for i, place := range places {
		u := first + int32(i)
		v := useAt(p.orders[p.uses[u].resource], place)
		if v == 0 || p.isOwnLater(v) {
			continue
		}
		if begin := p.events[p.uses[v].event].time; begin < soonest && p.heldPlace(&l, u) < 0 {
			which, soonest = i, begin
		}
	}
	if which < 0 {
		return
	}
	l.places = int32(len(r.places))
	r.places = append(r.places, places...)
	r.places[int(l.places)+which]++
	p.skipSplits(&l)
	p.offer(&l)
}

// waitForPlaces delays a label until the trains ahead of it are gone, and
// returns the last of them to go, or -1 if it does not wait.
func (p *Plan) waitForPlaces(l *label) int32 {
	first, blocker := p.events[l.event].firstUse, int32(-1)
	for i, place := range p.placesOf(l) {
		v := useAt(p.orders[p.uses[first+int32(i)].resource], place-1)
		if v == 0 || p.uses[v].train == p.router.train {
			continue
		}
		l.behind = max(l.behind, p.events[p.end(v)].time)
		if free := p.freeAfter(v); free > l.time {
			l.time, blocker = free, p.uses[v].train
		}
	}
	return blocker
}
