package disjunctive

import (
	"slices"

	"github.com/railmilp/railmilp/internal/index/visits"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/revision"
)

// FromRevision lowers a valid revision problem.
//
// Its trains are the existing ones, the insertions and the works, in that
// order. Each has an event at every boundary between sections, which is always
// present. A decision picks the track wherever several are allowed; sections
// without a crossover between them share one. Each track is a resource, and so
// are the arrivals of a section that keeps them apart. Nothing is ranked.
//
// No window is empty. A train whose own rules cannot be kept shows in an arc
// that cannot hold, or in a decision without choices.
func FromRevision(p *revision.Problem) *Program {
	l := revisionLowering{Index: visits.New(p), program: &Program{
		Events:  []EventInfo{{Train: -1}},
		Choices: []ChoiceInfo{{Train: -1}},
	}}
	l.resources()
	l.events()
	l.trackChoices()
	for v := range l.Visits {
		l.duration(&l.Visits[v])
		l.uses(&l.Visits[v])
	}
	l.deviationCosts()
	l.travelCosts()
	l.program.Solution, l.program.ScheduleOf = l.solution, l.scheduleOf
	return l.program
}

// revisionLowering builds a program whose events are the index's points.
type revisionLowering struct {
	*visits.Index
	program *Program
	// firstTrack is the resource of each section's first track. The other tracks
	// follow it, and then the arrivals.
	firstTrack []int32
	// choices has the choice of each option of each stretch.
	choices [][]Choice
}

func (l *revisionLowering) resources() {
	p := l.program
	for j := range l.Problem.Sections {
		section := &l.Problem.Sections[j]
		l.firstTrack = append(l.firstTrack, int32(len(p.Resources)))
		for _, track := range section.Tracks {
			resource := Resource{Name: section.ID + "." + track.ID}
			if section.Headway != nil {
				resource.Headway = *section.Headway
			}
			p.Resources = append(p.Resources, resource)
		}
		if spacesArrivals(section) {
			p.Resources = append(p.Resources, Resource{Name: section.ID + ".arrival"})
		}
	}
}

func spacesArrivals(s *revision.Section) bool { return s.SeparatesArrivals() && s.Clearance > 0 }

// events names each event after the section that begins there, and a train's
// last one after the section that ends.
func (l *revisionLowering) events() {
	p := l.program
	for _, point := range l.Points[1:] {
		if point.Latest < point.Earliest {
			p.Arcs = append(p.Arcs, Arc{From: Event(len(p.Events)), To: Origin, Gap: -point.Latest, Reason: Window})
		}
		p.Events = append(p.Events, EventInfo{Earliest: point.Earliest, Latest: max(point.Earliest, point.Latest), Train: point.User})
	}
	for v := range l.Visits {
		p.Events[l.Visits[v].Begin].Place = l.Section(&l.Visits[v]).ID
	}
	for _, user := range l.Users {
		p.Trains = append(p.Trains, user.ID)
		p.Events[user.LastPoint].Place = p.Events[user.LastPoint-1].Place + ".end"
	}
}

func (l *revisionLowering) trackChoices() {
	p := l.program
	for _, stretch := range l.Stretches {
		if len(stretch.Costs) == 1 {
			p.Constant += stretch.Costs[0]
			l.choices = append(l.choices, []Choice{Always})
			continue
		}
		v := &l.Visits[stretch.FirstVisit]
		var choices []Choice
		for option, cost := range stretch.Costs {
			choices = append(choices, Choice(len(p.Choices)))
			track := &p.Resources[l.firstTrack[v.Section]+v.Ways[option].Track]
			p.Choices = append(p.Choices, ChoiceInfo{Cost: cost, Train: v.User, Name: track.Name})
		}
		p.Decisions = append(p.Decisions, Decision{When: Always, Choices: choices})
		l.choices = append(l.choices, slices.Clone(choices))
	}
}

// duration states tE − tB ≥ min, and tE − tB ≤ min for a work and on a track
// that is too short to stand on.
func (l *revisionLowering) duration(v *visits.Visit) {
	p := l.program
	if user := &l.Users[v.User]; user.Role == visits.Work && v != &l.Visits[user.FirstVisit] {
		return // the tracks of a work share its two events
	}
	begin, end := Event(v.Begin), Event(v.End())
	p.Arcs = append(p.Arcs, Arc{From: begin, To: end, Gap: v.MinDuration, Reason: Running})
	if p.Events[end].Latest-p.Events[begin].Earliest <= v.MinDuration {
		return
	}
	for option, way := range v.Ways {
		if way.Rigid {
			when := [2]Choice{l.choices[v.Stretch][option], Always}
			p.Arcs = append(p.Arcs, Arc{From: end, To: begin, Gap: -v.MinDuration, When: when, Reason: Passing})
		}
	}
}

func (l *revisionLowering) uses(v *visits.Visit) {
	section, user := l.Section(v), &l.Users[v.User]
	use := Use{Train: v.User, Begin: Event(v.Begin), End: Event(v.End()), Release: section.Clearance}
	if section.Headway != nil {
		use.Stream = user.Direction
	}
	for option, way := range v.Ways {
		use.Resource, use.When = l.firstTrack[v.Section]+way.Track, l.choices[v.Stretch][option]
		l.add(use)
	}
	if spacesArrivals(section) && user.Role != visits.Work {
		arrivals := l.firstTrack[v.Section] + int32(len(section.Tracks))
		l.add(Use{Resource: arrivals, Train: v.User, Begin: use.Begin, End: use.Begin, Release: section.Clearance})
	}
}

func (l *revisionLowering) add(use Use) {
	resource := &l.program.Resources[use.Resource]
	resource.Uses = append(resource.Uses, int32(len(l.program.Uses)))
	l.program.Uses = append(l.program.Uses, use)
}

// deviationCosts charges |t − planned| as lateness and earliness, where the
// window allows them.
func (l *revisionLowering) deviationCosts() {
	p := l.program
	for e, point := range l.Points {
		if point.Price > 0 && p.Events[e].Latest > point.Planned {
			p.Costs = append(p.Costs, Cost{From: Origin, To: Event(e), Threshold: point.Planned, Slope: point.Price})
		}
		if point.Price > 0 && point.Earliest < point.Planned {
			p.Costs = append(p.Costs, Cost{From: Event(e), To: Origin, Threshold: -point.Planned, Slope: point.Price})
		}
	}
}

// travelCosts charges an insertion's least travel time as a constant, and the
// rest as a cost.
func (l *revisionLowering) travelCosts() {
	p, weight := l.program, l.Problem.Weights.TravelTime
	for _, user := range l.Users {
		if user.Role == visits.Inserted && weight > 0 {
			p.Constant += weight * float64(user.Least)
			p.Costs = append(p.Costs, Cost{From: Event(user.FirstPoint), To: Event(user.LastPoint), Threshold: user.Least, Slope: weight})
		}
	}
}

func (l *revisionLowering) solution(s *Schedule) problem.Solution {
	t := &visits.Timetable{Times: s.Times, Options: make([]int32, len(l.choices))}
	for stretch, choices := range l.choices {
		t.Options[stretch] = int32(max(0, slices.IndexFunc(choices, func(c Choice) bool { return s.Picked[c] })))
	}
	return l.Solution(t)
}

func (l *revisionLowering) scheduleOf(solution problem.Solution) *Schedule {
	revised, ok := solution.(*revision.Solution)
	if !ok {
		return nil
	}
	t := l.TimetableOf(revised)
	s := &Schedule{Picked: make([]bool, len(l.program.Choices)), Times: t.Times}
	s.Picked[Always] = true
	for stretch, option := range t.Options {
		s.Picked[l.choices[stretch][option]] = true
	}
	return s
}
