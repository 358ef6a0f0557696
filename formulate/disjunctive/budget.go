package disjunctive

import (
	"math"
	"slices"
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
	cost := func(earliest, latest int64, step int32) float64 {
		return t.leastCost(train, probe{e, earliest, latest, step})
	}
	costed := len(t.prices.onEvent[e]) > 0 || slices.ContainsFunc(t.prices.onTrain[train], func(c Cost) bool { return c.From == e || c.To == e })
	for _, s := range t.routes.Out[e] {
		if len(t.prices.onStep[s]) > 0 {
			costed = true
			if cost(-far, far, s) > limit {
				t.settle(t.routes.Steps[s].When, Dropped)
			}
		}
	}
	earliest, latest := t.earliest[e], t.latest[e]
	if !costed || t.state[t.program.Events[e].When] == Dropped {
		return
	}
	if until := lastWithin(earliest, latest, limit, func(time int64) float64 { return cost(time, far, anyStep) }); until < latest {
		t.narrow(e, -far, until)
	}
	if from := -lastWithin(-latest, -earliest, limit, func(time int64) float64 { return cost(-far, -time, anyStep) }); from > earliest {
		t.narrow(e, from, far)
	}
}

// lastWithin returns the last time from first to last at which a cost that never falls is
// within a limit, or first − 1. Costs are piecewise linear, so it follows the secant through its
// last two probes. It bisects where that leads outside, or has been tried for too long.
func lastWithin(first, last int64, limit float64, cost func(int64) float64) int64 {
	const mostSecants = 8
	time, paid := last, cost(last)
	if paid <= limit {
		return last
	}
	within, beyond := first-1, last
	for probes, next := 0, last-1; beyond-within > 1; probes++ {
		before, paidBefore := time, paid
		if time, paid = next, cost(next); paid <= limit {
			within = time
		} else {
			beyond = time
		}
		root := float64(time) + (limit-paid)*float64(time-before)/(paid-paidBefore)
		if next = within + (beyond-within)/2; probes < mostSecants && root >= float64(within) && root <= float64(beyond) && !math.IsInf(paidBefore, 1) {
			next = min(max(int64(math.Floor(root)), within+1), beyond-1)
		}
	}
	return within
}
