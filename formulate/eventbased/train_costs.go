package eventbased

import (
	"math"

	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/milp"
)

// TrainCost is what one train adds to the objective: Constant + Σ Terms.
type TrainCost struct {
	Terms    []milp.Term
	Constant float64
}

// TrainCosts returns the cost of each train's times and choices. A [Relaxation] does not see
// all that a train pays, so there each call adds a column for the rest.
func (m *Model) TrainCosts() []TrainCost {
	all := make([]TrainCost, len(m.Program.Trains))
	charge := func(train int32, cost float64, x Literal) {
		if x == True {
			all[train].Constant += cost
		} else if x != False && cost > 0 {
			all[train].Terms = append(all[train].Terms, milp.Term{Col: x.col(), Coef: cost})
		}
	}
	for c, info := range m.Program.Choices {
		if info.Train >= 0 {
			charge(info.Train, info.Cost, m.choices[c])
		}
	}
	for _, c := range m.Program.Costs {
		if train := m.trainOf(c); c.Step > 0 && m.Earliest(c.To)-m.Latest(c.From) >= c.Threshold && !m.complete(train) {
			charge(train, c.Step, m.choices[c.When])
		}
	}
	for _, p := range m.prices {
		if train := m.trainOf(p.cost); !m.bills[train].summed {
			all[train].Terms = append(all[train].Terms, milp.Term{Col: p.col, Coef: m.MILP.Cost[p.col]})
		}
	}
	for train, b := range m.bills {
		if b.summed {
			all[train].Terms = append(all[train].Terms, milp.Term{Col: b.total, Coef: 1})
		}
	}
	if m.Relaxed() {
		m.addUnseen(all)
	}
	return all
}

// addUnseen lets each train pay more than its columns say: what it pays in a timetable where
// a relaxation has pinned it, or has folded its costs.
func (m *Model) addUnseen(all []TrainCost) {
	family := m.MILP.NewFamily("unseen", func(dst []byte, key milp.Key) []byte { return append(dst, m.Program.Trains[key[0]]...) })
	unseen := make([]float64, len(all))
	if s := m.opts.Start; s != nil {
		for sign, costs := range [...][]disjunctive.Cost{m.timing.Costs, m.Program.Costs} {
			for _, c := range costs {
				unseen[m.trainOf(c)] += float64(1-2*sign) * one(s.Picked[c.When]) * c.At(s.Times[c.To]-s.Times[c.From])
			}
		}
	}
	for train := range all {
		col := m.AddCol(family, milp.Key{int32(train)}, milp.Column{Upper: math.Inf(1), Cost: 1}, func(*disjunctive.Schedule) float64 { return max(0, unseen[train]) })
		all[train].Terms = append(all[train].Terms, milp.Term{Col: col, Coef: 1})
	}
}
