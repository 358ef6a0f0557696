package corridorsolve

import "math"

// split is a way to divide a train's paths, at an offset of one leg.
type split struct {
	leg, last int
	// early and late are the flows on the two sides.
	early, late, score float64
}

// splitWindow returns the restrictions of a node's children in the order to
// explore them, or nil if the point is integral. A train leaves one station by
// some offset, or after it, or is cancelled. The split is the one that parts the
// flow most widely, weighted by the price of the capacity that the train takes and
// by what a shift costs it.
func (m *master) splitWindow(p point) []restriction {
	flow := m.flow(nil, p)
	load := make([]float64, len(m.g.Trains))
	for _, c := range p.Columns {
		for node := range m.g.Visits(c.Data) {
			load[c.Data.Train] += c.Value * m.prices[node]
		}
	}
	var best split
	least := 0.001 * unit(m.g)
	for l, leg := range m.g.Legs {
		s := m.widestSplit(l, flow)
		if s.score *= (load[leg.Train] + least) * (m.g.Trains[leg.Train].ShiftPenalty + least); s.score > best.score {
			best = s
		}
	}
	if best.score == 0 {
		return nil
	}
	w := m.windows[best.leg]
	children := []restriction{
		{leg: best.leg, window: window{First: w.First, Last: best.last}},
		{leg: best.leg, window: window{First: best.last + 1, Last: w.Last}},
	}
	if best.late > best.early {
		children[0], children[1] = children[1], children[0]
	}
	if best.last == w.Last {
		children = []restriction{{leg: best.leg, window: w}}
	}
	if !m.must[m.g.Legs[best.leg].Train] {
		children = append(children, restriction{leg: best.leg, cancel: true})
	}
	return children
}

// cancelledSteps is the distance at which a cancelled train counts in a split.
const cancelledSteps = 10

// widestSplit returns the split of a leg with the largest product of the flows on
// its two sides and the distance between their means. Cancellation is a side too.
func (m *master) widestSplit(l int, flow []float64) split {
	leg, w := &m.g.Legs[l], m.windows[l]
	var total, moment float64
	for o := w.First; o <= w.Last; o++ {
		total, moment = total+flow[leg.Ideal+o], moment+flow[leg.Ideal+o]*float64(o)
	}
	best := split{leg: l, last: w.Last}
	cancelled := 0.0
	if !m.must[leg.Train] && total < whole && total > 1-whole {
		cancelled = total * (1 - total) * cancelledSteps
		best.score = cancelled
	}
	var early, earlyMoment float64
	for o := w.First; o < w.Last; o++ {
		early, earlyMoment = early+flow[leg.Ideal+o], earlyMoment+flow[leg.Ideal+o]*float64(o)
		if late := total - early; early > 1-whole && late > 1-whole {
			from, to := earlyMoment/early, (moment-earlyMoment)/late
			// Of the offsets that part the flow alike, the one midway is best.
			score := cancelled + early*late*(to-from-1e-6*math.Abs(float64(o)+0.5-(from+to)/2))
			if score > best.score {
				best = split{l, o, early, late, score}
			}
		}
	}
	if m.must[leg.Train] && total < whole && best.score == 0 && w.First < w.Last {
		best = split{leg: l, last: (w.First + w.Last) >> 1, score: 1e-9}
	}
	return best
}
