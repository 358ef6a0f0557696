package eventbased

import (
	"iter"
	"slices"

	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/milp"
)

// lags yields what [Model.Arcs] returns, each with its rule.
func (m *Model) lags(o Order) iter.Seq2[rule, lag] {
	return func(yield func(rule, lag) bool) {
		switch a, b := &m.Stays[o.First], &m.Stays[o.Second]; {
		case o.Literal == False || a.End == disjunctive.Never:
		case !a.inStreamOf(b):
			yield(endToBegin, lag{a.End, b.Begin, a.release})
		case yield(beginToBegin, lag{a.Begin, b.Begin, a.headway}):
			yield(endToEnd, lag{a.End, b.End, a.headway})
		}
	}
}

// addOrders keeps two trains apart in the order z that is chosen, by clearance or
// release time, by a headway at both ends, or on arrival.
//
//	t[second begins] − t[first ends]   ≥ clearance − M (1 − z)    (23)–(25)
//	t[second begins] − t[first begins] ≥ headway − M (1 − z)      (27), (29), (34), (35)
//	t[second ends]   − t[first ends]   ≥ headway − M (1 − z)      (28), (30)
func (m *Model) addOrders() {
	if m.strategy.Oracle && m.opts.Start != nil {
		m.consultOracle()
	}
	arrival := m.MILP.NewFamily("arrival_gap", m.orderLabel)
	familyOf := [...]milp.Family{
		endToBegin:   m.MILP.NewFamily("clear", m.orderLabel),
		beginToBegin: m.MILP.NewFamily("headway_in", m.orderLabel),
		endToEnd:     m.MILP.NewFamily("headway_out", m.orderLabel),
	}
	for index, pair := range m.Pairs {
		if int32(index) == m.firstPair[pair.A] {
			m.prefetch(pair.A)
		}
		for side, order := range pair.Orders() {
			for rule, a := range m.lags(order) {
				family := familyOf[rule]
				if m.isArrival(pair.A) {
					family = arrival
				}
				m.requireArc(family, milp.Key{int32(index), int32(side)}, a, categoryOf(pair, order, rule), only(order.Literal))
			}
		}
	}
}

// addArrivalLinks says that the train that is first on a track also arrives first.
//
//	γ ≤ ω,  λ ≤ 1 − ω    (36), (37)
func (m *Model) addArrivalLinks() {
	const none = -1
	arrivalAt := slices.Repeat([]int32{none}, len(m.times))
	for s := range int32(len(m.Stays)) {
		if m.isArrival(s) {
			arrivalAt[m.Stays[s].Begin] = s
		}
	}
	family := m.MILP.NewFamily("arrival_order", m.orderLabel)
	for index, pair := range m.Pairs {
		a, b := arrivalAt[m.Stays[pair.A].Begin], arrivalAt[m.Stays[pair.B].Begin]
		if a == none || b == none || a == pair.A {
			continue
		}
		arrivals, listed := m.Pair(min(a, b), max(a, b))
		if !listed || !arrivals.Certain() || m.Program.Uses[m.Stays[a].use].Release == 0 {
			continue
		}
		omega := arrivals.Ahead
		if a > b {
			omega = omega.Not()
		}
		for side, order := range pair.Orders() {
			if order.Literal != False && omega != True {
				m.Sum().Lit(1, order.Literal).Lit(-1, omega).AtMost(family, milp.Key{int32(index), int32(side)}, 0)
			}
			omega = omega.Not()
		}
	}
}
