package generate

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/railmilp/railmilp/internal/suggest"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/revision"
)

// The scenarios of [Revision], after section 5.1 of Khoshniyat and Törnquist Krasemann.
const (
	// RevisionInsert adds trains to a fixed timetable, each within half an hour of a random time.
	RevisionInsert = "insert"
	// RevisionMaintainSection closes one track of a random double-track section at 21:00.
	RevisionMaintainSection = "maintain-section"
	// RevisionMaintainHour closes one track in the middle of the double track at a random time.
	RevisionMaintainHour = "maintain-hour"
	// RevisionTimetable asks for no change.
	RevisionTimetable = "timetable"
)

// The size of the paper's timetable, and the hours in which its trains start.
const (
	revisionStations = 85
	revisionTrains   = 295
	revisionOpens    = problem.Instant(16 * 3600)
	revisionCloses   = problem.Instant(23 * 3600)
)

// RevisionOptions describe a revision problem. The zero value inserts one train
// into a timetable of the paper's size.
type RevisionOptions struct {
	// Stations is 85 if zero. A quarter of the line between them has two tracks.
	Stations int
	// Trains is in proportion to the stations if zero: 295 for 85.
	Trains int
	// Seed decides the line and its timetable.
	Seed uint64
	// Scenario is [RevisionInsert] if empty.
	Scenario string
	// Variant decides what the scenario draws at random, and leaves the timetable alone.
	Variant uint64
	// Requests is the number of trains to insert or works to place; 1 if zero.
	Requests int
	// Duration is how many seconds each work takes; an hour if zero.
	Duration int64
	// Density, from 1 to 4, multiplies the trains that pass the middle of the double
	// track, by adding ones from its start to the next hub beyond. It is 1 if zero.
	Density float64
}

func (o RevisionOptions) settled() (RevisionOptions, error) {
	const maxStations, maxTrains, maxRequests, maxDensity, day = 500, 3000, 100, 4, 24 * 3600
	o.Stations = cmp.Or(o.Stations, revisionStations)
	o.Trains = cmp.Or(o.Trains, o.Stations*revisionTrains/revisionStations)
	o.Scenario, o.Requests, o.Duration = cmp.Or(o.Scenario, RevisionInsert), cmp.Or(o.Requests, 1), cmp.Or(o.Duration, 3600)
	o.Density = cmp.Or(o.Density, 1)
	scenarios := []string{RevisionInsert, RevisionMaintainSection, RevisionMaintainHour, RevisionTimetable}
	switch {
	case o.Stations < 3 || o.Stations > maxStations:
		return o, fmt.Errorf("the number of stations, %d, is not between 3 and %d", o.Stations, maxStations)
	case o.Trains < 1 || o.Trains > maxTrains:
		return o, fmt.Errorf("the number of trains, %d, is not between 1 and %d", o.Trains, maxTrains)
	case o.Requests < 1 || o.Requests > maxRequests:
		return o, fmt.Errorf("the number of requests, %d, is not between 1 and %d", o.Requests, maxRequests)
	case o.Duration < 1 || o.Duration > day:
		return o, fmt.Errorf("the duration of a work, %d s, is not between 1 s and a day", o.Duration)
	case !(o.Density >= 1 && o.Density <= maxDensity):
		return o, fmt.Errorf("the density, %g, is not between 1 and %d; for less traffic, ask for fewer trains", o.Density, maxDensity)
	case !slices.Contains(scenarios, o.Scenario):
		return o, fmt.Errorf("scenario %q is unknown%s", o.Scenario, suggest.Among(o.Scenario, scenarios))
	}
	return o, nil
}

// Revision returns an evening's conflict-free timetable on a line that is first
// single and then double track, with the requests of a scenario. It fails if the
// trains do not fit on the line.
func Revision(opts RevisionOptions) (*revision.Problem, error) {
	opts, err := opts.settled()
	if err != nil {
		return nil, err
	}
	random := rand.New(rand.NewPCG(opts.Seed, 0))
	line := newRevisionLine(opts.Stations, random)
	p := &revision.Problem{
		Name:     fmt.Sprintf("%s, seed %d, variant %d", opts.Scenario, opts.Seed, opts.Variant),
		Existing: revision.Movable, Sections: line.sections, NoCrossover: line.noCrossover,
		Weights: revision.Weights{Deviation: 1, TrackChange: 300, TravelTime: 1},
	}
	if p.Trains, err = line.timetable(opts.Trains, opts.Density, random); err != nil {
		return nil, err
	}
	for _, train := range p.Trains {
		p.Horizon = max(p.Horizon, train.Events[len(train.Events)-1].End)
	}
	random = rand.New(rand.NewPCG(opts.Seed, opts.Variant+1))
	switch opts.Scenario {
	case RevisionInsert:
		line.addInsertions(p, opts, random)
	case RevisionMaintainSection, RevisionMaintainHour:
		if err := line.addMaintenance(p, opts, random); err != nil {
			return nil, err
		}
	}
	const spareHours = 4
	p.Horizon = (p.Horizon/3600 + spareHours) * 3600
	return p, nil
}

func (l *revisionLine) addInsertions(p *revision.Problem, opts RevisionOptions, random *rand.Rand) {
	const halfHour = 1800
	p.Existing = revision.Fixed
	for n := range opts.Requests {
		from, to := l.extraRoute(random)
		train := l.service(from, to, l.drawKind(random))
		wished := revisionOpens + halfHour + problem.Instant(60*random.IntN(int(revisionCloses-revisionOpens-6*halfHour)/60))
		train.ID, train.Depart = fmt.Sprintf("X%d", n+1), revision.Window{wished - halfHour, wished + halfHour}
		arrival := train.Depart[1]
		for _, e := range train.Events {
			arrival += problem.Instant(e.MinDuration)
		}
		p.Insertions, p.Horizon = append(p.Insertions, train.Insertion), max(p.Horizon, arrival)
	}
}

func (l *revisionLine) addMaintenance(p *revision.Problem, opts RevisionOptions, random *rand.Rand) error {
	const afterPeak = problem.Instant(21 * 3600)
	double := l.stations() - 1 - l.junction
	if opts.Scenario == RevisionMaintainSection && opts.Requests > double {
		return fmt.Errorf("%d works need a double-track section each, but the line has %d", opts.Requests, double)
	}
	// Works in the middle follow each other, each in its own part of the evening.
	part := int64(revisionCloses-revisionOpens) / int64(opts.Requests)
	if opts.Scenario == RevisionMaintainHour && opts.Duration+60 > part {
		return fmt.Errorf("%d works of %d s do not fit in one section between %v and %v", opts.Requests, opts.Duration, revisionOpens, revisionCloses)
	}
	places := random.Perm(double)
	for n := range opts.Requests {
		station, start := l.junction+places[n%double], afterPeak
		if opts.Scenario == RevisionMaintainHour {
			station = l.middle()
			start = revisionOpens + problem.Instant(int64(n)*part+60*random.Int64N((part-opts.Duration)/60))
		}
		section := &l.sections[2*station+1]
		p.Maintenance = append(p.Maintenance, revision.Maintenance{
			ID: fmt.Sprintf("M%d", n+1), Section: section.ID, Tracks: []string{section.Tracks[random.IntN(2)].ID},
			Start: revision.Window{start, start}, Duration: opts.Duration,
		})
		p.Horizon = max(p.Horizon, start+problem.Instant(opts.Duration))
	}
	return nil
}
