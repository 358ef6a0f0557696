package revision

import (
	"math"

	"github.com/railmilp/railmilp/internal/algo/arith"
	"github.com/railmilp/railmilp/problem"
)

// Problem is a timetable and the changes asked of it. Durations are whole seconds.
type Problem struct {
	// Name and Note are free text.
	Name string `json:"name,omitempty"`
	Note string `json:"note,omitempty"`
	// Existing says whether the times of Trains may change.
	Existing Existing `json:"existing" required:"true"`
	// Horizon is the instant by which every train ends.
	Horizon problem.Instant `json:"horizon" required:"true"`
	// Now, if set, pins the first begin and track of trains planned to have begun by then.
	Now      *problem.Instant `json:"now,omitempty"`
	Weights  Weights          `json:"weights" required:"true"`
	Sections []Section        `json:"sections" required:"true"`
	// NoCrossover lists pairs of sections between which a train keeps its track id.
	NoCrossover [][2]string   `json:"no_crossover,omitempty"`
	Trains      []Train       `json:"trains" required:"true"`
	Insertions  []Insertion   `json:"insertions,omitempty"`
	Maintenance []Maintenance `json:"maintenance,omitempty"`
	// SpeedRestrictions slow the trains in some sections for a time.
	SpeedRestrictions []SpeedRestriction `json:"speed_restrictions,omitempty"`
	// Connections tie the times of two trains together.
	Connections []Connection `json:"connections,omitempty"`
	// Limits, by id, are set only in the problems that re-planning derives for a method to
	// solve. They are in no file. Check holds a timetable to them.
	Limits map[string]Limit `json:"-"`
}

// Existing says what may happen to the trains of the given timetable.
type Existing string

const (
	// Fixed trains keep all their times, and change track only in stations where
	// they do not stop.
	Fixed Existing = "fixed"
	// Movable trains may change any time and track, but neither start early nor
	// leave a stop early.
	Movable Existing = "movable"
)

// Weights price a revised timetable. None is negative.
type Weights struct {
	// Deviation is charged for each second by which a begin or an end of an
	// existing train moves.
	Deviation float64 `json:"deviation" required:"true"`
	// TrackChange is charged for each event of an existing train on another track.
	TrackChange float64 `json:"track_change" required:"true"`
	// TravelTime is charged for each second that an inserted train is under way.
	// In a file that leaves it out, it is 1.
	TravelTime float64 `json:"travel_time" default:"1"`
}

// SectionType tells stations from the line between them.
type SectionType string

// The types of section.
const (
	Station SectionType = "station"
	Line    SectionType = "line"
)

// Section is a station or a stretch of line.
type Section struct {
	ID     string      `json:"id" required:"true"`
	Name   string      `json:"name,omitempty"`
	Type   SectionType `json:"type" required:"true"`
	Tracks []Track     `json:"tracks" required:"true"`
	// Clearance separates one user's end from the next one's begin on a track.
	Clearance int64 `json:"clearance" required:"true"`
	// Headway, if set, replaces the clearance between trains of one direction: it
	// separates their begins and their ends.
	Headway *int64 `json:"headway,omitempty"`
	// SimultaneousArrival is true if nil. See [Section.SeparatesArrivals].
	SimultaneousArrival *bool `json:"simultaneous_arrival,omitempty"`
	// Km is the section's position, for plots.
	Km *float64 `json:"km,omitempty"`
	// MaxWait, if set, is the most that a train takes here beyond its least duration.
	// An existing train may always take as long as planned.
	MaxWait *int64 `json:"max_wait,omitempty"`
}

// SeparatesArrivals reports whether any two trains begin a clearance apart,
// whatever their tracks.
func (s *Section) SeparatesArrivals() bool {
	return s.SimultaneousArrival != nil && !*s.SimultaneousArrival
}

// TrackIndex returns the index of a track, or -1 if the section has no such track.
func (s *Section) TrackIndex(id string) int {
	for q := range s.Tracks {
		if s.Tracks[q].ID == id {
			return q
		}
	}
	return -1
}

// Track is one track of a section.
type Track struct {
	ID string `json:"id" required:"true"`
	// Length is unlimited if nil.
	Length *float64 `json:"length,omitempty"`
}

// Holds reports whether a train of the given length can stand on the track. A
// longer one may only pass through, in exactly its least duration.
func (t Track) Holds(length float64) bool { return t.Length == nil || length <= *t.Length }

// Train is a train of the given timetable.
type Train struct {
	ID        string  `json:"id" required:"true"`
	Name      string  `json:"name,omitempty"`
	Direction string  `json:"direction" required:"true"`
	Length    float64 `json:"length,omitempty"`
	// Weight multiplies the costs of its deviation and track changes. It is 1 if nil.
	Weight *int64 `json:"weight,omitempty"`
	// CancelCost, if set, is the price of leaving it out, which is allowed unless it
	// has begun by [Problem.Now].
	CancelCost *float64 `json:"cancel_cost,omitempty"`
	// Fixed, if set, overrides [Problem.Existing].
	Fixed *bool `json:"fixed,omitempty"`
	// MaxDelay, if set, is the most by which any begin or end is later than planned.
	MaxDelay *int64  `json:"max_delay,omitempty"`
	Events   []Event `json:"events" required:"true"`
}

// Event is a train's planned time in one section. It ends when the next begins.
type Event struct {
	Section     string          `json:"section" required:"true"`
	Begin       problem.Instant `json:"begin" required:"true"`
	End         problem.Instant `json:"end" required:"true"`
	MinDuration int64           `json:"min_duration" required:"true"`
	Track       string          `json:"track" required:"true"`
	Stop        bool            `json:"stop,omitempty"`
}

// Window is a span of time, from and to, with both ends included.
type Window [2]problem.Instant

// Insertion is an extra train, whose times and tracks are to be found.
type Insertion struct {
	ID        string  `json:"id" required:"true"`
	Name      string  `json:"name,omitempty"`
	Direction string  `json:"direction" required:"true"`
	Length    float64 `json:"length,omitempty"`
	// Depart bounds its first begin.
	Depart Window `json:"depart" required:"true"`
	// ArriveBy, if set, bounds its last end.
	ArriveBy *problem.Instant `json:"arrive_by,omitempty"`
	// Weight multiplies the cost of its travel time. It is 1 if nil.
	Weight *int64 `json:"weight,omitempty"`
	// CancelCost, if set, is the price of leaving it out.
	CancelCost *float64  `json:"cancel_cost,omitempty"`
	Events     []Request `json:"events" required:"true"`
}

// Request is what an inserted train needs of one section.
type Request struct {
	Section     string `json:"section" required:"true"`
	MinDuration int64  `json:"min_duration" required:"true"`
	Stop        bool   `json:"stop,omitempty"`
}

// Maintenance is a work that closes some tracks of a section.
type Maintenance struct {
	ID      string   `json:"id" required:"true"`
	Name    string   `json:"name,omitempty"`
	Section string   `json:"section" required:"true"`
	Tracks  []string `json:"tracks" required:"true"`
	// Start bounds its begin.
	Start    Window `json:"start" required:"true"`
	Duration int64  `json:"duration" required:"true"`
}

// Kind returns [problem.Revision].
func (p *Problem) Kind() problem.Kind { return problem.Revision }

// Goal says that the cost is to be minimised. Its step is the greatest common
// divisor of the prices that can be charged, if they have at most three decimals.
func (p *Problem) Goal() problem.Goal {
	const thousandths = 1000
	var divisor int64
	for _, weight := range p.prices() {
		units := math.Round(weight * thousandths)
		if units/thousandths != weight {
			return problem.Goal{}
		}
		divisor = arith.GCD(divisor, int64(units))
	}
	return problem.Goal{Step: float64(divisor) / thousandths}
}

// prices lists amounts of which every cost is a sum of whole multiples.
func (p *Problem) prices() []float64 {
	prices := []float64{p.Weights.TrackChange}
	add := func(price *float64) {
		if price != nil {
			prices = append(prices, *price)
		}
	}
	movable := p.Existing == Movable
	for i := range p.Trains {
		movable = movable || !p.IsFixed(&p.Trains[i])
		add(p.Trains[i].CancelCost)
	}
	if movable {
		add(&p.Weights.Deviation)
	}
	for i := range p.Insertions {
		add(&p.Weights.TravelTime)
		add(p.Insertions[i].CancelCost)
	}
	for i := range p.Connections {
		add(p.Connections[i].BreakCost)
	}
	return prices
}

// SectionIndex maps the id of each section to its index.
func (p *Problem) SectionIndex() map[string]int {
	index := make(map[string]int, len(p.Sections))
	for j := range p.Sections {
		index[p.Sections[j].ID] = j
	}
	return index
}
