package clash

// rule is what a clash breaks.
type rule uint8

const (
	oneTrack    rule = iota // two visits are too close on one track
	standsShort             // one visit lasts too long on a track that is too short
	arrivals                // two visits begin too close together
	tooFast                 // one visit is shorter than its zone allows
	tooSlow                 // one visit is longer than its zone allows
	mistimed                // the time between the visits of a link is out of bounds
	orphaned                // a train of a link is cancelled

	// These two are never broken, but name remedies: to begin before a zone, and after it.
	beforeZone
	afterZone
)

// onTrack reports whether another track can be a remedy.
func (r rule) onTrack() bool { return r <= standsShort }

func (r rule) ofLink() bool { return r == mistimed || r == orphaned }

// clash is a rule that the current timetable breaks. A rule of one visit has a = b.
type clash struct {
	a, b int32
	// n is the zone of one visit, or the link from a to b.
	n    int32
	rule rule
}

func (c clash) reversed() clash { return clash{c.b, c.a, c.n, c.rule} }

func (s *Solver) bothRun(c clash) bool {
	return !s.cancelled(s.index.Visits[c.a].User) && !s.cancelled(s.index.Visits[c.b].User)
}

// eachPresentClash yields all the clashes that a visit has, for as long as yield
// returns true, and reports whether it got to the end.
func (s *Solver) eachPresentClash(v int32, yield func(clash) bool) bool {
	for _, link := range s.links[v] {
		if c, missed := s.missed(link); missed && !yield(c) {
			return false
		}
	}
	visit := &s.index.Visits[v]
	if s.cancelled(visit.User) {
		return true
	}
	if s.index.ZonesOf(visit) != nil { // the network keeps any other duration
		begin, end := s.current.Times[visit.Begin], s.current.Times[visit.End()]
		zone, extra := s.index.ZoneAt(visit, begin)
		if end-begin < visit.MinDuration+extra && !yield(clash{v, v, zone, tooFast}) || end-begin > visit.MaxDuration(extra) && !yield(clash{v, v, zone, tooSlow}) {
			return false
		}
	}
	return s.eachClash(v, s.current.Options[visit.Stretch], yield)
}

// missed returns the clash of a link that neither holds nor has been given up.
func (s *Solver) missed(i int32) (clash, bool) {
	link := &s.index.Links[i]
	from, to, c := &s.index.Visits[link.From], &s.index.Visits[link.To], clash{link.From, link.To, i, orphaned}
	switch {
	case marked(s.scope.Absent, from.User) || marked(s.scope.Absent, to.User) || s.current.Options[s.linkSwitch(i)] == dropped:
		return c, false
	case !s.bothRun(c):
		return c, link.Soft || !s.cancelled(to.User)
	}
	gap := s.current.Times[to.End()] - s.current.Times[from.Begin]
	c.rule = mistimed
	return c, gap < link.Min || gap > link.Max
}

// eachClash yields the clashes over tracks and arrivals that a visit would have under
// an option, for as long as yield returns true, and reports whether it got to the end.
func (s *Solver) eachClash(v, option int32, yield func(clash) bool) bool {
	x := s.index
	visit, a := &x.Visits[v], s.slotOf(v, option)
	if visit.Ways[option].Rigid {
		if zone, extra := x.ZoneAt(visit, a.begin); a.end-a.begin > visit.MinDuration+extra && !yield(clash{v, v, zone, standsShort}) {
			return false
		}
	}
	section := x.Section(visit)
	reach := section.Clearance
	if section.Headway != nil {
		reach = max(reach, *section.Headway)
	}
	for b := range s.sections[visit.Section].within(a.begin-reach, a.end+reach, &s.compared) {
		if b.track == gone || x.Visits[b.visit].User == visit.User {
			continue
		}
		other, pair := &x.Visits[b.visit], clash{a: min(v, b.visit), b: max(v, b.visit)}
		if a.track == b.track && s.tooClose(&a, b) && !yield(pair) {
			return false
		}
		pair.rule = arrivals
		if x.SeparatesArrivals(visit, other) && max(a.begin-b.begin, b.begin-a.begin) < section.Clearance && !yield(pair) {
			return false
		}
	}
	return true
}

func (s *Solver) tooClose(a, b *slot) bool {
	x := s.index
	section := x.Section(&x.Visits[a.visit])
	if x.Follows(&x.Visits[a.visit], &x.Visits[b.visit]) {
		return max(min(b.begin-a.begin, b.end-a.end), min(a.begin-b.begin, a.end-b.end)) < *section.Headway
	}
	return max(b.begin-a.end, a.begin-b.end) < section.Clearance
}
