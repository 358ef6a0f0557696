package route

import (
	"math"
	"slices"

	"github.com/railmilp/railmilp/internal/index/visits"
)

// Path is a way for one user to run. It is never changed.
type Path struct {
	User int32
	// Times has an entry for each of its points, and Options one for each visit. A
	// user that is cancelled has neither.
	Times   []int64
	Options []int32
	// Cost is without tolls.
	Cost float64
}

// Wish is a path that a train would like, though it may clash with others.
type Wish struct {
	*Path
	// Gate, if set, is what the train should take if it cannot have the path.
	Gate *Gate
	// Urgent says that it goes before later wishes, even on another path.
	Urgent bool
}

// Equal reports whether two paths are the same.
func (p *Path) Equal(q *Path) bool {
	return p.User == q.User && slices.Equal(p.Times, q.Times) && slices.Equal(p.Options, q.Options)
}

// Cancelled returns the path of a user that does not run.
func Cancelled(x *visits.Index, u int32) *Path { return &Path{User: u, Cost: x.Users[u].CancelCost} }

// Paths returns the path of each user in a timetable.
func Paths(x *visits.Index, t *visits.Timetable) []*Path {
	paths := make([]*Path, len(x.Users))
	for u := range int32(len(paths)) {
		if paths[u] = Cancelled(x, u); t.Cancelled[u] {
			continue
		}
		p, user := paths[u], &x.Users[u]
		p.Times, p.Cost = slices.Clone(t.Times[user.FirstPoint:user.LastPoint+1]), x.UserCost(t, u)
		for _, v := range x.Visits[user.FirstVisit : user.LastVisit+1] {
			p.Options = append(p.Options, t.Options[v.Stretch])
		}
	}
	return paths
}

// Timetable is the reverse of [Paths].
func Timetable(x *visits.Index, paths []*Path) *visits.Timetable {
	t := x.Planned()
	for u, p := range paths {
		user := &x.Users[u]
		t.Cancelled[u] = p.Times == nil
		copy(t.Times[user.FirstPoint:], p.Times)
		for k, option := range p.Options {
			t.Options[x.Visits[int(user.FirstVisit)+k].Stretch] = option
		}
	}
	return t
}

// trace follows the curves of the latest route from a start.
func (r *Router) trace(u int32, t int64) *Path {
	user := &r.Users[u]
	n := user.LastVisit - user.FirstVisit + 1
	p := &Path{User: u, Times: append(make([]int64, 0, n+1), t), Options: make([]int32, n)}
	var option int32
	for k := range n {
		visit := &r.Visits[user.FirstVisit+k]
		if stretch := &r.Stretches[visit.Stretch]; stretch.FirstVisit == user.FirstVisit+k {
			least := math.Inf(1)
			for o, cost := range stretch.Costs {
				if cost += r.fromBegin[k][o].At(t); cost < least {
					option, least = int32(o), cost
				}
			}
			p.Cost += stretch.Costs[option]
		}
		begin, least := t, math.Inf(1)
		r.ways = r.passages(r.ways[:0], visit, option, Span{begin, begin})
		for _, way := range r.ways {
			if end, cost := r.fromEnd[k][option].Least(max(way.end.From, begin+way.least), min(way.end.To, begin+way.most)); cost < least {
				t, least = end, cost
			}
		}
		p.Times, p.Options[k] = append(p.Times, t), option
	}
	for k, t := range p.Times {
		point := &r.Points[user.FirstPoint+int32(k)]
		p.Cost += point.Price * math.Abs(float64(t-point.Planned))
	}
	p.Cost += user.TravelPrice * float64(t-p.Times[0])
	return p
}
