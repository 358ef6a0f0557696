package clash

import (
	"cmp"
	"math"
	"slices"

	"github.com/railmilp/railmilp/internal/index/visits"
)

// maxForks is the most clashes that are priced before a decision.
const maxForks = 100

// fork is a clash with several remedies still open.
type fork struct {
	remedies *clause
	when     int64
	// activity says how often its remedies have lately led to dead ends.
	activity float64
	// best is the cheapest remedy; least and next are the two lowest prices.
	best        lit
	least, next float64
	// sidesteps counts the remedies that move a visit to a track that is free, and
	// order is the cheapest that is an order, or noLit.
	sidesteps int
	order     lit
}

// branch takes one step against the clashes: it assigns a forced remedy, makes a
// decision, or finds a dead end and returns true.
func (s *Solver) branch(guide *visits.Timetable) (dead bool) {
	if forced, dead := s.listForks(); forced || dead {
		return dead
	}
	if s.scope.Hasty {
		f := slices.MinFunc(s.forks, func(a, b fork) int { return cmp.Compare(a.when, b.when) })
		if f.best = s.guided(guide, &f); f.best == noLit {
			s.weigh(&f)
		}
		s.decide(f.best)
		return false
	}
	slices.SortStableFunc(s.forks, func(a, b fork) int {
		return cmp.Or(cmp.Compare(b.activity, a.activity), cmp.Compare(a.when, b.when))
	})
	forks := s.forks[:1]
	if s.movable {
		forks = s.forks[:min(len(s.forks), maxForks)]
	}
	for i := range forks {
		if hopeless := s.weigh(&forks[i]); hopeless {
			s.decide(forks[i].best)
			return false
		}
	}
	f := slices.MaxFunc(forks, func(a, b fork) int { return cmp.Compare(a.urgency(), b.urgency()) })
	if len(forks) > 1 && s.outpriced(forks) {
		return true
	}
	if l := s.guided(guide, &f); l != noLit {
		f.best = l
	} else if f.sidesteps == 2 && f.order != noLit && f.best != f.order {
		f.best = f.order.not() // leaves open which of the two gives way
	}
	s.decide(f.best)
	return false
}

// urgency is high for a clash that is dear to settle and has often been at fault.
// If all that is left is which of two visits takes a free track, that can wait:
// the price is known, and trying both would double the search.
func (f *fork) urgency() float64 {
	if f.sidesteps == 2 && f.order == noLit {
		return -1
	}
	return f.activity * (f.least + f.next)
}

// listForks fills s.forks, and assigns the remedies that are the last of their clash.
func (s *Solver) listForks() (forced, dead bool) {
	s.forks = s.forks[:0]
	for _, c := range s.clashes {
		if !s.counts(c) {
			continue
		}
		f, open := fork{remedies: s.remedies(c), when: s.when(c)}, 0
		if forced && slices.ContainsFunc(f.remedies.lits, func(l lit) bool { return s.holds[l] }) {
			continue
		}
		for _, l := range f.remedies.lits {
			if s.open(l) {
				f.best, f.activity, open = l, f.activity+s.of(l).activity, open+1
			}
		}
		switch open {
		case 0:
			s.blame = append(s.blame[:0], f.remedies.lits...)
			return false, true
		case 1:
			s.assign(f.best, f.remedies)
			forced = true
		default:
			f.activity /= float64(open)
			s.forks = append(s.forks, f)
		}
	}
	return forced, false
}

// guided returns an open remedy that holds in the guide, or noLit.
func (s *Solver) guided(guide *visits.Timetable, f *fork) lit {
	for _, l := range f.remedies.lits {
		if guide != nil && s.open(l) && s.holdsIn(guide, l) {
			return l
		}
	}
	return noLit
}

// weigh prices the remedies of a fork. If one seems to lead straight to a dead
// end, it makes that the best, to be refuted at once, and returns true.
func (s *Solver) weigh(f *fork) (hopeless bool) {
	f.least, f.next, f.order = math.Inf(1), math.Inf(1), noLit
	orderPrice := math.Inf(1)
	for _, l := range f.remedies.lits {
		if !s.open(l) {
			continue
		}
		var price float64
		if m := s.meanings[l>>1]; m.arcs == nil && s.movable && s.isStretch(m.owner) {
			if price = s.detour(m.owner); price == s.toll(m.owner) {
				f.sidesteps++
			}
		} else if price = s.price(l, &s.changes[0]); m.arcs != nil && price < orderPrice {
			f.order, orderPrice = l, price
		}
		switch {
		case s.cost()+price >= s.cutoff:
			f.best = l
			return true
		case price < f.least:
			f.best, f.least, f.next = l, price, f.least
		default:
			f.next = min(f.next, price)
		}
	}
	return false
}
