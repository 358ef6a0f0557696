package disjunctive

import "math"

// LimitCosts is [Program.Tighten] for a limit on what each train's times and choices
// cost. It looks at one train at a time, and so takes far less work.
func (p *Program) LimitCosts(limits []float64) bool {
	t := newTightener(p)
	for c, info := range p.Choices {
		if info.Train >= 0 && info.Cost > limits[info.Train] {
			t.settle(Choice(c), Dropped)
		}
	}
	for train, limit := range limits {
		for e := t.routes.First[train]; e < t.routes.First[train+1] && !math.IsInf(limit, 1); e++ {
			t.afford(int32(train), e, limit)
		}
	}
	t.routesOfAll()
	return t.finish()
}
