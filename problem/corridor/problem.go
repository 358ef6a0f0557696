package corridor

import (
	"math"

	"github.com/railmilp/railmilp/internal/algo/arith"
	"github.com/railmilp/railmilp/problem"
)

// DefaultStep is the step of a problem that gives none.
const DefaultStep = 60

// Problem is a line and the requests for paths on it. Durations are seconds.
type Problem struct {
	// Name and Note are optional, and only for people.
	Name string `json:"name,omitempty"`
	Note string `json:"note,omitempty"`
	// Step is the grid on which departures lie; 0 stands for [DefaultStep].
	Step int64 `json:"step,omitempty"`
	// Period, if not 0, is the time after which the timetable repeats.
	Period int64 `json:"period,omitempty"`
	// Stations are in line order.
	Stations []Station `json:"stations" required:"true"`
	Trains   []Train   `json:"trains" required:"true"`
}

// Station is a place where trains can wait and overtake.
type Station struct {
	ID               string   `json:"id" required:"true"`
	Name             string   `json:"name,omitempty"`
	Km               *float64 `json:"km,omitempty"`
	ArrivalHeadway   int64    `json:"arrival_headway" required:"true"`
	DepartureHeadway int64    `json:"departure_headway" required:"true"`
}

// Train is a request for a path.
type Train struct {
	ID   string `json:"id" required:"true"`
	Name string `json:"name,omitempty"`
	Note string `json:"note,omitempty"`
	// Profit is earned by the ideal timetable. The penalties are per minute.
	Profit         float64 `json:"profit" required:"true"`
	ShiftPenalty   float64 `json:"shift_penalty" required:"true"`
	StretchPenalty float64 `json:"stretch_penalty" required:"true"`
	// MaxShift and MaxStretch are nil where there is no limit.
	MaxShift   *int64 `json:"max_shift,omitempty"`
	MaxStretch *int64 `json:"max_stretch,omitempty"`
	Mandatory  bool   `json:"mandatory,omitempty"`
	// Calls is the ideal timetable at every station passed.
	Calls []Call `json:"calls" required:"true"`
}

// Call is a train's stop or passage at a station. The first call has no
// arrival and the last no departure.
type Call struct {
	Station   string           `json:"station" required:"true"`
	Arrival   *problem.Instant `json:"arrival,omitempty"`
	Departure *problem.Instant `json:"departure,omitempty"`
}

// Solution gives the trains that run and names the others.
type Solution struct {
	ObjectiveValue float64  `json:"objective_value" required:"true"`
	Trains         []Run    `json:"trains" required:"true"`
	Cancelled      []string `json:"cancelled"`
}

// Run is the actual timetable of a train.
type Run struct {
	ID    string `json:"id" required:"true"`
	Calls []Call `json:"calls" required:"true"`
}

// Objective returns the profit that the solution claims.
func (s *Solution) Objective() float64 { return s.ObjectiveValue }

// Kind returns [problem.Corridor].
func (p *Problem) Kind() problem.Kind { return problem.Corridor }

// Grid returns the step in seconds, with its default.
func (p *Problem) Grid() int64 {
	if p.Step == 0 {
		return DefaultStep
	}
	return p.Step
}

// Goal says that the profit is to be maximised, and gives the largest unit that
// divides every profit and every penalty for one step, if 1/6000 does.
func (p *Problem) Goal() problem.Goal {
	const parts = 6000 // a hundredth a minute, for one second
	minutes := float64(p.Grid()) / 60
	var unit int64
	for _, t := range p.Trains {
		for _, amount := range [...]float64{t.Profit, t.ShiftPenalty * minutes, t.StretchPenalty * minutes} {
			scaled := math.Abs(amount * parts)
			if scaled > 1e15 || math.Abs(scaled-math.Round(scaled)) > 1e-14*scaled {
				return problem.Goal{Maximise: true}
			}
			unit = arith.GCD(unit, int64(math.Round(scaled)))
		}
	}
	return problem.Goal{Maximise: true, Step: float64(unit) / parts}
}

// StationIndex returns the position of each station on the line, by its id.
func (p *Problem) StationIndex() map[string]int {
	index := make(map[string]int, len(p.Stations))
	for i, s := range p.Stations {
		index[s.ID] = i
	}
	return index
}

// Ideal returns the timetable in which every train runs as requested. It may
// break headways.
func (p *Problem) Ideal() *Solution {
	s := &Solution{}
	for _, t := range p.Trains {
		s.Trains = append(s.Trains, Run{ID: t.ID, Calls: t.Calls})
		s.ObjectiveValue += t.Profit
	}
	return s
}
