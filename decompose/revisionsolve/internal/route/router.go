// Package route finds the cheapest path of one train of a revision problem, around the
// trains that have theirs and under tolls that depend on the time. It keeps all the
// rules but connections.
package route

import (
	"math"

	"github.com/railmilp/railmilp/decompose/revisionsolve/internal/curve"
	"github.com/railmilp/railmilp/internal/index/visits"
)

// Toll is a charge on a visit by its two times. Either curve may be nil for none, and
// together they are never negative.
type Toll struct{ AtBegin, AtEnd curve.Curve }

// Tolls are the charges on all visits.
type Tolls struct {
	// Due indexes All by visit and option.
	Due [][][]int32
	All []Toll
}

// Gate is a span of time in which a train may enter a stretch on an option.
type Gate struct {
	Span
	Stretch, Option int32
	// Leaves, if not zero, is the soonest that a train which takes it may leave the stretch.
	Leaves int64
}

// Request says what path is wanted.
type Request struct {
	User int32
	// Ceiling is the most that it may cost with its tolls.
	Ceiling float64
	// Delay, if not zero, is the most by which it may end later than it could alone.
	Delay int64
	Tolls *Tolls
	// Gate, if set, is taken if Take says so, and otherwise avoided.
	Gate *Gate
	Take bool
}

// Router works by dynamic programming, from a train's last point to its first.
type Router struct {
	*Line
	arena   curve.Arena
	request Request
	// fromBegin and fromEnd have the cost of the rest of the path, by visit and option.
	fromBegin, fromEnd [][]curve.Curve
	// gated is the cost of the rest of the path from the gate that the train had to avoid.
	gated curve.Curve
	ways  []passage
	parts []curve.Curve
}

// Work returns the work done since the last call, in tenths of a microsecond.
func (r *Router) Work() int64 {
	work := r.arena.Made / 6
	r.arena.Made = 0
	return work
}

// Route returns the cheapest path, and its cost with tolls. If there is none, those are nil and infinite.
func (r *Router) Route(request Request) (*Path, float64) {
	a, user, gate := &r.arena, &r.Users[request.User], request.Gate
	a.Reset()
	r.request, r.gated = request, nil
	for len(r.fromBegin) <= int(user.LastVisit-user.FirstVisit) {
		r.fromBegin, r.fromEnd = append(r.fromBegin, nil), append(r.fromEnd, nil)
	}
	rest := r.own(user.LastPoint).Trim(request.Ceiling)
	if last := &r.Points[user.LastPoint]; request.Delay > 0 {
		rest = a.Cut(rest, 0, last.Earliest, max(last.Earliest, last.Planned)+request.Delay)
	}
	for s := r.Visits[user.LastVisit].Stretch; s >= r.Visits[user.FirstVisit].Stretch && len(rest) > 0; s-- {
		stretch := &r.Stretches[s]
		first := stretch.FirstVisit - user.FirstVisit
		for k := first; k <= stretch.LastVisit-user.FirstVisit; k++ {
			r.fromBegin[k], r.fromEnd[k] = r.fromBegin[k][:0], r.fromEnd[k][:0]
		}
		if request.Take && gate != nil && gate.Stretch == s && gate.Leaves != 0 {
			rest = a.Cut(rest, 0, gate.Leaves, curve.Never)
		}
		var best curve.Curve
		for option, cost := range stretch.Costs {
			c := r.backThrough(stretch, int32(option), rest, true)
			switch gated := gate != nil && gate.Stretch == s; {
			case gated && gate.Option == int32(option) && request.Take:
				c = a.Cut(c, 0, gate.From, gate.To)
			case gated && gate.Option == int32(option):
				r.gated = a.Min(nil, a.Cut(c, 0, gate.From, gate.To), cost)
				c = a.Min(a.Cut(c, 0, -curve.Never, gate.From-1), a.Cut(c, 0, gate.To+1, curve.Never), 0)
			case gated && request.Take:
				c = nil
			}
			if r.fromBegin[first] = append(r.fromBegin[first], c); len(best) == 0 && cost == 0 {
				best = c
			} else if len(c) > 0 {
				best = a.Min(best, c, cost)
			}
		}
		rest = a.Sum(best, r.own(r.Visits[stretch.FirstVisit].Begin)).Trim(request.Ceiling)
	}
	if len(rest) == 0 {
		return nil, math.Inf(1)
	}
	start, cost := rest.Least(-curve.Never, curve.Never)
	return r.trace(request.User, start), cost
}

// own returns what a point costs within its window. An insertion's travel time is counted
// from the end of its first window, so that no point but its last costs less than nothing.
func (r *Router) own(e int32) curve.Curve {
	p := &r.Points[e]
	user, slope := &r.Users[p.User], 0.0
	switch e {
	case user.FirstPoint:
		slope = -user.TravelPrice
	case user.LastPoint:
		slope = user.TravelPrice
	}
	at := func(t int64) float64 {
		return p.Price*math.Abs(float64(t-p.Planned)) + slope*float64(t-r.Points[user.FirstPoint].Latest)
	}
	if p.Earliest < p.Planned && p.Earliest <= p.Latest {
		r.arena.Add(p.Earliest, at(p.Earliest), slope-p.Price)
	}
	if late := max(p.Earliest, p.Planned); late <= p.Latest {
		r.arena.Add(late, at(late), slope+p.Price)
	}
	return r.arena.End(p.Latest + 1)
}

// tolled adds the tolls on a visit's begin, or on its end.
func (r *Router) tolled(c curve.Curve, v, option int32, atEnd bool) curve.Curve {
	if tolls := r.request.Tolls; tolls != nil {
		for _, i := range tolls.Due[v][option] {
			toll := tolls.All[i].AtBegin
			if atEnd {
				toll = tolls.All[i].AtEnd
			}
			if toll != nil {
				c = r.arena.Sum(c, toll)
			}
		}
	}
	return c
}

// backThrough turns the cost of the rest from the end of a stretch into that from its begin.
func (r *Router) backThrough(stretch *visits.Stretch, option int32, rest curve.Curve, tollAtEnd bool) curve.Curve {
	for v := stretch.LastVisit; v >= stretch.FirstVisit; v-- {
		visit := &r.Visits[v]
		k, window := v-r.Users[visit.User].FirstVisit, &r.Points[visit.Begin]
		if tollAtEnd || v < stretch.LastVisit {
			rest = r.tolled(rest, v, option, true)
		}
		if r.fromEnd[k] = append(r.fromEnd[k], rest); len(rest) == 0 {
			continue
		}
		r.ways, r.parts = r.passages(r.ways[:0], visit, option, Span{window.Earliest, min(window.Latest, rest.Last()-visit.MinDuration)}), r.parts[:0]
		for _, way := range r.ways {
			r.cross(rest, way)
		}
		if rest = r.tolled(r.arena.Lowest(r.parts), v, option, false); v > stretch.FirstVisit {
			rest = r.arena.Sum(rest, r.own(visit.Begin))
		}
	}
	return rest
}

// cross turns a cost by the end of a passage into one by its begin, and adds it to the parts.
func (r *Router) cross(c curve.Curve, way passage) {
	a, soonest := &r.arena, way.begin.From+way.least
	if from := max(soonest, way.end.From); from > c[0].From || way.end.To < c.Last() {
		c = a.Cut(c, 0, from, way.end.To)
	}
	switch wait := way.most - way.least; {
	case len(c) == 0:
		return
	case soonest+wait >= c.Last():
		c = a.Ahead(c, soonest)
	default:
		c = a.Within(c, wait)
	}
	if c = a.Cut(c, -way.least, way.begin.From, way.begin.To); len(c) > 0 {
		r.parts = append(r.parts, c)
	}
}

// Passing has the least cost and tolls of the paths that take a gate.
type Passing struct {
	// Whole is that of a whole path, and Before that of its part until it leaves the gate's
	// stretch, by when it enters. Beyond is that of the other part, by when it leaves.
	Whole, Before, Beyond curve.Curve
}

// Passing returns what it would cost to take the gate that the latest route avoided. That
// is exact up to the route's ceiling, and valid until the next route.
func (r *Router) Passing() Passing {
	gate := r.request.Gate
	if len(r.gated) == 0 {
		return Passing{}
	}
	a, user := &r.arena, &r.Users[r.request.User]
	past := r.own(user.FirstPoint)
	for s := r.Visits[user.FirstVisit].Stretch; s < gate.Stretch; s++ {
		var best curve.Curve
		for option, cost := range r.Stretches[s].Costs {
			c := past
			for v := r.Stretches[s].FirstVisit; v <= r.Stretches[s].LastVisit && len(c) > 0; v++ {
				c = r.forthThrough(v, int32(option), c)
			}
			best = a.Min(best, c, cost)
		}
		past = best
	}
	stretch := &r.Stretches[gate.Stretch]
	beyond := r.fromEnd[stretch.LastVisit-user.FirstVisit][gate.Option]
	a.Add(beyond[0].From, stretch.Costs[gate.Option], 0)
	inside := r.backThrough(stretch, gate.Option, a.End(beyond.Last()+1), false)
	return Passing{Whole: a.Sum(past, r.gated), Before: a.Cut(a.Sum(past, inside), 0, gate.From, gate.To), Beyond: beyond}
}

// forthThrough turns the cost up to the begin of a visit into that up to its end, by
// crossing each passage with time running backwards.
func (r *Router) forthThrough(v, option int32, past curve.Curve) curve.Curve {
	a, visit, until := &r.arena, &r.Visits[v], r.request.Gate.To
	r.ways, r.parts = r.passages(r.ways[:0], visit, option, Span{past[0].From, min(until, past.Last())}), r.parts[:0]
	past = a.Mirror(r.tolled(past, v, option, false))
	for i := len(r.ways) - 1; i >= 0; i-- {
		way := r.ways[i]
		way.begin, way.end = Span{-min(until, way.end.To), -way.end.From}, Span{-way.begin.To, -way.begin.From}
		r.cross(past, way)
	}
	return a.Sum(r.tolled(a.Mirror(a.Lowest(r.parts)), v, option, true), r.own(visit.End()))
}
