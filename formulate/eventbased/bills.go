package eventbased

import (
	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/milp"
)

// bill is what a train's times cost, as far as they rise linearly.
type bill struct {
	terms []milp.Term
	// stepped says that the terms leave out a step cost.
	stepped bool
	// total is the column of the terms' sum, if summed is set.
	total  milp.Col
	summed bool
}

// longBill is the number of terms past which a train's cost gets a column.
const longBill = 4

// addBills sums up the cost of each train whose times are priced all along its
// route, so that one short row can bound it.
//
//	cost = Σ weight × (d + a)
func (m *Model) addBills() {
	label := func(dst []byte, key milp.Key) []byte { return append(dst, m.Program.Trains[key[0]]...) }
	cols, rows := m.MILP.NewFamily("cost", label), m.MILP.NewFamily("total_cost", label)
	for train := range m.bills {
		b, key := &m.bills[train], milp.Key{int32(train)}
		if len(b.terms) <= longBill || b.stepped {
			continue
		}
		sum := m.Sum()
		for _, t := range b.terms {
			sum.Col(t.Coef, t.Col)
		}
		_, most := sum.Range()
		b.total = m.AddCol(cols, key, milp.Column{Upper: most}, func(*disjunctive.Schedule) float64 { return sum.Value(m.start) })
		b.summed = true
		sum.Col(-1, b.total).Equal(rows, key, 0)
	}
}

// Bill returns the column that holds all that a train's times cost, if it has one.
func (m *Model) Bill(train int32) (milp.Col, bool) {
	if m.bills == nil {
		return 0, false
	}
	return m.bills[train].total, m.bills[train].summed
}

func (m *Model) billOf(c disjunctive.Cost) *bill { return &m.bills[m.trainOf(c)] }

func (m *Model) trainOf(c disjunctive.Cost) int32 { return m.Program.Events[max(c.From, c.To)].Train }
