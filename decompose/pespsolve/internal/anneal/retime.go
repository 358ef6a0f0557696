package anneal

import "slices"

// play is how far a group may shift against its parent, and what each unit costs.
type play struct {
	least, most int32
	weight      int64
}

// retime gives a block new times while all else stays. Dynamic programming, from
// the leaves to the root, finds the block's least cost for each shift of the root,
// and one of these is drawn. The loose arcs are priced afterwards, and may undo it.
func (s *State) retime(b *block, temperature float64) {
	period, groups := int(s.Period), len(b.groups)
	s.costs = slices.Grow(s.costs[:0], groups*period)[:groups*period]
	s.shifts = slices.Grow(s.shifts[:0], groups)[:groups]
	costsOf := func(g int32) []int64 { return s.costs[int(g)*period:][:period] }
	var before group
	for g, this := range b.groups {
		if outer := b.outer[before.outer:this.outer]; len(outer) == 0 {
			clear(costsOf(int32(g)))
		} else {
			s.profile.reset()
			for i := range outer {
				s.profile.add(&outer[i], outer[i].slack(s.Times, s.Period), s.Period, 1)
			}
			s.profile.write(costsOf(int32(g)))
		}
		before = this
	}
	for g := int32(groups) - 1; g > 0; g-- {
		s.passUp(costsOf(g), s.playOf(b, g), costsOf(b.groups[g].parent))
	}
	s.shifts[0] = s.draw(costsOf(0), temperature)
	for g := int32(1); g < int32(groups); g++ {
		p, costs := s.playOf(b, g), costsOf(g)
		first := s.shifts[b.groups[g].parent] + p.least
		first += s.Period & (first >> 31)
		options := s.window[:p.most-p.least+1]
		for i, at := 0, int(first); i < len(options); i, at = i+1, at+1 {
			if at == period {
				at = 0
			}
			options[i] = costs[at] + int64(i)*p.weight
		}
		if s.shifts[g] = first + s.draw(options, 0); s.shifts[g] >= s.Period {
			s.shifts[g] -= s.Period
		}
	}
	if len(b.loose) > 0 && !s.acceptLoose(b, temperature) {
		s.slide(s.Block(b.nodes[0]), 0, temperature) // which no loose arc minds
		return
	}
	for _, node := range b.nodes {
		s.shift(node, s.shifts[s.group[node]])
	}
}

func (s *State) playOf(b *block, g int32) play {
	p := play{least: -s.Period, most: s.Period}
	up := b.up[b.groups[g-1].up:b.groups[g].up]
	for i := range up {
		slack := up[i].slack(s.Times, s.Period)
		p = play{max(p.least, -slack), min(p.most, up[i].span-slack), p.weight + up[i].weight}
	}
	return p
}

// passUp adds to the parent's cost of each shift t
//
//	the least, over the play d, of  weight × d + child(t + d)
//
// in passes that each double the width of d that is covered.
func (s *State) passUp(child []int64, p play, parent []int64) {
	width, first := int(p.most-p.least), p.least
	first += s.Period & (first >> 31)
	window := s.window[:len(child)+width]
	rest := window[copy(window, child[first:]):]
	copy(rest[copy(rest, child):], child)
	covered := 1
	for ; 2*covered <= width; covered *= 2 {
		far, extra := window[covered:], int64(covered)*p.weight
		window = window[:len(far)]
		for i, cost := range far {
			window[i] = min(window[i], cost+extra)
		}
	}
	step := width + 1 - covered
	near, far := window[:len(parent)], window[step:][:len(parent)]
	base, extra := int64(p.least)*p.weight, int64(step)*p.weight
	for i := range parent {
		parent[i] += base + min(near[i], far[i]+extra)
	}
}

// acceptLoose decides on the drawn shifts by what they do to the loose arcs.
func (s *State) acceptLoose(b *block, temperature float64) bool {
	var rise int64
	for i := range b.loose {
		e := &b.loose[i]
		slack := e.slack(s.Times, s.Period)
		then := s.Mod(int(slack + s.shifts[s.group[e.node]] - s.shifts[s.group[e.other]]))
		if then > e.span {
			return false
		}
		rise += e.weight * int64(then%e.every-slack%e.every)
	}
	return rise <= 0 || float64(rise) <= temperature*s.rng.ExpFloat64()-float64(s.costs[s.shifts[0]])
}
