package plan

import "math"

// payFollowers charges a label for the trains that it holds back: those behind
// it on the resources that it leaves, and those that connect with it.
func (p *Plan) payFollowers(l, parent *label) {
	first := p.events[parent.event].firstUse
	for i, place := range p.placesOf(parent) {
		leaving := &p.uses[first+int32(i)]
		p.payQueue(l, useAt(p.orders[leaving.resource], place), l.time.plus(leaving.release))
	}
	if p.events[l.event].connected {
		for _, c := range p.operations[l.event].holds {
			if p.used(c.other) {
				p.pay(l, c.other, l.time.plus(c.gap))
			}
		}
	}
}

// maxQueue is how many trains of a queue are paid.
const maxQueue = 32

// payQueue charges a label for keeping a resource until a time, to the train of
// use u and to each that is then held up behind it.
func (p *Plan) payQueue(l *label, u int32, until moment) {
	for range maxQueue {
		if u == 0 || l.price > p.router.style.Limit {
			return
		}
		queued := &p.uses[u]
		ev := &p.events[queued.event]
		if until <= ev.time || queued.train == p.router.train {
			return
		}
		p.work++
		p.pay(l, queued.event, until)
		until += ev.duration + queued.release
		u = p.follower(u)
	}
}

// pay charges a label for holding event e back until a time. A train that is
// pushed at several places is paid once, for the worst.
func (p *Plan) pay(l *label, e Event, until moment) {
	r := &p.router
	seconds, t := until.second()-p.Time(e), p.events[e].train
	if seconds <= 0 || t == r.train {
		return
	}
	price := p.delayPrice(e, seconds)
	if math.IsInf(price, 1) {
		p.blame(t)
		l.price = price
		return
	}
	price = float64(r.style.Push*price) + float64(r.style.Crowd*float64(seconds))
	i := l.pushes
	for i != 0 && r.pushes[i].train != t {
		i = r.pushes[i].earlier
	}
	if more := price - r.pushes[i].paid; more > 0 {
		l.price += more
		r.pushes = append(r.pushes, push{train: t, earlier: l.pushes, paid: price})
		l.pushes = int32(len(r.pushes) - 1)
	}
}
