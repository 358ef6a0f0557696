package periodic

import (
	"math"

	"github.com/railmilp/railmilp/problem"
)

// Problem is a line plan on a network. All durations are whole seconds.
type Problem struct {
	// Name and Note are free text.
	Name string `json:"name,omitempty"`
	Note string `json:"note,omitempty"`
	// Period is the time after which the timetable repeats.
	Period int64 `json:"period" required:"true"`
	// Step is the grid of all departures and of each train's last arrival.
	Step int64 `json:"step" required:"true"`
	// MinTransfer is the least time that a passenger needs to change trains.
	MinTransfer int64 `json:"min_transfer" required:"true"`
	// SymmetryGap, if set, is how far from zero, round the clock, the sum of a
	// departure and the matching arrival in the other direction may be.
	SymmetryGap *int64    `json:"symmetry_gap,omitempty"`
	Stations    []Station `json:"stations" required:"true"`
	Segments    []Segment `json:"segments" required:"true"`
	Lines       []Line    `json:"lines" required:"true"`
	Siblings    []Sibling `json:"siblings,omitempty"`
	// Departures and Connections hold some times of the timetable in windows.
	Departures  []Departure  `json:"departures,omitempty"`
	Connections []Connection `json:"connections,omitempty"`
	// Demand sets the objective. Without it, the total time of all trains counts.
	Demand []Trip `json:"demand,omitempty"`
}

// Station is a place where trains stop, pass or cross.
type Station struct {
	ID string `json:"id" required:"true"`
	// Name is optional, and only for people.
	Name string `json:"name,omitempty"`
	// ArrivalHeadway and DepartureHeadway part the trains of one track and direction.
	ArrivalHeadway   int64 `json:"arrival_headway" required:"true"`
	DepartureHeadway int64 `json:"departure_headway" required:"true"`
	// OpposingHeadway parts arrivals from two different single-track segments.
	OpposingHeadway int64 `json:"opposing_headway,omitempty"`
	// SinglePlatform says that the station holds one train at a time.
	SinglePlatform bool `json:"single_platform,omitempty"`
	// Platforms, if set, is the most trains that the station holds at a time. Each
	// counts from its arrival until one step after it leaves.
	Platforms *int `json:"platforms,omitempty"`
}

// Segment joins two neighbouring stations, in both directions.
type Segment struct {
	From string `json:"from" required:"true"`
	To   string `json:"to" required:"true"`
	// Tracks is 1, 2 (one each way) or 4 (lanes 1 and 2 each way).
	Tracks int `json:"tracks" required:"true"`
	// Clearance parts opposing trains on single track.
	Clearance int64 `json:"clearance,omitempty"`
	// ArrivalHeadway and DepartureHeadway, if set, replace the stations' on this segment.
	ArrivalHeadway   *int64 `json:"arrival_headway,omitempty"`
	DepartureHeadway *int64 `json:"departure_headway,omitempty"`
}

// Line is a route that trains run out and back.
type Line struct {
	ID string `json:"id" required:"true"`
	// Frequency is the number of evenly spaced trains a period in each direction.
	// In Go, 0 stands for 1.
	Frequency  int        `json:"frequency,omitempty" default:"1"`
	OneWay     bool       `json:"one_way,omitempty"`
	Calls      []Call     `json:"calls" required:"true"`
	Turnaround Turnaround `json:"turnaround,omitzero"`
}

// Trains returns the number of trains a period in each direction.
func (l *Line) Trains() int { return max(l.Frequency, 1) }

// Call is a station on a line's way out.
type Call struct {
	Station string `json:"station" required:"true"`
	// Run is the time from the previous call.
	Run int64 `json:"run,omitempty"`
	// RunBack is the time back to the previous call, if it is not Run.
	RunBack *int64 `json:"run_back,omitempty"`
	// Dwell is the least and the most time at the station. The end calls have none.
	Dwell [2]int64 `json:"dwell,omitzero"`
	// DwellBack is the same on the way back, if it is not Dwell.
	DwellBack *[2]int64 `json:"dwell_back,omitempty"`
	// Stop says whether passengers may board and alight; nil means that they may.
	Stop *bool `json:"stop,omitempty"`
}

// Back returns the running time back to the previous call.
func (c Call) Back() int64 {
	if c.RunBack != nil {
		return *c.RunBack
	}
	return c.Run
}

// BackDwell returns the least and the most time at the station on the way back.
func (c Call) BackDwell() [2]int64 {
	if c.DwellBack != nil {
		return *c.DwellBack
	}
	return c.Dwell
}

// Stops reports whether passengers may board and alight.
func (c Call) Stops() bool { return c.Stop == nil || *c.Stop }

// Sibling spreads two lines: where they leave a station onto the same segment,
// they do so at least Headway apart.
type Sibling struct {
	Lines   [2]string `json:"lines" required:"true"`
	Headway int64     `json:"headway" required:"true"`
}

// Trip is the demand from one station to another.
type Trip struct {
	From       string  `json:"from" required:"true"`
	To         string  `json:"to" required:"true"`
	Passengers float64 `json:"passengers" required:"true"`
}

// Kind returns [problem.Periodic].
func (p *Problem) Kind() problem.Kind { return problem.Periodic }

// Goal says that the objective is minimised, and whole if all demand is.
func (p *Problem) Goal() problem.Goal {
	for _, trip := range p.Demand {
		if trip.Passengers != math.Trunc(trip.Passengers) {
			return problem.Goal{}
		}
	}
	return problem.Goal{Step: 1}
}
