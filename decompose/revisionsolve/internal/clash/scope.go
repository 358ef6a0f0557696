package clash

import (
	"github.com/railmilp/railmilp/internal/algo/tension"
	"github.com/railmilp/railmilp/internal/index/visits"
)

// Scope is the part of a problem to be searched. Its zero value is the whole.
type Scope struct {
	// Absent, if set, marks users that are left out, with their costs.
	Absent []bool
	// Repriced, if set, is the same problem with other prices.
	Repriced *visits.Index
	// Until, if set, is the instant after which clashes are overlooked.
	Until *int64
	// Hasty settles the earliest clash first, and looks at no other. That is the
	// quick way to a timetable, and the slow way to a proof.
	Hasty bool

	// Around is the timetable to which Pinned and Kept refer.
	Around *Result
	// Pinned, if set, marks points that keep their time. A visit between two of
	// them keeps its track, and a user whose first is marked stays cancelled or running.
	Pinned []bool
	// Kept, if set, marks visits of which any two keep clear of each other in the
	// same way as before, though their times may change. One that had left its
	// planned track stays where it went. A user all of whose visits are marked stays
	// cancelled or running.
	Kept []bool
}

type window struct{ earliest, latest int64 }

func marked(marks []bool, i int32) bool { return marks != nil && marks[i] }

// relax sets up the cheapest timetable in which each user ignores all others,
// and reports whether there is one.
func (s *Solver) relax() bool {
	x := s.index
	if around := s.scope.Around; around != nil {
		copy(s.current.Times, around.Times)
		copy(s.current.Options, around.Options)
	}
	s.network.Reset(s.current.Times)
	s.constant, s.switchCost, s.stranded = 0, 0, -1
	s.resetSwitches()
	for u := range int32(len(x.Users)) {
		if !marked(s.scope.Absent, u) && !s.admit(u) {
			s.stranded = u
			return false
		}
	}
	s.network.Optimise()
	s.firstImposed = s.network.Next()
	s.priceFates()
	return true
}

// admit puts a user into the network, or cancels it for good if the scope says so or
// it cannot run even alone. It reports false if it can do neither.
func (s *Solver) admit(u int32) bool {
	user, settled, before := &s.index.Users[u], s.bound[s.fate(u)], s.switchCost
	stayOut := settled && s.cancelled(u)
	switch {
	case !stayOut && s.pickTracks(user) && s.placeInWindows(user):
		s.addUser(user)
	case settled && !stayOut:
		return false
	default:
		s.setSwitch(s.fate(u), dropped, 0, true)
		s.constant, s.switchCost = s.constant+user.CancelCost, before
	}
	return true
}

// keepOrders assigns the orders between kept visits on which Around rests. Any
// other is enforced once it is broken.
func (s *Solver) keepOrders() {
	if s.scope.Kept == nil {
		return
	}
	for _, c := range s.scope.Around.support {
		if s.scope.Kept[c.a] && s.scope.Kept[c.b] && s.bothRun(c) {
			if l := s.order(c); s.open(l) {
				s.assign(l, nil)
			}
		}
	}
}

// pickTracks puts each free stretch of a user on a cheapest option, if it has any.
func (s *Solver) pickTracks(user *visits.User) bool {
	x := s.index
	for i := x.Visits[user.FirstVisit].Stretch; i <= x.Visits[user.LastVisit].Stretch; i++ {
		stretch, option := &x.Stretches[i], &s.current.Options[i]
		if len(stretch.Costs) == 0 {
			return false
		}
		pinned, kept := true, user.Role == visits.Inserted || stretch.Costs[*option] > 0
		for v := stretch.FirstVisit; v <= stretch.LastVisit; v++ {
			pinned = pinned && marked(s.scope.Pinned, x.Visits[v].Begin) && marked(s.scope.Pinned, x.Visits[v].End())
			kept = kept && marked(s.scope.Kept, v)
		}
		s.bound[i] = len(stretch.Costs) == 1 || pinned || kept
		if !s.bound[i] {
			if cheapest := stretch.Cheapest(); stretch.Costs[cheapest] < stretch.Costs[*option] {
				*option = cheapest
			}
		}
		s.switchCost += stretch.Costs[*option]
	}
	return true
}

// placeInWindows works out a user's windows, and gives it times within them
// that are near its plan. It reports whether there are any.
func (s *Solver) placeInWindows(user *visits.User) bool {
	x, times := s.index, s.current.Times
	after := func(e int32) *visits.Visit { return &x.Visits[user.FirstVisit+e-user.FirstPoint] }
	for e := user.LastPoint; e >= user.FirstPoint; e-- {
		w := window{x.Points[e].Earliest, x.Points[e].Latest}
		if marked(s.scope.Pinned, e) {
			w = window{times[e], times[e]}
		} else if e < user.LastPoint {
			v, next := after(e), s.windows[e+1]
			w = window{max(w.earliest, next.earliest-x.Longest(v)), min(w.latest, next.latest-v.MinDuration)}
		}
		s.windows[e] = w
	}
	for e := user.FirstPoint; e <= user.LastPoint; e++ {
		w, wish := &s.windows[e], x.Points[e].Planned
		if e > user.FirstPoint {
			least, most := after(e-1).MinDuration, x.Longest(after(e-1))
			*w = window{max(w.earliest, s.windows[e-1].earliest+least), min(w.latest, s.windows[e-1].latest+most)}
			wish = min(max(wish, times[e-1]+least), times[e-1]+most)
		}
		if w.latest < w.earliest {
			return false
		}
		times[e] = min(max(wish, w.earliest), w.latest)
	}
	return true
}

// addUser adds a user's own constraints and costs to the network.
func (s *Solver) addUser(user *visits.User) {
	x := s.index
	for e := user.FirstPoint; e <= user.LastPoint; e++ {
		point, w := &x.Points[e], s.windows[e]
		if w.earliest == w.latest {
			s.constant += point.Price * float64(max(w.latest-point.Planned, point.Planned-w.latest))
			continue
		}
		s.network.Require(tension.Origin, e, w.earliest)
		s.network.Require(e, tension.Origin, -w.latest)
		if point.Price > 0 {
			s.network.Prefer(e, tension.Origin, -point.Planned, point.Price)
			if w.earliest < point.Planned {
				s.network.Prefer(tension.Origin, e, point.Planned, point.Price)
			}
		}
		if e < user.LastPoint && s.windows[e+1].earliest < s.windows[e+1].latest {
			v := &x.Visits[user.FirstVisit+e-user.FirstPoint]
			s.network.Require(e, e+1, v.MinDuration)
			if most := x.Longest(v); most < visits.Unlimited {
				s.network.Require(e+1, e, -most)
			}
		}
	}
	switch whole := s.anchor(arc{user.LastPoint, user.FirstPoint, -user.Least}); {
	case user.Role == visits.Inserted:
		s.network.Prefer(whole.from, whole.to, whole.gap, user.TravelPrice)
		s.constant += user.TravelPrice * float64(user.Least)
	case user.Role == visits.Work && whole.from != whole.to:
		s.network.Require(whole.from, whole.to, whole.gap)
	}
}

// anchor replaces each end of an arc that cannot move by the origin.
func (s *Solver) anchor(a arc) arc {
	if w := s.windows[a.from]; w.earliest == w.latest {
		a.from, a.gap = tension.Origin, a.gap+w.earliest
	}
	if w := s.windows[a.to]; w.earliest == w.latest {
		a.to, a.gap = tension.Origin, a.gap-w.earliest
	}
	return a
}
