// Package visits numbers the parts of a revision problem for formulations and
// solvers, and works out what the rules allow each train on its own: the window
// of each time, and the tracks of each section.
package visits

import (
	"slices"

	"github.com/railmilp/railmilp/problem/revision"
)

// Index is a revision problem in flat slices.
type Index struct {
	Problem *revision.Problem
	// Users holds the existing trains, then the insertions, then the works.
	Users []User
	// Points starts with the origin, whose time is zero.
	Points    []Point
	Visits    []Visit
	Stretches []Stretch
}

// Role tells the users of the line apart.
type Role uint8

// The roles of users.
const (
	Existing Role = iota
	Inserted
	Work
)

// User is a train or a maintenance work.
type User struct {
	ID   string
	Role Role
	// Direction is numbered from 1; a work has 0.
	Direction int32
	// Its points are FirstPoint to LastPoint, and its visits FirstVisit to LastVisit.
	FirstPoint, LastPoint int32
	FirstVisit, LastVisit int32
	// Least is the least time from its first point to its last.
	Least int64
}

// Point is a time to be chosen: where a user begins, ends or changes section.
type Point struct {
	// Earliest and Latest are all that the user's own rules allow. If they allow
	// nothing, Earliest is the later of the two at some of its points.
	Earliest, Latest int64
	// Planned is the time in the given timetable, or else Earliest.
	Planned int64
	// Price is charged for each second away from Planned.
	Price float64
	// User is -1 for the origin.
	User int32
}

// Visit is a user's stay in one section, from point Begin to the next point. A
// work has one for each track that it closes.
type Visit struct {
	User, Section, Stretch, Begin int32
	MinDuration                   int64
	// Ways has an entry for each option of the stretch.
	Ways []Way
}

// End returns the point at which the visit ends.
func (v *Visit) End() int32 { return v.Begin + 1 }

// Way is what an option of a stretch means for one visit.
type Way struct {
	// Track indexes the section's tracks.
	Track int32
	// Rigid says that the visit lasts exactly its least duration.
	Rigid bool
}

// Stretch is a run of visits without a crossover between them, so that one
// choice sets all their tracks. Most have one visit.
type Stretch struct {
	FirstVisit, LastVisit int32
	// Costs has the price of each option. If there is none, the problem is infeasible.
	Costs []float64
}

// Cheapest returns the first option of the least cost.
func (s *Stretch) Cheapest() int32 {
	best := 0
	for option, cost := range s.Costs {
		if cost < s.Costs[best] {
			best = option
		}
	}
	return int32(best)
}

// Section returns the section of a visit.
func (x *Index) Section(v *Visit) *revision.Section { return &x.Problem.Sections[v.Section] }

// Follows reports whether two visits to one track keep the section's headway
// instead of its clearance.
func (x *Index) Follows(a, b *Visit) bool {
	direction := x.Users[a.User].Direction
	return x.Section(a).Headway != nil && direction != 0 && direction == x.Users[b.User].Direction
}

// SeparatesArrivals reports whether two visits to one section begin a clearance
// apart, whatever their tracks.
func (x *Index) SeparatesArrivals(a, b *Visit) bool {
	return x.Section(a).SeparatesArrivals() && x.Users[a.User].Role != Work && x.Users[b.User].Role != Work
}

// Waiving returns an index in which the marked points and stretches cost nothing.
func (x *Index) Waiving(points, stretches []bool) *Index {
	waived := *x
	waived.Points, waived.Stretches = slices.Clone(x.Points), slices.Clone(x.Stretches)
	for e, marked := range points {
		if marked {
			waived.Points[e].Price = 0
		}
	}
	free := make([]float64, revision.MaxTracks)
	for s, marked := range stretches {
		if marked {
			waived.Stretches[s].Costs = free[:len(x.Stretches[s].Costs)]
		}
	}
	return &waived
}
