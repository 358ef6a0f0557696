package importers

import (
	"slices"
	"strings"

	"github.com/railmilp/railmilp/internal/files/sheet"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/periodic"
)

// periodicRules puts the rules of tables into a periodic problem.
type periodicRules struct {
	*ruleReader
	p     *periodic.Problem
	lines map[string]*periodic.Line
}

// readPeriodicRules adds turnarounds, departure windows and connections, and
// returns what the summary says of them.
func readPeriodicRules(p *periodic.Problem, source *timetable, extra *sideTables, r *Result) (string, error) {
	rr := &periodicRules{p: p, lines: byID(p.Lines, func(l *periodic.Line) string { return l.ID })}
	rr.ruleReader = newRuleReader(p, keys(rr.lines), source, extra, r)
	if err := rr.each(turnaroundsRole, "turnaround", []column{colTrain, colStation, colMin, colMax}, rr.turnaround); err != nil {
		return "", err
	}
	var departures []periodic.Departure
	err := rr.each(departuresRole, "departure window", []column{colTrain, colDirection, colStation, colBegin, colLatest}, func(rec *record) bool {
		at := rr.clockWindow(rec)
		service, station, ok := rr.service(rec, colTrain, colDirection, true)
		if ok {
			departures = append(departures, periodic.Departure{Line: service.Line, Direction: service.Direction, Station: station, At: at})
		}
		return ok
	})
	if err != nil {
		return "", err
	}
	var connections []periodic.Connection
	used := slices.DeleteFunc(connectionColumns(), func(c column) bool { return c == colFrom || c == colTo })
	err = rr.each(connectionsRole, "connection", used, func(rec *record) (ok bool) {
		c := periodic.Connection{Time: repeatingWindow(rec)}
		if c.From, _, ok = rr.service(rec, colFromTrain, colFromDirection, false); !ok {
			return false
		}
		if c.To, c.Station, ok = rr.service(rec, colToTrain, colToDirection, true); ok {
			connections = append(connections, c)
		}
		return ok
	})
	p.Departures = replaced(p.Departures, departures, r, departuresRole, func(a, b periodic.Departure) bool { a.At = b.At; return a == b })
	p.Connections = replaced(p.Connections, connections, r, connectionsRole, func(a, b periodic.Connection) bool { a.Time = b.Time; return a == b })
	return rr.summary(), err
}

// repeatingWindow reads a window that needs both its ends.
func repeatingWindow(rec *record) periodic.Window {
	least, most := rec.window()
	if most == nil {
		rec.fail(colMax, "a periodic problem needs the most time too, since a later train always meets the least")
	}
	return periodic.Window{problem.Instant(least), problem.Instant(valueOr(most, least))}
}

// clockWindow reads the earliest and the latest departure, and moves them into the first period.
func (rr *periodicRules) clockWindow(rec *record) periodic.Window {
	from := need(rec, colBegin, rec.instant(colBegin), "the earliest departure")
	to := need(rec, colLatest, rec.instant(colLatest), "the latest departure")
	period := problem.Instant(rr.p.Period)
	if to < from {
		to = from + ((to-from)%period+period)%period
		rr.result.assumeOf(rec.where(), "windows that end before they start, and so reach into the next period")
	}
	first := (from%period + period) % period
	return periodic.Window{first, first + to - from}
}

// turnaround sets the window at one end of a line or, without a station, at both.
func (rr *periodicRules) turnaround(rec *record) bool {
	window, parts := repeatingWindow(rec), rr.train(rec, colTrain)
	if parts == nil {
		return false
	}
	line := rr.lines[parts[0].id]
	first, last := line.Calls[0].Station, line.Calls[len(line.Calls)-1].Station
	if line.OneWay {
		rec.fail(colTrain, "line %s runs one way, so it does not turn; it needs as many trains back, with the same stops", line.ID)
	}
	if rec.cell(colStation) == "" {
		line.Turnaround = periodic.Turnaround{First: &window, Last: new(window)}
		return true
	}
	switch s, ok := rr.place(rec, colStation); {
	case !ok:
		return false
	case rr.known.name(s) == first:
		line.Turnaround.First = &window
	case rr.known.name(s) == last:
		line.Turnaround.Last = &window
	default:
		rec.fail(colStation, "line %s turns at %s and %s, not at %s", line.ID, first, last, rr.known.name(s))
	}
	return true
}

// service returns the line and direction that leave a row's station, or arrive
// there. A train's name tells the direction, and so does a station at a line's end.
func (rr *periodicRules) service(rec *record, train, direction column, leaving bool) (service periodic.Service, station string, ok bool) {
	parts := rr.train(rec, train)
	if parts == nil {
		return service, "", false
	}
	s, ok := rr.place(rec, colStation)
	if !ok {
		return service, "", false
	}
	station = rr.known.name(s)
	var fitting []periodic.Service
	for _, part := range parts {
		line := rr.lines[part.id]
		for _, back := range rr.directions(rec, direction, line, part) {
			at, idleEnd := slices.IndexFunc(line.Calls, func(c periodic.Call) bool { return c.Station == station }), 0
			if leaving != back {
				idleEnd = len(line.Calls) - 1
			}
			if at >= 0 && at != idleEnd && (!back || !line.OneWay) {
				fitting = append(fitting, periodic.Service{Line: line.ID, Direction: map[bool]periodic.Direction{false: periodic.Out, true: periodic.Back}[back]})
			}
		}
	}
	line := rr.lines[parts[0].id]
	first, last := line.Calls[0].Station, line.Calls[len(line.Calls)-1].Station
	switch {
	case len(fitting) == 0:
		rec.fail(colStation, "%s does not %s %s in this direction; its line runs from %s to %s",
			rec.cell(train), map[bool]string{false: "arrive at", true: "leave"}[leaving], station, first, last)
	case len(fitting) > 1:
		rec.fail(direction, "line %s is at %s in both directions; give its direction as %s or %s", line.ID, station, last, first)
	default:
		return fitting[0], station, true
	}
	return service, "", false
}

// directions returns those that a cell allows, with true for back.
func (rr *periodicRules) directions(rec *record, c column, line *periodic.Line, of part) []bool {
	text := rec.cell(c)
	word := sheet.Fold(strings.TrimPrefix(strings.TrimPrefix(strings.ToLower(text), "to "), "towards "))
	first, last := line.Calls[0].Station, line.Calls[len(line.Calls)-1].Station
	switch {
	case text == "" && of.origin < 0:
		return []bool{false, true}
	case text == "":
		return []bool{of.back}
	case word == sheet.Fold(last) || word == string(periodic.Out):
		return []bool{false}
	case word == sheet.Fold(first) || word == string(periodic.Back):
		return []bool{true}
	}
	rec.fail(c, "%q is no direction of line %s; write the station at which it ends, %s or %s", text, line.ID, last, first)
	return nil
}
