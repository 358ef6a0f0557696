package generate

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/revision"
)

// revisionHold is a train's time on one track.
type revisionHold struct {
	begin, end problem.Instant
	track      int
	direction  string
}

// revisionPlanner adds trains to a timetable one by one, around those before.
type revisionPlanner struct {
	*revisionLine
	// holds lists the users of each section.
	holds  [][]revisionHold
	trains []revision.Train
}

// add draws trains until there are so many, and reports whether they have all found a path.
func (p *revisionPlanner) add(count int, drawRoute func(*rand.Rand) (from, to int), random *rand.Rand) bool {
	const routes, departures = 20, 10 // tries for each train
	for misses := 0; len(p.trains) < count && misses <= routes; misses++ {
		from, to := drawRoute(random)
		service := p.service(from, to, p.drawKind(random))
		for range departures {
			if holds := p.path(&service, revisionDeparture(random)); holds != nil {
				p.trains, misses = append(p.trains, p.book(&service, holds)), 0
				break
			}
		}
	}
	return len(p.trains) == count
}

// timetable returns so many trains, and those that the density adds.
func (l *revisionLine) timetable(count int, density float64, random *rand.Rand) ([]revision.Train, error) {
	planner := revisionPlanner{revisionLine: l, holds: make([][]revisionHold, len(l.sections))}
	if !planner.add(count, l.drawRoute, random) {
		return nil, fmt.Errorf("only %d of %d trains fit on %d stations; ask for fewer trains or more stations", len(planner.trains), count, l.stations())
	}
	passing := float64(len(planner.holds[2*l.middle()+1]))
	through := func(random *rand.Rand) (from, to int) {
		beyond, _ := slices.BinarySearch(l.hubs, l.middle()+1)
		return l.eitherWay(slices.Index(l.hubs, l.junction), beyond, random)
	}
	if !planner.add(count+int(math.Round((density-1)*passing)), through, random) {
		reached := 1 + float64(len(planner.trains)-count)/passing
		return nil, fmt.Errorf("the double track is full at a density of %g; ask for no more", math.Floor(100*reached)/100)
	}
	trains := planner.trains
	slices.SortStableFunc(trains, func(a, b revision.Train) int { return cmp.Compare(a.Events[0].Begin, b.Events[0].Begin) })
	for i := range trains {
		trains[i].ID += strconv.Itoa(101 + i)
	}
	return trains, nil
}

// revisionDeparture draws a minute of the evening. Traffic peaks from 18:00 to
// 20:00, and then thins out.
func revisionDeparture(random *rand.Rand) problem.Instant {
	const peak, afterPeak = 18 * 3600, 20 * 3600
	from, to := revisionOpens, problem.Instant(peak)
	switch draw := random.IntN(100); {
	case draw < 36:
		from, to = peak, afterPeak
	case draw < 68:
		from, to = afterPeak, revisionCloses
	}
	return from + problem.Instant(60*random.IntN(int(to-from)/60))
}

// path finds the earliest run that waits only in stations, or nil if it would
// leave or run much later than wished. Wherever a section is taken, the train
// comes a little later, and the section before is looked at again.
func (p *revisionPlanner) path(s *revisionService, wished problem.Instant) []revisionHold {
	const step, patience = 15, 600
	holds := make([]revisionHold, len(s.Events))
	notBefore := make([]problem.Instant, len(s.Events)+1)
	notBefore[0] = wished
	for k := 0; k < len(holds); {
		planned := revisionPlannedDuration(s.Events[k])
		hold := revisionHold{begin: notBefore[k], end: max(notBefore[k]+planned, notBefore[k+1]), direction: s.Direction}
		waits := hold.end - hold.begin - planned
		if waits > patience || notBefore[0] > wished+patience {
			return nil
		}
		if (waits > 0 && (k == 0 || s.sections[k]%2 == 1)) || !p.findTrack(s, k, &hold) {
			notBefore[k] += step
			k = max(0, k-1)
			continue
		}
		holds[k], notBefore[k+1] = hold, hold.end
		k++
	}
	var waiting problem.Instant
	for k, hold := range holds {
		waiting += hold.end - hold.begin - revisionPlannedDuration(s.Events[k])
	}
	if waiting > patience {
		return nil
	}
	return holds
}

// revisionPlannedDuration adds the supplement from which a late train recovers.
func revisionPlannedDuration(e revision.Request) problem.Instant {
	const percent, atStop = 7, 15
	if e.Stop {
		return problem.Instant(e.MinDuration + atStop)
	}
	return problem.Instant(e.MinDuration + (e.MinDuration*percent+99)/100)
}

// findTrack gives a hold the first free track. On the double track, trains keep
// to their own side: down trains to odd tracks, and up trains to even ones.
func (p *revisionPlanner) findTrack(s *revisionService, k int, hold *revisionHold) bool {
	j := s.sections[k]
	section := &p.sections[j]
	first, step := 0, 1
	if j > 2*p.junction {
		step = 2
		if s.Direction == "up" {
			first = 1
		}
	}
	for hold.track = first; hold.track < len(section.Tracks); hold.track += step {
		fits := section.Tracks[hold.track].Holds(s.Length) || !s.Events[k].Stop && hold.begin == hold.end
		if fits && !slices.ContainsFunc(p.holds[j], func(other revisionHold) bool { return revisionClash(section, hold, &other) }) {
			return true
		}
	}
	return false
}

func revisionClash(section *revision.Section, a, b *revisionHold) bool {
	switch {
	case section.SeparatesArrivals() && max(a.begin-b.begin, b.begin-a.begin) < revisionClearance:
		return true
	case a.track != b.track:
		return false
	case section.Headway != nil && a.direction == b.direction:
		return max(min(b.begin-a.begin, b.end-a.end), min(a.begin-b.begin, a.end-b.end)) < revisionHeadway
	default:
		return max(b.begin-a.end, a.begin-b.end) < revisionClearance
	}
}

func (p *revisionPlanner) book(s *revisionService, holds []revisionHold) revision.Train {
	train := revision.Train{ID: s.ID, Direction: s.Direction, Length: s.Length}
	for k, hold := range holds {
		j, e := s.sections[k], s.Events[k]
		p.holds[j] = append(p.holds[j], hold)
		train.Events = append(train.Events, revision.Event{
			Section: e.Section, Begin: hold.begin, End: hold.end, MinDuration: e.MinDuration,
			Track: p.sections[j].Tracks[hold.track].ID, Stop: e.Stop,
		})
	}
	return train
}
