package clash

import "slices"

// ruleKey names a clash with the options that cause it.
type ruleKey struct {
	clash
	optionA, optionB int32
}

// remedies returns the clause that rules a clash out: one of the two visits
// takes another track, or one goes first. Between kept visits, only the old way is left.
func (s *Solver) remedies(c clash) *clause {
	stretchA, stretchB := s.index.Visits[c.a].Stretch, s.index.Visits[c.b].Stretch
	key := ruleKey{clash: c}
	if c.rule != arrivals {
		key.optionA, key.optionB = s.current.Options[stretchA], s.current.Options[stretchB]
	}
	if known := s.rules[key]; known != nil {
		return known
	}
	lits := []lit{s.order(c)}
	if c.rule != standsShort {
		lits = append(lits, s.order(clash{c.b, c.a, c.rule}))
	}
	if c.rule != arrivals && !s.bound[stretchA] {
		lits = append(lits, s.takes(stretchA, key.optionA).not())
	}
	if c.rule == oneTrack && !s.bound[stretchB] {
		lits = append(lits, s.takes(stretchB, key.optionB).not())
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

// order returns the literal that c.a goes ahead of c.b as the rule demands, or
// that a visit lasts its least duration. It is the same on every track.
func (s *Solver) order(c clash) lit {
	if l, known := s.orders[c]; known {
		return l
	}
	a, b := &s.index.Visits[c.a], &s.index.Visits[c.b]
	section := s.index.Section(a)
	arcs := []arc{{a.End(), b.Begin, section.Clearance}}
	switch {
	case c.rule == standsShort:
		arcs[0].gap = -a.MinDuration
	case c.rule == arrivals:
		arcs[0].from = a.Begin
	case s.index.Follows(a, b):
		arcs = []arc{{a.Begin, b.Begin, *section.Headway}, {a.End(), b.End(), *section.Headway}}
	}
	for i := range arcs {
		arcs[i] = s.anchor(arcs[i])
	}
	s.orders[c] = s.newVariable()
	s.meanings = append(s.meanings, meaning{arcs: arcs, order: c})
	return s.orders[c]
}
