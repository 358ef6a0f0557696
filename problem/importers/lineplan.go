package importers

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/railmilp/railmilp/problem/periodic"
)

// crowded is the share of a period above which the trains of one direction are
// taken to need a second track.
const crowded = 0.7

// completePeriodic adds stations, segments and demand to a problem that has its lines.
func (t *timetable) completePeriodic(p *periodic.Problem, infra *infrastructure, extra *sideTables, opts *Options, r *Result) (*Result, error) {
	places, headway := t.places(), opts.headway()
	for i := range p.Lines {
		if opts.Headway == 0 {
			headway = min(headway, p.Period/int64(p.Lines[i].Trains()))
		}
	}
	r.assume("trains follow each other %s apart%s (--headway)", span(headway), infra.unlessGiven())
	infra.alongLines(p.Lines, places)
	addStations(p, places, infra, headway)
	addSegments(p, places, infra, opts, headway, r)
	if err := p.Validate(); err != nil {
		return r.finish(p)
	}
	rules, err := readPeriodicRules(p, t, extra, r)
	if err != nil {
		return nil, err
	}
	relieve(p, func(s *periodic.Segment) bool {
		return opts.Tracks == 0 && infra.segments[pairOf(places[s.From], places[s.To])].tracks == 0
	}, r)
	if err := addDemand(p, extra.demand, t.stations, r); err != nil {
		return nil, err
	}
	r.Planned.ObjectiveValue = p.Check(r.Planned).Objective
	r.Summary = fmt.Sprintf("periodic: %s, %s, a period of %s", counted(len(p.Lines), "line"), counted(len(p.Stations), "station"), span(p.Period)) + rules
	return t.finish(r, p)
}

func (infra *infrastructure) alongLines(lines []periodic.Line, places map[string]place) {
	for _, line := range lines {
		path := make([]place, len(line.Calls))
		for k, c := range line.Calls {
			path[k] = places[c.Station]
		}
		infra.alongLine(path)
	}
}

func addStations(p *periodic.Problem, places map[string]place, infra *infrastructure, headway int64) {
	added := map[string]bool{}
	for _, line := range p.Lines {
		for _, c := range line.Calls {
			if added[c.Station] {
				continue
			}
			added[c.Station] = true
			station := periodic.Station{ID: c.Station}
			setPlatforms(&station, infra.stations[places[c.Station]])
			station.ArrivalHeadway, station.DepartureHeadway = infra.headways(places[c.Station], headway)
			p.Stations = append(p.Stations, station)
		}
	}
}

// setPlatforms limits a station to its platforms, or to the one that a single track has.
func setPlatforms(s *periodic.Station, f facts) {
	if count := cmp.Or(f.platforms, f.tracks); count > 0 {
		s.SinglePlatform = count == 1
	}
	switch {
	case f.platforms > 1:
		s.Platforms = &f.platforms
	case s.SinglePlatform:
		s.Platforms = nil
	}
}

func addSegments(p *periodic.Problem, places map[string]place, infra *infrastructure, opts *Options, headway int64, r *Result) {
	runs := map[[2]string][]int64{} // of every train, by the stations that it leaves and reaches
	added := map[pair]bool{}
	for _, line := range p.Lines {
		for k, c := range line.Calls[1:] {
			from, to := line.Calls[k].Station, c.Station
			if key := pairOf(places[from], places[to]); !added[key] {
				added[key], p.Segments = true, append(p.Segments, periodic.Segment{From: from, To: to})
			}
			for range line.Trains() {
				if runs[[2]string{from, to}] = append(runs[[2]string{from, to}], c.Run); !line.OneWay {
					runs[[2]string{to, from}] = append(runs[[2]string{to, from}], c.Back())
				}
			}
		}
	}
	r.assume("segments have %s%s (--tracks)", counted(cmp.Or(opts.Tracks, defaultTracks), "track"), infra.unlessGiven())
	for i := range p.Segments {
		s := &p.Segments[i]
		given := infra.segments[pairOf(places[s.From], places[s.To])]
		s.ArrivalHeadway, s.DepartureHeadway = given.arrivalHeadway, given.departureHeadway
		load := max(occupation(runs[[2]string{s.From, s.To}], headway), occupation(runs[[2]string{s.To, s.From}], headway))
		switch tracks := cmp.Or(given.tracks, opts.Tracks); {
		case tracks == 0 && float64(load) > crowded*float64(p.Period):
			s.Tracks = 4
			r.assumeOf(s.From+" – "+s.To, widenedRemark)
		default:
			setTracks(s, cmp.Or(tracks, defaultTracks), r)
		}
		if s.Tracks == 1 {
			s.Clearance = valueOr(given.clearance, opts.clearance())
		}
	}
}

// setTracks gives a segment the most of so many tracks that a periodic problem can use.
func setTracks(s *periodic.Segment, tracks int, r *Result) {
	if s.Tracks = tracks; tracks == 3 || tracks > 4 {
		s.Tracks = min(tracks, 4) / 2 * 2
		r.assumeOf(s.From+" – "+s.To, "segments with fewer tracks than given, since a periodic problem knows 1, 2 and 4")
	}
}

const widenedRemark = "segments with 4 tracks, since their trains would nearly fill 2 or must overtake"

// relieve widens each segment whose trains cannot fit, if its tracks are only
// assumed, and warns of the overloads that remain.
func relieve(p *periodic.Problem, assumed func(*periodic.Segment) bool, r *Result) {
	overloaded := map[string]bool{}
	for _, conflict := range p.Conflicts() {
		overloaded[conflict.Place] = true
	}
	for i := range p.Segments {
		if s := &p.Segments[i]; s.Tracks == 2 && assumed(s) && (overloaded[s.From+"–"+s.To] || overloaded[s.To+"–"+s.From]) {
			s.Tracks = 4
			r.assumeOf(s.From+" – "+s.To, widenedRemark)
		}
	}
	if conflicts := p.Conflicts(); len(conflicts) > 0 {
		r.assume("with all this, no timetable exists: %s; lower --headway, or give more tracks", conflicts[0].Message)
	}
}

// occupation estimates the seconds for which trains with these running times
// fill one track. Trains of one speed that follow each other only take their
// headways; mixed ones, in an order that suits the rest of the network, lose
// about what they differ from the median.
func occupation(runs []int64, headway int64) int64 {
	slices.Sort(runs)
	var total int64
	for _, run := range runs {
		off := run - runs[len(runs)/2]
		total += headway + max(off, -off)
	}
	return total
}
