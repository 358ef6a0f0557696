// Package sweep finds the uses of a disjunctive program that a timetable puts in
// each other's way, for the SMT engine and for a MILP's rounds.
package sweep

import (
	"cmp"
	"math"
	"slices"

	"github.com/railmilp/railmilp/formulate/disjunctive"
)

// Sweep looks at the timetable that its functions give. It is for one goroutine at a time.
type Sweep struct {
	Program *disjunctive.Program
	Present func(use int32) bool
	Time    func(disjunctive.Event) int64
	queue   []Held
}

// Held is a present use, with the time at which it begins.
type Held struct {
	Begin         int64
	Use, resource int32
}

// Queue returns the present ones of some uses, by resource and then by their
// begin. It is valid until the next call.
func (s *Sweep) Queue(uses []int32) []Held {
	all := s.Program.Uses
	s.queue = s.queue[:0]
	for _, u := range uses {
		if s.Present(u) {
			s.queue = append(s.queue, Held{s.Time(all[u].Begin), u, all[u].Resource})
		}
	}
	slices.SortFunc(s.queue, func(a, b Held) int {
		switch {
		case a.resource != b.resource:
			return cmp.Compare(a.resource, b.resource)
		case a.Begin != b.Begin:
			return cmp.Compare(a.Begin, b.Begin)
		}
		return cmp.Or(cmp.Compare(all[a.Use].Begin, all[b.Use].Begin), cmp.Compare(a.Use, b.Use))
	})
	return s.queue
}

// Reach returns the last time at which a use may be in another's way.
func (s *Sweep) Reach(u *disjunctive.Use) int64 {
	if u.End == disjunctive.Never {
		return math.MaxInt64
	}
	return s.Time(u.End) + max(u.Release, s.Program.Resources[u.Resource].Headway)
}

// Pairs offers take each two of some uses that are close enough to touch, on one
// resource and by two trains, the sooner first. Of each first use it offers no more
// once the most have been taken.
func (s *Sweep) Pairs(uses []int32, most int, take func(a, b int32) bool) {
	queue := s.Queue(uses)
	for i, a := range queue {
		first := &s.Program.Uses[a.Use]
		reach, taken := s.Reach(first), 0
		for _, b := range queue[i+1:] {
			if b.resource != a.resource || b.Begin > reach || taken == most {
				break
			}
			if s.Program.Uses[b.Use].Train != first.Train && take(a.Use, b.Use) {
				taken++
			}
		}
	}
}
