package eventbased

import (
	"fmt"

	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/formulate/internal/tracks"
	"github.com/railmilp/railmilp/milp"
)

func (m *Model) appendTrain(dst []byte, train int32) []byte {
	if train < 0 {
		return dst
	}
	return append(append(dst, m.Program.Trains[train]...), ',')
}

// EventLabel names the event key[0] by its train and place.
func (m *Model) EventLabel(dst []byte, key milp.Key) []byte {
	e := &m.Program.Events[key[0]]
	return append(m.appendTrain(dst, e.Train), e.Place...)
}

// ChoiceLabel names the choice key[0] by its train and name.
func (m *Model) ChoiceLabel(dst []byte, key milp.Key) []byte {
	c := &m.Program.Choices[key[0]]
	return append(m.appendTrain(dst, c.Train), c.Name...)
}

// pairLabel names the pair key[0] by its trains and place.
func (m *Model) pairLabel(dst []byte, key milp.Key) []byte {
	return m.orderLabel(dst, m.plainOrder(key[0]))
}

// plainOrder returns the key of the order by which a pair is named: the initial one or,
// if names are stable, that of the trains in the problem.
func (m *Model) plainOrder(index int32) milp.Key {
	pair := &m.Pairs[index]
	return milp.Key{index, int32(one(m.stable() && m.Stays[pair.A].Train > m.Stays[pair.B].Train))}
}

// ordered returns the pair key[0], and its stays in its order key[1].
func (m *Model) ordered(key milp.Key) (pair *Pair, first, second *Stay) {
	pair = &m.Pairs[key[0]]
	if key[1] == 1 {
		return pair, &m.Stays[pair.B], &m.Stays[pair.A]
	}
	return pair, &m.Stays[pair.A], &m.Stays[pair.B]
}

// orderLabel names order key[1] of the pair key[0] by its first train, its second and the place.
func (m *Model) orderLabel(dst []byte, key milp.Key) []byte {
	pair, first, second := m.ordered(key)
	place, visits := m.meeting(pair, first, second)
	if dst = append(m.appendTrain(m.appendTrain(dst, first.Train), second.Train), place...); visits != [2]int32{} {
		dst = fmt.Appendf(dst, ",%d,%d", max(1, visits[0]), max(1, visits[1]))
	}
	return dst
}

// stationOf returns "Bern" for a choice of tracks such as "Bern.1" and "Bern.2", and
// "" for any other stay.
func (m *Model) stationOf(stay *Stay) string {
	if len(stay.Tracks) == 1 || !stay.Exclusive {
		return ""
	}
	names := make([]string, len(stay.Tracks))
	for i, t := range stay.Tracks {
		names[i] = m.Program.Resources[t.Resource].Name
	}
	station, _ := tracks.Station(names)
	return station
}

// sharingLabel names the pair key[0] by its trains, and A's choice key[1].
func (m *Model) sharingLabel(dst []byte, key milp.Key) []byte {
	pair, first, second := m.ordered(m.plainOrder(key[0]))
	dst = m.appendTrain(m.appendTrain(dst, first.Train), second.Train)
	for _, t := range m.Stays[pair.A].Tracks {
		if t.When == disjunctive.Choice(key[1]) {
			return append(dst, m.Program.Resources[t.Resource].Name...)
		}
	}
	return dst
}

func (m *Model) twoEventsLabel(dst []byte, key milp.Key) []byte {
	return m.EventLabel(append(m.EventLabel(dst, key), ','), milp.Key{key[1]})
}

func (m *Model) arcLabel(dst []byte, key milp.Key) []byte {
	a := &m.Program.Arcs[key[0]]
	if a.Reason != disjunctive.Connection && a.When[0] != disjunctive.Always {
		return m.ChoiceLabel(dst, milp.Key{int32(a.When[0])})
	}
	if min(a.From, a.To) == disjunctive.Origin {
		return m.EventLabel(dst, milp.Key{int32(max(a.From, a.To))})
	}
	return m.twoEventsLabel(dst, milp.Key{int32(a.From), int32(a.To)})
}

// decisionLabel names a decision by the station of its choices, or else by the first.
func (m *Model) decisionLabel(dst []byte, key milp.Key) []byte {
	d := &m.Program.Decisions[key[0]]
	if len(d.Choices) == 0 {
		return m.ChoiceLabel(dst, milp.Key{int32(d.When)})
	}
	names := make([]string, len(d.Choices))
	for i, c := range d.Choices {
		names[i] = m.Program.Choices[c].Name
	}
	return append(m.appendTrain(dst, m.Program.Choices[d.Choices[0]].Train), tracks.Place(names)...)
}
