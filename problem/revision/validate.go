package revision

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/railmilp/railmilp/internal/suggest"
	"github.com/railmilp/railmilp/problem"
)

// The limits of a problem, beside [problem.MaxSeconds].
const (
	// MaxTracks limits the tracks of one section.
	MaxTracks = 200
	// maxWeight limits each weight.
	maxWeight = 1_000_000
	// maxCost limits the price of a cancellation or of a missed connection.
	maxCost = 1_000_000_000
)

// Validate reports the first fault of the problem, named by train and section.
// A timetable that breaks the rules is no fault: see [Problem.Conflicts].
func (p *Problem) Validate() error {
	v := validator{Problem: p, sections: p.SectionIndex(), users: map[string]string{}}
	for _, validate := range []func() error{v.settings, v.line, v.crossovers, v.trains, v.insertions, v.works, v.restrictions, v.connections, v.limits} {
		if err := validate(); err != nil {
			return err
		}
	}
	return nil
}

type validator struct {
	*Problem
	sections map[string]int
	// users maps the id of each train and work to where it was first seen.
	users map[string]string
}

func (v *validator) settings() error {
	if v.Existing != Fixed && v.Existing != Movable {
		return fmt.Errorf(`existing: %q is neither "fixed" nor "movable"%s`, v.Existing, suggest.Hint(string(v.Existing), []string{string(Fixed), string(Movable)}))
	}
	return cmp.Or(
		validInstant("horizon", &v.Horizon),
		validInstant("now", v.Now),
		validWeight("deviation", v.Weights.Deviation),
		validWeight("track_change", v.Weights.TrackChange),
		validWeight("travel_time", v.Weights.TravelTime),
	)
}

func (v *validator) line() error {
	if len(v.Sections) == 0 {
		return errors.New("sections: there is none")
	}
	for j := range v.Sections {
		section := &v.Sections[j]
		err := validSection(section)
		if other := v.sections[section.ID]; other != j {
			err = fmt.Errorf("sections[%d] has the same id", other)
		}
		if err != nil {
			return fmt.Errorf("sections[%d] (section %q): %w", j, section.ID, err)
		}
	}
	return nil
}

func validSection(s *Section) error {
	switch {
	case s.ID == "":
		return errors.New("the id is empty")
	case s.Type != Station && s.Type != Line:
		return fmt.Errorf(`type %q is neither "station" nor "line"%s`, s.Type, suggest.Hint(string(s.Type), []string{string(Station), string(Line)}))
	case len(s.Tracks) == 0:
		return errors.New("it has no track")
	case len(s.Tracks) > MaxTracks:
		return fmt.Errorf("it has %d tracks, over the limit of %d", len(s.Tracks), MaxTracks)
	}
	for q, track := range s.Tracks {
		switch {
		case track.ID == "":
			return fmt.Errorf("tracks[%d] has an empty id", q)
		case s.TrackIndex(track.ID) != q:
			return fmt.Errorf("track %q is listed twice", track.ID)
		case track.Length != nil && !(*track.Length >= 0):
			return fmt.Errorf("track %q has a negative length, %g", track.ID, *track.Length)
		}
	}
	return cmp.Or(validDuration("clearance", &s.Clearance), validDuration("headway", s.Headway), validDuration("max_wait", s.MaxWait))
}

func (v *validator) crossovers() error {
	for n, pair := range v.NoCrossover {
		err := cmp.Or(v.knownSection(pair[0]), v.knownSection(pair[1]))
		if err == nil && pair[0] == pair[1] {
			err = fmt.Errorf("it names section %q twice, instead of two neighbours", pair[0])
		}
		if err != nil {
			return fmt.Errorf("no_crossover[%d]: %w", n, err)
		}
	}
	return nil
}

func (v *validator) trains() error {
	for i, train := range v.Trains {
		place := fmt.Sprintf("trains[%d]", i)
		if err := cmp.Or(
			v.newUser(train.ID, place), validTrain(train.Direction, train.Length, len(train.Events)),
			v.validPrices(train.Weight, v.Weights.Deviation, train.CancelCost), validDuration("max_delay", train.MaxDelay),
		); err != nil {
			return fmt.Errorf("%s (train %q): %w", place, train.ID, err)
		}
		for k, e := range train.Events {
			if err := v.event(train.Events, k); err != nil {
				return fmt.Errorf("%s.events[%d] (train %q in section %q): %w", place, k, train.ID, e.Section, err)
			}
		}
	}
	return nil
}

func (v *validator) event(events []Event, k int) error {
	e := &events[k]
	if err := cmp.Or(v.knownTrack(e.Section, e.Track), validInstant("begin", &e.Begin), validInstant("end", &e.End), validDuration("min_duration", &e.MinDuration)); err != nil {
		return err
	}
	if e.End < e.Begin {
		return fmt.Errorf("it ends at %v, before it begins at %v; write times after midnight with hours past 23, such as 24:10", e.End, e.Begin)
	}
	if k > 0 && events[k-1].End != e.Begin {
		return fmt.Errorf("the events do not join up: this one begins at %v, but the one before, in section %q, ends at %v", e.Begin, events[k-1].Section, events[k-1].End)
	}
	return nil
}

func (v *validator) insertions() error {
	for i, train := range v.Insertions {
		place := fmt.Sprintf("insertions[%d]", i)
		if err := cmp.Or(
			v.newUser(train.ID, place), validTrain(train.Direction, train.Length, len(train.Events)),
			v.validPrices(train.Weight, v.Weights.TravelTime, train.CancelCost),
		); err != nil {
			return fmt.Errorf("%s (train %q): %w", place, train.ID, err)
		}
		for k, e := range train.Events {
			if err := cmp.Or(v.knownSection(e.Section), validDuration("min_duration", &e.MinDuration)); err != nil {
				return fmt.Errorf("%s.events[%d] (train %q in section %q): %w", place, k, train.ID, e.Section, err)
			}
		}
		err := cmp.Or(validWindow("depart", train.Depart), validInstant("arrive_by", train.ArriveBy))
		if err == nil && train.ArriveBy != nil && *train.ArriveBy < train.Depart[0] {
			err = fmt.Errorf("its window ends before it starts: arrive_by is %v, but it departs at %v at the earliest", *train.ArriveBy, train.Depart[0])
		}
		if err != nil {
			return fmt.Errorf("%s (train %q from section %q): %w", place, train.ID, train.Events[0].Section, err)
		}
	}
	return nil
}

func (v *validator) works() error {
	for m := range v.Maintenance {
		work, place := &v.Maintenance[m], fmt.Sprintf("maintenance[%d]", m)
		if err := cmp.Or(v.newUser(work.ID, place), v.closedTracks(work), validWindow("start", work.Start), validDuration("duration", &work.Duration)); err != nil {
			return fmt.Errorf("%s (work %q in section %q): %w", place, work.ID, work.Section, err)
		}
	}
	return nil
}

func (v *validator) closedTracks(work *Maintenance) error {
	if len(work.Tracks) == 0 {
		return errors.New("it closes no track")
	}
	for n, track := range work.Tracks {
		if err := v.knownTrack(work.Section, track); err != nil {
			return err
		}
		if slices.Contains(work.Tracks[:n], track) {
			return fmt.Errorf("track %q is listed twice", track)
		}
	}
	return nil
}

func (v *validator) newUser(id, place string) error {
	if id == "" {
		return errors.New("the id is empty")
	}
	if other, taken := v.users[id]; taken {
		return fmt.Errorf("%s has the same id; ids are unique across trains, insertions and maintenance", other)
	}
	v.users[id] = place
	return nil
}

func (v *validator) knownSection(id string) error {
	if _, known := v.sections[id]; known {
		return nil
	}
	return fmt.Errorf("section %q is unknown%s", id, suggest.Hint(id, slices.Sorted(maps.Keys(v.sections))))
}

func (v *validator) knownTrack(sectionID, track string) error {
	if err := v.knownSection(sectionID); err != nil {
		return err
	}
	section := &v.Sections[v.sections[sectionID]]
	if section.TrackIndex(track) >= 0 {
		return nil
	}
	ids := make([]string, len(section.Tracks))
	for q := range ids {
		ids[q] = section.Tracks[q].ID
	}
	return fmt.Errorf("track %q is unknown; the section's tracks are %q", track, ids)
}

func validTrain(direction string, length float64, events int) error {
	switch {
	case direction == "":
		return errors.New(`the direction is empty; write a word such as "up"`)
	case !(length >= 0):
		return fmt.Errorf("the length is negative, %g", length)
	case events == 0:
		return errors.New("it has no event")
	}
	return nil
}

func validWindow(key string, w Window) error {
	if w[1] < w[0] {
		return fmt.Errorf("the %s window ends at %v, before it starts at %v", key, w[1], w[0])
	}
	return cmp.Or(validInstant(key, &w[0]), validInstant(key, &w[1]))
}

// validInstant accepts an instant that is absent or within the limit.
func validInstant(key string, t *problem.Instant) error {
	if t != nil && (*t < -problem.MaxSeconds || *t > problem.MaxSeconds) {
		return fmt.Errorf("%s is %d s, beyond the limit of %d s", key, int64(*t), problem.MaxSeconds)
	}
	return nil
}

// validDuration accepts a duration that is absent or within the limits.
func validDuration(key string, seconds *int64) error {
	if seconds != nil && (*seconds < 0 || *seconds > problem.MaxSeconds) {
		return fmt.Errorf("%s is %d, but must be from 0 to %d s", key, *seconds, problem.MaxSeconds)
	}
	return nil
}

func validWeight(key string, weight float64) error {
	if !(weight >= 0 && weight <= maxWeight) {
		return fmt.Errorf("weights.%s is %g, but must be from 0 to %d", key, weight, maxWeight)
	}
	return nil
}
