package importers

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/railmilp/railmilp/internal/files/sheet"
)

// gridStation is a station with its rows, which may be the same.
type gridStation struct {
	station            place
	arrival, departure sheet.Row
}

// readStations groups the rows that have times or passing marks. A station's
// second row repeats its name or leaves it blank.
func (t *tableReader) readStations(g *grid) ([]gridStation, error) {
	var listed []gridStation
	for _, row := range g.body {
		used := slices.ContainsFunc(g.trains, func(i int) bool { return holdsTime(row.Cell(i)) || isPassMark(row.Cell(i)) })
		name, mark := row.Cell(g.stations), markOf(row.Cell(g.marks))
		if m := markedName.FindStringSubmatch(name); m != nil && g.marks < 0 {
			name, mark = m[1], markOf(m[2])
		}
		if !used && (mark == colTime || slices.Equal(row.Cells, g.header.Cells)) {
			t.result.leaveOut(cmp.Or(name, "row "+strconv.Itoa(row.Line)), "rows of the grid without times")
			continue
		}
		last := len(listed) - 1
		switch {
		case last < 0 && name == "" || strings.Contains(name, ":") && holdsTime(name):
			return nil, g.cellError(row, g.stations, errors.New("these times have no station"))
		case name != "" && (last < 0 || t.named(name) != listed[last].station):
			listed = append(listed, gridStation{station: t.named(name), arrival: row, departure: row})
		default:
			into, other := &listed[last].departure, &listed[last].arrival
			if mark == colArrival {
				into, other = other, into
			}
			if into.Line != other.Line {
				t.result.leaveOut(t.name(listed[last].station), "rows of the grid beyond two for one station, of which only two are read")
			}
			*into = row
		}
	}
	return listed, nil
}

// times returns the texts of a train's arrival and departure. Both may stand in one of the rows.
func (s gridStation) times(column int) (arrival, departure string) {
	arrival, leaves := splitTimes(s.arrival.Cell(column))
	comes, departure := splitTimes(s.departure.Cell(column))
	if isNoTime(departure) && leaves != arrival {
		departure = leaves
	}
	if isNoTime(arrival) && comes != departure {
		arrival = comes
	}
	return arrival, departure
}

func (t *tableReader) namesOf(listed []gridStation) (names []string) {
	for _, s := range listed {
		names = append(names, t.name(s.station))
	}
	return names
}

func (t *tableReader) readGrid(g *grid) error {
	t.takeRuleRows(g)
	listed, err := t.readStations(g)
	if err != nil {
		return err
	}
	if corner := g.header.Cell(g.stations); g.source != nil && !colTrain.isTitle(corner) || g.source == nil && !colStation.isTitle(corner) && !looksNumbered(g.header.Cells[1:]) {
		t.result.assume("the stations of %s are %s; if these are its trains, write %q over them", g.table.Name, firstFew(t.namesOf(listed)), "train")
	}
	for _, i := range g.others {
		t.result.leaveOut(g.header.Cell(i), "columns of the grid without times")
	}
	clock := t.extra.clock.Beside(g.times())
	t.extra.clock = cmp.Or(t.extra.clock, clock)
	for _, i := range g.trains {
		if err := t.readGridTrain(g, listed, i, clock); err != nil {
			return err
		}
	}
	order := make([]place, len(listed))
	for i, s := range listed {
		order[i] = s.station
	}
	// The order holds if no station is in it twice, and other tables add none.
	if t.order = nil; len(positionsOf(order)) == len(order) && len(order) == len(t.list) {
		t.order = order
	}
	return nil
}

func (t *tableReader) readGridTrain(g *grid, listed []gridStation, column int, clock *sheet.Clock) (err error) {
	train := trip{name: g.header.Cell(column)}
	if train.name == "" {
		return g.cellError(g.header, column, errors.New("these times have no train; give it a name here"))
	}
	var at []gridStation
	for _, s := range listed {
		c := call{station: s.station, stop: !isPassMark(s.arrival.Cell(column)) && !isPassMark(s.departure.Cell(column))}
		arrival, departure := s.times(column)
		if c.arrival, err = readTime(arrival, clock); err != nil {
			return g.cellError(s.arrival, column, err)
		}
		if c.departure, err = readTime(departure, clock); err != nil {
			return g.cellError(s.departure, column, err)
		}
		if c.arrival != noTime || c.departure != noTime {
			train.calls, at = append(train.calls, c), append(at, s)
		}
	}
	for k := len(at) - 1; k >= 0; k-- {
		if c := train.calls[k]; max(c.arrival, c.departure) == 0 && farFromMidnight(train.calls) {
			train.calls, at = slices.Delete(train.calls, k, k+1), slices.Delete(at, k, k+1)
			t.result.assumeOnce(train.name, placeholderRemark)
		}
	}
	if len(at) == 0 {
		t.result.leaveOut(train.name, tooShortRemark)
		return nil
	}
	if runsUpwards(train.calls) {
		slices.Reverse(train.calls)
		slices.Reverse(at)
		for k := range train.calls { // it reaches a station's lower row first
			if c := &train.calls[k]; c.departure != noTime && c.departure < c.arrival && c.arrival-c.departure < day/2 {
				c.arrival, c.departure = c.departure, c.arrival
			}
		}
	}
	return t.add(train, func(call int, err error) error { return g.cellError(at[call].arrival, column, err) })
}

// farFromMidnight reports whether all of a train's times but 00:00 are so far from
// it that a cell with 00:00 can only be an empty one, as a formula shows it.
func farFromMidnight(calls []call) bool {
	const far = 3 * hour
	return !slices.ContainsFunc(calls, func(c call) bool {
		at := max(c.arrival, c.departure)
		return at > 0 && (at < far || at > day-far)
	})
}

// runsUpwards reports whether most times fall down the column, round the clock.
func runsUpwards(calls []call) bool {
	falls := 0
	for k := 1; k < len(calls); k++ {
		step := (max(calls[k].arrival, calls[k].departure) - max(calls[k-1].arrival, calls[k-1].departure)) % day
		if step = (step + day) % day; step > day-longestNightRun {
			falls++
		} else if step > 0 {
			falls--
		}
	}
	return falls > 0
}
