package corridorsolve

import (
	"math"
	"slices"
)

// fixDeparture is the paper's branching. It returns the restrictions of a node's
// children in the order to explore them, or nil if the point is integral. One leg
// of one train takes each of its offsets, nearest to the point's first; last, the
// train is cancelled.
func (m *master) fixDeparture(p point) []restriction {
	j, top := m.mostSplit(p)
	if j < 0 {
		return nil
	}
	l, offset := m.branchNode(j, top, m.flow(nil, p))
	leg := &m.g.Legs[l]
	children := []restriction{}
	for n := 0; n <= 2*(leg.Latest-leg.Earliest); n++ {
		o := offset + n/2
		if n%2 == 1 {
			o = offset - 1 - n/2
		}
		if leg.Earliest <= o && o <= leg.Latest && !m.barred[leg.Ideal+o] {
			children = append(children, fixAt(l, o))
		}
	}
	if !m.must[j] {
		children = append(children, restriction{leg: l, cancel: true})
	}
	return children
}

// mostSplit returns the fractional train with the largest ratio of the sum of its
// paths' values to the largest of them, and the offsets of that path; or −1.
func (m *master) mostSplit(p point) (train int, top []int32) {
	sum := make([]float64, len(m.g.Trains))
	for _, c := range p.Columns {
		sum[c.Data.Train] += c.Value
	}
	train = -1
	seen, most := make([]bool, len(sum)), 0.0
	for _, c := range ranked(p) {
		j := c.Data.Train
		if !seen[j] && c.Value < whole && sum[j]/c.Value > most && m.undecided(j) {
			train, top, most = j, c.Data.Offsets, sum[j]/c.Value
		}
		seen[j] = true
	}
	return train, top
}

// undecided reports whether the restrictions leave a train any choice.
func (m *master) undecided(j int) bool {
	t := &m.g.Trains[j]
	return !m.must[j] || slices.ContainsFunc(m.windows[t.FirstLeg:][:t.Legs], func(w window) bool { return w.First < w.Last })
}

// branchNode returns, for a train's first branching, its first departure with the
// most flow. Later it is the dearest open node of its top path, if possible one
// that not all of its flow takes.
func (m *master) branchNode(j int, top []int32, flow []float64) (leg, offset int) {
	t := &m.g.Trains[j]
	if !m.must[j] {
		starts := flow[t.FirstNode:][:t.Width()]
		return t.FirstLeg, slices.Index(starts, slices.Max(starts)) - t.MaxShift
	}
	most := math.Inf(-1)
	for i, o := range top {
		l := t.FirstLeg + i
		score := m.prices[m.g.Legs[l].Ideal+int(o)]
		if flow[m.g.Legs[l].Ideal+int(o)] < whole {
			score += m.g.Penalty
		}
		if m.windows[l].First < m.windows[l].Last && score > most {
			leg, offset, most = l, int(o), score
		}
	}
	return leg, offset
}
