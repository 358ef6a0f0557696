package anneal

// Graft gives a share of the blocks, which hold together well in another timetable,
// their times from that one, shifted as fits best. It mends the arcs that this
// breaks, and reports whether it could; if not, the caller must replace Times.
func (s *State) Graft(other []int32, share float64) bool {
	own := s.Times
	s.Times = other
	seed := s.rng.Int32N(int32(len(s.blocks)))
	s.members, s.in[seed] = append(s.members[:0], seed), true
	for tries := 4 * len(s.blocks); tries > 0 && float64(len(s.members)) < share*float64(len(s.blocks)); tries-- {
		if next := s.partner(&s.blocks[s.members[s.rng.IntN(len(s.members))]]); next >= 0 {
			s.members, s.in[next] = append(s.members, next), true
		}
	}
	s.Times = own
	s.profile.reset()
	for _, member := range s.members {
		b := &s.blocks[member]
		for _, node := range b.nodes {
			own[node] = other[node]
		}
		for i := range b.outer {
			if e := &b.outer[i]; !s.in[s.blockOf[e.other]] {
				s.profile.add(e, e.slack(own, s.Period), s.Period, 1)
			}
		}
	}
	s.shiftMembers(s.drawShift(0))
	const mendingSweeps = 3
	for range mendingSweeps {
		if s.holds() {
			return true
		}
		for i := range s.blocks {
			s.retime(&s.blocks[i], 0)
		}
	}
	return s.holds()
}

// holds reports whether the arcs between the blocks do.
func (s *State) holds() bool {
	for i := range s.blocks {
		for _, e := range s.blocks[i].outer {
			if e.slack(s.Times, s.Period) > e.span {
				return false
			}
		}
	}
	return true
}
