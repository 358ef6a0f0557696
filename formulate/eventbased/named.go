package eventbased

import (
	"context"
	"fmt"
	"slices"

	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/problem"
)

// Named says which parts of a program a user's own rows and objective speak of. The
// model then has every column of those parts, whatever the windows decide, and
// portable names; a column that it still lacks is 0 in every timetable.
type Named struct {
	// Trains marks, by train, those of which anything is named, and Orders those whose
	// order with another is.
	Trains, Orders []bool
	// Times marks, by event, the times that matter. They are integer columns, and keep
	// the solver's values when the others are made cheapest.
	Times []bool
	// Costs is set if a column that prices a time is named.
	Costs bool
}

// Names returns a model only for looking up names, and the bounds that the program
// gives their columns. Its only orders are those among the marked trains.
func Names(ctx context.Context, program *disjunctive.Program, orders []bool) (*Model, error) {
	m, err := newModel(program, Options{BigM: "horizon", Editable: true, Named: &Named{Orders: orders}})
	if err != nil {
		return nil, err
	}
	m.namesOnly = true
	return m.build(ctx)
}

// stable reports whether names may depend on trains and places alone.
func (m *Model) stable() bool { return m.opts.Editable || m.opts.Named != nil }

// complete reports whether a train has columns even for what the windows decide.
func (m *Model) complete(train int32) bool {
	return m.opts.Editable || m.opts.Named != nil && m.opts.Named.Trains[train]
}

// held reports whether the time of an event is named.
func (m *Model) held(e disjunctive.Event) bool {
	return e != disjunctive.Origin && m.opts.Named != nil && m.opts.Named.Times != nil && m.opts.Named.Times[e]
}

// ordersNamed reports whether two stays need both their orders as columns.
func (m *Model) ordersNamed(a, b *Stay) bool {
	return m.opts.Named != nil && m.opts.Named.Orders[a.Train] && m.opts.Named.Orders[b.Train]
}

// presence is [formulate.Formulation.Present].
func (m *Model) presence(time milp.Col) (milp.Col, bool) {
	if int(time) >= len(m.times)-1 { // the times come first
		return 0, false
	}
	col, optional := m.takes[m.Program.Meant(disjunctive.Event(time+1))]
	return col, optional
}

// price is a column that is at least what a cost's time or step amounts to.
type price struct {
	col  milp.Col
	cost disjunctive.Cost
	step bool
}

// addPrice notes a cost's column. A cancelled train pays nothing, wherever its times rest.
func (m *Model) addPrice(col milp.Col, c disjunctive.Cost, step bool) {
	if c.When == disjunctive.Always {
		c.When = m.Program.Meant(max(c.From, c.To))
	}
	m.prices = append(m.prices, price{col, c, step})
}

// valueIn returns what the column amounts to in a schedule.
func (p price) valueIn(s *disjunctive.Schedule) float64 {
	beyond := s.Times[p.cost.To] - s.Times[p.cost.From] - p.cost.Threshold
	if !s.Picked[p.cost.When] || beyond < 0 {
		return 0
	}
	if p.step {
		return 1
	}
	return float64(beyond)
}

// Pin makes those columns exact that pass a test. The model itself keeps a lateness
// or an order only from being too small, since nothing in it gains from more. A user's
// row may. Call it before [Model.Formulation], in a model with [Options.Named].
func (m *Model) Pin(test func(milp.Col) bool) {
	label := func(dst []byte, key milp.Key) []byte {
		return fmt.Append(dst, m.MILP.Label(m.MILP.ColFamily(milp.Col(key[0]))), ",", key[1])
	}
	f := families{m.MILP.NewFamily("pinned", label), m.MILP.NewFamily("pin", label)}
	for _, p := range m.prices {
		if bill := m.billOf(p.cost); test(p.col) || bill.summed && test(bill.total) {
			m.pinPrice(f, p)
		}
	}
	for _, pair := range m.Pairs {
		for _, order := range pair.Orders() {
			if m.ordersNamed(&m.Stays[pair.A], &m.Stays[pair.B]) && !order.Literal.Constant() && test(order.Literal.col()) {
				m.pinOrder(f, pair, order.Literal)
			}
		}
	}
}

// pinPrice holds a column to zero unless its threshold is reached, which b says.
//
//	b ≤ x,  d ≤ most × b,  d ≤ t[j] − t[i] − threshold + M (1 − b)
func (m *Model) pinPrice(f families, p price) {
	c, reached := p.cost, LiteralOf(p.col)
	key := func(part int32) milp.Key { return milp.Key{int32(p.col), part} }
	if !p.step {
		reached = LiteralOf(m.AddCol(f.cols, key(0), milp.Binary(0), price{cost: c, step: true}.valueIn))
		m.Sum().Col(1, p.col).Lit(-m.MILP.Upper[p.col], reached).AtMost(f.rows, key(0), 0)
	}
	m.Sum().Lit(1, reached).Lit(-1, m.choices[c.When]).AtMost(f.rows, key(1), 0)
	bigM := max(0, m.shortfall(lag{From: c.From, To: c.To, Gap: c.Threshold}))
	sum := m.Sum().Time(1, c.To).Time(-1, c.From).Lit(float64(bigM), reached.Not())
	if m.largestM = max(m.largestM, bigM); !p.step {
		sum.Col(-1, p.col)
	}
	sum.AtLeast(f.rows, key(2), float64(c.Threshold))
}

// pinOrder lets an order be set only if its two stays share a resource.
//
//	z ≤ Σ s[q],  s[q] ≤ x[A, q],  s[q] ≤ x[B, q]
func (m *Model) pinOrder(f families, pair Pair, z Literal) {
	var shares []milp.Col
	for i, both := range m.sharings(nil, pair.A, pair.B) {
		s := m.AddCol(f.cols, milp.Key{int32(z.col()), int32(i)}, milp.Column{Upper: 1}, func(s *disjunctive.Schedule) float64 {
			return one(s.Picked[both[0]] && s.Picked[both[1]])
		})
		for side, c := range both {
			m.Sum().Col(1, s).Lit(-1, m.choices[c]).AtMost(f.rows, milp.Key{int32(z.col()), int32(2*i + side + 1)}, 0)
		}
		shares = append(shares, s)
	}
	sum := m.Sum().Lit(1, z)
	for _, s := range shares {
		sum.Col(-1, s)
	}
	sum.AtMost(f.rows, milp.Key{int32(z.col())}, 0)
}

// valuesIn returns column values with the times, choices and prices of a timetable. A
// solver may have paid for a missed connection that its times keep.
func (m *Model) valuesIn(timetable problem.Solution, values []float64) []float64 {
	s, values := m.Program.ScheduleOf(timetable), slices.Clone(values)
	for c, col := range m.takes {
		values[col] = one(s.Picked[c])
	}
	for e := disjunctive.Origin + 1; int(e) < len(m.times); e++ {
		values[m.times[e]] = float64(m.timeIn(s, e))
	}
	for _, p := range m.prices {
		values[p.col] = p.valueIn(s)
	}
	for _, b := range m.bills {
		if b.summed {
			values[b.total] = 0
			for _, t := range b.terms {
				values[b.total] += t.Coef * values[t.Col]
			}
		}
	}
	return values
}
