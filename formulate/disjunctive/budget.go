package disjunctive

import (
	"math"
	"slices"
	"sort"
)

// budget rules out whatever alone would use up more than the slack between the
// cutoff and the least that everything costs, unavoidable clashes included.
func (t *tightener) budget(cutoff float64) {
	if math.IsInf(cutoff, 1) {
		return
	}
	total, byTrain := t.leastCosts()
	if math.IsInf(total, 1) {
		t.failed = true
		return
	}
	tolls, ownToll := t.tolls(byTrain)
	slack := cutoff - total - tolls + 1e-9*max(1, math.Abs(cutoff))
	if slack < 0 {
		t.failed = true
		return
	}
	for _, d := range t.prices.decisions {
		most := t.cheapest(d) + slack
		for _, c := range d.Choices {
			if t.program.Choices[c].Cost > most {
				t.settle(c, Dropped)
			}
		}
	}
	for train, least := range byTrain {
		for e := t.routes.First[train]; e < t.routes.First[train+1]; e++ {
			t.afford(int32(train), e, least+ownToll[train]+slack)
		}
	}
}

// afford narrows a costed event to the times, and its steps to those, at which
// its train can cost no more than the limit.
func (t *tightener) afford(train int32, e Event, limit float64) {
	dear := func(earliest, latest int64, step int32) bool {
		return t.leastCost(train, probe{e, earliest, latest, step}) > limit
	}
	costed := len(t.prices.onEvent[e]) > 0 || slices.ContainsFunc(t.prices.onTrain[train], func(c Cost) bool { return c.From == e || c.To == e })
	for _, s := range t.routes.Out[e] {
		if len(t.prices.onStep[s]) > 0 {
			costed = true
			if dear(-far, far, s) {
				t.settle(t.routes.Steps[s].When, Dropped)
			}
		}
	}
	earliest, latest := t.earliest[e], t.latest[e]
	if !costed || t.state[t.program.Events[e].When] == Dropped {
		return
	}
	width := int(latest - earliest + 1)
	if dear(latest, far, anyStep) {
		t.narrow(e, -far, earliest-1+int64(sort.Search(width, func(i int) bool { return dear(earliest+int64(i), far, anyStep) })))
	}
	if dear(-far, earliest, anyStep) {
		t.narrow(e, latest+1-int64(sort.Search(width, func(i int) bool { return dear(-far, latest-int64(i), anyStep) })), far)
	}
}
