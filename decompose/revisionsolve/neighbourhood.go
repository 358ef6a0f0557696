package revisionsolve

import (
	"cmp"
	"math"
	"slices"

	"github.com/railmilp/railmilp/internal/index/visits"
)

// secondsPerSection turns a distance along the line into one in time.
const secondsPerSection = 120

// focus draws a visit at which the timetable pays: where a train loses time, leaves
// its track, is cancelled or misses a connection.
func (s *search) focus() *visits.Visit {
	const trackChange, cancelled, missed = 60, 60, 600 // count as so many seconds lost
	chosen, total, t := s.random.IntN(len(s.Visits)), 0.0, s.best
	draw := func(v int, lost int64) {
		if lost > 0 {
			weight := math.Sqrt(float64(lost))
			total += weight
			if s.random.Float64()*total < weight {
				chosen = v
			}
		}
	}
	for v := range s.Visits {
		visit := &s.Visits[v]
		if t.Cancelled[visit.User] {
			draw(v, cancelled)
			continue
		}
		lost := t.Times[visit.End()] - s.Points[visit.End()].Planned
		if user := &s.Users[visit.User]; user.Role != visits.Existing || visit.Begin != user.FirstPoint {
			lost -= t.Times[visit.Begin] - s.Points[visit.Begin].Planned
		}
		if s.Stretches[visit.Stretch].Costs[t.Options[visit.Stretch]] > 0 {
			lost = max(0, lost) + trackChange
		}
		draw(v, lost)
	}
	for i := range s.Links {
		if link := &s.Links[i]; link.Soft && !s.Holds(t.Timetable, link) {
			draw(int(link.From), missed)
			draw(int(link.To), missed)
		}
	}
	return &s.Visits[chosen]
}

// reviving opens the whole of each cancelled train that an opening touches, since
// it can only come back as a whole.
func (s *search) reviving(open opening) opening {
	revived := make([]bool, len(s.Users))
	for u, user := range s.Users {
		for v := user.FirstVisit; s.best.Cancelled[u] && v <= user.LastVisit; v++ {
			revived[u] = revived[u] || open(&s.Visits[v])
		}
	}
	return func(v *visits.Visit) bool { return revived[v.User] || open(v) }
}

// changedTrains opens a few users near the focus that are new or off their plan.
func (s *search) changedTrains(focus *visits.Visit, size float64) opening {
	const noise = 4
	return s.nearest(focus, size, noise, func(u int32) bool {
		return s.Users[u].Role != visits.Existing || s.best.Cancelled[u] || !s.fixed && s.UserCost(s.best.Timetable, u) > 0
	})
}

// closeTrains opens the users that pass closest to the focus.
func (s *search) closeTrains(focus *visits.Visit, size float64) opening {
	const noise = 0.3
	return s.nearest(focus, size, noise, func(int32) bool { return true })
}

// nearest opens the eligible users that come closest to the focus, each with its
// distance stretched by a random share of up to noise.
func (s *search) nearest(focus *visits.Visit, size, noise float64, eligible func(u int32) bool) opening {
	distance := slices.Repeat([]float64{math.Inf(1)}, len(s.Users))
	at := s.best.Times[focus.Begin+s.random.Int32N(2)]
	for v := range s.Visits {
		visit := &s.Visits[v]
		apart := secondsPerSection*math.Abs(float64(visit.Section-focus.Section)) + math.Abs(float64(s.best.Times[visit.Begin]-at))
		distance[visit.User] = min(distance[visit.User], apart)
	}
	var users []int32
	for u := range s.Users {
		if eligible(int32(u)) {
			users, distance[u] = append(users, int32(u)), distance[u]*(1+noise*s.random.Float64())
		}
	}
	slices.SortStableFunc(users, func(a, b int32) int { return cmp.Compare(distance[a], distance[b]) })
	open := make([]bool, len(s.Users))
	for _, u := range users[:min(len(users), int(size+s.random.Float64()))] {
		open[u] = true
	}
	return func(v *visits.Visit) bool { return open[v.User] }
}

// timeWindow opens the whole line for a while around the focus.
func (s *search) timeWindow(focus *visits.Visit, size float64) opening {
	length := secondsPerSection * size
	from := s.best.Times[focus.Begin] - int64(length*s.random.Float64())
	return func(v *visits.Visit) bool {
		return s.mobile(v) && s.best.Times[v.End()] >= from && s.best.Times[v.Begin] <= from+int64(length)
	}
}

// region opens a few sections for a while around the focus.
func (s *search) region(focus *visits.Visit, size float64) opening {
	first, during := focus.Section-int32(size*s.random.Float64()), s.timeWindow(focus, 2*size)
	return func(v *visits.Visit) bool { return first <= v.Section && v.Section <= first+int32(size) && during(v) }
}

// mobile reports whether a visit can change its time, or be cancelled. One that
// cannot need not be opened, since one open visit is enough to open a pair.
func (s *search) mobile(v *visits.Visit) bool {
	return s.Points[v.End()].Earliest < s.Points[v.End()].Latest || s.Users[v.User].Cancellable
}
