package anneal

// cluster is a set of blocks, or of nodes, that is grown in order to be shifted as one.
type cluster struct {
	in      []bool
	members []int32
}

// largestCluster is the most blocks that a sweep shifts together.
const largestCluster = 6

// slide draws a shift for a block together with up to so many others, which are
// drawn one by one among those that the cluster's arcs hold best.
func (s *State) slide(seed int32, others int, temperature float64) {
	s.members = s.members[:0]
	s.profile.reset()
	for next := seed; next >= 0; others-- {
		s.members, s.in[next] = append(s.members, next), true
		outer := s.blocks[next].outer
		for i := range outer {
			if e := &outer[i]; !s.in[s.blockOf[e.other]] {
				s.profile.add(e, e.slack(s.Times, s.Period), s.Period, 1)
			} else {
				back := end{e.other, e.node, s.Mod(-int(e.lower + e.span)), e.span, e.every, -e.weight}
				s.profile.add(&back, back.slack(s.Times, s.Period), s.Period, -1)
			}
		}
		if next = -1; others > 0 {
			next = s.partner(&s.blocks[s.members[s.rng.IntN(len(s.members))]])
		}
	}
	s.shiftMembers(s.drawShift(temperature))
}

// shiftMembers shifts the cluster's blocks, and dissolves it.
func (s *State) shiftMembers(by int32) {
	for _, member := range s.members {
		if s.in[member] = false; by != 0 {
			for _, node := range s.blocks[member].nodes {
				s.shift(node, by)
			}
		}
	}
}

// partner draws a block outside the cluster that a tight arc joins to the given
// one, or a heavy arc with little slack. It returns -1 if there is none.
func (s *State) partner(b *block) int32 {
	best, strongest := int32(-1), int64(0)
	for i := range b.outer {
		e := &b.outer[i]
		other := s.blockOf[e.other]
		if s.in[other] {
			continue
		}
		slack, weight := e.slack(s.Times, s.Period), e.weight
		if weight < 0 {
			slack, weight = e.span-slack, -weight
		}
		hold := (weight + 1) * int64(e.every-4*(slack%e.every))
		if s.tight(e) {
			hold = barred
		}
		if hold > strongest {
			if hold = hold * int64(s.rng.Uint32()&255) >> 8; hold > strongest {
				best, strongest = other, hold
			}
		}
	}
	return best
}

// largestCut is the most nodes on the shifted side of a cut.
const largestCut = 24

// cut draws a shift for a random connected set of nodes, which need not be whole
// blocks. It reaches what re-timing cannot where a block has cycles of its own.
func (s *State) cut(seed int32, temperature float64) {
	s.members, s.in[seed] = append(s.members[:0], seed), true
	for range s.rng.IntN(1 + s.rng.IntN(2*largestCut)) {
		ends := s.ends[s.members[max(0, len(s.members)-1-s.rng.IntN(3))]]
		if len(ends) == 0 || len(s.members) == largestCut {
			break
		}
		e := &ends[s.rng.IntN(len(ends))]
		for try := 0; try < 3 && (s.in[e.other] || !s.tight(e)); try++ {
			e = &ends[s.rng.IntN(len(ends))]
		}
		if !s.in[e.other] {
			s.members, s.in[e.other] = append(s.members, e.other), true
		}
	}
	s.profile.reset()
	for _, node := range s.members {
		for i := range s.ends[node] {
			if e := &s.ends[node][i]; !s.in[e.other] {
				s.profile.add(e, e.slack(s.Times, s.Period), s.Period, 1)
			}
		}
	}
	by := s.drawShift(temperature)
	for _, node := range s.members {
		s.shift(node, by)
		s.in[node] = false
	}
}

// drawShift draws by the profile.
func (s *State) drawShift(temperature float64) int32 {
	costs := s.window[:s.Period]
	s.profile.write(costs)
	return s.draw(costs, temperature)
}
