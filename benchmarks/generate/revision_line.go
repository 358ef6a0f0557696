package generate

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/railmilp/railmilp/problem/revision"
)

// revisionLine is a line on which station i is section 2i. It has one track up
// to the junction, and two beyond.
type revisionLine struct {
	sections    []revision.Section
	noCrossover [][2]string
	junction    int
	// hubs lists the stations at which trains start and end.
	hubs []int
	// metres is the length of each section.
	metres []float64
}

const (
	revisionClearance = 30
	revisionHeadway   = 180
)

func newRevisionLine(stations int, random *rand.Rand) *revisionLine {
	const singleHubGap, doubleHubGap, paperDouble = 8, 5, 20
	l := &revisionLine{junction: stations - 1 - max(1, (stations-1)*paperDouble/(revisionStations-1))}
	km := 0.0
	for i := range stations {
		hub := i == stations-1 || i < l.junction && i%singleHubGap == 0 || i >= l.junction && (i-l.junction)%doubleHubGap == 0
		if hub {
			l.hubs = append(l.hubs, i)
		}
		station := l.station(i, hub, random)
		station.Km = new(math.Round(km*10) / 10)
		l.sections, l.metres = append(l.sections, station), append(l.metres, 0)
		if i < stations-1 {
			km += l.addOpenLine(i, random) / 1000
		}
	}
	// A halt on the double track is two platforms beside the line, without points.
	for i := l.junction + 1; i < stations-1; i++ {
		if halt := &l.sections[2*i]; len(halt.Tracks) == 2 {
			l.noCrossover = append(l.noCrossover, [2]string{l.sections[2*i-1].ID, halt.ID}, [2]string{halt.ID, l.sections[2*i+1].ID})
		}
	}
	return l
}

func (l *revisionLine) stations() int { return (len(l.sections) + 1) / 2 }

// middle returns the station after which the middle section of the double track lies.
func (l *revisionLine) middle() int { return (l.junction + l.stations() - 1) / 2 }

func revisionStationID(i int) string { return fmt.Sprintf("S%02d", i+1) }

func revisionTracks(n int) []revision.Track {
	tracks := make([]revision.Track, n)
	for q := range tracks {
		tracks[q].ID = strconv.Itoa(q + 1)
	}
	return tracks
}

// station draws a hub, a station with passing loops or a halt. No two halts are neighbours.
func (l *revisionLine) station(i int, hub bool, random *rand.Rand) revision.Section {
	const shortLoop, longLoop = 400.0, 750.0
	station := revision.Section{ID: revisionStationID(i), Type: revision.Station, Clearance: revisionClearance}
	through := 1
	if i >= l.junction {
		through = 2
	}
	loops := 1 + random.IntN(through)
	switch {
	case hub:
		loops = 2 * through
	case len(l.sections[2*i-2].Tracks) > through && random.IntN(2*through) == 0:
		loops = 0
	}
	station.Tracks = revisionTracks(through + loops)
	for q := through; q < len(station.Tracks); q++ {
		station.Tracks[q].Length = new(longLoop)
		if !hub && random.IntN(3) == 0 {
			station.Tracks[q].Length = new(shortLoop)
		}
	}
	if through == 1 && loops == 1 && random.IntN(2) == 0 {
		station.SimultaneousArrival = new(false)
	}
	return station
}

// addOpenLine adds the section after station i, and returns its length. All
// double track, and some single track, has block signals and so a headway.
func (l *revisionLine) addOpenLine(i int, random *rand.Rand) (metres float64) {
	section := revision.Section{
		ID: revisionStationID(i) + "-" + revisionStationID(i+1), Type: revision.Line,
		Tracks: revisionTracks(1), Clearance: revisionClearance,
	}
	metres = float64(1500 + 100*random.IntN(21))
	if i >= l.junction {
		section.Tracks, metres = revisionTracks(2), float64(2500+100*random.IntN(33))
	}
	if i >= l.junction || metres > 3200 {
		section.Headway = new(int64(revisionHeadway))
	}
	l.sections, l.metres = append(l.sections, section), append(l.metres, metres)
	return metres
}

// revisionKind is a kind of train.
type revisionKind struct {
	prefix string
	// speed is in metres a second, and length in metres.
	speed, length float64
	// stopEvery is how many stations lie between its stops. It also stops at every
	// hub, unless this is 0.
	stopEvery int
}

func (l *revisionLine) drawKind(random *rand.Rand) revisionKind {
	switch draw := random.IntN(20); {
	case draw < 3:
		return revisionKind{prefix: "G", speed: 27, length: 630}
	case draw < 10:
		return revisionKind{prefix: "IC", speed: 44, length: 240, stopEvery: l.stations()}
	default:
		return revisionKind{prefix: "R", speed: 39, length: 160, stopEvery: 2}
	}
}

// drawRoute returns the end stations of a timetabled train. Half serve the city
// at the end of the double track, many of them only from the next hub. The others
// run on the single track, and a few of those through the junction.
func (l *revisionLine) drawRoute(random *rand.Rand) (from, to int) {
	junction, city := slices.Index(l.hubs, l.junction), len(l.hubs)-1
	switch draw := random.IntN(20); {
	case draw < 5:
		return l.eitherWay(city-1, city, random)
	case draw < 7:
		return l.eitherWay(junction+random.IntN(city-junction), city, random)
	case draw < 10:
		return l.eitherWay(junction, city, random)
	}
	span := min(junction+1, 1+random.IntN(3))
	start := random.IntN(junction + 2 - span)
	return l.eitherWay(start, start+span, random)
}

// extraRoute returns the end stations of an inserted train, which runs over a
// quarter of the line or more.
func (l *revisionLine) extraRoute(random *rand.Rand) (from, to int) {
	last := len(l.hubs) - 1
	span := max(1, last/4) + random.IntN(last-max(1, last/4)+1)
	start := random.IntN(last - span + 1)
	return l.eitherWay(start, start+span, random)
}

func (l *revisionLine) eitherWay(a, b int, random *rand.Rand) (from, to int) {
	if random.IntN(2) == 0 {
		a, b = b, a
	}
	return l.hubs[a], l.hubs[b]
}

// revisionService is a train without times or tracks.
type revisionService struct {
	revision.Insertion
	// sections indexes the section of each event.
	sections []int
}

func (l *revisionLine) service(from, to int, kind revisionKind) revisionService {
	const dwell, hubDwell, brakingOrStarting = 30, 60, 20
	s := revisionService{Insertion: revision.Insertion{ID: kind.prefix, Direction: "down", Length: kind.length}}
	step := 1
	if to < from {
		s.Direction, step = "up", -1
	}
	stops := func(j int) bool {
		return j == 2*from || j == 2*to || kind.stopEvery > 0 && (l.isHub(j/2) || j/2%kind.stopEvery == 0)
	}
	for j := 2 * from; j != 2*to+step; j += step {
		e := revision.Request{Section: l.sections[j].ID}
		switch {
		case j%2 == 1:
			e.MinDuration = int64(l.metres[j] / kind.speed)
			for _, end := range [...]int{j - 1, j + 1} {
				if stops(end) {
					e.MinDuration += brakingOrStarting
				}
			}
		case stops(j) && l.isHub(j/2):
			e.Stop, e.MinDuration = true, hubDwell
		case stops(j):
			e.Stop, e.MinDuration = true, dwell
		}
		s.Events, s.sections = append(s.Events, e), append(s.sections, j)
	}
	return s
}

func (l *revisionLine) isHub(station int) bool { return slices.Contains(l.hubs, station) }
