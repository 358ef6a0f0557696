package lns

import (
	"cmp"
	"math"
	"slices"

	"github.com/railmilp/railmilp/decompose/internal/plan"
)

// clearJam takes out the train at the root of a delay, and the trains that gain
// most by that. Those go back in by time, and the root last. No smaller move can
// undo a queue whose order has come to suit the train that caused it.
func (m *mover) clearJam(reach int, limit, leeway int64) bool {
	p := m.plan
	e := m.focus()
	for hops := m.random.IntN(12); hops >= 0 && !p.OnTime(e); {
		if blocker := p.Blocker(e); blocker != plan.None {
			e = blocker
			hops--
		} else {
			e = p.Prev(e)
		}
	}
	root := p.Train(e)
	since := p.Time(m.cutAround(e, m.extent(m.random.IntN(reaches)), m.extent(reaches-1)))

	m.trains = m.trains[:0]
	gain := func(t int) int64 { return m.costs[t] - p.TrainCost(t) }
	for _, t := range m.late {
		if t != root && gain(t) > 0 {
			m.trains = append(m.trains, t)
		}
	}
	slices.SortFunc(m.trains, func(s, t int) int { return cmp.Or(cmp.Compare(gain(t), gain(s)), cmp.Compare(s, t)) })
	m.trains = m.trains[:min(len(m.trains), [reaches]int{2, 4, 10, 100}[reach])]
	for _, t := range m.trains {
		m.cutAround(p.Seek(t, since), 0, m.extent(reaches-1))
	}
	slices.SortFunc(m.trains, func(s, t int) int { return cmp.Or(cmp.Compare(p.Departure(s), p.Departure(t)), cmp.Compare(s, t)) })

	style := m.style()
	m.trains = append(m.trains, root)
	for _, t := range m.trains {
		if !m.insert(t, style, limit+leeway) {
			return false
		}
	}
	return m.mend(reaches-1, limit)
}

// kick makes a few large moves whatever they cost, and confines the moves after
// it to the time in which the first of those trains run. It returns the part of
// all trains that run in that time.
func (m *mover) kick() float64 {
	const mostMoves, anyCost = 12, math.MaxInt64 / 4
	p := m.plan
	for i := range 1 + m.random.IntN(mostMoves) {
		if !m.move(relatedTrains, reaches-1, anyCost, 0) {
			p.Undo(plan.Mark{})
		}
		m.commit()
		if i == 0 {
			m.from, m.until = math.MaxInt64, math.MinInt64
			for _, t := range m.trains {
				m.from, m.until = min(m.from, p.Departure(t)), max(m.until, p.Arrival(t)+1)
			}
		}
	}
	running := 0
	for t := range p.Trains() {
		if p.Departure(t) < m.until && p.Arrival(t) >= m.from {
			running++
		}
	}
	return float64(max(1, running)) / float64(p.Trains())
}
