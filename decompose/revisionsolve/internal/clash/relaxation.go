package clash

import (
	"github.com/railmilp/railmilp/internal/algo/tension"
)

// arc states t[to] − t[from] ≥ gap.
type arc struct {
	from, to int32
	gap      int64
}

// meaning is what a variable says: that some arcs hold, or else that a switch
// takes an option.
type meaning struct {
	arcs          []arc
	order         clash
	owner, option int32
}

// checkpoint is the state of the relaxation before a decision.
type checkpoint struct {
	mark       tension.Mark
	imposed    int
	switchCost float64
}

// cost returns the cost of the current timetable: a lower bound under the decisions.
func (s *Solver) cost() float64 { return s.constant + s.switchCost + s.network.Cost() }

// decide opens a level with a literal.
func (s *Solver) decide(l lit) {
	s.checkpoints = append(s.checkpoints, checkpoint{mark: s.network.Mark(), imposed: len(s.imposed), switchCost: s.switchCost})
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
			s.repick(m.owner)
		}
	}
	s.checkpoints, s.imposed, s.switchCost, s.applied = s.checkpoints[:level], s.imposed[:c.imposed], c.switchCost, min(s.applied, keep)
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
			s.repick(m.owner)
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
			costs := s.costs(m.owner)
			if costs[m.option] < costs[s.current.Options[m.owner]]+s.reserved[m.owner] {
				s.blame, s.charged[m.owner] = append(s.blame, l.not()), true
			}
		}
	}
}

// takes returns the literal that a switch of several options takes one of them.
func (s *Solver) takes(i, option int32) lit {
	if s.firstOption[i] == noLit {
		s.addOptions(i)
	}
	return s.firstOption[i] + lit(2*option)
}

// addOptions adds the variables of a switch, of which exactly one is true.
func (s *Solver) addOptions(i int32) {
	var options []lit
	for option := range s.costs(i) {
		l := s.newVariable()
		s.meanings = append(s.meanings, meaning{owner: i, option: int32(option)})
		for _, other := range options {
			s.add(&clause{lits: []lit{l.not(), other.not()}})
		}
		options = append(options, l)
	}
	s.firstOption[i] = options[0]
	s.add(&clause{lits: options})
}

func (s *Solver) allowed(i, option int32) bool {
	return s.firstOption[i] == noLit || !s.holds[s.takes(i, option).not()]
}

// cheapestBut returns the cheapest allowed option of a switch other than the
// given one, or -1.
func (s *Solver) cheapestBut(i, but int32) int32 {
	costs, best := s.costs(i), int32(-1)
	for option := range int32(len(costs)) {
		if option != but && s.allowed(i, option) && (best < 0 || costs[option] < costs[best]) {
			best = option
		}
	}
	return best
}

// repick keeps a switch on one of its cheapest allowed options.
func (s *Solver) repick(i int32) {
	costs, old := s.costs(i), s.current.Options[i]
	if other := s.cheapestBut(i, old); other >= 0 && (!s.allowed(i, old) || costs[other] < costs[old]) {
		s.switchCost += costs[other] - costs[old]
		s.pick(i, other)
	}
}
