package railway

import (
	"cmp"
	"math"
	"slices"
)

// Point is a time in seconds and a height.
type Point = [2]float64

// Trace is one train's way over a line.
type Trace struct {
	// Paths has one path for each stay on a branch.
	Paths [][]Point
	Calls []Call
	// Stands says, for each step that was traced, where the train stands if it waits there.
	Stands []Stand
	// Down and Up say which ways it runs.
	Down, Up bool
}

// At returns the train's height at a time, if it is on the line then.
func (t *Trace) At(time float64) (y float64, on bool) {
	for _, path := range slices.Backward(t.Paths) {
		for k := len(path) - 1; k > 0; k-- {
			if a, b := path[k-1], path[k]; a[0] <= time && time <= b[0] && a[0] < b[0] {
				return a[1] + (b[1]-a[1])*(time-a[0])/(b[0]-a[0]), true
			}
		}
	}
	return 0, false
}

// Call is a train's time in a station.
type Call struct {
	// Station is an index of the line's stations.
	Station int
	// Track is an index of the station's tracks or, if it has none, a lane that is free. It is -1 if unknown.
	Track              int
	Arrival, Departure float64
	// Stand is empty in time if the train runs through.
	Stand
	// FromAbove and ToBelow give its way in and out, unless it starts or ends here.
	FromAbove, ToBelow, Starts, Ends bool
}

// Stand is a level part of a train's path.
type Stand struct{ From, To, Y float64 }

// visit is a train's time in a station or on a stretch of open line.
type visit struct {
	Extent
	branch int
	// station is -1 on the open line.
	station, track, tracks int
	start, end             float64
	// moving is the time that it takes to run through. A station where this is 0 is a point on the way.
	moving float64
	// short is how much earlier on open line it waits than others, to stay clear of a train beside it.
	short float64
}

// shortestStand is the time from which a train on open line is drawn short of the
// end, and so clear of one that stands just beyond.
const shortestStand = 20

func (v *visit) isPoint() bool { return v.station >= 0 && v.moving == 0 }

// trace joins visits into paths. Its Stands has one for each visit.
func (l *Line) trace(visits []visit) Trace {
	var t Trace
	for first := 0; first < len(visits); {
		last := first + 1
		for last < len(visits) && visits[last].branch == visits[first].branch {
			last++
		}
		l.traceBranch(&t, visits[first:last])
		first = last
	}
	return t
}

func (l *Line) traceBranch(t *Trace, visits []visit) {
	var path []Point
	for k, v := range visits {
		first, last := k == 0, k == len(visits)-1
		fromAbove, toBelow := sides(visits, k)
		entry, exit := v.edge(!fromAbove), v.edge(toBelow)
		if n := len(path) - 1; n >= 0 && v.Top < path[n][1] && path[n][1] < v.Bottom { // where two overlap, it goes on from where it is
			entry = path[n][1]
		}
		moving := max(min(v.moving, v.end-v.start), 0)
		var stand Stand
		if v.station < 0 {
			stand = Stand{v.start + moving, v.end, exit}
			// Beside a station that is a point, the line runs on to the train's track.
			if first || !visits[k-1].isPoint() {
				path = append(path, Point{v.start, entry})
			}
			if entry == exit { // it turns
				stand = Stand{v.start + moving/2, v.end - moving/2, v.Middle()}
			} else if stand.To-stand.From >= shortestStand {
				stand.Y += (entry - exit) * min((v.short+LaneHeight/2)/math.Abs(entry-exit), 0.5)
			}
			if stand.To > stand.From || entry == exit {
				path = append(path, Point{stand.From, stand.Y}, Point{stand.To, stand.Y})
			}
			if last || !visits[k+1].isPoint() {
				path = append(path, Point{v.end, exit})
			}
		} else {
			stand = l.standIn(v, entry, moving, first || last)
			if moving > 0 && !first {
				path = append(path, Point{v.start, entry})
			}
			if first {
				stand.From = v.start
			}
			if last {
				stand.To = v.end
			}
			path = append(path, Point{stand.From, stand.Y}, Point{stand.To, stand.Y})
			if moving > 0 && !last {
				path = append(path, Point{v.end, exit})
			}
			t.Calls = append(t.Calls, Call{v.station, v.track, v.start, v.end, stand, fromAbove, toBelow, first, last})
		}
		t.Stands = append(t.Stands, stand)
		if !last {
			t.Down, t.Up = t.Down || toBelow, t.Up || !toBelow
		}
	}
	t.Paths = append(t.Paths, slices.Compact(path))
}

// sides says whether a train enters a visit from above, and leaves it downwards.
func sides(visits []visit, k int) (fromAbove, toBelow bool) {
	here := visits[k].Middle()
	fromAbove = k == 0 || visits[k-1].Middle() <= here
	toBelow = fromAbove
	if k+1 < len(visits) {
		toBelow = visits[k+1].Middle() >= here
	}
	if k == 0 {
		fromAbove = toBelow
	}
	return fromAbove, toBelow
}

// standIn puts a train that stops on its track's lane, and lets any other cross the station's middle.
func (l *Line) standIn(v visit, entry, moving float64, stops bool) Stand {
	y, share := v.Middle(), 0.5
	if v.track >= 0 && (stops || v.end-v.start > moving) {
		y = l.Stations[v.station].Lane(v.track, v.tracks)
	}
	if v.length() > 0 {
		share = between(entry, y).length() / v.length()
	}
	from := v.start + share*moving
	return Stand{from, from + (v.end - v.start - moving), y}
}

// shareLanes gives lanes to the trains in stations without named tracks, so
// that no two stand on one lane at once.
func (l *Line) shareLanes(trains [][]visit) {
	standing := make([][]*visit, len(l.Stations))
	for _, visits := range trains {
		for k := range visits {
			if v := &visits[k]; v.station >= 0 && len(l.Stations[v.station].Tracks) == 0 && !l.Stations[v.station].Repeated {
				standing[v.station] = append(standing[v.station], v)
			}
		}
	}
	for _, visits := range standing {
		slices.SortStableFunc(visits, func(a, b *visit) int { return cmp.Compare(a.start, b.start) })
		var taken []float64 // until when
		for _, v := range visits {
			if v.track = slices.IndexFunc(taken, func(until float64) bool { return until < v.start }); v.track < 0 {
				v.track, taken = len(taken), append(taken, 0)
			}
			taken[v.track] = v.end
		}
		for _, v := range visits {
			v.tracks = len(taken)
		}
	}
}
