package validinequalities

import (
	"cmp"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/formulate/eventbased"
	"github.com/railmilp/railmilp/milp"
)

// meter is a column of the objective that rises when its train is held up.
type meter struct {
	col   milp.Col
	least float64
	// held returns the column's least value if the train passes an event no sooner than a time.
	held func(e disjunctive.Event, until int64) float64
	// billed says that held is a pricer's, which is for one goroutine.
	billed bool
	// raises lists the orders that raise it, in ascending order of value.
	raises []raise
}

// meters returns for each train its bill, or else the lateness of its last priced events.
func meters(m *eventbased.Model, earliest []int64, priced [][]*target) [][]meter {
	all, pricer := make([][]meter, len(m.Program.Trains)), m.Program.Pricer()
	for train, targets := range priced {
		if col, billed := m.Bill(int32(train)); billed {
			all[train] = append(all[train], meter{col: col, least: pricer.Least(int32(train)), held: pricer.LeastIfHeld, billed: true})
		}
		for _, t := range targets {
			late := m.Late(t.event)
			held := func(e disjunctive.Event, until int64) float64 {
				return float64(t.after(e, until) - late.Planned)
			}
			all[train] = append(all[train], meter{col: late.Col, least: float64(max(0, earliest[t.event]-late.Planned)), held: held})
		}
	}
	findRaises(m, earliest, all, pricer)
	return all
}

// raise is the value that an order, numbered 2 × pair + side, forces on a meter.
type raise struct {
	order int32
	value float64
}

// findRaises prices each order on the meters of the train that follows in it. That is
// most of the work of a large model's cuts, so two goroutines share the trains.
func findRaises(m *eventbased.Model, earliest []int64, all [][]meter, pricer disjunctive.Pricer) {
	following := make([][]int32, len(all))
	for i, pair := range m.Pairs {
		for side, order := range pair.Orders() {
			if train := m.Stays[order.Second].Train; order.Literal != eventbased.False {
				following[train] = append(following[train], int32(2*i+side))
			}
		}
	}
	var next atomic.Int64
	work := func(pricer disjunctive.Pricer) {
		for train := next.Add(1) - 1; train < int64(len(all)); train = next.Add(1) - 1 {
			for i := range all[train] {
				all[train][i].price(m, earliest, pricer, following[train])
			}
		}
	}
	const worthSharing = 10_000 // pairs
	var helper sync.WaitGroup
	defer helper.Wait()
	if len(m.Pairs) > worthSharing {
		own := m.Program.Pricer()
		helper.Go(func() { work(own) })
	}
	work(pricer)
}

// price fills the meter's raises from the orders in which its train follows.
func (t *meter) price(m *eventbased.Model, earliest []int64, pricer disjunctive.Pricer, orders []int32) {
	held := t.held
	if t.billed {
		held = pricer.LeastIfHeld
	}
	for _, order := range orders {
		value := math.Inf(-1)
		arcs, n := m.Arcs(m.Pairs[order/2].Orders()[order%2])
		for _, a := range arcs[:n] {
			if until := earliest[a.From] + a.Gap; until > earliest[a.To] {
				value = max(value, held(a.To, until))
			}
		}
		if value > t.least && value <= m.MILP.Upper[t.col] {
			t.raises = append(t.raises, raise{order, value})
		}
	}
	slices.SortFunc(t.raises, func(a, b raise) int { return cmp.Or(cmp.Compare(a.value, b.value), int(a.order-b.order)) })
}

// target is an event that is always present, with what it takes to reach it from
// each earlier event of its train.
type target struct {
	event, first disjunctive.Event
	// running is the least time on the way, and waiting the earliest arrival that the
	// windows on the way allow. Both are indexed from the train's first event.
	running, waiting []int64
}

func newTarget(m *eventbased.Model, event disjunctive.Event) *target {
	first := m.Routes.First[m.Program.Events[event].Train]
	n := int(event-first) + 1
	t := &target{event, first, slices.Repeat([]int64{never}, n), slices.Repeat([]int64{never}, n)}
	t.running[n-1], t.waiting[n-1] = 0, m.Earliest(event)
	for e := event - 1; e >= first; e-- {
		for _, s := range m.Routes.Out[e] {
			if step := m.Routes.Steps[s]; step.To <= event && m.Choice(step.When) != eventbased.False {
				t.running[e-first] = min(t.running[e-first], step.Gap+t.running[step.To-first])
				t.waiting[e-first] = min(t.waiting[e-first], t.after(step.To, max(m.Earliest(e), step.Earliest)+step.Gap))
			}
		}
	}
	return t
}

// after returns the earliest time of the target if the train passes an event no
// sooner than the given time: at least never if no route leads on from there.
func (t *target) after(e disjunctive.Event, time int64) int64 {
	if e > t.event {
		return -never
	}
	return max(time+t.running[e-t.first], t.waiting[e-t.first])
}

// mostTargets is the most events of one train whose lateness is bounded directly.
const mostTargets = 3

// pricedTargets returns for each train the last few events whose lateness is
// always priced. A train that is priced all along its route has none, but a bill.
func pricedTargets(m *eventbased.Model) [][]*target {
	targets := make([][]*target, len(m.Program.Trains))
	for train := range targets {
		if _, billed := m.Bill(int32(train)); billed {
			continue
		}
		for e := m.Routes.First[train+1] - 1; e >= m.Routes.First[train] && len(targets[train]) < mostTargets; e-- {
			if m.Late(e).Exists && m.Present(e) == eventbased.True {
				targets[train] = append(targets[train], newTarget(m, e))
			}
		}
	}
	return targets
}
