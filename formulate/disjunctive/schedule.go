package disjunctive

import "math"

// Schedule is an assignment of a program.
type Schedule struct {
	// Picked has an entry for each choice.
	Picked []bool
	// Times has an entry for each event; those of absent events mean nothing.
	Times []int64
	// Ranks orders events that fall on one instant, lowest first. It may be nil if
	// the program has no ranked arcs.
	Ranks []int32
}

// Cost returns the cost of a schedule.
func (p *Program) Cost(s *Schedule) float64 {
	sum := p.Constant
	for c, picked := range s.Picked {
		if picked {
			sum += p.Choices[c].Cost
		}
	}
	for _, c := range p.Costs {
		if s.Picked[c.When] {
			sum += c.At(s.Times[c.To] - s.Times[c.From])
		}
	}
	return sum
}

// Fits reports whether a schedule keeps to the program's windows, arcs and settled
// choices. It does not look at the resources.
func (p *Program) Fits(s *Schedule) bool {
	for e, info := range p.Events {
		if s.Picked[info.When] && (s.Times[e] < info.Earliest || s.Times[e] > info.Latest) {
			return false
		}
	}
	for _, a := range p.Arcs {
		if s.Picked[a.When[0]] && s.Picked[a.When[1]] && s.Times[a.To]-s.Times[a.From] < a.Gap {
			return false
		}
	}
	for c, info := range p.Choices {
		if info.State != Open && s.Picked[c] != (info.State == Picked) {
			return false
		}
	}
	return true
}

// BestAlone reports for each train whether a schedule is sure to be the best for it
// once the resources are ignored: it pays the least that it can, and no arc or cost
// ties it to another train.
func (p *Program) BestAlone(s *Schedule) []bool {
	t := newTightener(p)
	_, excess := t.leastCosts()
	for train := range excess {
		excess[train] = -excess[train]
	}
	for _, d := range t.prices.decisions {
		excess[p.Choices[d.Choices[0]].Train] -= t.cheapest(d)
	}
	for c, info := range p.Choices {
		if s.Picked[c] && info.Train >= 0 {
			excess[info.Train] += info.Cost
		}
	}
	tie := func(from, to Event) int32 {
		a, b := p.Events[min(from, to)].Train, p.Events[max(from, to)].Train
		if a >= 0 && a != b {
			excess[a], excess[b] = math.Inf(1), math.Inf(1)
		}
		return b
	}
	for _, c := range p.Costs {
		if train := tie(c.From, c.To); train >= 0 && s.Picked[c.When] {
			excess[train] += c.At(s.Times[c.To] - s.Times[c.From])
		}
	}
	for _, a := range p.Arcs {
		tie(a.From, a.To)
	}
	best := make([]bool, len(excess))
	for train, more := range excess {
		best[train] = more <= 1e-9
	}
	return best
}

// Slack returns by how much a schedule has use a ahead of use b: the least that an
// arc of that order has to spare. It is negative if the order does not hold.
func (p *Program) Slack(s *Schedule, a, b int32) int64 {
	arcs, n := p.Precede(a, b)
	if n == 0 {
		return -1
	}
	least := int64(math.MaxInt64)
	for _, arc := range arcs[:n] {
		gap := s.Times[arc.To] - s.Times[arc.From]
		if gap == 0 && arc.Ranked && s.Ranks != nil && s.Ranks[arc.From] > s.Ranks[arc.To] {
			gap = -1
		}
		least = min(least, gap-arc.Gap)
	}
	return least
}

// Meant returns the choice under which an event's time means something: its train runs,
// and passes there.
func (p *Program) Meant(e Event) Choice {
	if info := &p.Events[e]; p.Runs != nil && info.Train >= 0 && info.When == Always {
		return p.Runs[info.Train]
	}
	return p.Events[e].When
}
