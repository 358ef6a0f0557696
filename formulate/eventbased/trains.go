package eventbased

import (
	"slices"

	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/milp"
)

// addTimes gives each event a time within its window. One event is both the end
// of a section and the begin of the next.
//
//	earliest ≤ t ≤ latest    (16), (18), (19), (21), (41)–(46)
//
// Times need not be integer columns: with the binaries fixed, what is left is a
// network problem with whole data. A user's own rows can spoil that.
func (m *Model) addTimes() {
	family := m.MILP.NewFamily("time", m.EventLabel)
	m.times = make([]milp.Col, len(m.Program.Events))
	for e := disjunctive.Origin + 1; int(e) < len(m.times); e++ {
		window := milp.Column{Lower: float64(m.Earliest(e)), Upper: float64(m.Latest(e)), Integer: m.opts.Editable || m.held(e)}
		m.times[e] = m.AddCol(family, milp.Key{int32(e)}, window, func(s *disjunctive.Schedule) float64 { return float64(m.timeIn(s, e)) })
	}
}

// addChoices gives each open choice a binary x.
func (m *Model) addChoices() {
	family := m.MILP.NewFamily("take", m.ChoiceLabel)
	m.choices, m.takes = make([]Literal, len(m.Program.Choices)), map[disjunctive.Choice]milp.Col{}
	for c, info := range m.Program.Choices {
		c, column := disjunctive.Choice(c), milp.Binary(0)
		switch {
		case info.State == disjunctive.Picked || c == disjunctive.Always:
			m.choices[c], column.Lower = True, 1
		case info.State == disjunctive.Dropped:
			column.Upper = 0
		}
		open, wanted := column.Lower < column.Upper, c != disjunctive.Always && m.complete(info.Train)
		if !open && !wanted {
			continue
		}
		col := m.AddCol(family, milp.Key{int32(c)}, column, func(s *disjunctive.Schedule) float64 { return one(s.Picked[c]) })
		if open {
			m.choices[c] = LiteralOf(col)
		}
		if wanted {
			m.takes[c] = col
		}
	}
}

// addDecisions takes one track in each section, and keeps a route in one piece.
//
//	Σ x[choice] = x[when]    (31)
func (m *Model) addDecisions() {
	family := m.MILP.NewFamily("choose", m.decisionLabel)
	for i, d := range m.Program.Decisions {
		sum := m.Sum().Lit(-1, m.choices[d.When])
		for _, c := range d.Choices {
			sum.Lit(1, m.choices[c])
		}
		sum.Equal(family, milp.Key{int32(i)}, 0)
	}
}

// addRunningTimes keeps each step's least duration d. Where all the steps from
// event i lead to j, one row serves them, and needs no M if i is always present.
//
//	t[j] − t[i] ≥ Σ d x    (17)
func (m *Model) addRunningTimes() {
	family := m.MILP.NewFamily("run", m.EventLabel)
	for e, out := range m.Routes.Out {
		steps := make([]disjunctive.Step, 0, len(out))
		for _, s := range out {
			if step := m.Routes.Steps[s]; m.choices[step.When] != False {
				steps = append(steps, step)
			}
		}
		key := milp.Key{int32(e)}
		if len(steps) > 1 && !slices.ContainsFunc(steps, func(s disjunctive.Step) bool { return s.To != steps[0].To }) {
			m.addParallelSteps(family, key, steps)
			continue
		}
		for _, s := range steps {
			m.requireArc(family, key, lag{From: s.From, To: s.To, Gap: s.Gap}, category{}, only(m.choices[s.When]))
		}
	}
}

func (m *Model) addParallelSteps(family milp.Family, key milp.Key, steps []disjunctive.Step) {
	fastest := lag{From: steps[0].From, To: steps[0].To, Gap: steps[0].Gap}
	for _, s := range steps {
		fastest.Gap = min(fastest.Gap, s.Gap)
	}
	sum := m.Sum().Time(1, fastest.To).Time(-1, fastest.From)
	for _, s := range steps {
		sum.Lit(float64(fastest.Gap-s.Gap), m.choices[s.When])
	}
	bigM := m.bigM(fastest, m.shortfall(fastest), category{})
	m.require(family, key, sum, fastest.Gap, bigM, only(m.Present(fastest.From)))
}

// addOtherArcs keeps the windows of single operations, connections, and the
// passing of trains that are too long for their track.
//
//	t[j] − t[i] ≥ gap − M Σ (1 − x)    (38)
func (m *Model) addOtherArcs() {
	familyOf := map[disjunctive.Reason]milp.Family{
		disjunctive.Window:     m.MILP.NewFamily("window", m.arcLabel),
		disjunctive.Connection: m.MILP.NewFamily("connection", m.arcLabel),
		disjunctive.Passing:    m.MILP.NewFamily("pass_through", m.arcLabel),
		disjunctive.Order:      m.MILP.NewFamily("fixed_order", m.arcLabel),
	}
	for i, a := range m.Program.Arcs {
		if a.Reason != disjunctive.Running {
			m.requireArc(familyOf[a.Reason], milp.Key{int32(i)}, lagOf(a), category{}, m.conditionOf(a.When))
		}
	}
}
