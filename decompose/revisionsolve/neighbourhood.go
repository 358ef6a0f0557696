package revisionsolve

import (
	"cmp"
	"math"
	"slices"

	"github.com/railmilp/railmilp/internal/index/visits"
)

// secondsPerSection turns a distance along the line into one in time.
const secondsPerSection = 120

// focus draws a visit at which the timetable pays: where a train loses time, or
// leaves its track.
func (s *search) focus() *visits.Visit {
	const trackChange = 60 // counts as so many seconds lost
	chosen, total, t := s.random.IntN(len(s.Visits)), 0.0, s.best
	for v := range s.Visits {
		visit := &s.Visits[v]
		lost := t.Times[visit.End()] - s.Points[visit.End()].Planned
		if user := &s.Users[visit.User]; user.Role != visits.Existing || visit.Begin != user.FirstPoint {
			lost -= t.Times[visit.Begin] - s.Points[visit.Begin].Planned
		}
		if s.Stretches[visit.Stretch].Costs[t.Options[visit.Stretch]] > 0 {
			lost = max(0, lost) + trackChange
		}
		if lost > 0 {
			weight := math.Sqrt(float64(lost))
			total += weight
			if s.random.Float64()*total < weight {
				chosen = v
			}
		}
	}
	return &s.Visits[chosen]
}

// changedTrains opens a few users near the focus that are new or off their plan.
func (s *search) changedTrains(focus *visits.Visit, size float64) opening {
	const noise = 4
	return s.nearest(focus, size, noise, func(user *visits.User) bool {
		return user.Role != visits.Existing || !s.fixed() && s.UserCost(s.best.Timetable, user) > 0
	})
}

// closeTrains opens the users that pass closest to the focus.
func (s *search) closeTrains(focus *visits.Visit, size float64) opening {
	const noise = 0.3
	return s.nearest(focus, size, noise, func(*visits.User) bool { return true })
}

// nearest opens the eligible users that come closest to the focus, each with its
// distance stretched by a random share of up to noise.
func (s *search) nearest(focus *visits.Visit, size, noise float64, eligible func(*visits.User) bool) opening {
	distance := slices.Repeat([]float64{math.Inf(1)}, len(s.Users))
	at := s.best.Times[focus.Begin+s.random.Int32N(2)]
	for v := range s.Visits {
		visit := &s.Visits[v]
		apart := secondsPerSection*math.Abs(float64(visit.Section-focus.Section)) + math.Abs(float64(s.best.Times[visit.Begin]-at))
		distance[visit.User] = min(distance[visit.User], apart)
	}
	var users []int32
	for u := range s.Users {
		if eligible(&s.Users[u]) {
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

// mobile reports whether a visit can change its time. One that cannot need not
// be opened, since one open visit is enough to open a pair.
func (s *search) mobile(v *visits.Visit) bool {
	return s.Points[v.End()].Earliest < s.Points[v.End()].Latest
}
