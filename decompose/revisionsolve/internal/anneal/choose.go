package anneal

import (
	"cmp"
	"math"
	"slices"

	"github.com/railmilp/railmilp/decompose/revisionsolve/internal/route"
	"github.com/railmilp/railmilp/internal/index/visits"
)

// mostTaken is the most trains in a move.
const mostTaken = 9

// choose picks the trains of a move: one that pays, and some around it. It returns the
// section at which it has looked.
func (s *Search) choose() (section int32) {
	const tries = 50
	trains := len(s.Users) - len(s.Problem.Maintenance)
	focus := s.Paths[s.random.IntN(trains)]
	for i := 0; focus.Cost == 0 && i < tries; i++ {
		focus = s.Paths[s.random.IntN(trains)]
	}
	s.taken, s.work = append(s.taken[:0], focus), s.work+tries
	section, at := s.trouble(focus)
	if size := 2 + s.random.IntN(mostTaken-1); s.random.IntN(3) == 0 {
		s.chooseQueue(section, at, size)
	} else {
		s.chooseNeighbours(section, at, 2+s.random.IntN(size-1))
	}
	return section
}

// include adds the train of a slot to the move.
func (s *Search) include(slot route.Slot) {
	if p := s.Paths[s.Visits[slot.Visit].User]; s.Users[p.User].Role != visits.Work && !slices.Contains(s.taken, p) {
		s.taken = append(s.taken, p)
	}
}

// chooseQueue adds the trains that begin a section next, from a little before an instant on.
func (s *Search) chooseQueue(section int32, at int64, size int) {
	var queue []route.Slot
	for _, track := range s.Tracks[section] {
		first := route.After(track, at-leeway/2)
		queue = append(queue, track[first:min(len(track), first+size)]...)
	}
	slices.SortStableFunc(queue, func(a, b route.Slot) int { return cmp.Compare(a.Begin, b.Begin) })
	for i := 0; i < len(queue) && len(s.taken) < size; i++ {
		s.include(queue[i])
	}
}

// chooseNeighbours adds trains that run next to one of the move: all in one section, or
// each wherever that one is in trouble.
func (s *Search) chooseNeighbours(section int32, at int64, size int) {
	wander := s.random.IntN(2) == 0
	for tries := 0; len(s.taken) < size && tries < 4*size; tries++ {
		p, j, t := s.taken[s.random.IntN(len(s.taken))], section, at
		if passes, ok := s.passes(p, section); wander || !ok {
			j, t = s.trouble(p)
		} else if s.random.IntN(4) > 0 {
			t = passes
		}
		track := s.Tracks[j][s.random.IntN(len(s.Tracks[j]))]
		i := route.After(track, t) + [...]int{-2, -1, -1, -1, 0, 0, 0, 1, 1}[s.random.IntN(9)]
		if i >= 0 && i < len(track) && track[i].Begin < t+leeway && track[i].End > t-leeway {
			s.include(track[i])
		}
	}
}

// trouble draws a section of a path, most often one at which it loses time or leaves its
// track, and an instant from when it was due there until when it is there.
func (s *Search) trouble(p *route.Path) (section int32, at int64) {
	const anywhere, trackChange = 0.3, 5 // weights, beside the root of the seconds lost
	user := &s.Users[p.User]
	last := user.LastVisit - user.FirstVisit
	k, total, late := s.random.Int32N(last+1), 0.0, int64(0)
	if p.Times == nil {
		return s.Visits[user.FirstVisit+k].Section, s.Points[user.FirstPoint+k].Planned
	}
	for i, option := range p.Options {
		visit, before := &s.Visits[int(user.FirstVisit)+i], late
		late = p.Times[i+1] - s.Points[visit.End()].Planned
		weight := anywhere + math.Sqrt(float64(max(0, late-before)))
		if s.Stretches[visit.Stretch].Costs[option] > 0 {
			weight += trackChange
		}
		if total += weight; s.random.Float64()*total < weight {
			k = int32(i)
		}
	}
	k = min(k+s.random.Int32N(2), last) // a train waits for the section ahead
	due := min(p.Times[k], s.Points[user.FirstPoint+k].Planned)
	return s.Visits[user.FirstVisit+k].Section, due + s.random.Int64N(p.Times[k]-due+1)
}

// passes returns when a path begins a section, and whether it does.
func (s *Search) passes(p *route.Path, section int32) (int64, bool) {
	for k := range p.Options {
		if s.Visits[int(s.Users[p.User].FirstVisit)+k].Section == section {
			return p.Times[k], true
		}
	}
	return math.MaxInt64, false
}

// order sorts the trains of the move: at random, or as they pass a section but for one.
func (s *Search) order(section int32) {
	if s.random.IntN(2) == 0 {
		s.random.Shuffle(len(s.taken), func(i, j int) { s.taken[i], s.taken[j] = s.taken[j], s.taken[i] })
		return
	}
	slices.SortStableFunc(s.taken, func(a, b *route.Path) int {
		first, _ := s.passes(a, section)
		second, _ := s.passes(b, section)
		return cmp.Compare(first, second)
	})
	i, to := s.random.IntN(len(s.taken)), s.random.IntN(len(s.taken))
	moved := s.taken[i]
	s.taken = slices.Insert(slices.Delete(s.taken, i, i+1), to, moved)
}
