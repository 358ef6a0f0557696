package eventbased

import (
	"github.com/railmilp/railmilp/formulate/bigm"
	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/milp"
)

// condition holds when both of its literals do.
type condition struct{ a, b Literal }

func (c condition) possible() bool { return c.a != False && c.b != False }

func only(l Literal) condition { return condition{l, True} }

func (m *Model) conditionOf(when [2]disjunctive.Choice) condition {
	return condition{m.choices[when[0]], m.choices[when[1]]}
}

// lag states t[To] − t[From] ≥ Gap. Unlike a whole arc it fits into registers, which
// matters for millions of rows.
type lag struct {
	From, To disjunctive.Event
	Gap      int64
}

func lagOf(a disjunctive.Arc) lag { return lag{a.From, a.To, a.Gap} }

// shortfall returns the most by which a lag can fail within the windows.
func (m *Model) shortfall(a lag) int64 {
	return a.Gap + m.Latest(a.From) - m.Earliest(a.To)
}

// bigM returns the strategy's M for a row that can fail by at most its shortfall.
// A gap from or to the origin is measured from the earliest time, as the span is.
func (m *Model) bigM(a lag, shortfall int64, c category) int64 {
	gap := a.Gap
	if a.From == disjunctive.Origin {
		gap -= m.first
	} else if a.To == disjunctive.Origin {
		gap += m.first
	}
	row := bigm.Row{Gap: gap, Shortfall: shortfall, Needed: shortfall, Span: m.span, Worst: m.worst}
	if m.needed != nil && c != (category{}) {
		row.Needed = m.needed[c]
	}
	return m.strategy.M(row)
}

// requireArc appends t[To] − t[From] ≥ Gap under a condition.
func (m *Model) requireArc(f milp.Family, key milp.Key, a lag, c category, when condition) {
	if shortfall := m.shortfall(a); shortfall > 0 || !m.sharp() {
		m.require(f, key, m.Sum().Time(1, a.To).Time(-1, a.From), a.Gap, m.bigM(a, shortfall, c), when)
	}
}

// require appends the row
//
//	sum ≥ bound − M Σ (1 − z)
//
// over the literals z of the condition, or an indicator constraint in its place.
func (m *Model) require(f milp.Family, key milp.Key, sum *Sum, bound, bigM int64, when condition) {
	if when.a == True || when.a == when.b {
		when = only(when.b)
	}
	switch {
	case !when.possible():
	case when.a == True:
		sum.AtLeast(f, key, float64(bound))
	case m.strategy.Indicators:
		m.indicate(f, key, sum, bound, when)
	default:
		m.largestM = max(m.largestM, bigM)
		sum.Lit(float64(bigM), when.a.Not()).Lit(float64(bigM), when.b.Not()).AtLeast(f, key, float64(bound))
	}
}

// indicate appends z = 1 ⇒ sum ≥ bound. Two literals need a column of their own
// with z ≥ z₁ + z₂ − 1.
func (m *Model) indicate(f milp.Family, key milp.Key, sum *Sum, bound int64, when condition) {
	rows := m.MILP.NumRows()
	sum.AtLeast(f, key, float64(bound))
	if m.MILP.NumRows() == rows {
		return
	}
	if when.b == True {
		m.MILP.OnlyIf(when.a.col(), !when.a.negated())
		return
	}
	if m.joint.cols == 0 {
		var label milp.Label
		if m.stable() {
			label = func(dst []byte, key milp.Key) []byte { return append(dst, m.joint.names[key[0]]...) }
		}
		m.joint.cols, m.joint.rows, m.joint.names = m.MILP.NewFamily("both", label), m.MILP.NewFamily("if_both", label), map[int32]string{}
	}
	if m.stable() {
		m.joint.names[int32(rows)] = m.MILP.Label(f, key)
	}
	key = milp.Key{int32(rows)}
	both := m.AddCol(m.joint.cols, key, milp.Binary(0), func(*disjunctive.Schedule) float64 {
		return when.a.Value(m.start) * when.b.Value(m.start)
	})
	m.MILP.OnlyIf(both, true)
	m.Sum().Col(1, both).Lit(-1, when.a).Lit(-1, when.b).AtLeast(m.joint.rows, key, -1)
}

// measure finds what the strategies need to know about the whole program.
func (m *Model) measure() {
	p := m.Program
	var first, last, gap int64
	for i, e := range p.Events[1:] {
		if i == 0 {
			first, last = e.Earliest, e.Latest
		}
		first, last = min(first, e.Earliest), max(last, e.Latest)
	}
	for _, u := range p.Uses {
		gap = max(gap, u.Release, p.Resources[u.Resource].Headway)
	}
	m.first, m.span, m.worst = first, last-first, last-first+gap
	for _, a := range p.Arcs {
		m.worst = max(m.worst, m.shortfall(lagOf(a)))
	}
	for _, c := range p.Costs {
		m.worst = max(m.worst, m.shortfall(inTime(c)))
	}
}
