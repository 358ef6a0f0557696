package logicbenders

import (
	"math"
	"slices"

	"github.com/railmilp/railmilp/formulate/disjunctive"
)

// master is the paper's (3): the boundary events and routes, every cost, the least
// time of each passage, and as clauses the connections and the cuts. It has no resources.
type master struct {
	*part
	clauses []clause
}

func newMaster(s *split) *master {
	m := &master{part: s.partOf(boundary)}
	for _, passage := range s.passages {
		m.Arcs = append(m.Arcs, m.arc(s.crossing(passage)))
	}
	m.Arcs = slices.DeleteFunc(m.Arcs, func(a disjunctive.Arc) bool {
		if a.Reason == disjunctive.Connection {
			m.clauses = append(m.clauses, clauseOfArc(a))
		}
		return a.Reason == disjunctive.Connection
	})
	m.addCosts(s.program)
	return m
}

func clauseOfArc(a disjunctive.Arc) clause {
	when := a.When
	a.When = [2]disjunctive.Choice{}
	return clause{when: slices.DeleteFunc(when[:], func(c disjunctive.Choice) bool { return c == disjunctive.Always }), arcs: []disjunctive.Arc{a}}
}

// narrow takes over what propagation finds out about the whole program, and
// reports whether that may have a schedule.
func (m *master) narrow(whole *disjunctive.Program) bool {
	narrowed := whole.Clone()
	if !narrowed.Tighten(math.Inf(1)) {
		return false
	}
	for i, e := range m.events {
		m.Events[i].Earliest, m.Events[i].Latest = narrowed.Events[e].Earliest, narrowed.Events[e].Latest
	}
	for i, c := range m.choices {
		m.Choices[i].State = narrowed.Choices[c].State
	}
	return true
}

// among returns the master of some trains alone, without its clauses.
func (m *master) among(trains []bool) *part {
	owns := func(e disjunctive.Event) bool { return e != disjunctive.Origin && trains[m.Events[e].Train] }
	p := newPart(m.Program, owns, slices.DeleteFunc(slices.Clone(m.Arcs), func(a disjunctive.Arc) bool { return !owns(max(a.From, a.To)) }), nil)
	p.addDecisions(m.Program, func(c disjunctive.Choice) bool { return trains[m.Choices[c].Train] })
	p.addCosts(m.Program)
	return p
}

// trainsOf returns the trains that a clause names, some perhaps more than once.
func (m *master) trainsOf(c clause) (trains []int32) {
	for _, choice := range c.when {
		trains = append(trains, m.Choices[choice].Train)
	}
	for _, a := range c.arcs {
		trains = append(trains, m.Events[a.From].Train, m.Events[a.To].Train)
	}
	return slices.DeleteFunc(trains, func(train int32) bool { return train < 0 })
}

func (m *master) allTrains() (trains []int32) {
	for train := range int32(len(m.Trains)) {
		trains = append(trains, train)
	}
	return trains
}

// rulesOut reports whether a schedule breaks any clause.
func (m *master) rulesOut(s *disjunctive.Schedule) bool {
	return slices.ContainsFunc(m.clauses, func(c clause) bool { return c.brokenBy(s) })
}
