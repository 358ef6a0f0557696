package tolls

import (
	"cmp"
	"slices"

	"github.com/railmilp/railmilp/decompose/revisionsolve/internal/curve"
	"github.com/railmilp/railmilp/decompose/revisionsolve/internal/route"
	"github.com/railmilp/railmilp/internal/index/visits"
)

// A gauge watches one thing that trains must do apart. Each visit that it sees leaves
// a mark on it, which is a span of time.
type gauge struct {
	reads reading
	// gap is how far apart two marks of an instant must be, or the clearance after a hold.
	gap int64
	// least is the shortest duration of its visits.
	least int64
	// opposed lists the gauges at the same end of the same track, for other directions.
	opposed   []int32
	clearance int64

	// posts has the windows of the rows on this gauge, in order of time.
	posts []post
	marks []mark
}

type reading uint8

const (
	begins reading = iota // the instant at which a visit begins
	ends                  // the instant at which it ends
	holds                 // the time for which it keeps all others off its track
)

// span is a time with both ends included.
type span struct{ from, to int64 }

type post struct {
	span
	row int32
}

// markOf returns the mark of a visit. It is empty if its end lies before its start.
func (g *gauge) markOf(begin, end int64) span {
	switch g.reads {
	case begins:
		return span{begin, begin}
	case ends:
		return span{end, end}
	}
	return span{begin, end + g.gap - 1}
}

// width returns the length of the longest window in which any two marks clash.
func (g *gauge) width() int64 {
	if g.reads == holds {
		return 1
	}
	return g.gap
}

// appendRows appends the rows whose windows a mark touches.
func (g *gauge) appendRows(rows []int32, m span) []int32 {
	first, _ := slices.BinarySearchFunc(g.posts, m.from-g.width()+1, func(p post, t int64) int { return cmp.Compare(p.from, t) })
	for _, p := range g.posts[first:] {
		if p.from > m.to {
			break
		}
		if p.to >= m.from {
			rows = append(rows, p.row)
		}
	}
	return rows
}

// charge turns the tolls of the rows into curves. A hold pays those up to its end, and
// gets back those before its begin.
func (g *gauge) charge(a *curve.Arena, rows []row) route.Toll {
	var changes []change
	for _, p := range g.posts {
		if toll := rows[p.row].toll; toll > 0 {
			if changes = append(changes, change{p.from, toll}); g.reads != holds {
				changes = append(changes, change{p.to + 1, -toll})
			}
		}
	}
	slices.SortFunc(changes, func(a, b change) int { return cmp.Compare(a.at, b.at) })
	switch {
	case changes == nil:
		return route.Toll{}
	case g.reads == begins:
		return route.Toll{AtBegin: staircase(a, changes, 0, 1)}
	case g.reads == ends:
		return route.Toll{AtEnd: staircase(a, changes, 0, 1)}
	}
	return route.Toll{AtBegin: staircase(a, changes, 1, -1), AtEnd: staircase(a, changes, 1-g.gap, 1)}
}

type change struct {
	at int64
	by float64
}

func staircase(a *curve.Arena, changes []change, shift int64, sign float64) curve.Curve {
	a.Add(-curve.Never, 0, 0)
	sum := 0.0
	for i, c := range changes {
		if sum += c.by; i+1 == len(changes) || changes[i+1].at > c.at {
			a.Add(c.at+shift, sign*sum, 0)
		}
	}
	return a.End(curve.Never)
}

// survey sets up the gauges, and lists those that see each option of each visit.
func (r *Relaxation) survey() {
	type gaugeKey struct {
		section, track, direction int32
		reads                     reading
	}
	gauges, places := map[gaugeKey]int32{}, map[gaugeKey][]int32{}
	gaugeAt := func(key gaugeKey, gap int64) int32 {
		if _, known := gauges[key]; !known {
			gauges[key] = int32(len(r.gauges))
			r.gauges = append(r.gauges, gauge{reads: key.reads, gap: gap, least: curve.Never, clearance: r.Problem.Sections[key.section].Clearance})
		}
		return gauges[key]
	}
	onTrack := map[[2]int32][]int32{}
	placeAt := func(v *visits.Visit, track int32) (seeing []int32) {
		section, key := r.Section(v), gaugeKey{section: v.Section, track: track, direction: r.Users[v.User].Direction}
		if places[key] != nil {
			return places[key]
		}
		if section.SeparatesArrivals() && section.Clearance > 0 {
			seeing = append(seeing, gaugeAt(gaugeKey{v.Section, -1, 0, begins}, section.Clearance))
		}
		if section.Headway == nil {
			seeing = append(seeing, gaugeAt(gaugeKey{v.Section, track, 0, holds}, section.Clearance))
		} else if *section.Headway > 0 {
			both := []int32{gaugeAt(key, *section.Headway), gaugeAt(gaugeKey{v.Section, track, key.direction, ends}, *section.Headway)}
			for _, other := range onTrack[[2]int32{v.Section, track}] {
				own := both[ends-r.gauges[other].reads]
				r.gauges[own].opposed, r.gauges[other].opposed = append(r.gauges[own].opposed, other), append(r.gauges[other].opposed, own)
			}
			seeing, onTrack[[2]int32{v.Section, track}] = append(seeing, both...), append(onTrack[[2]int32{v.Section, track}], both...)
		}
		places[key] = seeing
		return seeing
	}
	r.seeing = make([][][]int32, len(r.Visits))
	lastUser := slices.Repeat([]int32{-1}, len(r.Problem.Sections))
	for i := range r.Visits[:r.trainVisits()] {
		v := &r.Visits[i]
		for _, way := range v.Ways {
			seeing := placeAt(v, way.Track)
			if lastUser[v.Section] == v.User { // a train does not clash with itself, so only its first visit counts
				seeing = nil
			}
			for _, g := range seeing {
				r.gauges[g].least = min(r.gauges[g].least, v.MinDuration)
			}
			r.seeing[i] = append(r.seeing[i], seeing)
		}
		lastUser[v.Section] = v.User
	}
}

// trainVisits returns the number of visits that are not those of works.
func (r *Relaxation) trainVisits() int32 {
	if len(r.trains) < len(r.Users) {
		return r.Users[len(r.trains)].FirstVisit
	}
	return int32(len(r.Visits))
}

// closed returns the latest begin and the earliest end of a work's visit.
func (r *Relaxation) closed(work *visits.Visit) span {
	return span{r.Points[work.Begin].Latest, r.Points[work.End()].Earliest}
}
