package importers

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/railmilp/railmilp/internal/files/sheet"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/revision"
)

// readTimed reads the rules that need the tracks to be known.
func (rr *revisionRules) readTimed() error {
	var works []revision.Maintenance
	var restrictions []revision.SpeedRestriction
	var connections []revision.Connection
	names := uniqueNames{}
	err := rr.each(closuresRole, "closure", []column{colStation, colFrom, colTo, colTrack, colBegin, colEnd, colLatest, colDuration, colWork}, func(rec *record) bool {
		made := rr.closure(rec, names)
		works = append(works, made...)
		return made != nil
	})
	if err != nil {
		return err
	}
	err = rr.each(restrictionsRole, "speed restriction", []column{colStation, colFrom, colTo, colBegin, colEnd, colDuration, colExtra}, func(rec *record) bool {
		made := rr.restriction(rec)
		restrictions = append(restrictions, made...)
		return made != nil
	})
	if err != nil {
		return err
	}
	err = rr.each(connectionsRole, "connection", connectionColumns(), func(rec *record) bool {
		c := revision.Connection{BreakCost: rec.amount(colBreakCost)}
		c.Min, c.Max = rec.window()
		ok := rr.call(rec, colFromTrain, colFrom, &c.From) && rr.call(rec, colToTrain, colTo, &c.To)
		if ok {
			connections = append(connections, c)
		}
		return ok
	})
	p, r := rr.p, rr.result
	p.Maintenance = replaced(p.Maintenance, works, r, closuresRole, func(a, b revision.Maintenance) bool { return a.ID == b.ID })
	p.SpeedRestrictions = replaced(p.SpeedRestrictions, restrictions, r, restrictionsRole, func(a, b revision.SpeedRestriction) bool {
		return a.Section == b.Section && a.During == b.During
	})
	p.Connections = replaced(p.Connections, connections, r, connectionsRole, func(a, b revision.Connection) bool { return a.From == b.From && a.To == b.To })
	return err
}

func connectionColumns() []column {
	return []column{colFromTrain, colToTrain, colFromDirection, colToDirection, colStation, colFrom, colTo, colMin, colMax, colBreakCost}
}

// after returns a time of a row that follows another, on the next day if need be.
func (rec *record) after(c column, start problem.Instant) *problem.Instant {
	t := rec.instant(c)
	if t != nil && *t < start {
		if *t += day; *t < start {
			rec.fail(c, "it ends before it starts at %s", start)
		}
		rec.result.assumeOnce(rec.where(), "rules that run on past midnight")
	}
	return t
}

// remarkIfIdle warns of a rule for a time at which no train runs, as 0:30 is for trains at 24:30.
func (rr *revisionRules) remarkIfIdle(rec *record, from, to problem.Instant) {
	during := func(t revision.Train) bool { return t.Events[0].Begin <= to && t.Events[len(t.Events)-1].End >= from }
	if len(rr.p.Insertions) == 0 && !slices.ContainsFunc(rr.p.Trains, during) {
		rr.result.assumeOf(rec.where(), "rules for a time at which no train is planned; a time in the night after is written as 24:30")
	}
}

// closure returns a work for each section of a row.
func (rr *revisionRules) closure(rec *record, names uniqueNames) (works []revision.Maintenance) {
	start := need(rec, colBegin, rec.instant(colBegin), "the start of the closure")
	end, latest, duration := rec.after(colEnd, start), rec.after(colLatest, start), rec.duration(colDuration)
	window := revision.Window{start, valueOr(latest, start)}
	switch {
	case duration == nil && (end == nil || latest != nil):
		rec.fail(colDuration, "a closure needs an end or, if its start may move, a duration")
	case duration == nil:
		duration = new(int64(*end - start))
	case end != nil:
		if window[1] = min(valueOr(latest, *end), *end-problem.Instant(*duration)); window[1] < start {
			rec.fail(colDuration, "%s do not fit between %s and %s", span(*duration), start, end)
		}
	}
	if valueOr(duration, 0) == 0 {
		rec.fail(colEnd, "the closure takes no time")
		return nil
	}
	for _, section := range rr.sections(rec) {
		id := cmp.Or(rec.cell(colWork), fmt.Sprintf("%s closed %s", section.ID, strings.TrimSuffix(start.String(), ":00")))
		works = append(works, revision.Maintenance{ID: names.take(id), Section: section.ID, Tracks: closedTracks(rec, section), Start: window, Duration: *duration})
	}
	if len(works) > 1 && window[1] > start {
		rr.result.assumeOf(rec.where(), "closures of several sections, each of which may start at a time of its own")
	}
	if works != nil {
		rr.remarkIfIdle(rec, start, window[1]+problem.Instant(*duration))
	}
	return works
}

// closedTracks reads a list of tracks. None stands for all.
func closedTracks(rec *record, section *revision.Section) []string {
	var all []string
	for _, track := range section.Tracks {
		all = append(all, track.ID)
	}
	text := sheet.Whole(rec.cell(colTrack))
	switch {
	case slices.Contains(all, text):
		return []string{text}
	case slices.Contains([]string{"", "all", "both", "alle", "beide"}, sheet.Fold(text)):
		return all
	}
	var closed []string
	for _, id := range strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(",;+&/ ", r) }) {
		switch {
		case slices.Contains(closed, id) || id == "and":
		case slices.Contains(all, id):
			closed = append(closed, id)
		default:
			rec.fail(colTrack, "%s has no track %q; its tracks are %s", section.ID, id, firstFew(all))
		}
	}
	return closed
}

// restriction returns that of a row, or none. Without times it holds throughout.
func (rr *revisionRules) restriction(rec *record) []revision.SpeedRestriction {
	start := valueOr(rec.instant(colBegin), 0)
	end, duration := rec.after(colEnd, start), rec.duration(colDuration)
	if duration != nil {
		if lasts := start + problem.Instant(*duration); valueOr(end, lasts) == lasts {
			end = &lasts
		} else {
			rec.fail(colDuration, "%s is not the time from %s to %s", span(*duration), start, end)
		}
	}
	made := revision.SpeedRestriction{
		During: [2]problem.Instant{start, valueOr(end, problem.MaxSeconds)},
		Extra:  need(rec, colExtra, rec.duration(colExtra), "the extra running time"),
	}
	sections := rr.sections(rec)
	if len(sections) > 1 {
		rec.fail(colTo, "the extra time is for one section; give %s a row of its own, and so on up to %s", sections[0].ID, sections[len(sections)-1].ID)
	}
	if len(sections) != 1 {
		return nil
	}
	made.Section = sections[0].ID
	rr.remarkIfIdle(rec, made.During[0], made.During[1])
	return []revision.SpeedRestriction{made}
}

// call reads one side of a connection, whose station may have a column of its own.
func (rr *revisionRules) call(rec *record, train, station column, into *revision.Call) bool {
	if rec.cell(station) == "" {
		station = colStation
	}
	parts := rr.train(rec, train)
	if parts == nil {
		return false
	}
	s, ok := rr.place(rec, station)
	if !ok {
		return false
	}
	// Of a train's parts, passengers come with the first that is there, and leave with the last.
	if parts = slices.Clone(parts); train == colToTrain {
		slices.Reverse(parts)
	}
	for _, part := range parts {
		if *into = (revision.Call{Train: part.id, Section: rr.known.name(s)}); slices.Contains(rr.route(part.id), into.Section) {
			return true
		}
	}
	route := rr.route(parts[0].id)
	rec.fail(station, "train %s does not run through %s; it runs from %s to %s", parts[0].id, rr.known.name(s), route[0], route[len(route)-1])
	return false
}

func (rr *revisionRules) route(id string) (sections []string) {
	if extra := rr.insertions[id]; extra != nil {
		for _, e := range extra.Events {
			sections = append(sections, e.Section)
		}
		return sections
	}
	for _, e := range rr.existing[id].Events {
		sections = append(sections, e.Section)
	}
	return sections
}
