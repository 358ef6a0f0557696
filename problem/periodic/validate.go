package periodic

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/railmilp/railmilp/internal/suggest"
	"github.com/railmilp/railmilp/problem"
)

// maxPassengers limits one trip of the demand.
const maxPassengers = 1e9

// Validate reports the first fault of the problem, with its place. A line plan
// that is well formed but cannot fit is valid; see [Problem.Conflicts].
func (p *Problem) Validate() error {
	v := validator{Problem: p, index: p.index()}
	for _, part := range []func() error{v.clock, v.validStations, v.validSegments, v.validLines, v.validSiblings, v.size, v.validWindows, v.validDemand} {
		if err := part(); err != nil {
			return err
		}
	}
	return nil
}

type validator struct {
	*Problem
	index
}

func (v validator) clock() error {
	err := cmp.Or(duration("period", v.Period, 1), duration("step", v.Step, 1), duration("min_transfer", v.MinTransfer, 0))
	switch {
	case err != nil:
		return err
	case v.Period%v.Step != 0:
		return fmt.Errorf("period: %d s is off the grid; it must be a multiple of step, %d s", v.Period, v.Step)
	}
	return optional("symmetry_gap", v.SymmetryGap)
}

func duration(key string, seconds, least int64) error {
	if seconds < least || seconds > problem.MaxSeconds {
		return fmt.Errorf("%s: %d s is out of range; it must be from %d to %d", key, seconds, least, problem.MaxSeconds)
	}
	return nil
}

// optional is duration for one that may be left out, or zero.
func optional(key string, seconds *int64) error {
	if seconds == nil {
		return nil
	}
	return duration(key, *seconds, 0)
}

// each validates the n items of a list, and puts the item's place before its fault.
func each(list string, n int, valid func(i int) error) error {
	for i := range n {
		if err := valid(i); err != nil {
			return fmt.Errorf("%s[%d].%w", list, i, err)
		}
	}
	return nil
}

func (v validator) validStations() error {
	return each("stations", len(v.Stations), func(i int) error {
		s := v.Stations[i]
		if s.ID == "" {
			return errors.New("id: a station needs an id")
		}
		if first := v.station[s.ID]; first != i {
			return fmt.Errorf("id: %q is already the id of stations[%d]", s.ID, first)
		}
		if s.Platforms != nil && (*s.Platforms < 1 || *s.Platforms > maxCalls) {
			return fmt.Errorf("platforms: %d is out of range; it must be from 1 to %d, or left out for no limit", *s.Platforms, maxCalls)
		}
		return cmp.Or(
			duration("arrival_headway", s.ArrivalHeadway, 0),
			duration("departure_headway", s.DepartureHeadway, 0),
			duration("opposing_headway", s.OpposingHeadway, 0))
	})
}

func (v validator) knownStation(key, id string) error {
	if _, known := v.station[id]; known {
		return nil
	}
	ids := make([]string, len(v.Stations))
	for i, s := range v.Stations {
		ids[i] = s.ID
	}
	return fmt.Errorf("%s: station %q is unknown%s", key, id, suggest.Hint(id, ids))
}

func (v validator) knownLine(key, id string) error {
	if _, known := v.line[id]; known {
		return nil
	}
	return fmt.Errorf("%s: line %q is unknown%s", key, id, suggest.Hint(id, v.lineIDs()))
}

func (v validator) validSegments() error {
	return each("segments", len(v.Segments), func(i int) error {
		s := v.Segments[i]
		err := cmp.Or(v.knownStation("from", s.From), v.knownStation("to", s.To), duration("clearance", s.Clearance, 0),
			optional("arrival_headway", s.ArrivalHeadway), optional("departure_headway", s.DepartureHeadway))
		switch first := v.segment[unordered(s.From, s.To)]; {
		case err != nil:
			return err
		case s.From == s.To:
			return fmt.Errorf("to: the segment joins %q to itself", s.To)
		case first != i:
			return fmt.Errorf("to: segments[%d] already joins %q and %q; one segment serves both directions", first, s.From, s.To)
		case s.Tracks != 1 && s.Tracks != 2 && s.Tracks != 4:
			return fmt.Errorf("tracks: %d is not 1, 2 or 4", s.Tracks)
		}
		return nil
	})
}

func (v validator) validLines() error {
	if len(v.Lines) == 0 {
		return errors.New("lines: there is no line to schedule")
	}
	return each("lines", len(v.Lines), func(i int) error {
		l := &v.Lines[i]
		switch first := v.line[l.ID]; {
		case l.ID == "":
			return errors.New("id: a line needs an id")
		case first != i:
			return fmt.Errorf("id: %q is already the id of lines[%d]", l.ID, first)
		case l.Frequency < 0:
			return badFrequency(l)
		case v.Period%int64(l.Trains()) != 0:
			return fmt.Errorf("frequency: the %d trains of line %q do not divide the period of %d s into whole seconds", l.Frequency, l.ID, v.Period)
		case len(l.Calls) < 2:
			return fmt.Errorf("calls: line %q needs at least two calls", l.ID)
		}
		if err := each("calls", len(l.Calls), func(c int) error { return v.validCall(l, c) }); err != nil {
			return err
		}
		return cmp.Or(each("calls", len(l.Calls), func(c int) error { return v.onGrid(l, c) }), validTurnaround(l))
	})
}

func badFrequency(l *Line) error {
	return fmt.Errorf("frequency: line %q must run at least once a period, not %d times", l.ID, l.Frequency)
}

func (v validator) validCall(l *Line, i int) error {
	c := l.Calls[i]
	err := cmp.Or(v.knownStation("station", c.Station), v.validDwell(l, i, "dwell", c.Dwell), v.validDwell(l, i, "dwell_back", c.BackDwell()))
	switch {
	case err != nil:
		return err
	case l.OneWay && c.DwellBack != nil:
		return fmt.Errorf("dwell_back: line %q is one_way, so it has no way back", l.ID)
	case i == 0 && (c.Run != 0 || c.Back() != 0):
		return fmt.Errorf("run: the first call of line %q has no running time; run is the time from the previous call", l.ID)
	case i == 0:
		return nil
	}
	previous := l.Calls[i-1].Station
	if _, joined := v.segment[unordered(previous, c.Station)]; !joined {
		return fmt.Errorf("station: line %q runs from %q to %q, but no segment joins them; add one, or list the stations passed with \"stop\": false", l.ID, previous, c.Station)
	}
	if c.Run == 0 {
		return fmt.Errorf("run: line %q needs a running time above 0 from %q to %q", l.ID, previous, c.Station)
	}
	return cmp.Or(duration("run", c.Run, 1), duration("run_back", c.Back(), 1))
}

func (v validator) validDwell(l *Line, i int, key string, dwell [2]int64) error {
	switch err := cmp.Or(duration(key+"[0]", dwell[0], 0), duration(key+"[1]", dwell[1], 0)); {
	case err != nil:
		return err
	case dwell != [2]int64{} && (i == 0 || i == len(l.Calls)-1):
		return fmt.Errorf("%s: line %q ends at %q, and an end call has no dwell", key, l.ID, l.Calls[i].Station)
	case dwell[0] > dwell[1]:
		return fmt.Errorf("%s: the least, %d s, is more than the most, %d s", key, dwell[0], dwell[1])
	case dwell[0] >= v.Period:
		return fmt.Errorf("%s: %d s is not shorter than the period of %d s", key, dwell[0], v.Period)
	}
	return nil
}

// onGrid requires that a train can leave, or end, on the grid after the run to
// call i, and after the run back from it.
func (v validator) onGrid(l *Line, i int) error {
	if i == 0 {
		return nil
	}
	reach := func(key string, run int64, from, to Call) error {
		if v.leastDwell(run, to) <= min(to.Dwell[1], v.Period-1) {
			return nil
		}
		return fmt.Errorf("%s: line %q is off the %d s grid at %q: %d s from %q and a dwell of %d to %d s make no multiple of step",
			key, l.ID, v.Step, to.Station, run, from.Station, to.Dwell[0], to.Dwell[1])
	}
	previous, c := l.Calls[i-1], l.Calls[i]
	if err := reach("run", c.Run, previous, c); err != nil || l.OneWay {
		return err
	}
	previous.Dwell = previous.BackDwell()
	if c.RunBack == nil {
		return reach("run", c.Run, c, previous)
	}
	return reach("run_back", *c.RunBack, c, previous)
}

// leastDwell returns the first dwell, from the call's least, that puts a train
// back on the grid after a run.
func (p *Problem) leastDwell(run int64, c Call) int64 {
	return c.Dwell[0] + mod(-run-c.Dwell[0], p.Step)
}

func (v validator) validSiblings() error {
	return each("siblings", len(v.Siblings), func(i int) error {
		s := v.Siblings[i]
		for _, id := range s.Lines {
			if err := v.knownLine("lines", id); err != nil {
				return err
			}
		}
		if s.Lines[0] == s.Lines[1] {
			return fmt.Errorf("lines: line %q cannot be its own sibling; frequency spreads the trains of one line", s.Lines[0])
		}
		if first := v.sibling[unordered(s.Lines[0], s.Lines[1])]; first != i {
			return fmt.Errorf("lines: siblings[%d] already pairs %q and %q", first, s.Lines[0], s.Lines[1])
		}
		return duration("headway", s.Headway, 0)
	})
}

func (v validator) validDemand() error {
	served := v.Served()
	return each("demand", len(v.Demand), func(i int) error {
		trip := v.Demand[i]
		switch err := cmp.Or(v.knownStation("from", trip.From), v.knownStation("to", trip.To)); {
		case err != nil:
			return err
		case !(trip.Passengers >= 0 && trip.Passengers <= maxPassengers):
			return fmt.Errorf("passengers: %g is out of range; it must be from 0 to %.0f", trip.Passengers, maxPassengers)
		case !served(trip.From, trip.To):
			return fmt.Errorf("to: no lines connect %q to %q, even with transfers; add a line or a stop, or drop this demand", trip.From, trip.To)
		}
		return nil
	})
}
