package visits

import (
	"math"

	"github.com/railmilp/railmilp/problem/revision"
)

// New indexes a valid problem.
func New(p *revision.Problem) *Index {
	b := builder{
		Index:    &Index{Problem: p, Points: []Point{{User: -1}}},
		sections: p.SectionIndex(), directions: map[string]int32{}, tied: map[[2]string]bool{},
	}
	for _, pair := range p.NoCrossover {
		b.tied[pair], b.tied[[2]string{pair[1], pair[0]}] = true, true
	}
	for i := range p.Trains {
		b.existing(&p.Trains[i])
	}
	for i := range p.Insertions {
		b.inserted(&p.Insertions[i])
	}
	for i := range p.Maintenance {
		b.work(&p.Maintenance[i])
	}
	return b.Index
}

type builder struct {
	*Index
	sections   map[string]int
	directions map[string]int32
	tied       map[[2]string]bool
}

// need is what a train asks of one section.
type need struct {
	revision.Request
	// planned is the id of its planned track, if it has one.
	planned string
	// pinned says that it must keep that track, and stands that it cannot pass through.
	pinned, stands bool
}

func (b *builder) existing(train *revision.Train) {
	p := b.Problem
	fixed := p.Existing == revision.Fixed
	started := p.Now != nil && train.Events[0].Begin <= *p.Now
	needs := make([]need, len(train.Events))
	for k, e := range train.Events {
		onLine := p.Sections[b.sections[e.Section]].Type == revision.Line
		needs[k] = need{
			Request: revision.Request{Section: e.Section, MinDuration: e.MinDuration},
			planned: e.Track,
			pinned:  fixed && (e.Stop || onLine) || started && k == 0,
			stands:  e.Stop || fixed && int64(e.End-e.Begin) != e.MinDuration,
		}
	}
	points := b.train(User{ID: train.ID, Role: Existing}, train.Direction, train.Length, needs)
	for k, e := range train.Events {
		points[k].Planned, points[k+1].Planned = int64(e.Begin), int64(e.End)
		points[k].Price += p.Weights.Deviation
		points[k+1].Price += p.Weights.Deviation
		if e.Stop {
			points[k+1].Earliest = int64(e.End)
		}
	}
	for k := range points {
		point := &points[k]
		if k == 0 || fixed {
			point.Earliest = point.Planned
		}
		if k == 0 && started || fixed {
			point.Latest = min(point.Latest, point.Planned)
		}
	}
	spread(points, needs)
}

func (b *builder) inserted(train *revision.Insertion) {
	needs := make([]need, len(train.Events))
	for k, e := range train.Events {
		needs[k] = need{Request: e, stands: e.Stop}
	}
	points := b.train(User{ID: train.ID, Role: Inserted}, train.Direction, train.Length, needs)
	points[0].Earliest, points[0].Latest = int64(train.Depart[0]), int64(train.Depart[1])
	if last := &points[len(needs)]; train.ArriveBy != nil {
		last.Latest = min(last.Latest, int64(*train.ArriveBy))
	}
	spread(points, needs)
	for k := range points {
		points[k].Planned = points[k].Earliest
	}
}

// spread narrows a train's windows by its least durations.
func spread(points []Point, needs []need) {
	for k, n := range needs {
		points[k+1].Earliest = max(points[k+1].Earliest, points[k].Earliest+n.MinDuration)
	}
	for k := len(needs) - 1; k >= 0; k-- {
		points[k].Latest = min(points[k].Latest, points[k+1].Latest-needs[k].MinDuration)
	}
}

// train adds a train with its visits and stretches, and returns its points,
// which only the horizon bounds so far.
func (b *builder) train(user User, direction string, length float64, needs []need) []Point {
	if b.directions[direction] == 0 {
		b.directions[direction] = int32(len(b.directions) + 1)
	}
	u, n := int32(len(b.Users)), int32(len(needs))
	user.Direction = b.directions[direction]
	user.FirstPoint, user.FirstVisit = int32(len(b.Points)), int32(len(b.Visits))
	user.LastPoint, user.LastVisit = user.FirstPoint+n, user.FirstVisit+n-1
	for range n + 1 {
		b.Points = append(b.Points, Point{Earliest: math.MinInt32, Latest: int64(b.Problem.Horizon), User: u})
	}
	start := 0
	for k, e := range needs {
		user.Least += e.MinDuration
		b.Visits = append(b.Visits, Visit{
			User: u, Section: int32(b.sections[e.Section]), Stretch: int32(len(b.Stretches)),
			Begin: user.FirstPoint + int32(k), MinDuration: e.MinDuration,
		})
		if k+1 == len(needs) || !b.tied[[2]string{e.Section, needs[k+1].Section}] {
			b.stretch(needs[start:k+1], length)
			start = k + 1
		}
	}
	b.Users = append(b.Users, user)
	return b.Points[user.FirstPoint:]
}

// stretch gives the latest visits an option for each track id that all allow.
func (b *builder) stretch(needs []need, length float64) {
	first := len(b.Visits) - len(needs)
	visits := b.Visits[first:]
	stretch := Stretch{FirstVisit: int32(first), LastVisit: int32(len(b.Visits) - 1)}
	ways := make([]Way, len(needs))
	for _, track := range b.Section(&visits[0]).Tracks {
		allowed, changes := true, 0
		for k := 0; k < len(needs) && allowed; k++ {
			ways[k], allowed = needs[k].way(b.Section(&visits[k]), track.ID, length)
			if needs[k].planned != "" && needs[k].planned != track.ID {
				changes++
			}
		}
		if !allowed {
			continue
		}
		stretch.Costs = append(stretch.Costs, float64(changes)*b.Problem.Weights.TrackChange)
		for k := range visits {
			visits[k].Ways = append(visits[k].Ways, ways[k])
		}
	}
	b.Stretches = append(b.Stretches, stretch)
}

// way returns how a train uses a track, and whether it may.
func (n *need) way(section *revision.Section, track string, length float64) (Way, bool) {
	q := section.TrackIndex(track)
	if q < 0 || n.pinned && track != n.planned {
		return Way{}, false
	}
	short := !section.Tracks[q].Holds(length)
	return Way{Track: int32(q), Rigid: short}, !short || !n.stands
}

func (b *builder) work(work *revision.Maintenance) {
	u, begin, j := int32(len(b.Users)), int32(len(b.Points)), b.sections[work.Section]
	b.Users = append(b.Users, User{
		ID: work.ID, Role: Work, Least: work.Duration, FirstPoint: begin, LastPoint: begin + 1,
		FirstVisit: int32(len(b.Visits)), LastVisit: int32(len(b.Visits) + len(work.Tracks) - 1),
	})
	for _, offset := range [...]int64{0, work.Duration} {
		from, to := int64(work.Start[0])+offset, int64(work.Start[1])+offset
		b.Points = append(b.Points, Point{Earliest: from, Latest: to, Planned: from, User: u})
	}
	for _, track := range work.Tracks {
		v := int32(len(b.Visits))
		b.Visits = append(b.Visits, Visit{
			User: u, Section: int32(j), Stretch: int32(len(b.Stretches)), Begin: begin, MinDuration: work.Duration,
			Ways: []Way{{Track: int32(b.Problem.Sections[j].TrackIndex(track)), Rigid: true}},
		})
		b.Stretches = append(b.Stretches, Stretch{FirstVisit: v, LastVisit: v, Costs: []float64{0}})
	}
}
