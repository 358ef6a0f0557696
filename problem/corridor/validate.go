package corridor

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/railmilp/railmilp/internal/suggest"
	"github.com/railmilp/railmilp/problem"
)

// maxAmount limits the size of every profit and penalty.
const maxAmount = 1e9

// Validate reports the first fault of the problem, by train and station.
func (p *Problem) Validate() error {
	if err := cmp.Or(checkDuration("step", &p.Step), checkDuration("period", &p.Period)); err != nil {
		return err
	}
	if p.Period%p.Grid() != 0 {
		return fmt.Errorf("period: %d s is not a multiple of the step, %d s", p.Period, p.Grid())
	}
	if len(p.Stations) < 2 {
		return fmt.Errorf("stations: a line needs at least two, and there are %d", len(p.Stations))
	}
	stations := map[string]int{}
	for i, s := range p.Stations {
		err := cmp.Or(claim(stations, "stations", s.ID, i),
			checkDuration("arrival_headway", &s.ArrivalHeadway), checkDuration("departure_headway", &s.DepartureHeadway))
		if err != nil {
			return fmt.Errorf("stations[%d]: station %q: %w", i, s.ID, err)
		}
	}
	trains := map[string]int{}
	for j, t := range p.Trains {
		if err := cmp.Or(claim(trains, "trains", t.ID, j), t.checkTerms()); err != nil {
			return fmt.Errorf("trains[%d]: train %q: %w", j, t.ID, err)
		}
		for i, c := range t.Calls {
			if err := cmp.Or(p.checkPlace(t.Calls, i, stations), checkPresence(t.Calls, i)); err != nil {
				return fmt.Errorf("trains[%d].calls[%d]: train %q at %q: %w", j, i, t.ID, c.Station, err)
			}
		}
		for i, c := range t.Calls {
			if err := p.checkTimes(t.Calls, i); err != nil {
				return fmt.Errorf("trains[%d].calls[%d]: train %q at %q: %w", j, i, t.ID, c.Station, err)
			}
		}
	}
	return nil
}

// claim records that an item of a list has the id, unless another has.
func claim(taken map[string]int, list, id string, index int) error {
	if strings.TrimSpace(id) == "" {
		return errors.New("the id is empty")
	}
	if other, ok := taken[id]; ok {
		return fmt.Errorf("duplicate id; %s[%d] has it too", list, other)
	}
	taken[id] = index
	return nil
}

func checkDuration(key string, seconds *int64) error {
	switch {
	case seconds == nil:
		return nil
	case *seconds < 0:
		return fmt.Errorf("%s is negative (%d)", key, *seconds)
	case *seconds > problem.MaxSeconds:
		return fmt.Errorf("%s is %d s, over the limit of %d s", key, *seconds, problem.MaxSeconds)
	}
	return nil
}

func checkAmount(key string, amount float64) error {
	if !(math.Abs(amount) <= maxAmount) {
		return fmt.Errorf("%s is %g, beyond the limit of %g; use a larger unit", key, amount, maxAmount)
	}
	return nil
}

func checkPenalty(key string, penalty float64) error {
	if penalty < 0 {
		return fmt.Errorf("%s is negative (%g); give the profit lost a minute, 0 or more", key, penalty)
	}
	return checkAmount(key, penalty)
}

func (t *Train) checkTerms() error {
	if len(t.Calls) < 2 {
		return fmt.Errorf("a train needs at least two calls, and it has %d", len(t.Calls))
	}
	return cmp.Or(checkAmount("profit", t.Profit),
		checkPenalty("shift_penalty", t.ShiftPenalty), checkPenalty("stretch_penalty", t.StretchPenalty),
		checkDuration("max_shift", t.MaxShift), checkDuration("max_stretch", t.MaxStretch))
}

// checkPlace requires call i to be at the station after that of the call before.
func (p *Problem) checkPlace(calls []Call, i int, stations map[string]int) error {
	here, known := stations[calls[i].Station]
	if !known {
		ids := make([]string, len(p.Stations))
		for s := range ids {
			ids[s] = p.Stations[s].ID
		}
		return fmt.Errorf("the station is unknown%s", suggest.Hint(calls[i].Station, ids))
	}
	if i == 0 {
		return nil
	}
	before := stations[calls[i-1].Station]
	if here <= before {
		return fmt.Errorf("the call is out of line order: the station does not lie after %q", calls[i-1].Station)
	}
	if here == before+1 {
		return nil
	}
	next := p.Stations[before+1].ID
	for _, later := range calls[i+1:] {
		if later.Station == next {
			return fmt.Errorf("the call is out of line order: %q comes first on the line", next)
		}
	}
	return fmt.Errorf("the train skips %q after %q; list every station passed, with equal arrival and departure where it does not stop",
		next, calls[i-1].Station)
}

// checkPresence requires of call i the times that its place in the run needs.
func checkPresence(calls []Call, i int) error {
	switch c, last := calls[i], len(calls)-1; {
	case i > 0 && c.Arrival == nil:
		return errors.New("the arrival is missing")
	case i < last && c.Departure == nil:
		return errors.New("the departure is missing")
	case i == 0 && c.Arrival != nil:
		return errors.New("the first call must have no arrival")
	case i == last && c.Departure != nil:
		return errors.New("the last call must have no departure")
	}
	return nil
}

func (p *Problem) checkTimes(calls []Call, i int) error {
	c := calls[i]
	switch {
	case beyond(c.Arrival, problem.MaxSeconds) || beyond(c.Departure, problem.MaxSeconds):
		return fmt.Errorf("a time is beyond the limit of %d s", problem.MaxSeconds)
	case i > 0 && *c.Arrival < *calls[i-1].Departure:
		return fmt.Errorf("time runs backwards: it arrives at %s but left %q at %s; past midnight, count the hours on from 24",
			c.Arrival, calls[i-1].Station, calls[i-1].Departure)
	case c.Departure == nil:
		return nil
	case i > 0 && *c.Departure < *c.Arrival:
		return fmt.Errorf("time runs backwards: it departs at %s but arrives at %s", c.Departure, c.Arrival)
	case int64(*c.Departure)%p.Grid() != 0:
		return fmt.Errorf("the departure at %s is off the grid of %d s; move it, or set a finer step", c.Departure, p.Grid())
	}
	return nil
}

func beyond(t *problem.Instant, limit problem.Instant) bool {
	return t != nil && (*t > limit || *t < -limit)
}
