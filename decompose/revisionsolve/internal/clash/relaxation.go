package clash

import (
	"github.com/railmilp/railmilp/internal/algo/tension"
)

// arc states t[to] − t[from] ≥ gap.
type arc struct {
	from, to int32
	gap      int64
}

// meaning is what a variable says: that some arcs hold, or else that a stretch
// takes an option.
type meaning struct {
	arcs            []arc
	order           clash
	stretch, option int32
}

// checkpoint is the state of the relaxation before a decision.
type checkpoint struct {
	mark      tension.Mark
	imposed   int
	trackCost float64
}

// cost returns the cost of the current timetable: a lower bound under the decisions.
func (s *Solver) cost() float64 { return s.constant + s.trackCost + s.network.Cost() }

// decide opens a level with a literal.
func (s *Solver) decide(l lit) {
	s.checkpoints = append(s.checkpoints, checkpoint{mark: s.network.Mark(), imposed: len(s.imposed), trackCost: s.trackCost})
	s.levels = append(s.levels, len(s.trail))
	s.assign(l, nil)
}

// backtrack undoes all decisions after the given number.
func (s *Solver) backtrack(level int) {
	if level >= len(s.levels) {
		return
	}
	c, keep := s.checkpoints[level], s.levels[level]
	s.network.MovedSince(c.mark, s.touchPoint)
	s.network.Undo(c.mark)
	undone := s.trail[keep:]
	s.retreat(level)
	for _, l := range undone {
		if m := &s.meanings[l>>1]; m.arcs == nil {
			s.repick(m.stretch)
		}
	}
	s.checkpoints, s.imposed, s.trackCost, s.applied = s.checkpoints[:level], s.imposed[:c.imposed], c.trackCost, min(s.applied, keep)
}

// settle draws the consequences of the trail. At a dead end it returns true,
// and leaves false literals, of which one must be true, in s.blame.
func (s *Solver) settle() (dead bool) {
	if broken := s.propagate(); broken != nil {
		broken.used = s.deadEnds
		s.blame = append(s.blame[:0], broken.lits...)
		return true
	}
	mark := s.network.Mark()
	defer s.network.MovedSince(mark, s.touchPoint)
	for ; s.applied < len(s.trail) && s.cost() < s.cutoff; s.applied++ {
		switch l, m := s.trail[s.applied], &s.meanings[s.trail[s.applied]>>1]; {
		case m.arcs == nil:
			s.repick(m.stretch)
		case l&1 == 0 && !s.impose(l):
			return true
		}
	}
	if s.cost() < s.cutoff {
		return false
	}
	s.blame = s.blame[:0]
	s.blameCost()
	return true
}

// impose adds the arcs of a literal to the network. If they cannot hold, it
// blames the literals of the cycle.
func (s *Solver) impose(l lit) bool {
	for _, a := range s.meanings[l>>1].arcs {
		cycle, ok := s.network.Impose(a.from, a.to, a.gap)
		if !ok {
			s.blame = append(s.blame[:0], l.not())
			s.blameArcs(cycle)
			return false
		}
		s.imposed = append(s.imposed, l)
	}
	return true
}

func (s *Solver) blameArcs(arcs []tension.Arc) {
	for _, a := range arcs {
		if a >= s.firstImposed {
			s.blame = append(s.blame, s.imposed[a-s.firstImposed].not())
		}
	}
}

// blameCost blames the literals on which the current cost rests.
func (s *Solver) blameCost() {
	s.priced = true
	for i, l := range s.imposed {
		if s.network.Binds(s.firstImposed + tension.Arc(i)) {
			s.blame = append(s.blame, l.not())
		}
	}
	for _, l := range s.trail {
		if m := &s.meanings[l>>1]; m.arcs == nil && l&1 == 1 {
			costs := s.index.Stretches[m.stretch].Costs
			if costs[m.option] < costs[s.current.Options[m.stretch]]+s.reserved[m.stretch] {
				s.blame, s.charged[m.stretch] = append(s.blame, l.not()), true
			}
		}
	}
}

// takes returns the literal that a stretch of several options takes one of them.
func (s *Solver) takes(stretch, option int32) lit {
	if s.firstOption[stretch] == noLit {
		s.addOptions(stretch)
	}
	return s.firstOption[stretch] + lit(2*option)
}

// addOptions adds the variables of a stretch, of which exactly one is true.
func (s *Solver) addOptions(stretch int32) {
	var options []lit
	for option := range s.index.Stretches[stretch].Costs {
		l := s.newVariable()
		s.meanings = append(s.meanings, meaning{stretch: stretch, option: int32(option)})
		for _, other := range options {
			s.add(&clause{lits: []lit{l.not(), other.not()}})
		}
		options = append(options, l)
	}
	s.firstOption[stretch] = options[0]
	s.add(&clause{lits: options})
}

func (s *Solver) allowed(stretch, option int32) bool {
	return s.firstOption[stretch] == noLit || !s.holds[s.takes(stretch, option).not()]
}

// cheapestBut returns the cheapest allowed option of a stretch other than the
// given one, or -1.
func (s *Solver) cheapestBut(stretch, but int32) int32 {
	costs, best := s.index.Stretches[stretch].Costs, int32(-1)
	for option := range int32(len(costs)) {
		if option != but && s.allowed(stretch, option) && (best < 0 || costs[option] < costs[best]) {
			best = option
		}
	}
	return best
}

// repick keeps a stretch on one of its cheapest allowed options.
func (s *Solver) repick(stretch int32) {
	costs, old := s.index.Stretches[stretch].Costs, s.current.Options[stretch]
	if other := s.cheapestBut(stretch, old); other >= 0 && (!s.allowed(stretch, old) || costs[other] < costs[old]) {
		s.trackCost += costs[other] - costs[old]
		s.pick(stretch, other)
	}
}
