package eventbased

import (
	"cmp"
	"iter"
	"slices"

	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/formulate/internal/digraph"
	"github.com/railmilp/railmilp/milp"
)

// tie is a ranked arc of no length whose events can fall on one instant.
type tie struct {
	from, to disjunctive.Event
	when     condition
}

func (m *Model) ties() iter.Seq[tie] {
	return func(yield func(tie) bool) {
		offer := func(a lag, when condition) bool {
			instant := a.Gap == 0 && m.shortfall(a) >= 0 && when.possible()
			return !instant || yield(tie{a.From, a.To, when})
		}
		for _, a := range m.Program.Arcs {
			if a.Ranked && !offer(lagOf(a), m.conditionOf(a.When)) {
				return
			}
		}
		offerOrder := func(first, second *Stay, z Literal) bool {
			return !first.ties() || first.End == disjunctive.Never || first.inStreamOf(second) || offer(lag{first.End, second.Begin, 0}, only(z))
		}
		for i := range m.Pairs {
			pair := &m.Pairs[i]
			if a, b := &m.Stays[pair.A], &m.Stays[pair.B]; !offerOrder(a, b, pair.Ahead) || !offerOrder(b, a, pair.Behind) {
				return
			}
		}
	}
}

// cycles gives each event's strongly connected component in the graph of ties, and
// each component's size. It is empty if no trains can tie.
type cycles struct{ component, sizes []int32 }

// findCycles only reads the model, and none of its rows.
func (m *Model) findCycles() (c cycles) {
	fixedOrder := func(a disjunctive.Arc) bool { return a.Ranked && a.Reason != disjunctive.Running }
	if !slices.ContainsFunc(m.Stays, func(s Stay) bool { return s.ties() }) && !slices.ContainsFunc(m.Program.Arcs, fixedOrder) {
		return c
	}
	c.component, c.sizes = digraph.Components(len(m.times), func(yield func(from, to int32) bool) {
		for t := range m.ties() {
			if !yield(int32(t.from), int32(t.to)) {
				return
			}
		}
	})
	return c
}

// addRanks forbids trains to swap places at one instant. Times alone allow a
// cycle of ties, so each event on such a possible cycle gets a rank u among the n
// of its strongly connected component, and each tie there must raise it.
//
//	u[j] − u[i] ≥ 1 − n (1 − z),  0 ≤ u ≤ n − 1
func (m *Model) addRanks(loops cycles) {
	component, sizes := loops.component, loops.sizes
	if component == nil {
		return
	}
	family, start := m.MILP.NewFamily("rank", m.EventLabel), m.startRanks(component, len(sizes))
	ranks := make([]milp.Col, len(m.times))
	for e, c := range component {
		if sizes[c] > 1 {
			ranks[e] = m.AddCol(family, milp.Key{int32(e)}, milp.Column{Upper: float64(sizes[c] - 1)}, func(*disjunctive.Schedule) float64 { return start[e] })
		}
	}
	family = m.MILP.NewFamily("no_swap", m.twoEventsLabel)
	largestM := m.largestM // ranks are no times, and their M says nothing about a strategy
	for t := range m.ties() {
		if c := component[t.from]; c == component[t.to] {
			m.require(family, milp.Key{int32(t.from), int32(t.to)}, m.Sum().Col(1, ranks[t.to]).Col(-1, ranks[t.from]), 1, int64(sizes[c]), t.when)
		}
	}
	m.largestM = largestM
}

// startRanks numbers the present events of each component in the order of the start.
func (m *Model) startRanks(component []int32, components int) []float64 {
	s, ranks := m.opts.Start, make([]float64, len(component))
	if s == nil || s.Ranks == nil {
		return ranks
	}
	var events []int
	for e, info := range m.Program.Events {
		if s.Picked[info.When] {
			events = append(events, e)
		}
	}
	slices.SortFunc(events, func(a, b int) int {
		return cmp.Or(cmp.Compare(s.Times[a], s.Times[b]), cmp.Compare(s.Ranks[a], s.Ranks[b]))
	})
	next := make([]float64, components)
	for _, e := range events {
		ranks[e] = next[component[e]]
		next[component[e]]++
	}
	return ranks
}
