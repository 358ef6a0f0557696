package clash

import (
	"cmp"
	"slices"

	"github.com/railmilp/railmilp/internal/index/visits"
)

// detector keeps the list of clashes up to date by looking only at what moved.
type detector struct {
	// sections has a slot for each visit, and place the index of each visit's slot.
	sections []shelf
	place    []int32

	// calm has the slot of each visit in the survey, unsearched if it clashed, in
	// order of time.
	calm []slot

	// links lists the links of each visit.
	links [][]int32

	touched   []int32
	isTouched []bool
	clashes   []clash
	// compared counts the slots looked at, as a measure of work.
	compared int64
}

// fillSections gives each present visit a slot. One that is where it was when
// the whole problem was first searched, and had no clash then, is not searched again.
func (s *Solver) fillSections() {
	for j := range s.sections {
		s.sections[j].clear()
	}
	clear(s.isTouched)
	s.touched, s.clashes = s.touched[:0], s.clashes[:0]
	for _, known := range s.calm {
		visit := &s.index.Visits[known.visit]
		if marked(s.scope.Absent, visit.User) {
			continue
		}
		s.place[known.visit] = s.sections[visit.Section].add(known)
		if known != s.slotOf(known.visit, s.current.Options[visit.Stretch]) {
			s.touch(known.visit)
		}
	}
}

// survey searches the whole problem for clashes, and notes the visits that have none.
// If some user cannot run even alone, a scope without it must search every visit.
func (s *Solver) survey() {
	if !s.relax() {
		for v := range int32(len(s.calm)) {
			s.calm[v] = slot{visit: v, track: unsearched}
		}
		return
	}
	for v := range int32(len(s.calm)) {
		s.calm[v] = s.slotOf(v, s.current.Options[s.index.Visits[v].Stretch])
	}
	slices.SortFunc(s.calm, func(a, b slot) int { return cmp.Or(cmp.Compare(a.begin, b.begin), cmp.Compare(a.visit, b.visit)) })
	s.fillSections()
	for i, known := range s.calm {
		if !s.eachPresentClash(known.visit, func(clash) bool { return false }) {
			s.calm[i].track = unsearched
		}
	}
}

// when returns the instant at which a clash sets in.
func (s *Solver) when(c clash) int64 {
	return max(s.current.Times[s.index.Visits[c.a].Begin], s.current.Times[s.index.Visits[c.b].Begin])
}

func (s *Solver) touch(v int32) {
	if !s.isTouched[v] {
		s.isTouched[v], s.touched = true, append(s.touched, v)
	}
}

func (s *Solver) touchPoint(e int32) {
	user := &s.index.Users[s.index.Points[e].User]
	first, last := user.FirstVisit, user.LastVisit
	if user.Role != visits.Work {
		v := first + e - user.FirstPoint
		first, last = max(first, v-1), min(last, v)
	}
	for v := first; v <= last; v++ {
		s.touch(v)
	}
}

// detect brings the list of clashes up to date.
func (s *Solver) detect() {
	moved := s.touched[:0]
	for _, v := range s.touched {
		visit := &s.index.Visits[v]
		now := s.slotOf(v, s.current.Options[visit.Stretch])
		if shelf := &s.sections[visit.Section]; shelf.slots[s.place[v]] != now {
			shelf.set(s.place[v], now)
			moved = append(moved, v)
		} else {
			s.isTouched[v] = false
		}
	}
	s.clashes = slices.DeleteFunc(s.clashes, func(c clash) bool { return s.isTouched[c.a] || s.isTouched[c.b] })
	for _, v := range moved {
		s.isTouched[v] = false
		s.eachPresentClash(v, func(c clash) bool {
			if !s.isTouched[c.a] && !s.isTouched[c.b] { // otherwise the other visit will find it
				s.clashes = append(s.clashes, c)
			}
			return true
		})
	}
	s.touched = moved[:0]
}

func (s *Solver) slotOf(v, option int32) slot {
	visit := &s.index.Visits[v]
	if s.cancelled(visit.User) {
		return slot{begin: s.index.Points[visit.Begin].Planned, end: s.index.Points[visit.Begin].Planned, visit: v, track: gone}
	}
	return slot{begin: s.current.Times[visit.Begin], end: s.current.Times[visit.End()], visit: v, track: visit.Ways[option].Track}
}

// dodge moves visits that clash to free tracks where that costs nothing and
// needs no decision.
func (s *Solver) dodge() {
	for i := 0; i < len(s.clashes); i++ {
		if c := s.clashes[i]; c.rule.onTrack() && (s.sidestep(c.b) || s.sidestep(c.a)) {
			s.detect()
			i = -1
		}
	}
}

func (s *Solver) sidestep(v int32) bool {
	stretch := s.index.Visits[v].Stretch
	costs, old := s.index.Stretches[stretch].Costs, s.current.Options[stretch]
	for option := range int32(len(costs)) {
		if !s.bound[stretch] && option != old && costs[option] == costs[old] && s.allowed(stretch, option) && s.isFree(stretch, option) {
			s.pick(stretch, option)
			return true
		}
	}
	return false
}

func (s *Solver) isFree(stretch, option int32) bool {
	for v := s.index.Stretches[stretch].FirstVisit; v <= s.index.Stretches[stretch].LastVisit; v++ {
		if !s.eachClash(v, option, func(c clash) bool { return c.rule == arrivals }) {
			return false
		}
	}
	return true
}
