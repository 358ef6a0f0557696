package pathpacking

import "math"

// addWindows gives each train the offsets that an optimum may need, within the
// limits, and numbers the nodes.
func (g *Graph) addWindows(limits Limits) error {
	reach, loss := limits.Reach, math.Inf(1)
	if limits.Known != nil {
		loss = max(g.Ceiling()-*limits.Known, 0)*(1+1e-9) + 1e-6
	}
	for j := range g.Trains {
		t := &g.Trains[j]
		if t.Absent = math.Inf(-1); limits.Leeway != nil {
			w := limits.Leeway[j]
			t.MaxShift, t.MaxStretch, t.Latest, t.atAnyLoss = w.Shift, w.Stretch, w.Late, true
		} else if g.limit(j, loss); reach != 0 && t.Latest > reach {
			t.clip(reach)
		}
		if t.FirstNode = g.Nodes; t.Width() > maxNodes || g.Nodes+t.Departures() > maxNodes {
			return errTooLarge
		}
		for i := range t.Legs {
			l := &g.Legs[t.FirstLeg+i]
			l.Earliest, l.Latest, l.Ideal = -t.MaxShift, t.Latest, g.Nodes+t.MaxShift
			g.Nodes += t.Width()
		}
		if t.Mandatory {
			g.Floor += t.least()
		}
		g.Penalty += max(t.Profit, 0)
	}
	// The margin lets a bound fall clearly below the floor.
	g.Penalty = 2*(g.Penalty-min(g.Floor, 0)) + 1
	for j := range g.Trains {
		t := &g.Trains[j]
		if !t.Mandatory {
			t.Absent = max(t.Absent, 0)
		} else if !t.Clipped {
			t.Absent = -g.Penalty
		}
	}
	return nil
}

// Ceiling returns the profit if no two trains were in each other's way.
func (g *Graph) Ceiling() float64 {
	sum := 0.0
	for _, t := range g.Trains {
		if t.Mandatory || t.Profit > 0 {
			sum += t.Profit
		}
	}
	return sum
}

// limit sets a train's window so that any path outside it can be replaced, with
// the other trains left as they are, by one inside that earns no less, or by
// cancelling it; or else loses more than the given loss.
func (g *Graph) limit(j int, loss float64) {
	t, request := &g.Trains[j], &g.Problem.Trains[j]
	// From any start, leaving each station as soon as the track is free is best.
	blocked, waits := g.blocked(t)
	t.MaxStretch = min(waits, g.within(request.MaxStretch))
	t.MaxShift = g.within(request.MaxShift)
	if g.Period != 0 {
		t.MaxShift = min(t.MaxShift, g.Period/2)
	}
	// The loss that is worth bearing is below the profit, unless the train must
	// run, and at most that of the nearest shift that is sure to be free.
	if !t.Mandatory {
		loss = min(loss, max(t.Profit, 0)*(1-1e-12))
	}
	if free := (blocked + 1) / 2; free <= t.MaxShift && (g.Period == 0 || blocked < g.Period) {
		t.MaxShift, loss = free, min(loss, t.ShiftPenalty*float64(free)*(1+1e-12))
	}
	t.MaxShift = affordable(loss, t.ShiftPenalty, t.MaxShift)
	t.MaxStretch = affordable(loss, t.StretchPenalty, t.MaxStretch)
	// It ends latest by spending the loss on the cheaper kind of delay first.
	if t.ShiftPenalty <= t.StretchPenalty {
		t.Latest = t.MaxShift + affordable(loss-t.ShiftPenalty*float64(t.MaxShift), t.StretchPenalty, t.MaxStretch)
	} else {
		t.Latest = t.MaxStretch + affordable(loss-t.StretchPenalty*float64(t.MaxStretch), t.ShiftPenalty, t.MaxShift)
	}
}

// blocked returns the most offsets that other trains can bar, summed over a
// train's legs, and the most steps that it can have to wait on its way.
func (g *Graph) blocked(t *Train) (offsets, waits int) {
	for i, l := range g.Legs[t.FirstLeg:][:t.Legs] {
		s := &g.Segments[l.Segment]
		own, widest := s.Running[l.Class], 0
		for _, other := range [...]int64{s.Running[0], s.Running[len(s.Running)-1]} {
			widest = max(widest, g.Follow(s, own, other)+g.Follow(s, other, own))
		}
		barred := (len(s.Legs) - 1) * widest
		if offsets += barred; g.Period != 0 {
			barred = min(barred, g.Period-1)
		}
		if i > 0 {
			waits += barred
		}
	}
	return offsets, waits
}

// within returns the whole steps within a limit in seconds.
func (g *Graph) within(limit *int64) int {
	if limit == nil {
		return math.MaxInt
	}
	return int(*limit / g.Problem.Grid())
}

// affordable returns the most steps, up to a limit, that cost at most the loss.
func affordable(loss, penalty float64, limit int) int {
	if penalty == 0 || loss >= penalty*float64(limit) {
		return limit
	}
	return int(max(loss, 0) / penalty)
}

// clip cuts the window down to the reach, and sets Absent to the most that a
// path beyond it can earn.
func (t *Train) clip(reach int) {
	beyond := reach + 1
	t.Absent = max(t.Earns(min(t.MaxShift, beyond), beyond), t.Earns(max(beyond-t.MaxStretch, 0), beyond))
	t.Clipped, t.MaxShift, t.Latest = true, min(t.MaxShift, reach), reach
	t.MaxStretch = min(t.MaxStretch, t.Width()-1)
}

// least returns the least that a train which runs is counted as earning.
func (t *Train) least() float64 {
	worst := t.Earns(-t.MaxShift, t.MaxStretch-t.MaxShift)
	if t.Clipped {
		return min(worst, t.Absent)
	}
	return worst
}
