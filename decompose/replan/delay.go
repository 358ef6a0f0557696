package replan

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/railmilp/railmilp/internal/index/timetable"
	"github.com/railmilp/railmilp/internal/suggest"
	"github.com/railmilp/railmilp/problem"
)

// delay is a [Delay] that has been found in the plan.
type delay struct {
	train, event int
	earliest     int64
	// covers marks, by the index of a leg, what begins no sooner. Its last entry is for the last end.
	covers []bool
}

// target returns TRAIN[@PLACE].
func (d Delay) target() string {
	if d.Place == "" {
		return d.Train
	}
	return d.Train + "@" + d.Place
}

func (t *Task) addDelay(d Delay) error {
	if d.Seconds < 0 || d.Seconds > problem.MaxSeconds {
		return fmt.Errorf("%d s is not between 0 and %d s", d.Seconds, problem.MaxSeconds)
	}
	train, place, err := t.find(d)
	if err != nil {
		return err
	}
	legs, past, name := t.legs(train), t.past(train), t.plan[train].Name
	switch {
	case len(legs) == 0:
		return fmt.Errorf("%s does not run in the plan, so there is no time to be later than", name)
	case past > len(legs) && place == "" && d.Seconds == 0: // it only overrides rules
		t.delays = append(t.delays, delay{train, len(legs), dawn, t.covered(t, train, len(legs))})
		return nil
	case past > len(legs):
		return fmt.Errorf("%s has ended at %v, before now, %v; it can be delayed with a --now of that time or earlier",
			name, problem.Instant(timeOf(legs, len(legs))), problem.Instant(t.now))
	}
	event, err := t.locate(t, train, place)
	if err != nil {
		return err
	}
	if event < past {
		next := legs[min(past, len(legs)-1)].Place
		return fmt.Errorf("%s was there at %v, before now, %v; its next event is in %s at %v, so write %s@%s, or %s alone",
			name, problem.Instant(timeOf(legs, event)), problem.Instant(t.now), next, problem.Instant(timeOf(legs, past)), name, next, name)
	}
	earliest := timeOf(legs, event) + d.Seconds
	if earliest > problem.MaxSeconds {
		return fmt.Errorf("it leads to %d s, beyond the limit of %d s", earliest, problem.MaxSeconds)
	}
	t.delays = append(t.delays, delay{train, event, earliest, t.covered(t, train, event)})
	return nil
}

// find returns the train and the place of a delay. Either name may have an "@" in it,
// and a dispatch train may be given by its number.
func (t *Task) find(d Delay) (train int, place string, err error) {
	names := make([]string, len(t.plan))
	for i := range t.plan {
		names[i] = t.plan[i].Name
	}
	if train = slices.Index(names, d.Train); train >= 0 {
		return train, d.Place, nil
	}
	for train, name := range names {
		if place, found := strings.CutPrefix(d.target()+"@", name+"@"); found {
			return train, strings.TrimSuffix(place, "@"), nil
		}
	}
	if n, err := strconv.Atoi(d.Train); err == nil && t.problem.Kind() == problem.Dispatch && n >= 0 && n < len(names) {
		return n, d.Place, nil
	}
	if strings.Contains(d.target(), "=") {
		return 0, "", errors.New("it takes one delay; repeat the flag for each")
	}
	return 0, "", fmt.Errorf("the train %q is unknown%s", d.Train, suggest.AmongMany(d.Train, names))
}

// firstAt returns the first leg from some on that matches, or else the last before
// them, or else -1.
func firstAt(legs []timetable.Leg, from int, matches func(timetable.Leg) bool) int {
	found := -1
	for k := 0; k < len(legs) && found < max(from, 0); k++ {
		if matches(legs[k]) {
			found = k
		}
	}
	return found
}

func offRoute(name, place string, places []string) error {
	return fmt.Errorf("%q is not on the route of %s in the plan%s", place, name, suggest.AmongMany(place, slices.Compact(places)))
}

// earliest returns when a leg of a train that is not past can begin, by its index.
func (t *Task) earliest(train, index int) int64 {
	earliest := t.now
	for _, d := range t.delays {
		if d.train == train && d.covers[index] {
			earliest = max(earliest, d.earliest)
		}
	}
	return earliest
}
