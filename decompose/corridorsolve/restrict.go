package corridorsolve

import (
	"math"
	"slices"

	"github.com/railmilp/railmilp/formulate/pathpacking"
)

// restriction makes a train run with one leg in a window of offsets, or takes
// away all of its paths.
type restriction struct {
	leg int
	window
	cancel bool
}

type window = pathpacking.Window

func fixAt(leg, offset int) restriction {
	return restriction{leg: leg, window: window{First: offset, Last: offset}}
}

// fixing returns the restrictions that hold every train of a timetable to its path.
func (tt *timetable) fixing() []restriction {
	var all []restriction
	for leg, offset := range tt.offsets {
		if offset != away {
			all = append(all, fixAt(leg, int(offset)))
		}
	}
	return all
}

// restrict replaces the restrictions. It bars the nodes that they exclude, and
// those of other trains that conflict with all that they leave.
func (m *master) restrict(restrictions []restriction) error {
	m.narrow(restrictions)
	clear(m.barred)
	for l, w := range m.windows {
		leg := &m.g.Legs[l]
		m.bar(l, leg.Earliest, w.First-1)
		m.bar(l, w.Last+1, leg.Latest)
		for i := 0; m.must[leg.Train] && i < len(leg.Rivals); i++ {
			r := leg.Rivals[i]
			m.bar(int(r.Leg), w.Last-int(r.High), w.First-int(r.Low))
		}
	}
	for group, j := range m.trains {
		if m.absent[j] = m.g.Trains[j].Absent; m.must[j] {
			m.absent[j] = -m.g.Penalty
		}
		if err := m.SetAbsent(group, m.absent[j]); err != nil {
			return err
		}
	}
	return m.Restrict(func(c column) bool {
		legs := m.g.Legs[m.g.Trains[c.Data.Train].FirstLeg:]
		for i, offset := range c.Data.Offsets {
			if m.barred[legs[i].Ideal+int(offset)] {
				return false
			}
		}
		return true
	})
}

// narrow sets the windows, and which trains must run.
func (m *master) narrow(restrictions []restriction) {
	clear(m.must)
	for l, leg := range m.g.Legs {
		m.windows[l] = window{First: leg.Earliest, Last: leg.Latest}
	}
	for _, r := range restrictions {
		leg := &m.g.Legs[r.leg]
		if m.must[leg.Train] = !r.cancel; r.cancel {
			m.windows[r.leg].Last = leg.Earliest - 1
		} else {
			m.windows[r.leg] = window{First: max(r.First, m.windows[r.leg].First), Last: min(r.Last, m.windows[r.leg].Last)}
		}
	}
	// Offsets never decrease along a train's way.
	for j, t := range m.g.Trains {
		windows := m.windows[t.FirstLeg:][:t.Legs]
		for i := 1; m.must[j] && i < t.Legs; i++ {
			back := t.Legs - 1 - i
			windows[i].First, windows[back].Last = max(windows[i].First, windows[i-1].First), min(windows[back].Last, windows[back+1].Last)
		}
	}
}

func (m *master) bar(l, low, high int) {
	leg := &m.g.Legs[l]
	for o := max(low, leg.Earliest); o <= min(high, leg.Latest); o++ {
		m.barred[leg.Ideal+o] = true
	}
}

// boundWith returns the bound that the last pricing gives once a restriction is
// added. Only the train concerned is priced again.
func (m *master) boundWith(r restriction) float64 {
	leg := &m.g.Legs[r.leg]
	t, bound := &m.g.Trains[leg.Train], m.dualSum
	for group, worth := range m.worth {
		if group != m.group[leg.Train] {
			bound += worth
		}
	}
	if r.cancel {
		return bound + t.Absent
	}
	prices := slices.Clone(m.prices[t.FirstNode:][:t.Departures()])
	for o := leg.Earliest; o <= leg.Latest; o++ {
		if o < r.First || o > r.Last {
			prices[leg.Ideal+o-t.FirstNode] = math.Inf(1)
		}
	}
	_, value := m.pricers[0].Best(t, prices, m.prices[t.Variants.First:], math.Inf(-1))
	return bound + value
}
