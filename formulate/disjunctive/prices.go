package disjunctive

import (
	"math"
	"slices"
)

// prices files the costs under the events and steps that are sure to pay them.
// Leaving a cost out only weakens a lower bound.
type prices struct {
	onEvent   [][]Cost // lateness and earliness
	onStep    [][]Cost
	onTrain   [][]Cost   // between two events that are always present
	decisions []Decision // always made, costed, and sharing no choice
	shortest  []int64

	// Scratch space of one probe, by event.
	early, late []int64
	paid        []float64
}

func newPrices(p *Program, routes *Routes) *prices {
	events := len(p.Events)
	pr := &prices{
		onEvent: make([][]Cost, events), onStep: make([][]Cost, len(routes.Steps)), onTrain: make([][]Cost, len(p.Trains)),
		shortest: routes.Shortest(), early: make([]int64, events), late: make([]int64, events), paid: make([]float64, events),
	}
	for _, c := range p.Costs {
		pr.file(p, routes, c)
	}
	taken := make([]bool, len(p.Choices))
	for _, d := range p.Decisions {
		costed := slices.ContainsFunc(d.Choices, func(c Choice) bool { return p.Choices[c].Cost > 0 })
		if d.When == Always && costed && !slices.ContainsFunc(d.Choices, func(c Choice) bool { return taken[c] || c == Always }) {
			pr.decisions = append(pr.decisions, d)
			for _, c := range d.Choices {
				taken[c] = true
			}
		}
	}
	return pr
}

func (pr *prices) file(p *Program, routes *Routes, c Cost) {
	e := max(c.From, c.To)
	switch {
	case e == Origin:
	case min(c.From, c.To) != Origin:
		if train := p.Events[e].Train; c.When == Always && c.From < c.To && train == p.Events[c.From].Train {
			pr.onTrain[train] = append(pr.onTrain[train], c)
		}
	case c.When == Always || c.When == p.Events[e].When:
		pr.onEvent[e] = append(pr.onEvent[e], c)
	default:
		if i := slices.IndexFunc(routes.Out[e], func(s int32) bool { return routes.Steps[s].When == c.When }); i >= 0 {
			pr.onStep[routes.Out[e][i]] = append(pr.onStep[routes.Out[e][i]], c)
		}
	}
}

// probe is an assumption about one train: that it passes an event within a
// window, and leaves it by a certain step unless that is anyStep.
type probe struct {
	event            Event
	earliest, latest int64
	step             int32
}

const anyStep = -1

// leastCost returns a lower bound on what a train's times cost under a probe, or
// infinity if it has no route. Times and costs are each minimised on their own.
func (t *tightener) leastCost(train int32, q probe) float64 {
	first, last := t.routes.First[train], t.routes.First[train+1]-1
	if first > last || q.event == Origin && t.state[t.program.Events[first].When] != Picked { // it need not run
		return 0
	}
	t.probeEarliest(first, last, q)
	t.probeLatest(first, last, q)
	return t.pay(train, first, q)
}

// pay returns what a train's times cost within the probe's windows. What is paid on
// the way to the events before the given one must be in the scratch space.
func (t *tightener) pay(train int32, from Event, q probe) float64 {
	pr, last := t.prices, t.routes.First[train+1]-1
	for e := from; e <= last; e++ {
		paid := 0.0
		if len(t.routes.In[e]) > 0 || pr.early[e] > pr.late[e] {
			paid = math.Inf(1)
		}
		for _, s := range t.routes.In[e] {
			if step := &t.routes.Steps[s]; t.allows(q, s) && pr.early[e] <= pr.late[e] {
				paid = min(paid, pr.paid[step.From]+atLeast(pr.onStep[s], max(pr.early[step.From], step.Earliest), pr.late[step.From]))
			}
		}
		pr.paid[e] = paid + atLeast(pr.onEvent[e], pr.early[e], pr.late[e])
	}
	total := pr.paid[last]
	for _, c := range pr.onTrain[train] {
		total += c.At(max(pr.shortest[c.To]-pr.shortest[c.From], pr.early[c.To]-pr.late[c.From]))
	}
	return total
}

// probeEarliest propagates a probe along some of a train's events, into the scratch space.
func (t *tightener) probeEarliest(first, last Event, q probe) {
	early := t.prices.early
	copy(early[first:last+1], t.earliest[first:])
	if q.event != Origin {
		early[q.event] = max(early[q.event], q.earliest)
	}
	for e := first; e <= last; e++ {
		soonest := far
		for _, s := range t.routes.In[e] {
			if step := &t.routes.Steps[s]; t.allows(q, s) {
				soonest = min(soonest, max(early[step.From], step.Earliest)+step.Gap)
			}
		}
		if len(t.routes.In[e]) > 0 {
			early[e] = max(early[e], soonest)
		}
	}
}

// probeLatest propagates a probe back along a train's events, into the scratch space.
func (t *tightener) probeLatest(first, last Event, q probe) {
	late := t.prices.late
	copy(late[first:last+1], t.latest[first:])
	if q.event != Origin {
		late[q.event] = min(late[q.event], q.latest)
	}
	for e := last; e >= first; e-- {
		latest := -far
		for _, s := range t.routes.Out[e] {
			if step := &t.routes.Steps[s]; t.allows(q, s) {
				latest = max(latest, min(step.Latest, late[step.To]-step.Gap))
			}
		}
		if len(t.routes.Out[e]) > 0 {
			late[e] = min(late[e], latest)
		}
	}
}

// allows reports whether a route that keeps to the probe may take a step.
func (t *tightener) allows(q probe, s int32) bool {
	step := &t.routes.Steps[s]
	bypasses := step.From < q.event && q.event < step.To
	return t.state[step.When] != Dropped && !bypasses && (step.From != q.event || q.step == anyStep || q.step == s)
}

// atLeast sums the least that lateness and earliness cost within a window.
func atLeast(costs []Cost, earliest, latest int64) float64 {
	sum := 0.0
	for _, c := range costs {
		if c.From == Origin {
			sum += c.At(earliest)
		} else {
			sum += c.At(-latest)
		}
	}
	return sum
}

func (t *tightener) cheapest(d Decision) float64 {
	least := math.Inf(1)
	for _, c := range d.Choices {
		if t.state[c] != Dropped {
			least = min(least, t.program.Choices[c].Cost)
		}
	}
	return least
}

// leastCosts returns a lower bound on the whole cost, and its share on each train's times.
func (t *tightener) leastCosts() (total float64, byTrain []float64) {
	total = t.program.Constant + t.program.Choices[Always].Cost
	for train := range t.program.Trains {
		byTrain = append(byTrain, t.leastCost(int32(train), probe{step: anyStep}))
		total += byTrain[train]
	}
	for _, d := range t.prices.decisions {
		total += t.cheapest(d)
	}
	return total, byTrain
}
