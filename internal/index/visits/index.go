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
	// Links has an entry for each connection.
	Links []Link
	// Zones cuts the time in each section by its speed restrictions. It is nil for a
	// section that has none.
	Zones [][]Zone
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
	// TravelPrice is charged for each second from its first point to its last.
	TravelPrice float64
	// Cancellable says that it may be left out, for CancelCost and none of its other prices.
	Cancellable bool
	CancelCost  float64
}

// Point is a time to be chosen: where a user begins, ends or changes section.
type Point struct {
	// Earliest and Latest are all that the user's own limits and least durations allow
	// while it runs. If they allow nothing, Earliest is the later of the two at some of
	// its points.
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
	// MinDuration is that at full speed. See [Zone].
	MinDuration int64
	// MaxWait is the section's, or Unlimited, and AsPlanned the duration that it never forbids.
	MaxWait, AsPlanned int64
	// Ways has an entry for each option of the stretch.
	Ways []Way
}

// End returns the point at which the visit ends.
func (v *Visit) End() int32 { return v.Begin + 1 }

// Unlimited is longer than any duration, and safe to add to.
const Unlimited = 1 << 50

// MaxDuration returns the longest that the visit may last if its least duration is
// so much longer than at full speed.
func (v *Visit) MaxDuration(extra int64) int64 {
	return min(Unlimited, max(v.MinDuration+extra+v.MaxWait, v.AsPlanned))
}

// Way is what an option of a stretch means for one visit.
type Way struct {
	// Track indexes the section's tracks.
	Track int32
	// Rigid says that the visit lasts exactly its least duration, with its zone's extra.
	Rigid bool
}

// Stretch is a run of visits without a crossover between them, so that one
// choice sets all their tracks. Most have one visit.
type Stretch struct {
	FirstVisit, LastVisit int32
	// Costs has the price of each option. If there is none, the user cannot run.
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

// Movable reports whether the times of existing trains may change: of any, or by default.
func (x *Index) Movable() bool {
	p := x.Problem
	return p.Existing == revision.Movable || slices.ContainsFunc(p.Trains, func(t revision.Train) bool { return !p.IsFixed(&t) })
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
