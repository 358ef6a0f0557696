package plan

import "math"

// margin estimates what it costs an event's own train if the event gets later.
// Waits further down the route take up a delay before it costs anything.
type margin struct {
	// free is the delay that costs nothing, and most the greatest that keeps the
	// train's time windows, in seconds.
	free, most int64
	// A delay beyond free costs step, and slope for each second.
	step, slope float64
}

// delayPrice estimates what it costs a train if its event e gets later by some
// seconds. It is infinite if the train would miss a time window.
func (p *Plan) delayPrice(e Event, seconds int64) float64 {
	if t := p.events[e].train; p.stale[t] {
		p.findMargins(t)
	}
	switch m := &p.margins[e]; {
	case seconds > m.most:
		return math.Inf(1)
	case seconds > m.free:
		return m.step + float64(m.slope*float64(seconds-m.free))
	default:
		return 0
	}
}

func (p *Plan) findMargins(t int32) {
	p.stale[t] = false
	m := margin{free: never.second(), most: never.second()}
	e := p.trains[t].sink
	p.margins[e] = m
	for ev := &p.events[e]; ev.prev != None; {
		leaves := ev.time.second()
		e = ev.prev
		ev = &p.events[e]
		time := ev.time.second()
		wait := leaves - time - ev.duration.second()
		m.free, m.most = m.free+wait, min(m.most+wait, ev.latest.second()-time)
		if ev.costly {
			p.addCostsTo(&m, e, time)
		}
		p.margins[e] = m
	}
	p.work += int64(p.trains[t].sink-e) / 16
}

func (p *Plan) addCostsTo(m *margin, e Event, time int64) {
	for _, c := range p.operations[e].costs {
		m.slope += float64(c.Coeff)
		switch {
		case c.Increment > 0 && time < c.Threshold && c.Threshold-1-time <= m.free:
			m.free, m.step = c.Threshold-1-time, float64(c.Increment)
		case c.Coeff > 0 && c.Threshold-time < m.free:
			m.free, m.step = max(0, c.Threshold-time), 0
		}
	}
}
