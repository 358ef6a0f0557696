package clash

import (
	"slices"

	"github.com/railmilp/railmilp/internal/algo/tension"
	"github.com/railmilp/railmilp/internal/index/visits"
)

// ruleKey names a clash with the options that cause it.
type ruleKey struct {
	clash
	optionA, optionB int32
}

// remedies returns the clause that rules a clash out. Between kept visits, only
// the old way is left.
func (s *Solver) remedies(c clash) *clause {
	a, b := &s.index.Visits[c.a], &s.index.Visits[c.b]
	key := ruleKey{clash: c}
	switch {
	case c.rule.onTrack():
		key.optionA, key.optionB = s.current.Options[a.Stretch], s.current.Options[b.Stretch]
	case c.rule == orphaned:
		key.optionA, key.optionB = s.current.Options[s.fate(a.User)], s.current.Options[s.fate(b.User)]
	}
	if known := s.rules[key]; known != nil {
		return known
	}
	lits := s.retimings(c)
	for _, i := range s.causes(c) {
		if !s.bound[i] {
			lits = append(lits, s.takes(i, s.current.Options[i]).not())
		}
	}
	if marked(s.scope.Kept, c.a) && marked(s.scope.Kept, c.b) {
		if i := slices.IndexFunc(lits, func(l lit) bool { return s.holdsIn(s.scope.Around.Timetable, l) }); i >= 0 {
			lits = lits[i : i+1]
		}
	}
	s.rules[key] = &clause{lits: lits}
	s.add(s.rules[key])
	return s.rules[key]
}

// retimings returns the remedies that move times: one of two visits goes first, a
// link holds, or a visit lasts as its zone demands or begins outside it.
func (s *Solver) retimings(c clash) []lit {
	switch c.rule {
	case orphaned:
		return nil
	case mistimed:
		return []lit{s.order(c)}
	case oneTrack, arrivals:
		return []lit{s.order(c), s.order(c.reversed())}
	}
	lits := []lit{s.order(c)}
	if c.rule = beforeZone; c.n > 0 {
		lits = append(lits, s.order(c))
	}
	if c.rule = afterZone; int(c.n) < len(s.index.ZonesOf(&s.index.Visits[c.a]))-1 {
		lits = append(lits, s.order(c))
	}
	return lits
}

// causes returns the switches whose present options a clash rests on. Another
// option of any of them is a remedy.
func (s *Solver) causes(c clash) []int32 {
	a, b := &s.index.Visits[c.a], &s.index.Visits[c.b]
	from, to := s.fate(a.User), s.fate(b.User)
	switch c.rule {
	case oneTrack:
		return []int32{a.Stretch, b.Stretch, from, to}
	case standsShort:
		return []int32{a.Stretch, from}
	case arrivals:
		return []int32{from, to}
	case tooFast, tooSlow:
		return []int32{from}
	}
	switch link, soft := s.linkSwitch(c.n), s.index.Links[c.n].Soft; {
	case c.rule == mistimed && soft:
		return []int32{link}
	case c.rule == mistimed:
		return []int32{to}
	case !soft:
		return []int32{from, to}
	case s.cancelled(a.User):
		return []int32{link, from}
	default:
		return []int32{link, to}
	}
}

// order returns the literal that the times mend a clash, with c.a going first where
// there is a choice. It is the same on every track.
func (s *Solver) order(c clash) lit {
	if l, known := s.orders[c]; known {
		return l
	}
	arcs := s.arcsOf(c)
	for i := range arcs {
		arcs[i] = s.anchor(arcs[i])
	}
	s.orders[c] = s.newVariable()
	s.meanings = append(s.meanings, meaning{arcs: arcs, order: c})
	return s.orders[c]
}

func (s *Solver) arcsOf(c clash) []arc {
	x := s.index
	a, b := &x.Visits[c.a], &x.Visits[c.b]
	switch section := x.Section(a); {
	case c.rule == mistimed:
		link := &x.Links[c.n]
		arcs := []arc{{a.Begin, b.End(), link.Min}, {b.End(), a.Begin, -link.Max}}
		if link.Max == visits.Unlimited {
			return arcs[:1]
		}
		return arcs
	case c.a == c.b:
		return []arc{s.ownArc(c)}
	case c.rule == arrivals:
		return []arc{{a.Begin, b.Begin, section.Clearance}}
	case x.Follows(a, b):
		return []arc{{a.Begin, b.Begin, *section.Headway}, {a.End(), b.End(), *section.Headway}}
	default:
		return []arc{{a.End(), b.Begin, section.Clearance}}
	}
}

// ownArc returns the arc of a rule of one visit.
func (s *Solver) ownArc(c clash) arc {
	v, zone := &s.index.Visits[c.a], visits.Zone{}
	if zones := s.index.ZonesOf(v); zones != nil {
		zone = zones[c.n]
	}
	switch c.rule {
	case beforeZone:
		return arc{v.Begin, tension.Origin, 1 - zone.From}
	case afterZone:
		return arc{tension.Origin, v.Begin, zone.To + 1}
	case tooFast:
		return arc{v.Begin, v.End(), v.MinDuration + zone.Extra}
	case tooSlow:
		return arc{v.End(), v.Begin, -v.MaxDuration(zone.Extra)}
	default:
		return arc{v.End(), v.Begin, -v.MinDuration - zone.Extra}
	}
}
