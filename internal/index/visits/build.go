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
	b.zones()
	for i := range p.Trains {
		b.existing(&p.Trains[i])
	}
	for i := range p.Insertions {
		b.inserted(&p.Insertions[i])
	}
	for i := range p.Maintenance {
		b.work(&p.Maintenance[i])
	}
	b.links()
	return b.Index
}

// or returns an optional value, or else its default.
func or[T any](value *T, absent T) T {
	if value == nil {
		return absent
	}
	return *value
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
	// takes is its planned duration, if it has one.
	takes int64
	// pinned says that it must keep that track, and stands that it cannot pass through.
	pinned, stands bool
	// kept, if set, is the id of the track that re-planning holds it to.
	kept string
}

func (b *builder) existing(train *revision.Train) {
	p := b.Problem
	fixed, started, weight := p.IsFixed(train), p.HasStarted(train), float64(or(train.Weight, 1))
	needs := make([]need, len(train.Events))
	for k, e := range train.Events {
		j := b.sections[e.Section]
		onLine := p.Sections[j].Type == revision.Line
		_, extra := zoneAt(b.Zones[j], int64(e.Begin))
		needs[k] = need{
			Request: revision.Request{Section: e.Section, MinDuration: e.MinDuration},
			planned: e.Track, takes: int64(e.End - e.Begin),
			pinned: fixed && (e.Stop || onLine) || started && k == 0,
			stands: e.Stop || fixed && int64(e.End-e.Begin) != e.MinDuration+extra,
		}
	}
	user := User{ID: train.ID, Role: Existing, Cancellable: train.CancelCost != nil && !started, CancelCost: or(train.CancelCost, 0)}
	points := b.train(user, train.Direction, train.Length, weight, needs)
	for k, e := range train.Events {
		points[k].Planned, points[k+1].Planned = int64(e.Begin), int64(e.End)
		points[k].Price += weight * p.Weights.Deviation
		points[k+1].Price += weight * p.Weights.Deviation
		if e.Stop {
			points[k+1].Earliest = int64(e.End)
		}
	}
	for k := range points {
		point := &points[k]
		if k == 0 || fixed {
			point.Earliest = point.Planned
		}
		point.Latest = min(point.Latest, point.Planned+or(train.MaxDelay, Unlimited))
		if k == 0 && started || fixed {
			point.Latest = min(point.Latest, point.Planned)
		}
	}
	b.limit(train.ID, points)
	spread(points, needs)
}

func (b *builder) inserted(train *revision.Insertion) {
	needs := make([]need, len(train.Events))
	for k, e := range train.Events {
		needs[k] = need{Request: e, stands: e.Stop}
	}
	weight := float64(or(train.Weight, 1))
	user := User{
		ID: train.ID, Role: Inserted, TravelPrice: weight * b.Problem.Weights.TravelTime,
		Cancellable: train.CancelCost != nil, CancelCost: or(train.CancelCost, 0),
	}
	points := b.train(user, train.Direction, train.Length, weight, needs)
	points[0].Earliest, points[0].Latest = int64(train.Depart[0]), int64(train.Depart[1])
	if last := &points[len(needs)]; train.ArriveBy != nil {
		last.Latest = min(last.Latest, int64(*train.ArriveBy))
	}
	b.limit(train.ID, points)
	spread(points, needs)
	for k := range points {
		points[k].Planned = points[k].Earliest
	}
}

// limit narrows a train's windows to those that re-planning sets.
func (b *builder) limit(id string, points []Point) {
	for k, w := range b.Problem.Limits[id].Windows {
		points[k].Earliest, points[k].Latest = max(points[k].Earliest, w.Earliest), min(points[k].Latest, w.Latest)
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
func (b *builder) train(user User, direction string, length, weight float64, needs []need) []Point {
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
	for k, track := range b.Problem.Limits[user.ID].Tracks {
		needs[k].kept = track
	}
	start := 0
	for k, e := range needs {
		user.Least += e.MinDuration
		b.Visits = append(b.Visits, Visit{
			User: u, Section: int32(b.sections[e.Section]), Stretch: int32(len(b.Stretches)),
			Begin: user.FirstPoint + int32(k), MinDuration: e.MinDuration,
			MaxWait: or(b.Problem.Sections[b.sections[e.Section]].MaxWait, Unlimited), AsPlanned: e.takes,
		})
		if k+1 == len(needs) || !b.tied[[2]string{e.Section, needs[k+1].Section}] {
			b.stretch(needs[start:k+1], length, weight)
			start = k + 1
		}
	}
	b.Users = append(b.Users, user)
	return b.Points[user.FirstPoint:]
}

// stretch gives the latest visits an option for each track id that all allow.
func (b *builder) stretch(needs []need, length, weight float64) {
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
		stretch.Costs = append(stretch.Costs, weight*float64(changes)*b.Problem.Weights.TrackChange)
		for k := range visits {
			visits[k].Ways = append(visits[k].Ways, ways[k])
		}
	}
	b.Stretches = append(b.Stretches, stretch)
}

// way returns how a train uses a track, and whether it may.
func (n *need) way(section *revision.Section, track string, length float64) (Way, bool) {
	q := section.TrackIndex(track)
	if q < 0 || n.pinned && track != n.planned || n.kept != "" && track != n.kept {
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
	start := []Point{{Earliest: int64(work.Start[0]), Latest: int64(work.Start[1])}}
	b.limit(work.ID, start)
	for _, offset := range [...]int64{0, work.Duration} {
		from, to := start[0].Earliest+offset, start[0].Latest+offset
		b.Points = append(b.Points, Point{Earliest: from, Latest: to, Planned: from, User: u})
	}
	for _, track := range work.Tracks {
		v := int32(len(b.Visits))
		b.Visits = append(b.Visits, Visit{
			User: u, Section: int32(j), Stretch: int32(len(b.Stretches)), Begin: begin, MinDuration: work.Duration, MaxWait: Unlimited,
			Ways: []Way{{Track: int32(b.Problem.Sections[j].TrackIndex(track)), Rigid: true}},
		})
		b.Stretches = append(b.Stretches, Stretch{FirstVisit: v, LastVisit: v, Costs: []float64{0}})
	}
}
