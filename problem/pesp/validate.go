package pesp

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// The limits of a problem.
const (
	maxPeriod = 86_400
	maxRows   = 2_000_000 // of each table
	maxTime   = 10_000_000
	maxWeight = 1e12
)

// The parts of a problem, as its JSON form names them.
const (
	periodKey     = "period"
	penaltyKey    = "change_penalty"
	eventsKey     = "events"
	activitiesKey = "activities"
	demandKey     = "demand"
)

// fault is an error in one part of a problem. A reader turns its place into a
// file and a line.
type fault struct {
	part  string
	index int // in the part, or -1 if that is no list
	cause string
}

func faultAt(part string, index int, format string, args ...any) error {
	return &fault{part, index, fmt.Sprintf(format, args...)}
}

func (f *fault) Error() string {
	if f.index < 0 {
		return f.part + ": " + f.cause
	}
	return fmt.Sprintf("%s[%d]: %s", f.part, f.index, f.cause)
}

// Validate reports the first fault of the problem, with its place.
func (p *Problem) Validate() error {
	switch {
	case p.Period < 1 || p.Period > maxPeriod:
		return faultAt(periodKey, -1, "the period is %d, but must be from 1 to %d", p.Period, maxPeriod)
	case p.ChangePenalty < 0 || p.ChangePenalty > maxTime:
		return faultAt(penaltyKey, -1, "the change penalty is %d, but must be from 0 to %d", p.ChangePenalty, maxTime)
	case max(len(p.Events), len(p.Activities), len(p.Demand)) > maxRows:
		return fmt.Errorf("there are more than the limit of %d events, activities or trips", maxRows)
	case len(p.Activities) == 0:
		return errors.New("there are no activities")
	}
	index := p.eventIndex()
	for i, e := range p.Events {
		switch {
		case e.ID < 0:
			return faultAt(eventsKey, i, "event %d: an ID may not be negative", e.ID)
		case index[e.ID] != i:
			return faultAt(eventsKey, i, "event %d is there twice", e.ID)
		case e.Type != "" && e.Type != Departure && e.Type != Arrival:
			return faultAt(eventsKey, i, "event %d: the type is %q, but must be departure or arrival", e.ID, e.Type)
		}
	}
	seen := make(map[int]bool, len(p.Activities))
	for i := range p.Activities {
		a := &p.Activities[i]
		if seen[a.ID] {
			return faultAt(activitiesKey, i, "activity %d is there twice", a.ID)
		}
		seen[a.ID] = true
		if err := a.validate(index); err != nil {
			return faultAt(activitiesKey, i, "activity %d: %v", a.ID, err)
		}
	}
	return p.validateDemand(index)
}

// eventIndex maps each ID to the first event that has it.
func (p *Problem) eventIndex() map[int]int {
	index := make(map[int]int, len(p.Events))
	for i, e := range slices.Backward(p.Events) {
		index[e.ID] = i
	}
	return index
}

func (a *Activity) validate(index map[int]int) error {
	for _, event := range []int{a.From, a.To} {
		if _, known := index[event]; !known {
			return fmt.Errorf("event %d is unknown", event)
		}
	}
	switch folded := (Activity{Type: strings.ToLower(a.Type)}); {
	case a.ID < 0:
		return errors.New("an ID may not be negative")
	case a.Upper < a.Lower:
		return fmt.Errorf("the upper bound %d is below the lower bound %d", a.Upper, a.Lower)
	case a.Lower < -maxTime || a.Lower > maxTime:
		return fmt.Errorf("the lower bound %d is beyond the limit of %d", a.Lower, maxTime)
	case a.Lower < 0 && a.Carries():
		return fmt.Errorf("the lower bound is %d, but a %s cannot take less than no time", a.Lower, a.Type)
	case !(a.Weight >= 0 && a.Weight <= maxWeight):
		return fmt.Errorf("the weight is %g, but must be from 0 to %g", a.Weight, maxWeight)
	case folded.Carries() && !a.Carries():
		return fmt.Errorf("the type is %q; write %q if passengers may use it", a.Type, folded.Type)
	}
	return nil
}

func (p *Problem) validateDemand(index map[int]int) error {
	for i, trip := range p.Demand {
		if !(trip.Customers >= 0 && trip.Customers <= maxWeight) {
			return faultAt(demandKey, i, "there are %g customers, but there must be from 0 to %g", trip.Customers, maxWeight)
		}
	}
	for i, takes := range p.journeyTimes(index, func(*Activity) int { return 0 }) {
		if trip := p.Demand[i]; takes == unserved {
			return faultAt(demandKey, i, "no path of drive, wait and change activities leads from a departure at stop %d to an arrival at stop %d",
				trip.Origin, trip.Destination)
		}
	}
	return nil
}
