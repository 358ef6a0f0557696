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
	Events    []Event `json:"events" required:"true"`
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
	Events   []Request        `json:"events" required:"true"`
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

// Solution is a revised timetable.
type Solution struct {
	ObjectiveValue float64 `json:"objective_value" required:"true"`
	// Trains holds the existing and the inserted trains, in any order.
	Trains      []Run     `json:"trains" required:"true"`
	Maintenance []Closure `json:"maintenance"`
}

// Run is one train's part of a solution.
type Run struct {
	ID     string `json:"id" required:"true"`
	Events []Slot `json:"events" required:"true"`
}

// Slot is the time and the track that a train has in a section.
type Slot struct {
	Section string          `json:"section" required:"true"`
	Begin   problem.Instant `json:"begin" required:"true"`
	End     problem.Instant `json:"end" required:"true"`
	Track   string          `json:"track" required:"true"`
}

// Closure says when a maintenance work begins.
type Closure struct {
	ID    string          `json:"id" required:"true"`
	Begin problem.Instant `json:"begin" required:"true"`
}

// Objective returns the value that the solution claims.
func (s *Solution) Objective() float64 { return s.ObjectiveValue }

// Kind returns [problem.Revision].
func (p *Problem) Kind() problem.Kind { return problem.Revision }

// Goal says that the cost is to be minimised. Its step is the greatest common
// divisor of the weights that can be charged, if they have at most three decimals.
func (p *Problem) Goal() problem.Goal {
	const thousandths = 1000
	charged := []float64{p.Weights.TrackChange}
	if p.Existing == Movable {
		charged = append(charged, p.Weights.Deviation)
	}
	if len(p.Insertions) > 0 {
		charged = append(charged, p.Weights.TravelTime)
	}
	var divisor int64
	for _, weight := range charged {
		units := math.Round(weight * thousandths)
		if units/thousandths != weight {
			return problem.Goal{}
		}
		divisor = arith.GCD(divisor, int64(units))
	}
	return problem.Goal{Step: float64(divisor) / thousandths}
}

// SectionIndex maps the id of each section to its index.
func (p *Problem) SectionIndex() map[string]int {
	index := make(map[string]int, len(p.Sections))
	for j := range p.Sections {
		index[p.Sections[j].ID] = j
	}
	return index
}

// Planned returns the existing trains as the problem gives them, without the
// insertions and the maintenance.
func (p *Problem) Planned() *Solution {
	s := &Solution{Trains: make([]Run, len(p.Trains))}
	for i, train := range p.Trains {
		slots := make([]Slot, len(train.Events))
		for k, e := range train.Events {
			slots[k] = Slot{Section: e.Section, Begin: e.Begin, End: e.End, Track: e.Track}
		}
		s.Trains[i] = Run{ID: train.ID, Events: slots}
	}
	return s
}
