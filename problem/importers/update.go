package importers

import (
	"cmp"
	"fmt"

	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/corridor"
	"github.com/railmilp/railmilp/problem/periodic"
	"github.com/railmilp/railmilp/problem/revision"
)

// Update changes a valid problem as tables of infrastructure, demand and rules say.
// New demand replaces the old, and a rule replaces one for the same trains and place;
// all else stays. Of the options it uses only those about tables. It works
// in place, and after an error the problem may be partly changed.
func Update(p problem.Problem, paths []string, opts Options) (*Result, error) {
	r := newResult()
	opts.Kind = p.Kind()
	if opts.Kind != problem.Corridor && opts.Kind != problem.Revision && opts.Kind != problem.Periodic {
		return nil, fmt.Errorf("tables can change a corridor, revision or periodic problem, but not a %s problem", opts.Kind)
	}
	timetables, extra, err := sortTables(paths, &opts, r)
	switch {
	case err != nil:
		return nil, err
	case len(timetables) > 0:
		return nil, fmt.Errorf("%s is a timetable, which makes a new problem; leave out --into", timetables[0].Name)
	case len(extra.demand) > 0 && p.Kind() != problem.Periodic:
		return nil, fmt.Errorf("%s holds demand, which only a periodic problem uses", extra.demand[0].Name)
	}
	known := stationsOf(p)
	had := len(known.list)
	infra, err := readInfrastructure(extra.infrastructure, known, opts.Kind, r)
	if err != nil {
		return nil, err
	}
	if len(known.list) > had {
		return nil, fmt.Errorf("the problem has no station %q; its stations are %s", known.name(place(had)), firstFew(known.servedNames()))
	}
	r.Summary = fmt.Sprintf("%s: new facts on %s and %s", p.Kind(), counted(len(infra.stations), "station"), counted(len(infra.segments), "segment"))
	if len(extra.infrastructure)+len(extra.demand) == 0 {
		r.Summary = fmt.Sprintf("%s: updated", p.Kind())
	}
	extra.keepRulesOf(opts.Kind, r)
	switch p := p.(type) {
	case *corridor.Problem:
		updateCorridor(p, infra)
	case *revision.Problem:
		updateRevision(p, known, infra, r)
		rules := newRevisionRules(p, nil, extra, r)
		err = cmp.Or(rules.readTrains(), rules.readTracks(), rules.readTimed())
		r.Summary += rules.summary()
	case *periodic.Problem:
		if updatePeriodic(p, known, infra, r); len(extra.demand) > 0 {
			err = addDemand(p, extra.demand, known, r)
			r.Summary += ", and demand for " + counted(len(p.Demand), "trip")
		}
		rules, rulesErr := readPeriodicRules(p, nil, extra, r)
		r.Summary, err = r.Summary+rules, cmp.Or(err, rulesErr)
	}
	if err != nil {
		return nil, err
	}
	return r.finish(p)
}

// stationsOf lists a problem's stations in its own order.
func stationsOf(p problem.Problem) *stations {
	known := newStations()
	add := func(id, name string) {
		if known.byID[id] = known.add(station{name: id, served: true}); name != "" {
			known.alias(known.byID[id], name)
		}
	}
	switch p := p.(type) {
	case *corridor.Problem:
		for _, s := range p.Stations {
			add(s.ID, s.Name)
		}
	case *periodic.Problem:
		for _, s := range p.Stations {
			add(s.ID, s.Name)
		}
	case *revision.Problem:
		for j, s := range p.Sections {
			if add(s.ID, s.Name); s.Type == revision.Line && j > 0 && j+1 < len(p.Sections) {
				known.alias(place(j), p.Sections[j-1].ID+" – "+p.Sections[j+1].ID)
				known.alias(place(j), p.Sections[j+1].ID+" – "+p.Sections[j-1].ID)
			}
		}
	}
	return known
}

// inOrder returns the first n places.
func inOrder(n int) []place {
	path := make([]place, n)
	for i := range path {
		path[i] = place(i)
	}
	return path
}

func (infra *infrastructure) updateHeadways(s place, arrival, departure *int64) {
	*arrival, _ = infra.headways(s, *arrival)
	_, *departure = infra.headways(s, *departure)
}

func updateCorridor(p *corridor.Problem, infra *infrastructure) {
	infra.alongLine(inOrder(len(p.Stations)))
	for i := range p.Stations {
		s := &p.Stations[i]
		infra.updateHeadways(place(i), &s.ArrivalHeadway, &s.DepartureHeadway)
		if km := infra.stations[place(i)].km; km != nil {
			s.Km = km
		}
	}
}

func updatePeriodic(p *periodic.Problem, known *stations, infra *infrastructure, r *Result) {
	infra.alongLines(p.Lines, known.byID)
	for i := range p.Stations {
		s := &p.Stations[i]
		infra.updateHeadways(place(i), &s.ArrivalHeadway, &s.DepartureHeadway)
		setPlatforms(s, infra.stations[place(i)])
	}
	for i := range p.Segments {
		s := &p.Segments[i]
		f := infra.segments[pairOf(known.byID[s.From], known.byID[s.To])]
		if s.ArrivalHeadway != nil || s.DepartureHeadway != nil { // they would hide the stations' new ones
			f = f.or(facts{arrivalHeadway: f.headway, departureHeadway: f.headway})
		}
		s.ArrivalHeadway, s.DepartureHeadway = cmp.Or(f.arrivalHeadway, s.ArrivalHeadway), cmp.Or(f.departureHeadway, s.DepartureHeadway)
		if s.Clearance = valueOr(f.clearance, s.Clearance); f.tracks > 0 {
			setTracks(s, f.tracks, r)
		}
	}
}

// updateRevision takes a line section's facts from its own row, or from that of
// the sections on either side of it.
func updateRevision(p *revision.Problem, known *stations, infra *infrastructure, r *Result) {
	infra.alongLine(inOrder(len(p.Sections)))
	for j := range p.Sections {
		section := &p.Sections[j]
		f, own := infra.stations[known.byID[section.ID]]
		if !own && section.Type == revision.Line {
			if f = infra.segments[pairOf(place(j-1), place(j))]; f.headway == nil {
				f.headway = cmp.Or(infra.stations[place(j-1)].departureHeadway, infra.stations[place(j-1)].headway)
			}
		}
		if f.km != nil {
			section.Km = f.km
		}
		if section.Clearance = valueOr(f.clearance, section.Clearance); f.headway != nil && section.Type == revision.Line {
			section.Headway = f.headway
		}
		if tracks := cmp.Or(f.tracks, f.platforms); tracks > 0 {
			resize(p, section, tracks, r)
		}
		section.MaxWait = cmp.Or(f.maxWait, section.MaxWait)
		for q := range section.Tracks {
			section.Tracks[q].Length = cmp.Or(f.trackLength, section.Tracks[q].Length)
		}
	}
}

// resize adds or removes tracks, and moves the trains of those removed to the last one.
func resize(p *revision.Problem, section *revision.Section, tracks int, r *Result) {
	for len(section.Tracks) < tracks {
		addTrack(section)
	}
	section.Tracks = section.Tracks[:tracks]
	for _, train := range p.Trains {
		for k, e := range train.Events {
			if e.Section == section.ID && section.TrackIndex(e.Track) < 0 {
				train.Events[k].Track = section.Tracks[tracks-1].ID
				r.assumeOf(train.ID+" at "+section.ID, "trains moved to the last track, since theirs is gone")
			}
		}
	}
}
