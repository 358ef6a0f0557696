package importers

import (
	"cmp"
	"fmt"
	"math"

	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/revision"
)

// What a revision problem assumes beyond the options.
const (
	shortestStop    = 60
	trackChangeCost = 300
	horizonSlack    = 12 * hour
)

// revision makes the trains a movable timetable. Its sections are the stations,
// at even indices, and the lines between them.
func (l *line) revision(trains []trip, infra *infrastructure, extra *sideTables, opts *Options, r *Result) (*revision.Problem, error) {
	stops := l.stops()
	p := &revision.Problem{
		Name: l.name(stops[0]) + " – " + l.name(stops[len(stops)-1]), Note: l.note,
		Existing: revision.Movable,
		Weights:  revision.Weights{Deviation: 1, TrackChange: trackChangeCost, TravelTime: 1},
		Sections: l.sections(infra, opts, r),
	}
	supplement := valueOr(opts.Supplement, defaultSupplement)
	users := make([][]trackUser, len(p.Sections))
	for i, t := range trains {
		train := l.revisionTrain(t, i, p.Sections, users, supplement)
		p.Trains = append(p.Trains, train)
		p.Horizon = max(p.Horizon, train.Events[len(train.Events)-1].End+horizonSlack)
	}
	rules := newRevisionRules(p, l.timetable, extra, r)
	if err := cmp.Or(rules.readTrains(), rules.readTracks()); err != nil {
		return nil, err
	}
	for j := range p.Sections {
		f := infra.stations[stops[j/2]]
		count := cmp.Or(f.tracks, f.platforms, opts.StationTracks)
		if j%2 == 1 {
			f = infra.segments[pairOf(stops[j/2], stops[j/2+1])]
			count = cmp.Or(f.tracks, opts.Tracks, defaultTracks)
		}
		for k, u := range users[j] {
			users[j][k].length = p.Trains[u.train].Length
		}
		section := &p.Sections[j]
		section.MaxWait = f.maxWait
		if assignTracks(section, users[j], count, f.trackLength); count > 0 && len(section.Tracks) > count {
			r.assumeOf(section.ID, "places with more tracks than their count, since the tables name so many")
		}
	}
	if err := rules.readTimed(); err != nil {
		return nil, err
	}
	for _, work := range p.Maintenance {
		p.Horizon = max(p.Horizon, work.Start[1]+problem.Instant(work.Duration)+horizonSlack)
	}
	stationTracks := "as many tracks as the timetable needs, and at least 2"
	if opts.StationTracks > 0 {
		stationTracks = counted(opts.StationTracks, "track")
	}
	r.assume("the line has %s (--tracks), and a station %s (--station-tracks)%s", counted(cmp.Or(opts.Tracks, defaultTracks), "track"), stationTracks, infra.unlessGiven())
	r.assume("trains towards %s run \"down\" and keep to odd tracks where they can", l.name(stops[len(stops)-1]))
	r.assume("trains follow each other %s apart (--headway), and a track needs %s to clear (--clearance)%s", span(opts.headway()), span(opts.clearance()), infra.unlessGiven())
	r.assume("a late train can save %g%% of a running time (--supplement), and shorten a stop to %s", supplement, span(shortestStop))
	r.assume("trains may be moved, at a cost of 1 a second and %d a change of track, and must end by %s", trackChangeCost, p.Horizon)
	r.Summary = fmt.Sprintf("revision %s: %s, %s", p.Name, counted(len(p.Trains), "train"), counted(len(stops), "station")) + rules.summary()
	return p, nil
}

// sections returns the stations and the lines between them, without tracks.
func (l *line) sections(infra *infrastructure, opts *Options, r *Result) []revision.Section {
	stops, km := l.stops(), l.kilometres(infra, r)
	names := uniqueNames{}
	for _, s := range stops {
		names.take(l.name(s))
	}
	var sections []revision.Section
	for i, s := range stops {
		if i > 0 {
			segment := infra.segments[pairOf(stops[i-1], s)]
			_, departure := infra.headways(stops[i-1], opts.headway())
			sections = append(sections, revision.Section{
				ID: names.take(l.name(stops[i-1]) + " – " + l.name(s)), Type: revision.Line,
				Clearance: valueOr(segment.clearance, opts.clearance()), Headway: new(valueOr(segment.headway, departure)),
			})
		}
		station := revision.Section{ID: l.name(s), Type: revision.Station, Clearance: valueOr(infra.stations[s].clearance, opts.clearance())}
		if km != nil {
			station.Km = &km[i]
		}
		sections = append(sections, station)
	}
	return sections
}

// revisionTrain returns a train's events, and lists them by section in users.
func (l *line) revisionTrain(t trip, index int, sections []revision.Section, users [][]trackUser, supplement float64) revision.Train {
	down, heading := l.forward(t.calls), -1
	train := revision.Train{ID: t.name, Direction: "up", Events: make([]revision.Event, 2*len(t.calls)-1)}
	if down {
		train.Direction, heading = "down", 1
	}
	l.adopt(t, t.name, false, 0)
	snap(t.calls, 1)
	start := 2 * (l.position[t.calls[0].station] - l.first)
	for k := range train.Events {
		c, j := t.calls[k/2], start+heading*k
		e := revision.Event{Section: sections[j].ID, Begin: problem.Instant(c.arrival), End: problem.Instant(c.departure)}
		if k%2 == 0 {
			e.Stop, e.Track, e.MinDuration = c.stop, l.tracks[c.track], min(int64(e.End-e.Begin), shortestStop)
		} else {
			e.Begin, e.End = e.End, problem.Instant(t.calls[k/2+1].arrival)
			e.MinDuration = int64(math.Ceil(float64(e.End-e.Begin) * (100 - supplement) / 100))
		}
		train.Events[k] = e
		users[j] = append(users[j], trackUser{event: &train.Events[k], train: index, down: down})
	}
	return train
}
