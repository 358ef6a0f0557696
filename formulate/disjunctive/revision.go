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
// order. Each has an event at every boundary between sections, which is present
// whenever it runs. A decision picks the track wherever several are allowed; sections
// without a crossover between them share one. Each track is a resource, and so
// are the arrivals of a section that keeps them apart. Nothing is ranked. Further
// decisions cancel trains, miss connections, and say in which zone of a section's
// speed restrictions a train begins.
//
// No window is empty. A train whose own rules cannot be kept shows in an arc
// that cannot hold, or in a decision without choices.
func FromRevision(p *revision.Problem) *Program {
	l := revisionLowering{Index: visits.New(p), program: &Program{
		Events:  []EventInfo{{Train: -1}},
		Choices: []ChoiceInfo{{Train: -1}},
	}}
	l.resources()
	l.cancellations()
	l.events()
	l.trackChoices()
	for v := range l.Visits {
		l.duration(&l.Visits[v])
		l.uses(&l.Visits[v])
	}
	l.connections()
	l.deviationCosts()
	l.travelCosts()
	l.program.Problem, l.program.Solution, l.program.ScheduleOf = p, l.solution, l.scheduleOf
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
	// fates has an entry for each user.
	fates []fate
	// derived lists the other choices.
	derived []derivedChoice
}

// derivedChoice is a choice with the test of whether a timetable picks it.
type derivedChoice struct {
	Choice
	picked func(t *visits.Timetable) bool
}

// choice adds a choice that is no track.
func (l *revisionLowering) choice(info ChoiceInfo, picked func(*visits.Timetable) bool) Choice {
	c := Choice(len(l.program.Choices))
	l.program.Choices, l.derived = append(l.program.Choices, info), append(l.derived, derivedChoice{c, picked})
	return c
}

func (l *revisionLowering) decide(when Choice, choices ...Choice) {
	l.program.Decisions = append(l.program.Decisions, Decision{When: when, Choices: choices})
}

// charge adds a cost that is due if a choice is picked.
func (l *revisionLowering) charge(when Choice, cost float64) {
	if when == Always {
		l.program.Constant += cost
	} else {
		l.program.Choices[when].Cost += cost
	}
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
		when := l.fates[point.User].present
		if point.Latest < point.Earliest {
			p.Arcs = append(p.Arcs, Arc{From: Event(len(p.Events)), To: Origin, Gap: -point.Latest, When: [2]Choice{when}, Reason: Window})
		}
		p.Events = append(p.Events, EventInfo{Earliest: point.Earliest, Latest: max(point.Earliest, point.Latest), When: when, Train: point.User})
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
		v := &l.Visits[stretch.FirstVisit]
		runs := l.fates[v.User].runs
		if len(stretch.Costs) == 1 {
			l.charge(runs, stretch.Costs[0])
			l.choices = append(l.choices, []Choice{runs})
			continue
		}
		var choices []Choice
		for option, cost := range stretch.Costs {
			choices = append(choices, Choice(len(p.Choices)))
			track := &p.Resources[l.firstTrack[v.Section]+v.Ways[option].Track]
			p.Choices = append(p.Choices, ChoiceInfo{Cost: cost, Train: v.User, Name: track.Name})
		}
		l.decide(runs, choices...)
		l.choices = append(l.choices, slices.Clone(choices))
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
		l.add(Use{Resource: arrivals, Train: v.User, Begin: use.Begin, End: use.Begin, Release: section.Clearance, When: l.fates[v.User].runs})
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
		when := p.Events[e].When
		if point.Price > 0 && p.Events[e].Latest > point.Planned {
			p.Costs = append(p.Costs, Cost{From: Origin, To: Event(e), Threshold: point.Planned, Slope: point.Price, When: when})
		}
		if point.Price > 0 && point.Earliest < point.Planned {
			p.Costs = append(p.Costs, Cost{From: Event(e), To: Origin, Threshold: -point.Planned, Slope: point.Price, When: when})
		}
	}
}

// travelCosts charges an insertion's least travel time for running at all, and the
// rest as a cost.
func (l *revisionLowering) travelCosts() {
	p := l.program
	for u, user := range l.Users {
		if price, fate := user.TravelPrice, l.fates[u]; price > 0 {
			l.charge(fate.runs, price*float64(user.Least))
			p.Costs = append(p.Costs, Cost{From: Event(user.FirstPoint), To: Event(user.LastPoint), Threshold: user.Least, Slope: price, When: fate.present})
		}
	}
}

func (l *revisionLowering) solution(s *Schedule) problem.Solution {
	t := &visits.Timetable{Times: s.Times, Options: make([]int32, len(l.choices)), Cancelled: make([]bool, len(l.Users))}
	for u, fate := range l.fates {
		t.Cancelled[u] = !s.Picked[fate.runs]
	}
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
		if !t.Cancelled[l.Visits[l.Stretches[stretch].FirstVisit].User] {
			s.Picked[l.choices[stretch][option]] = true
		}
	}
	for _, c := range l.derived {
		s.Picked[c.Choice] = c.picked(t)
	}
	return s
}
