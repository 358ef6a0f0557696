package timetable

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/railmilp/railmilp/internal/suggest"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/corridor"
	"github.com/railmilp/railmilp/problem/dispatch"
	"github.com/railmilp/railmilp/problem/periodic"
	"github.com/railmilp/railmilp/problem/revision"
)

// Journey is what a timetable has one train or work do, in terms that all kinds share.
type Journey struct {
	Name string
	// Legs is empty if it is cancelled, or if the timetable does not mention it.
	Legs      []Leg
	Cancelled bool
	// Delay is its greatest time past a cost term's threshold, or past a time of the
	// problem's own timetable.
	Delay int64
}

// Leg is a train's stay in one place.
type Leg struct {
	// Index is the number of its operation, event or call in the problem.
	Index int
	// Place and Track are for people. Track is empty where there is no choice of tracks.
	Place, Track string
	Begin, End   int64
}

// Known reports whether the timetable says what becomes of the train.
func (j *Journey) Known() bool { return j.Cancelled || len(j.Legs) > 0 }

// SameTracks reports whether two journeys of one train differ in times at most.
func (j *Journey) SameTracks(other *Journey) bool {
	return slices.EqualFunc(j.Legs, other.Legs, Leg.SameTrack)
}

// SameTrack reports whether two legs of one train differ in times at most.
func (l Leg) SameTrack(other Leg) bool { return l.Index == other.Index && l.Track == other.Track }

// Journeys returns a journey for each train, and then for each work, in the problem's
// order. The timetable may break rules, and may lack extra trains and works. It is an
// error if its trains or their routes are not the problem's.
func Journeys(p problem.Problem, s problem.Solution) ([]Journey, error) {
	switch p := p.(type) {
	case *dispatch.Problem:
		return journeysOf(p, s, dispatchJourneys)
	case *revision.Problem:
		return journeysOf(p, s, revisionJourneys)
	case *corridor.Problem:
		return journeysOf(p, s, corridorJourneys)
	case *periodic.Problem:
		return journeysOf(p, s, periodicJourneys)
	}
	return nil, fmt.Errorf("a %s problem has no trains to list", p.Kind())
}

func journeysOf[P problem.Problem, S any](p P, s problem.Solution, list func(P, *S) ([]Journey, error)) ([]Journey, error) {
	if typed, ok := any(s).(*S); ok && typed != nil {
		return list(p, typed)
	}
	return nil, problem.WrongKind(p.Kind()).Err()
}

func dispatchJourneys(p *dispatch.Problem, s *dispatch.Solution) ([]Journey, error) {
	for n, e := range s.Events {
		switch {
		case e.Train < 0 || e.Train >= len(p.Trains):
			return nil, fmt.Errorf("events[%d] is of train %d, but the problem has trains 0 to %d", n, e.Train, len(p.Trains)-1)
		case e.Operation < 0 || e.Operation >= len(p.Trains[e.Train]):
			return nil, fmt.Errorf("events[%d] is of operation %d, but %s has operations 0 to %d", n, e.Operation, p.TrainName(e.Train), len(p.Trains[e.Train])-1)
		case e.Time > dispatch.MaxHorizon || e.Time < -dispatch.MaxHorizon:
			return nil, fmt.Errorf("events[%d] is at %d, beyond the limit of %d s", n, e.Time, dispatch.MaxHorizon)
		}
	}
	all := make([]Journey, len(p.Trains))
	for t, route := range Routes(p, s) {
		j, allowed := &all[t], []int{0}
		j.Name = p.TrainName(t)
		for _, step := range route {
			if !slices.Contains(allowed, step.Operation) {
				return nil, fmt.Errorf("%s takes operation %d at %d, where the problem allows %v", j.Name, step.Operation, step.Start, allowed)
			}
			op := &p.Trains[t][step.Operation]
			place := op.Name
			if place == "" {
				place = "operation " + strconv.Itoa(step.Operation)
			}
			j.Legs, allowed = append(j.Legs, Leg{step.Operation, place, place, step.Start, step.End}), op.Successors
		}
		if len(allowed) > 0 {
			return nil, fmt.Errorf("%s does not reach its exit, operation %d", j.Name, len(p.Trains[t])-1)
		}
	}
	for _, c := range p.Objective {
		j := &all[c.Train]
		if k, used := slices.BinarySearchFunc(j.Legs, c.Operation, func(l Leg, op int) int { return l.Index - op }); used {
			j.Delay = max(j.Delay, j.Legs[k].Begin-c.Threshold)
		}
	}
	return all, nil
}

// roster holds the journeys of trains that have ids.
type roster struct {
	all   []Journey
	names []string
	index map[string]int
}

func (r *roster) enrol(id string) {
	if r.index == nil {
		r.index = map[string]int{}
	}
	r.index[id], r.names, r.all = len(r.all), append(r.names, id), append(r.all, Journey{Name: id})
}

// claim returns the number of a journey in a range that has not been read yet.
func (r *roster) claim(what, id string, from, to int) (int, error) {
	i, known := r.index[id]
	switch {
	case !known || i < from || i >= to:
		return 0, fmt.Errorf("%s %q is not in the problem%s", what, id, suggest.Hint(id, r.names[from:to]))
	case r.all[i].Known():
		return 0, fmt.Errorf("%s %s is listed twice", what, id)
	}
	return i, nil
}

// close notes which of the first so many trains are cancelled, and checks that none
// of the first that are needed is missing.
func (r *roster) close(cancelled []string, trains, needed int) ([]Journey, error) {
	for _, id := range cancelled {
		i, err := r.claim("train", id, 0, trains)
		if err != nil {
			return nil, err
		}
		r.all[i].Cancelled = true
	}
	for _, j := range r.all[:needed] {
		if !j.Known() {
			return nil, fmt.Errorf("train %s is missing", j.Name)
		}
	}
	return r.all, nil
}

func corridorJourneys(p *corridor.Problem, s *corridor.Solution) ([]Journey, error) {
	var r roster
	for i := range p.Trains {
		r.enrol(p.Trains[i].ID)
	}
	for _, run := range s.Trains {
		i, err := r.claim("train", run.ID, 0, len(p.Trains))
		if err != nil {
			return nil, err
		}
		ideal, j := p.Trains[i].Calls, &r.all[i]
		if !slices.EqualFunc(run.Calls, ideal, func(a, b corridor.Call) bool {
			return a.Station == b.Station && (a.Arrival != nil || b.Arrival == nil) && (a.Departure != nil || b.Departure == nil)
		}) {
			return nil, fmt.Errorf("train %s does not make the calls that the problem gives it", run.ID)
		}
		for k, call := range run.Calls {
			begin, end, wanted := call.Arrival, call.Departure, ideal[k].Departure
			if k == 0 {
				begin = end
			} else if k == len(ideal)-1 {
				end, wanted = begin, ideal[k].Arrival
			}
			j.Legs = append(j.Legs, Leg{Index: k, Place: call.Station, Begin: int64(*begin), End: int64(*end)})
			j.Delay = max(j.Delay, int64(*end-*wanted))
		}
	}
	return r.close(s.Cancelled, len(p.Trains), 0)
}

// periodicJourneys has the first train of each line in each direction.
func periodicJourneys(p *periodic.Problem, s *periodic.Solution) (all []Journey, err error) {
	var r roster
	for i := range p.Lines {
		r.enrol(p.Lines[i].ID)
	}
	times := make([]periodic.LineTimes, len(p.Lines))
	for _, line := range s.Lines {
		i, err := r.claim("line", line.ID, 0, len(p.Lines))
		if err != nil {
			return nil, err
		}
		times[i] = line
	}
	for i := range p.Lines {
		for d, timed := range [...][]periodic.TimedCall{times[i].Out, times[i].Back} {
			if d == 1 && p.Lines[i].OneWay {
				continue
			}
			j := Journey{Name: p.Lines[i].ID + [...]string{" out", " back"}[d]}
			for k, call := range Unwrap(&p.Lines[i], timed, d == 1, p.Period) {
				lane := fmt.Sprintf("lane %d from %s", max(1, timed[k].Lane), call.Station)
				j.Legs = append(j.Legs, Leg{k, call.Station, lane, call.Arrival, call.Departure})
			}
			if !j.Known() {
				return nil, fmt.Errorf("line %s does not make the calls that the problem gives it", j.Name)
			}
			all = append(all, j)
		}
	}
	return all, nil
}

func revisionJourneys(p *revision.Problem, s *revision.Solution) ([]Journey, error) {
	var r roster
	var routes [][]string
	for _, train := range p.Trains {
		r.enrol(train.ID)
		routes = append(routes, namesOf(train.Events, func(e revision.Event) string { return e.Section }))
	}
	for _, train := range p.Insertions {
		r.enrol(train.ID)
		routes = append(routes, namesOf(train.Events, func(e revision.Request) string { return e.Section }))
	}
	for _, work := range p.Maintenance {
		r.enrol(work.ID)
	}
	sections := p.SectionIndex()
	for _, run := range s.Trains {
		i, err := r.claim("train", run.ID, 0, len(routes))
		if err != nil {
			return nil, err
		}
		if len(run.Events) != len(routes[i]) {
			return nil, fmt.Errorf("train %s has %d events, but its route in the problem has %d", run.ID, len(run.Events), len(routes[i]))
		}
		j := &r.all[i]
		for k, slot := range run.Events {
			if err := fits(slot, &p.Sections[sections[routes[i][k]]]); err != nil {
				return nil, fmt.Errorf("train %s, event %d: %w", run.ID, k, err)
			}
			j.Legs = append(j.Legs, Leg{k, slot.Section, slot.Section + " track " + slot.Track, int64(slot.Begin), int64(slot.End)})
			if i < len(p.Trains) {
				planned := &p.Trains[i].Events[k]
				j.Delay = max(j.Delay, int64(slot.Begin-planned.Begin), int64(slot.End-planned.End))
			}
		}
	}
	for _, closure := range s.Maintenance {
		i, err := r.claim("work", closure.ID, len(routes), len(r.all))
		if err != nil {
			return nil, err
		}
		work := &p.Maintenance[i-len(routes)]
		r.all[i].Legs = []Leg{{Place: work.Section, Begin: int64(closure.Begin), End: int64(closure.Begin) + work.Duration}}
	}
	return r.close(s.Cancelled, len(routes), len(p.Trains))
}

func namesOf[E any](list []E, name func(E) string) []string {
	names := make([]string, len(list))
	for k, e := range list {
		names[k] = name(e)
	}
	return names
}

func fits(slot revision.Slot, section *revision.Section) error {
	switch {
	case slot.Section != section.ID:
		return fmt.Errorf("it is in %q, but in the problem in %s", slot.Section, section.ID)
	case section.TrackIndex(slot.Track) < 0:
		return fmt.Errorf("%s has no track %q%s", section.ID, slot.Track,
			suggest.Among(slot.Track, namesOf(section.Tracks, func(t revision.Track) string { return t.ID })))
	case min(slot.Begin, slot.End) < -problem.MaxSeconds || max(slot.Begin, slot.End) > problem.MaxSeconds:
		return fmt.Errorf("its times are beyond the limit of %d s", problem.MaxSeconds)
	}
	return nil
}
