package report

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/railmilp/railmilp/internal/suggest"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/revision"
	"github.com/railmilp/railmilp/report/internal/railway"
)

// revision draws the sections from top to bottom.
func (d *drawing) revision(p *revision.Problem, s problem.Solution) error {
	old, oldErr := solutionAs(d.opts.Against, p.Planned())
	now, err := solutionAs(s, old)
	if err := errors.Join(oldErr, err); err != nil {
		return err
	}
	d.Title = p.Name
	line := railway.OfRevision(p)
	d.showStations(&line.Line)
	requests := revisionRuns(line, earliest(p))
	if s == nil {
		d.showPlanned(revisionRuns(line, old.Trains))
		look := lineStyle("to be added, at its earliest", green, 2, changeLayer)
		look.Dash = 6
		for i, train := range p.Insertions {
			d.addPath(look, &requests[i], fmt.Sprintf("to leave between %s and %s", train.Depart[0], train.Depart[1]))
			d.rankEnds(&requests[i], addedRank)
		}
	} else {
		d.compare(revisionRuns(line, old.Trains), revisionRuns(line, now.Trains), requests)
	}
	d.showRestrictions(p, line)
	d.showConnections(p, now, line)
	for i := range p.Maintenance {
		d.showMaintenance(p, &p.Maintenance[i], now, line)
	}
	return d.keepNamedDirection(p)
}

func revisionRuns(line *railway.Revision, trains []revision.Run) []run {
	runs := make([]run, len(trains))
	for i, train := range trains {
		r := run{id: train.ID, Trace: line.Trace(train.Events)}
		for _, e := range train.Events {
			r.moments, r.tracks = append(r.moments, int64(e.Begin), int64(e.End)), append(r.tracks, e.Track)
		}
		runs[i] = r
	}
	return runs
}

// earliest returns each train to be inserted at its earliest and fastest.
func earliest(p *revision.Problem) []revision.Run {
	runs := make([]revision.Run, len(p.Insertions))
	for i, train := range p.Insertions {
		at := train.Depart[0]
		runs[i].ID = train.ID
		for _, e := range train.Events {
			runs[i].Events = append(runs[i].Events, revision.Slot{Section: e.Section, Begin: at, End: at + problem.Instant(e.MinDuration)})
			at += problem.Instant(e.MinDuration)
		}
	}
	return runs
}

// showMaintenance draws a work where the solution puts it, or else over its whole
// window. In a station it covers the lanes that it closes. On open line with a
// track left open it is pale, and each train that passes it says on which track.
func (d *drawing) showMaintenance(p *revision.Problem, work *revision.Maintenance, s *revision.Solution, line *railway.Revision) {
	look, begin, end := boxStyle("maintenance window", yellow, 0.85), work.Start[0], work.Start[1]+problem.Instant(work.Duration)
	closed := "track " + strings.Join(work.Tracks, " and ")
	what := fmt.Sprintf("closes %s of %s for %s", closed, work.Section, lapse(work.Duration))
	e, station := line.Section(work.Section)
	partly := station < 0 && len(work.Tracks) < len(p.Sections[p.SectionIndex()[work.Section]].Tracks)
	if i := slices.IndexFunc(s.Maintenance, func(c revision.Closure) bool { return c.ID == work.ID }); i >= 0 {
		begin = s.Maintenance[i].Begin
		look, end = boxStyle("maintenance", yellow, 0.35), begin+problem.Instant(work.Duration)
		if partly {
			look = boxStyle("maintenance, with a track left open", yellow, 0.75)
		}
		d.changes.Rows = append(d.changes.Rows, []string{work.ID, "maintenance", "", fmt.Sprintf("%s to %s", begin, end), what})
	}
	look.Labelled = true
	box := func(top, bottom float64) []spot { return []spot{{float64(begin), top}, {float64(end), bottom}} }
	boxes := [][]spot{box(e.Top, e.Bottom)}
	var calls []railway.Call
	if station >= 0 {
		at := &line.Stations[station]
		reach := max((e.Bottom-e.Top)/float64(len(at.Tracks)), railway.LaneHeight/2) / 2
		boxes = nil
		for _, id := range work.Tracks {
			track := slices.Index(at.Tracks, id)
			y := at.Lane(track, len(at.Tracks))
			boxes = append(boxes, box(y-reach, y+reach))
			calls = append(calls, railway.Call{Station: station, Track: track, Arrival: float64(begin), Departure: float64(end)})
		}
	}
	f := d.add(look, work.ID, fmt.Sprintf("%s to %s; %s", begin, end, what), boxes...)
	f.Label, f.calls = work.ID+": "+closed+" closed", calls
	for _, train := range s.Trains {
		for _, slot := range train.Events {
			if slot.Section == work.Section && slot.Begin < end && slot.End > begin {
				d.stampTrack(train.ID, slot, max(slot.Begin, begin), min(slot.End, end))
			}
		}
	}
}

// stampTrack writes a train's track beside its line, between two times.
func (d *drawing) stampTrack(id string, slot revision.Slot, from, to problem.Instant) {
	if i := slices.IndexFunc(d.Figures, func(f figure) bool { return f.Name == id && d.Styles[f.Style].Layer >= trainLayer }); i >= 0 {
		f, at := &d.Figures[i], float64(from+to)/2
		if y, on := (&railway.Trace{Paths: f.Paths}).At(at); on {
			f.Stamps = append(f.Stamps, stamp{Text: "on track " + slot.Track, At: spot{at, y}, Kind: remarkStamp, Seconds: float64(slot.End - slot.Begin)})
		}
	}
}

// keepNamedDirection applies Options.Direction if it is one that the problem's trains have.
func (d *drawing) keepNamedDirection(p *revision.Problem) error {
	directions, known := map[string]string{}, []string{"down", "up"}
	for _, train := range p.Trains {
		directions[train.ID] = train.Direction
	}
	for _, train := range p.Insertions {
		directions[train.ID] = train.Direction
	}
	asked, named := d.opts.Direction, false
	for _, direction := range directions {
		known, named = append(known, direction), named || direction == asked
	}
	if slices.Sort(known); asked != "" && !slices.Contains(known, asked) {
		return fmt.Errorf("the direction %q is unknown%s", asked, suggest.Among(asked, slices.Compact(known)))
	}
	if named {
		d.Figures = slices.DeleteFunc(d.Figures, func(f figure) bool {
			direction, isTrain := directions[f.Name]
			return isTrain && direction != asked
		})
		d.Subtitle, d.opts.Direction = d.Subtitle+"; only the direction "+asked, ""
	}
	return nil
}
