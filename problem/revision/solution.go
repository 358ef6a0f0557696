package revision

import "github.com/railmilp/railmilp/problem"

// Solution is a revised timetable.
type Solution struct {
	ObjectiveValue float64 `json:"objective_value" required:"true"`
	// Trains holds the existing and the inserted trains that run, in any order.
	Trains      []Run     `json:"trains" required:"true"`
	Maintenance []Closure `json:"maintenance"`
	// Cancelled holds the ids of the trains that do not.
	Cancelled []string `json:"cancelled,omitzero"`
	// Version is that of the file: 2 if the problem has any [Problem.Rules]. In Go, 0 stands for 1.
	Version int `json:"-"`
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

// NewSolution returns an empty solution that is written in the problem's version
// of the file format.
func (p *Problem) NewSolution() *Solution { return &Solution{Version: p.version()} }

// Planned returns the existing trains as the problem gives them, without the
// insertions and the maintenance.
func (p *Problem) Planned() *Solution {
	s := p.NewSolution()
	s.Trains = make([]Run, len(p.Trains))
	for i, train := range p.Trains {
		slots := make([]Slot, len(train.Events))
		for k, e := range train.Events {
			slots[k] = Slot{Section: e.Section, Begin: e.Begin, End: e.End, Track: e.Track}
		}
		s.Trains[i] = Run{ID: train.ID, Events: slots}
	}
	return s
}
