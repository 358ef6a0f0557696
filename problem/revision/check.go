package revision

import (
	"cmp"
	"fmt"

	"github.com/railmilp/railmilp/problem"
)

// Check judges a solution, and lists every rule that it breaks. Its time is
// near-linear in the number of events and conflicts.
func (p *Problem) Check(solution problem.Solution) problem.Verdict {
	s, ok := solution.(*Solution)
	if !ok || s == nil {
		return problem.WrongKind(problem.Revision)
	}
	c := newChecker(p)
	runs := c.runs(s)
	c.cancellations(s.Cancelled, runs)
	for i := range p.Trains {
		if train := &p.Trains[i]; !c.leftOut(train.ID, train.CancelCost, p.HasStarted(train)) {
			c.existing(train, runs[train.ID])
		}
	}
	for i := range p.Insertions {
		if train := &p.Insertions[i]; !c.leftOut(train.ID, train.CancelCost, false) {
			c.inserted(train, runs[train.ID])
		}
	}
	c.connections()
	c.works(s.Maintenance)
	c.limits(s)
	c.separate()
	w := p.Weights
	c.verdict.Settle(s.ObjectiveValue, w.Deviation*c.deviation+w.TrackChange*c.trackChanges+w.TravelTime*c.travelTime+c.penalties)
	return c.verdict
}

// Conflicts lists the rules that the existing trains break as they are planned,
// before anything is inserted: at most [problem.MaxViolations] of them.
func (p *Problem) Conflicts() []problem.Violation {
	c := newChecker(p)
	for i, run := range p.Planned().Trains {
		c.existing(&p.Trains[i], &run)
	}
	c.connections()
	c.separate()
	return c.verdict.Violations
}

type checker struct {
	*Problem
	sections    map[string]int
	noCrossover map[[2]string]bool
	// holds lists the users of each section.
	holds [][]hold
	// restrictions lists the speed restrictions of each section.
	restrictions map[string][]SpeedRestriction
	cancelled    map[string]bool
	// slots has the events of each train that has been found to follow its route.
	slots   map[string][]Slot
	verdict problem.Verdict

	// The first three are multiplied by the trains' weights. The penalties are those
	// of cancelled trains and missed connections.
	deviation, trackChanges, travelTime, penalties float64
}

func newChecker(p *Problem) *checker {
	c := &checker{Problem: p, sections: p.SectionIndex(), noCrossover: map[[2]string]bool{}, holds: make([][]hold, len(p.Sections))}
	c.restrictions, c.cancelled, c.slots = map[string][]SpeedRestriction{}, map[string]bool{}, map[string][]Slot{}
	for _, r := range p.SpeedRestrictions {
		c.restrictions[r.Section] = append(c.restrictions[r.Section], r)
	}
	for _, pair := range p.NoCrossover {
		c.noCrossover[pair], c.noCrossover[[2]string{pair[1], pair[0]}] = true, true
	}
	return c
}

// misfit records that the solution's entry for a train or work does not match the problem.
func (c *checker) misfit(rule, id, format string, args ...any) {
	c.verdict.Add(problem.Violation{Rule: rule, Trains: []string{id}, Message: fmt.Sprintf(format, args...)})
}

// broken records a rule that one train or work breaks in one section.
func (c *checker) broken(rule, id, section string, at, missing problem.Instant, what string) {
	c.verdict.Add(problem.Violation{
		Rule: rule, Place: section, Time: new(int64(at)), Trains: []string{id}, Missing: int64(missing),
		Message: fmt.Sprintf("%s at %v: %s %s", section, at, id, what),
	})
}

// runs finds each train's run. It is nil for a train that the solution lacks.
func (c *checker) runs(s *Solution) map[string]*Run {
	runs := make(map[string]*Run, len(s.Trains))
	for i := range c.Trains {
		runs[c.Trains[i].ID] = nil
	}
	for i := range c.Insertions {
		runs[c.Insertions[i].ID] = nil
	}
	for i := range s.Trains {
		id := s.Trains[i].ID
		switch other, known := runs[id]; {
		case !known:
			c.misfit("trains", id, "train %q is not in the problem", id)
		case other != nil:
			c.misfit("trains", id, "train %s runs twice", id)
		default:
			runs[id] = &s.Trains[i]
		}
	}
	return runs
}

func (c *checker) existing(train *Train, run *Run) {
	needs := make([]Request, len(train.Events))
	for k, e := range train.Events {
		needs[k] = Request{Section: e.Section, MinDuration: e.MinDuration, Stop: e.Stop}
	}
	if !c.followsRoute(train.ID, needs, run) {
		return
	}
	c.movement(run, needs, train.Direction, train.Length)
	c.start(train, &run.Events[0])
	for k := range run.Events {
		planned := &train.Events[k]
		c.change(train, planned, &run.Events[k])
		c.waiting(train.ID, &run.Events[k], planned.MinDuration, planned.End-planned.Begin)
	}
	c.delay(train, run)
}

func (c *checker) start(train *Train, slot *Slot) {
	id, planned := train.ID, &train.Events[0]
	if early := planned.Begin - slot.Begin; early > 0 {
		c.broken("early", id, slot.Section, slot.Begin, early, fmt.Sprintf("starts %d s early", early))
	}
	if c.HasStarted(train) && (slot.Begin != planned.Begin || slot.Track != planned.Track) {
		c.broken("now", id, slot.Section, slot.Begin, 0, fmt.Sprintf("has already started, at %v on track %s", planned.Begin, planned.Track))
	}
}

// change judges and prices how one event of an existing train differs from its plan.
func (c *checker) change(train *Train, planned *Event, slot *Slot) {
	id, weight := train.ID, weightOf(train.Weight)
	moved, switched := distance(slot.Begin, planned.Begin)+distance(slot.End, planned.End), slot.Track != planned.Track
	c.deviation += weight * float64(moved)
	if switched {
		c.trackChanges += weight
	}
	if early := planned.End - slot.End; planned.Stop && early > 0 {
		c.broken("early", id, slot.Section, slot.End, early, fmt.Sprintf("leaves its stop %d s early", early))
	}
	if !c.IsFixed(train) {
		return
	}
	if moved != 0 {
		c.broken("fixed", id, slot.Section, slot.Begin, 0, fmt.Sprintf("is fixed, and must keep its times, %v to %v", planned.Begin, planned.End))
	}
	if switched && (planned.Stop || c.Sections[c.sections[slot.Section]].Type == Line) {
		c.broken("fixed", id, slot.Section, slot.Begin, 0, "is fixed, and must keep track "+planned.Track)
	}
}

func (c *checker) inserted(train *Insertion, run *Run) {
	if !c.followsRoute(train.ID, train.Events, run) {
		return
	}
	c.movement(run, train.Events, train.Direction, train.Length)
	start, finish := run.Events[0], run.Events[len(run.Events)-1]
	c.travelTime += weightOf(train.Weight) * float64(finish.End-start.Begin)
	for k := range run.Events {
		c.waiting(train.ID, &run.Events[k], train.Events[k].MinDuration, 0)
	}
	c.within(train.Depart, train.ID, start.Section, start.Begin)
	if by := train.ArriveBy; by != nil && finish.End > *by {
		c.broken("window", train.ID, finish.Section, finish.End, finish.End-*by, fmt.Sprintf("arrives %d s too late", finish.End-*by))
	}
}

func (c *checker) within(w Window, id, section string, begin problem.Instant) {
	if outside := max(w[0]-begin, begin-w[1]); outside > 0 {
		c.broken("window", id, section, begin, outside, fmt.Sprintf("starts %d s outside its window, %v to %v", outside, w[0], w[1]))
	}
}

// followsRoute reports whether a run has the train's sections, on tracks that
// exist and at times that can be reckoned with.
func (c *checker) followsRoute(id string, needs []Request, run *Run) bool {
	if run == nil {
		c.misfit("trains", id, "train %s is missing", id)
		return false
	}
	if len(run.Events) != len(needs) {
		c.misfit("route", id, "train %s has %d events, but its route has %d", id, len(run.Events), len(needs))
		return false
	}
	for k := range run.Events {
		slot := &run.Events[k]
		switch err := cmp.Or(validInstant("begin", &slot.Begin), validInstant("end", &slot.End)); {
		case slot.Section != needs[k].Section:
			c.misfit("route", id, "train %s leaves its route: event %d is in %q, not in %s", id, k, slot.Section, needs[k].Section)
		case err != nil:
			c.misfit("route", id, "train %s in %s: %v", id, slot.Section, err)
		case c.Sections[c.sections[slot.Section]].TrackIndex(slot.Track) < 0:
			c.broken("track", id, slot.Section, slot.Begin, 0, fmt.Sprintf("is on track %q, which does not exist", slot.Track))
		default:
			continue
		}
		return false
	}
	return true
}

// movement checks what holds for any train, and records its holds.
func (c *checker) movement(run *Run, needs []Request, direction string, length float64) {
	c.slots[run.ID] = run.Events
	for k, slot := range run.Events {
		j := c.sections[slot.Section]
		q := c.Sections[j].TrackIndex(slot.Track)
		c.holds[j] = append(c.holds[j], hold{who: run.ID, direction: direction, track: q, begin: slot.Begin, end: slot.End})
		spare := slot.End - slot.Begin - c.least(&slot, needs[k].MinDuration)
		if spare < 0 {
			what := fmt.Sprintf("is %d s too fast", -spare)
			if c.least(&slot, 0) > 0 {
				what += " for the speed restriction"
			}
			c.broken("duration", run.ID, slot.Section, slot.Begin, -spare, what)
		}
		if !c.Sections[j].Tracks[q].Holds(length) && (needs[k].Stop || spare > 0) {
			c.broken("length", run.ID, slot.Section, slot.Begin, 0, "is too long to stand on track "+slot.Track)
		}
		if k > 0 {
			c.joins(run.ID, &run.Events[k-1], &slot)
		}
	}
	if last := run.Events[len(run.Events)-1]; last.End > c.Horizon {
		c.broken("horizon", run.ID, last.Section, last.End, last.End-c.Horizon, fmt.Sprintf("ends %d s after the horizon", last.End-c.Horizon))
	}
}

func (c *checker) joins(id string, before, slot *Slot) {
	if before.End != slot.Begin {
		c.broken("continuity", id, slot.Section, slot.Begin, 0, fmt.Sprintf("begins here, but ends in %s at %v", before.Section, before.End))
	}
	if before.Track != slot.Track && c.noCrossover[[2]string{before.Section, slot.Section}] {
		c.broken("crossover", id, slot.Section, slot.Begin, 0, fmt.Sprintf("changes from track %s to %s, but there is no crossover from %s", before.Track, slot.Track, before.Section))
	}
}

func (c *checker) works(closures []Closure) {
	begins := make(map[string]problem.Instant, len(closures))
	for _, closure := range closures {
		if _, twice := begins[closure.ID]; twice {
			c.misfit("maintenance", closure.ID, "work %s is placed twice", closure.ID)
		}
		begins[closure.ID] = closure.Begin
	}
	for _, work := range c.Maintenance {
		begin, placed := begins[work.ID]
		delete(begins, work.ID)
		if !placed {
			c.misfit("maintenance", work.ID, "work %s is missing", work.ID)
			continue
		}
		c.within(work.Start, work.ID, work.Section, begin)
		j := c.sections[work.Section]
		for _, track := range work.Tracks {
			c.holds[j] = append(c.holds[j], hold{who: work.ID, track: c.Sections[j].TrackIndex(track), begin: begin, end: begin + problem.Instant(work.Duration)})
		}
	}
	for _, closure := range closures {
		if _, unknown := begins[closure.ID]; unknown {
			c.misfit("maintenance", closure.ID, "work %q is not in the problem", closure.ID)
		}
	}
}

func distance(a, b problem.Instant) int64 { return int64(max(a-b, b-a)) }
