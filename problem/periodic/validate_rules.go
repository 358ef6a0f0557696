package periodic

import (
	"cmp"
	"fmt"

	"github.com/railmilp/railmilp/internal/suggest"
	"github.com/railmilp/railmilp/problem"
)

// validWindow accepts a window that is not there.
func validWindow(key string, w *Window) error {
	switch {
	case w == nil:
		return nil
	case w[0] < -problem.MaxSeconds || w[1] > problem.MaxSeconds:
		return fmt.Errorf("%s: the window is out of range; its times must be within %d s of zero", key, problem.MaxSeconds)
	case w[0] > w[1]:
		return fmt.Errorf("%s: the window begins at %s, after its end at %s; to span the end of the period, add the period to its end", key, w[0], w[1])
	}
	return nil
}

func validTurnaround(l *Line) error {
	if l.OneWay && l.Turnaround != (Turnaround{}) {
		return fmt.Errorf("turnaround: line %q is one_way, so its trains do not turn", l.ID)
	}
	return cmp.Or(validWindow("turnaround.first", l.Turnaround.First), validWindow("turnaround.last", l.Turnaround.Last))
}

// validWindows validates the departures and the connections.
func (v validator) validWindows() error {
	if len(v.Departures)+len(v.Connections) == 0 {
		return nil
	}
	calls, at := map[[2]string]int{}, map[string]int{} // by line and station, and of all trains by station
	for i := range v.Lines {
		for _, c := range v.Lines[i].Calls {
			calls[[2]string{v.Lines[i].ID, c.Station}]++
			at[c.Station] += v.Lines[i].Trains() * len(v.Lines[i].directions())
		}
	}
	work := 0
	within := func(station string, pairs int) error {
		if work += at[station] + pairs; work > maxWindowWork {
			return fmt.Errorf("station: with this rule, departures and connections concern over %d trains and pairs of trains, which is the limit", maxWindowWork)
		}
		return nil
	}
	err := each("departures", len(v.Departures), func(i int) error {
		d := v.Departures[i]
		_, err := v.trainsAt("", Service{d.Line, d.Direction}, d.Station, true, calls)
		return cmp.Or(err, validWindow("at", &d.At), within(d.Station, 0))
	})
	return cmp.Or(err, each("connections", len(v.Connections), func(i int) error {
		c := v.Connections[i]
		arriving, errFrom := v.trainsAt("from.", c.From, c.Station, false, calls)
		leaving, errTo := v.trainsAt("to.", c.To, c.Station, true, calls)
		return cmp.Or(errFrom, errTo, validWindow("time", &c.Time), within(c.Station, arriving*leaving))
	}))
}

// trainsAt returns how often in a period a service leaves a station, or arrives
// there. It is an error if it never does.
func (v validator) trainsAt(key string, s Service, station string, leaving bool, calls map[[2]string]int) (int, error) {
	if err := v.knownLine(key+"line", s.Line); err != nil {
		return 0, err
	}
	l := &v.Lines[v.line[s.Line]]
	switch {
	case s.Direction != Out && s.Direction != Back:
		return 0, fmt.Errorf("%sdirection: %q is no direction%s", key, s.Direction, suggest.Among(string(s.Direction), []string{string(Out), string(Back)}))
	case s.Direction == Back && l.OneWay:
		return 0, fmt.Errorf("%sdirection: line %q is one_way, so it only runs %q", key, l.ID, Out)
	}
	// The call at one end has no such event.
	end, others := l.Calls[0], l.Calls[1:]
	if leaving == (s.Direction == Out) {
		end, others = l.Calls[len(l.Calls)-1], l.Calls[:len(l.Calls)-1]
	}
	times := calls[[2]string{l.ID, station}]
	if end.Station == station {
		times--
	}
	switch {
	case times > 0:
		return times * l.Trains(), nil
	case end.Station == station && leaving:
		return 0, fmt.Errorf("station: %s %s ends at %q, and does not leave it; is the other direction meant?", l.ID, s.Direction, station)
	case end.Station == station:
		return 0, fmt.Errorf("station: %s %s begins at %q, and does not arrive there; is the other direction meant?", l.ID, s.Direction, station)
	}
	ids := make([]string, len(others))
	for i, c := range others {
		ids[i] = c.Station
	}
	return 0, fmt.Errorf("station: %q is not on the route of line %q%s", station, l.ID, suggest.Among(station, ids))
}
