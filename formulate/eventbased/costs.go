package eventbased

import (
	"slices"

	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/milp"
)

// Deviation is a column that is at least zero, and at least the time by which an
// event is later, or earlier, than planned.
type Deviation struct {
	Col     milp.Col
	Planned int64
	// Exists is false, and the rest means nothing, if the model has no such column.
	Exists bool
}

// Late returns the lateness of an event, if it is always priced.
func (m *Model) Late(e disjunctive.Event) Deviation { return deviationAt(m.late, e) }

// Early returns the earliness of an event, if it is always priced.
func (m *Model) Early(e disjunctive.Event) Deviation { return deviationAt(m.early, e) }

func deviationAt(all []Deviation, e disjunctive.Event) Deviation {
	if all == nil {
		return Deviation{}
	}
	return all[e]
}

// charge adds a cost on a choice to the objective.
func (m *Model) charge(cost float64, c disjunctive.Choice) {
	if x := m.choices[c]; x == True {
		m.MILP.Offset += cost
	} else if x != False {
		m.MILP.Cost[x.col()] += cost
	}
}

// addChoiceCosts prices the choices. Where every track but the planned one costs
// the same, a column y carries that cost.
//
//	y = Σ x[other tracks]    (13), (14)
func (m *Model) addChoiceCosts() {
	p := m.Program
	m.MILP.Offset += p.Constant
	cols, rows := m.MILP.NewFamily("track_change", m.decisionLabel), m.MILP.NewFamily("changes_track", m.decisionLabel)
	charged, isTrack := make([]bool, len(p.Choices)), make([]bool, len(p.Choices))
	for _, u := range p.Uses {
		isTrack[u.When] = true
	}
	for i, d := range p.Decisions {
		if slices.ContainsFunc(d.Choices, func(c disjunctive.Choice) bool { return !isTrack[c] }) {
			continue
		}
		others := slices.DeleteFunc(slices.Clone(d.Choices), func(c disjunctive.Choice) bool {
			return p.Choices[c].Cost == 0 || m.choices[c].Constant() && !m.complete(p.Choices[c].Train) || charged[c]
		})
		if len(others) == 0 || slices.ContainsFunc(others, func(c disjunctive.Choice) bool { return p.Choices[c].Cost != p.Choices[others[0]].Cost }) {
			continue
		}
		key := milp.Key{int32(i)}
		y := m.AddCol(cols, key, milp.Column{Upper: 1, Cost: p.Choices[others[0]].Cost}, func(s *disjunctive.Schedule) float64 {
			return one(slices.ContainsFunc(others, func(c disjunctive.Choice) bool { return s.Picked[c] }))
		})
		sum := m.Sum().Col(1, y)
		for _, c := range others {
			sum.Lit(-1, m.choices[c])
			charged[c] = true
		}
		sum.Equal(rows, key, 0)
	}
	for c, info := range p.Choices {
		if !charged[c] {
			m.charge(info.Cost, disjunctive.Choice(c))
		}
	}
}

// inTime returns the lag that holds while a cost's threshold is not reached.
func inTime(c disjunctive.Cost) lag {
	return lag{From: c.To, To: c.From, Gap: 1 - c.Threshold}
}

// addTimeCosts prices every cost whose threshold the windows let it reach.
func (m *Model) addTimeCosts() {
	named := func(col, row string) families {
		return families{m.MILP.NewFamily(col, m.EventLabel), m.MILP.NewFamily(row, m.EventLabel)}
	}
	late, early, slow, past := named("late", "lateness"), named("early", "earliness"), named("slow", "travel_time"), named("past", "deadline")
	m.late, m.early = make([]Deviation, len(m.times)), make([]Deviation, len(m.times))
	m.bills = make([]bill, len(m.Program.Trains))
	for _, c := range m.Program.Costs {
		if (m.choices[c.When] == False || m.shortfall(inTime(c)) <= 0) && !m.complete(m.trainOf(c)) {
			continue
		}
		if c.Step > 0 {
			m.addStepCost(past, c)
		}
		always := m.choices[c.When] == True
		switch {
		case c.Slope == 0:
		case c.From == disjunctive.Origin:
			if d := m.addLinearCost(late, c); always && (!m.late[c.To].Exists || c.Threshold < m.late[c.To].Planned) {
				m.late[c.To] = Deviation{d, c.Threshold, true}
			}
		case c.To == disjunctive.Origin:
			if a := m.addLinearCost(early, c); always && (!m.early[c.From].Exists || -c.Threshold > m.early[c.From].Planned) {
				m.early[c.From] = Deviation{a, -c.Threshold, true}
			}
		default:
			m.addLinearCost(slow, c)
		}
	}
	m.addBills()
}

// addLinearCost prices lateness, earliness or travel time past a threshold.
//
//	d ≥ t[j] − t[i] − threshold − M (1 − x),  d ≥ 0    (11), (12), (40)
func (m *Model) addLinearCost(f families, c disjunctive.Cost) milp.Col {
	key, most := milp.Key{int32(max(c.From, c.To))}, max(0, m.shortfall(inTime(c))-1)
	d := m.AddCol(f.cols, key, milp.Column{Upper: float64(most), Cost: c.Slope}, func(s *disjunctive.Schedule) float64 {
		return one(s.Picked[c.When]) * float64(max(0, m.timeIn(s, c.To)-m.timeIn(s, c.From)-c.Threshold))
	})
	b := m.billOf(c)
	m.addPrice(d, c, false)
	b.terms = append(b.terms, milp.Term{Col: d, Coef: c.Slope})
	bigM := m.bigM(lag{From: c.To, To: c.From, Gap: -c.Threshold}, most, category{})
	m.require(f.rows, key, m.Sum().Col(1, d).Time(-1, c.To).Time(1, c.From), -c.Threshold, bigM, only(m.choices[c.When]))
	return d
}

// addStepCost charges a fixed amount for reaching a threshold.
//
//	t ≤ threshold − 1 + M (past + 1 − x)
func (m *Model) addStepCost(f families, c disjunctive.Cost) {
	m.billOf(c).stepped = true
	if m.Earliest(c.To)-m.Latest(c.From) >= c.Threshold && !m.complete(m.trainOf(c)) {
		m.charge(c.Step, c.When)
		return
	}
	key := milp.Key{int32(c.To)}
	past := m.AddCol(f.cols, key, milp.Binary(c.Step), func(s *disjunctive.Schedule) float64 {
		return one(s.Picked[c.When] && s.Times[c.To]-s.Times[c.From] >= c.Threshold)
	})
	m.addPrice(past, c, true)
	m.requireArc(f.rows, key, inTime(c), category{}, condition{LiteralOf(past).Not(), m.choices[c.When]})
}
