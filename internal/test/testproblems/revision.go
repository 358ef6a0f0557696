package testproblems

import (
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/revision"
)

// Revision returns a small random revision problem: two to four trains and works
// on three to five sections. The seeds cover every rule of the format. The given
// timetable often has conflicts, and some problems are infeasible.
func Revision(seed uint64) *revision.Problem {
	m := revisionMaker{rand.New(rand.NewPCG(seed, 3)), &revision.Problem{Existing: revision.Movable, Horizon: 150}}
	p := m.problem
	p.Weights = revision.Weights{Deviation: float64(1 + m.IntN(2)), TrackChange: float64(5 * m.IntN(4)), TravelTime: float64(1 + m.IntN(3))}
	if m.oneIn(6) {
		p.Weights.Deviation /= 4
	}
	if m.oneIn(4) {
		p.Existing = revision.Fixed
	}
	if m.oneIn(4) {
		p.Now = new(m.instant(15))
	}
	if m.oneIn(6) {
		p.Horizon = 40 + m.instant(30)
	}
	for j := range 3 + m.IntN(3) {
		m.section(j)
	}
	for u := range 2 + m.IntN(3) {
		switch id := strconv.Itoa(u + 1); {
		case u == 0 || m.oneIn(2):
			m.train("T" + id)
		case m.oneIn(3):
			m.work("M" + id)
		default:
			m.insertion("X" + id)
		}
	}
	return p
}

type revisionMaker struct {
	*rand.Rand
	problem *revision.Problem
}

func (m revisionMaker) oneIn(n int) bool { return m.IntN(n) == 0 }

func (m revisionMaker) instant(below int) problem.Instant { return problem.Instant(m.IntN(below)) }

func (m revisionMaker) section(j int) {
	p := m.problem
	section := revision.Section{ID: string(rune('A' + j/2)), Type: revision.Station, Clearance: m.Int64N(4)}
	tracks := 2 - m.IntN(4)/3 + m.IntN(8)/7
	if j%2 == 1 {
		section.ID, section.Type, tracks = section.ID+"-"+string(rune('B'+j/2)), revision.Line, 1+m.IntN(3)/2
	}
	if j%2 == 1 && m.oneIn(2) || m.oneIn(10) {
		section.Headway = new(m.Int64N(6))
	}
	if m.oneIn(5) {
		section.SimultaneousArrival = new(false)
	}
	for q := range tracks {
		track := revision.Track{ID: strconv.Itoa(q + 1)}
		if m.oneIn(4) {
			track.Length = new(400.0)
		}
		section.Tracks = append(section.Tracks, track)
	}
	if j > 0 && m.oneIn(5) {
		p.NoCrossover = append(p.NoCrossover, [2]string{section.ID, p.Sections[j-1].ID})
	}
	p.Sections = append(p.Sections, section)
}

// route returns a direction, a length and a run of two to four sections.
func (m revisionMaker) route() (direction string, length float64, sections []revision.Section) {
	all := m.problem.Sections
	n := min(len(all), 2+m.IntN(3))
	from := m.IntN(len(all) - n + 1)
	direction, length, sections = "down", 200, slices.Clone(all[from:from+n])
	if m.oneIn(2) {
		direction = "up"
		slices.Reverse(sections)
	}
	if m.oneIn(3) {
		length = 600
	}
	return direction, length, sections
}

func (m revisionMaker) request(section revision.Section) revision.Request {
	if section.Type == revision.Line {
		return revision.Request{Section: section.ID, MinDuration: 3 + m.Int64N(7)}
	}
	return revision.Request{Section: section.ID, MinDuration: m.Int64N(4), Stop: m.oneIn(3)}
}

func (m revisionMaker) train(id string) {
	direction, length, sections := m.route()
	train, at := revision.Train{ID: id, Direction: direction, Length: length}, m.instant(20)
	if m.problem.Existing == revision.Fixed {
		at += m.instant(25)
	}
	for _, section := range sections {
		need := m.request(section)
		end := at + problem.Instant(need.MinDuration) + m.instant(2)*m.instant(5)
		train.Events = append(train.Events, revision.Event{
			Section: section.ID, Begin: at, End: end, MinDuration: need.MinDuration, Stop: need.Stop,
			Track: section.Tracks[m.IntN(len(section.Tracks))].ID,
		})
		at = end
	}
	m.problem.Trains = append(m.problem.Trains, train)
}

func (m revisionMaker) window() revision.Window {
	from := m.instant(20)
	return revision.Window{from, from + m.instant(15)}
}

func (m revisionMaker) insertion(id string) {
	direction, length, sections := m.route()
	train := revision.Insertion{ID: id, Direction: direction, Length: length, Depart: m.window()}
	for _, section := range sections {
		train.Events = append(train.Events, m.request(section))
	}
	if m.oneIn(3) {
		train.ArriveBy = new(train.Depart[1] + 10 + m.instant(30))
	}
	m.problem.Insertions = append(m.problem.Insertions, train)
}

func (m revisionMaker) work(id string) {
	section := m.problem.Sections[m.IntN(len(m.problem.Sections))]
	work := revision.Maintenance{ID: id, Section: section.ID, Start: m.window(), Duration: 3 + m.Int64N(12)}
	for _, q := range m.Perm(len(section.Tracks))[:1+m.IntN(len(section.Tracks))] {
		work.Tracks = append(work.Tracks, section.Tracks[q].ID)
	}
	m.problem.Maintenance = append(m.problem.Maintenance, work)
}
