package outline

import (
	"cmp"
	"slices"
)

// A time has its second in the high bits, and its rank within that second in the low
// ones. The rank rises along every route and order, so trains that would swap places
// form a cycle of positive length, like any other deadlock.
const rankBits = 24

// after returns the least difference between a time and a later one so many seconds on.
func after(seconds int64) int64 { return seconds<<rankBits + 1 }

// line is the outline of some trains. A train's points are numbered in a row.
type line struct {
	points []point
	// earliest is the lag of each point with the line to itself.
	earliest []int64
	stays    []stay
	places   []place
	trains   int
	// forks has, for each visit to tracks that are not alike, how much longer than the first each
	// branch takes, the fastest first. A train takes the first that no order has ruled out. There is no fork 0.
	forks [][]int64
}

// point is an event that a train passes on every route. Its time is offset plus a lag.
// The offsets grow by the least running times, so a train's lag never falls as it goes on.
type point struct {
	offset int64
	// latest is the greatest lag.
	latest int64
	costs  []cost
	// stays lists those that begin or end here.
	stays []int32
	train int32
	// source is its number in the line that this one was cut from.
	source int32
	last   bool
}

type cost struct{ threshold, slope, step int64 }

func (p *point) cost(lag int64) (sum int64) {
	second := (p.offset + lag) >> rankBits
	for _, c := range p.costs {
		if second >= c.threshold {
			sum += c.step + c.slope*(second-c.threshold)
		}
	}
	return sum
}

// stay is a train's hold on one of the tracks of a place. It runs from the lag at
// begin plus from, until the lag at end plus until.
type stay struct {
	from, until int64
	// soonest is its earliest beginning.
	soonest                  int64
	begin, end, train, place int32
	// name is the same in every line that has the stay.
	name uint32
	// fork, if not 0, makes it present only while the train takes that fork's given branch.
	fork, branch int32
}

// place is some tracks, with the stays that must take one of them: those from first up to
// end, in the order of their earliest beginnings.
type place struct {
	tracks     int
	first, end int32
}

// addPlace adds a place if it has more stays than tracks.
func (l *line) addPlace(tracks int, stays []stay) {
	if len(stays) <= tracks {
		return
	}
	first := len(l.stays)
	l.stays = append(l.stays, stays...)
	slices.SortStableFunc(l.stays[first:], func(a, b stay) int { return cmp.Compare(a.soonest, b.soonest) })
	for i := first; i < len(l.stays); i++ {
		l.stays[i].place = int32(len(l.places))
	}
	l.places = append(l.places, place{tracks, int32(first), int32(len(l.stays))})
}

// link tells the points of their stays.
func (l *line) link() {
	for i, s := range l.stays {
		l.points[s.begin].stays = append(l.points[s.begin].stays, int32(i))
		l.points[s.end].stays = append(l.points[s.end].stays, int32(i))
	}
}

// cut returns the line of some trains alone, without the points at which nothing can happen to them.
func (l *line) cut(trains []int32) *line {
	part, number := &line{trains: len(trains), forks: l.forks}, slices.Repeat([]int32{-1}, l.trains)
	for i, t := range trains {
		number[t] = int32(i)
	}
	var stays []stay
	for _, p := range l.places {
		stays = stays[:0]
		for _, s := range l.stays[p.first:p.end] {
			if s.train = number[s.train]; s.train >= 0 {
				stays = append(stays, s)
			}
		}
		part.addPlace(p.tracks, stays)
	}
	kept := make([]int32, len(l.points)) // not zero if needed, and then the new number
	for _, s := range part.stays {
		kept[s.begin], kept[s.end] = 1, 1
	}
	for i := range l.points {
		if p := &l.points[i]; number[p.train] >= 0 && (kept[i] != 0 || p.costs != nil || p.last) {
			kept[i] = int32(len(part.points))
			part.points = append(part.points, point{offset: p.offset, latest: p.latest, costs: p.costs, train: number[p.train], source: int32(i), last: p.last})
			part.earliest = append(part.earliest, l.earliest[i])
		}
	}
	for i := range part.stays {
		s := &part.stays[i]
		s.begin, s.end = kept[s.begin], kept[s.end]
	}
	part.link()
	return part
}
