package clash

import (
	"cmp"
	"math"
	"slices"

	"github.com/railmilp/railmilp/internal/algo/tension"
)

// negligible is a price too small to set costs aside for.
const negligible = 1e-6

// price returns how much a remedy would add to the cost. For an order, change
// then holds the proof.
func (s *Solver) price(l lit, change *tension.Change) float64 {
	m := &s.meanings[l>>1]
	if m.arcs == nil {
		return s.toll(m.owner) - s.reserved[m.owner]
	}
	mark := s.network.Mark()
	defer s.network.Undo(mark)
	for _, a := range m.arcs {
		if _, ok := s.network.Impose(a.from, a.to, a.gap); !ok {
			return math.Inf(1)
		}
	}
	s.network.ChangeSince(mark, change)
	return change.Gain
}

// toll returns the least that another option adds to the cost of a switch.
func (s *Solver) toll(i int32) float64 {
	if s.bound[i] {
		return math.Inf(1)
	}
	costs, old := s.costs(i), s.current.Options[i]
	if option := s.cheapestBut(i, old); option >= 0 {
		return costs[option] - costs[old]
	}
	return math.Inf(1)
}

// outpriced reports whether the forks together must reach the cutoff, and then
// blames the literals on which that rests. Each fork adds the price of its
// cheapest remedy, out of what the forks before it have left of the costs.
func (s *Solver) outpriced(forks []fork) bool {
	lack, hope := s.cutoff-s.cost(), 0.0
	for _, f := range forks {
		hope += f.least
	}
	if hope < lack {
		return false
	}
	slices.SortStableFunc(forks, func(a, b fork) int { return cmp.Compare(b.least, a.least) })
	mark := s.network.Mark()
	s.blame = s.blame[:0]
	for _, f := range forks {
		if lack <= 0 || hope < lack {
			break
		}
		lack, hope = lack-s.reserve(f.remedies), hope-f.least
	}
	s.network.Undo(mark)
	if lack <= 0 {
		s.blameCost()
	}
	for _, f := range forks {
		for _, l := range f.remedies.lits {
			s.reserved[s.meanings[l>>1].owner] = 0
		}
	}
	return lack <= 0
}

// reserve sets aside the costs that prove the price of a clause's cheapest remedy.
func (s *Solver) reserve(remedies *clause) (gain float64) {
	changes := make([]*tension.Change, 0, len(s.changes))
	gain = math.Inf(1)
	for _, l := range remedies.lits {
		if s.open(l) {
			gain = min(gain, s.price(l, &s.changes[len(changes)]))
			if s.meanings[l>>1].arcs != nil {
				changes = append(changes, &s.changes[len(changes)])
			}
		}
		if gain < negligible {
			return 0
		}
	}
	s.network.Reserve(changes, gain)
	for _, change := range changes {
		s.blameArcs(change.Loaded)
	}
	for _, l := range remedies.lits {
		if !s.open(l) {
			s.blame = append(s.blame, l)
		} else if m := &s.meanings[l>>1]; m.arcs == nil {
			s.reserved[m.owner] += gain
			s.charged[m.owner] = true
		}
	}
	return gain
}

// detour returns the least that it costs to take a stretch off its track: the
// other track's price, and the remedy for the worst clash that it meets there.
func (s *Solver) detour(i int32) float64 {
	stretch, old := &s.index.Stretches[i], s.current.Options[i]
	least := math.Inf(1)
	for option := range int32(len(stretch.Costs)) {
		toll := stretch.Costs[option] - stretch.Costs[old]
		if option == old || toll >= least || !s.allowed(i, option) {
			continue
		}
		worst := 0.0
		for v := stretch.FirstVisit; v <= stretch.LastVisit; v++ {
			s.eachClash(v, option, func(c clash) bool {
				if c.rule != arrivals {
					worst = max(worst, s.cheapestRemedy(c, v, worst))
				}
				return toll+worst < least
			})
		}
		least = min(least, toll+worst)
	}
	return least
}

// cheapestRemedy prices a clash that visit v would have on another track, unless
// it finds a remedy that is cheap enough.
func (s *Solver) cheapestRemedy(c clash, v int32, enough float64) float64 {
	least := math.Inf(1)
	if other := c.a + c.b - v; other != v {
		least = min(s.toll(s.index.Visits[other].Stretch), s.toll(s.fate(s.index.Visits[other].User)))
	}
	for _, c := range [...]clash{c, c.reversed()} {
		if least > enough {
			if l := s.order(c); s.open(l) {
				least = min(least, s.price(l, &s.changes[0]))
			}
		}
	}
	return least
}
