package visits

import (
	"math"
	"slices"

	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/revision"
)

// Timetable gives each point a time and each stretch an option.
type Timetable struct {
	Times   []int64
	Options []int32
	// Cancelled marks the users that do not run. Their times and options are those of
	// [Index.Planned].
	Cancelled []bool
}

// Clone returns a copy that shares nothing.
func (t *Timetable) Clone() *Timetable {
	return &Timetable{Times: slices.Clone(t.Times), Options: slices.Clone(t.Options), Cancelled: slices.Clone(t.Cancelled)}
}

// Track returns the track that a visit of a user that runs has.
func (t *Timetable) Track(v *Visit) int32 { return v.Ways[t.Options[v.Stretch]].Track }

// Planned returns the timetable with planned times and the cheapest options.
func (x *Index) Planned() *Timetable {
	t := &Timetable{Times: make([]int64, len(x.Points)), Options: make([]int32, len(x.Stretches)), Cancelled: make([]bool, len(x.Users))}
	for e := range x.Points {
		t.Times[e] = x.Points[e].Planned
	}
	for s := range x.Stretches {
		t.Options[s] = x.Stretches[s].Cheapest()
	}
	return t
}

// Cancel leaves a user out of a timetable.
func (x *Index) Cancel(t *Timetable, u int32) {
	user := &x.Users[u]
	t.Cancelled[u] = true
	for e := user.FirstPoint; e <= user.LastPoint; e++ {
		t.Times[e] = x.Points[e].Planned
	}
	for s := x.Visits[user.FirstVisit].Stretch; s <= x.Visits[user.LastVisit].Stretch; s++ {
		t.Options[s] = x.Stretches[s].Cheapest()
	}
}

// UserCost returns what one user adds to the objective, apart from its links.
func (x *Index) UserCost(t *Timetable, u int32) float64 {
	if t.Cancelled[u] {
		return x.Users[u].CancelCost
	}
	return x.RunningCost(t, &x.Users[u])
}

// RunningCost returns what a user's times and options cost if it runs.
func (x *Index) RunningCost(t *Timetable, user *User) float64 {
	cost := 0.0
	for s := x.Visits[user.FirstVisit].Stretch; s <= x.Visits[user.LastVisit].Stretch; s++ {
		cost += x.Stretches[s].Costs[t.Options[s]]
	}
	for e := user.FirstPoint; e <= user.LastPoint; e++ {
		cost += x.Points[e].Price * math.Abs(float64(t.Times[e]-x.Points[e].Planned))
	}
	return cost + user.TravelPrice*float64(t.Times[user.LastPoint]-t.Times[user.FirstPoint])
}

// Cost returns the objective of a timetable.
func (x *Index) Cost(t *Timetable) float64 {
	cost := 0.0
	for u := range int32(len(x.Users)) {
		cost += x.UserCost(t, u)
	}
	for i := range x.Links {
		if !x.Holds(t, &x.Links[i]) {
			cost += x.Links[i].BreakCost
		}
	}
	return cost
}

// Solution writes a timetable in the problem's own terms.
func (x *Index) Solution(t *Timetable) *revision.Solution {
	s := x.Problem.NewSolution()
	s.ObjectiveValue = x.Cost(t)
	for u, user := range x.Users {
		if t.Cancelled[u] {
			s.Cancelled = append(s.Cancelled, user.ID)
			continue
		}
		if user.Role == Work {
			s.Maintenance = append(s.Maintenance, revision.Closure{ID: user.ID, Begin: problem.Instant(t.Times[user.FirstPoint])})
			continue
		}
		slots := make([]revision.Slot, user.LastVisit-user.FirstVisit+1)
		for k := range slots {
			v := &x.Visits[int(user.FirstVisit)+k]
			slots[k] = revision.Slot{
				Section: x.Section(v).ID, Track: x.Section(v).Tracks[t.Track(v)].ID,
				Begin: problem.Instant(t.Times[v.Begin]), End: problem.Instant(t.Times[v.End()]),
			}
		}
		s.Trains = append(s.Trains, revision.Run{ID: user.ID, Events: slots})
	}
	return s
}

// TimetableOf reads a solution, which need not be valid. What it lacks, or has
// off a user's route or on a track that is not allowed, is as in [Index.Planned],
// and so is a train that it cancels but may not.
func (x *Index) TimetableOf(s *revision.Solution) *Timetable {
	t, users := x.Planned(), x.usersByID()
	for _, id := range s.Cancelled {
		if u, known := users[id]; known {
			t.Cancelled[u] = x.Users[u].Cancellable
		}
	}
	for _, run := range s.Trains {
		if u, known := users[run.ID]; known && x.Users[u].Role != Work && !t.Cancelled[u] {
			x.readRun(t, x.Visits[x.Users[u].FirstVisit:x.Users[u].LastVisit+1], run.Events)
		}
	}
	for _, closure := range s.Maintenance {
		if u, known := users[closure.ID]; known && x.Users[u].Role == Work {
			user := &x.Users[u]
			t.Times[user.FirstPoint], t.Times[user.LastPoint] = int64(closure.Begin), int64(closure.Begin)+user.Least
		}
	}
	return t
}

func (x *Index) readRun(t *Timetable, route []Visit, slots []revision.Slot) {
	if !slices.EqualFunc(route, slots, func(v Visit, slot revision.Slot) bool { return x.Section(&v).ID == slot.Section }) {
		return
	}
	for k, slot := range slots {
		v := &route[k]
		t.Times[v.Begin], t.Times[v.End()] = int64(slot.Begin), int64(slot.End)
		track := int32(x.Section(v).TrackIndex(slot.Track))
		if option := slices.IndexFunc(v.Ways, func(w Way) bool { return w.Track == track }); option >= 0 {
			t.Options[v.Stretch] = int32(option)
		}
	}
}
