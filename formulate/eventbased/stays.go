package eventbased

import (
	"cmp"
	"slices"

	"github.com/railmilp/railmilp/formulate/disjunctive"
)

// Stay is a train's time between two events, with all the resources that it may
// hold for just that time: the paper's section event, with its tracks.
type Stay struct {
	Train      int32
	Begin, End disjunctive.Event
	// Tracks lists the resources, each with the choice under which it is held.
	Tracks []Track
	// Exclusive says that at most one of the tracks is held.
	Exclusive bool

	use int32 // any of its uses, for Program.Precede
	stayKey
	station string
	uses    []int32 // one for each track
	site    *site   // if names are stable
}

// ties reports whether another train may take the stay's track at the very instant that it leaves.
func (s *Stay) ties() bool { return s.ranked && s.release == 0 }

// inStreamOf reports whether two stays may follow each other at a headway.
func (s *Stay) inStreamOf(other *Stay) bool { return s.stream != 0 && s.stream == other.stream }

// Track is a resource that a stay may hold.
type Track struct {
	Resource int32
	When     disjunctive.Choice
}

// stayKey is what the uses of one stay have in common: all that their orders depend on.
type stayKey struct {
	begin, end       disjunctive.Event
	release, headway int64
	stream           int32
	ranked           bool
}

// findStays groups the uses into stays, and puts those in their initial order.
func (m *Model) findStays() {
	p := m.Program
	index := map[stayKey]int{}
	for i, u := range p.Uses {
		if p.Choices[u.When].State == disjunctive.Dropped || m.Relaxed() && !m.relaxation.watched[u.Begin] || m.namesOnly && !m.opts.Named.Orders[u.Train] {
			continue
		}
		key := m.keyOf(u)
		s, known := index[key]
		if !known {
			s, index[key] = len(m.Stays), len(m.Stays)
			m.Stays = append(m.Stays, Stay{})
		}
		m.addUse(&m.Stays[s], int32(i))
	}
	planned := m.plannedTimes()
	slices.SortStableFunc(m.Stays, func(a, b Stay) int { return cmp.Compare(planned[a.Begin], planned[b.Begin]) })
	decisionsOf := p.DecisionsOf()
	m.On = make([][]int32, len(p.Resources))
	for s := range m.Stays {
		stay := &m.Stays[s]
		stay.Exclusive = len(stay.Tracks) == 1 || slices.ContainsFunc(decisionsOf[stay.Tracks[0].When], func(d int) bool {
			return stay.within(p.Decisions[d])
		})
		stay.station = m.stationOf(stay)
		for _, t := range stay.Tracks {
			if on := m.On[t.Resource]; len(on) == 0 || on[len(on)-1] != int32(s) {
				m.On[t.Resource] = append(on, int32(s))
			}
		}
	}
}

func (m *Model) keyOf(u disjunctive.Use) stayKey {
	resource := &m.Program.Resources[u.Resource]
	return stayKey{u.Begin, u.End, u.Release, resource.Headway, u.Stream, resource.Ranked}
}

func (m *Model) addUse(stay *Stay, use int32) {
	u := m.Program.Uses[use]
	if stay.uses == nil {
		*stay = Stay{Train: u.Train, Begin: u.Begin, End: u.End, use: use, stayKey: m.keyOf(u)}
	}
	stay.Tracks, stay.uses = append(stay.Tracks, Track{u.Resource, u.When}), append(stay.uses, use)
}

// plannedTimes returns for each event the time before which earliness is
// charged, or else its earliest.
func (m *Model) plannedTimes() []int64 {
	planned := make([]int64, len(m.Program.Events))
	for e, info := range m.Program.Events {
		planned[e] = info.Earliest
	}
	for _, c := range m.Program.Costs {
		if c.To == disjunctive.Origin {
			planned[c.From] = max(planned[c.From], -c.Threshold)
		}
	}
	return planned
}

// within reports whether each track has its own resource and its own choice of the decision.
func (s *Stay) within(d disjunctive.Decision) bool {
	for i, t := range s.Tracks {
		repeats := slices.ContainsFunc(s.Tracks[:i], func(u Track) bool { return u.When == t.When || u.Resource == t.Resource })
		if repeats || !slices.Contains(d.Choices, t.When) {
			return false
		}
	}
	return true
}

// Holds returns the literal under which an exclusive stay holds a resource.
func (m *Model) Holds(stay, resource int32) Literal {
	for _, t := range m.Stays[stay].Tracks {
		if t.Resource == resource {
			return m.choices[t.When]
		}
	}
	return False
}

// sharings appends to dst each pair of choices that puts two stays on one resource.
func (m *Model) sharings(dst [][2]disjunctive.Choice, a, b int32) [][2]disjunctive.Choice {
	for _, s := range m.Stays[a].Tracks {
		for _, t := range m.Stays[b].Tracks {
			if both := [2]disjunctive.Choice{s.When, t.When}; s.Resource == t.Resource && !slices.Contains(dst, both) {
				dst = append(dst, both)
			}
		}
	}
	return dst
}

// sooner compares two present stays by when they begin in a schedule. If they
// share a resource, the sooner one is ahead.
func (m *Model) sooner(s *disjunctive.Schedule, a, b int32) int {
	p, q := &m.Stays[a], &m.Stays[b]
	order := cmp.Compare(s.Times[p.Begin], s.Times[q.Begin])
	switch {
	case order != 0:
		return order
	case m.Program.Resources[p.Tracks[0].Resource].Ranked:
		return cmp.Compare(s.Ranks[p.Begin], s.Ranks[q.Begin])
	default:
		return cmp.Or(cmp.Compare(s.Times[p.End], s.Times[q.End]), cmp.Compare(a, b))
	}
}
