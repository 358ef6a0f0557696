package clash

import (
	"slices"

	"github.com/railmilp/railmilp/internal/index/visits"
)

// A switch takes one of some priced options. The first switches are the stretches,
// whose options are tracks. Then comes the fate of each user, and then one for each
// link; these have the two options below.
//
// A cancelled train stays in the network, where it may keep its cheapest times and
// tracks, and clashes with nothing. So cancelling, like any other decision, only ever
// adds to the cost: the train's price, less what it costs to run alone.
const (
	kept    int32 = iota // the user runs, or the link holds
	dropped              // the user is cancelled, or the link is missed
)

func (s *Solver) fate(u int32) int32 { return int32(len(s.index.Stretches)) + u }

func (s *Solver) linkSwitch(link int32) int32 { return s.fate(int32(len(s.index.Users))) + link }

func (s *Solver) isStretch(i int32) bool { return i < s.fate(0) }

func (s *Solver) cancelled(u int32) bool { return s.current.Options[s.fate(u)] == dropped }

// costs returns the prices of a switch's options.
func (s *Solver) costs(i int32) []float64 {
	if s.isStretch(i) {
		return s.index.Stretches[i].Costs
	}
	return s.dropCosts[i-s.fate(0)][:]
}

// setSwitch puts a fate or a link on an option for a start.
func (s *Solver) setSwitch(i, option int32, price float64, bound bool) {
	s.dropCosts[i-s.fate(0)][dropped], s.current.Options[i], s.bound[i] = price, option, bound
}

// resetSwitches has each link hold, and each user run unless it is cancelled in [Scope.Around].
func (s *Solver) resetSwitches() {
	x, around := s.index, s.scope.Around
	for i, link := range x.Links {
		s.setSwitch(s.linkSwitch(int32(i)), kept, link.BreakCost, !link.Soft)
	}
	for u := range int32(len(x.Users)) {
		option := kept
		if around != nil && around.Cancelled[u] {
			option = dropped
		}
		s.setSwitch(s.fate(u), option, 0, !x.Users[u].Cancellable || s.keepsFate(&x.Users[u]))
	}
}

// keepsFate reports whether the scope leaves a user cancelled, or running, as it is.
func (s *Solver) keepsFate(user *visits.User) bool {
	return marked(s.scope.Pinned, user.FirstPoint) || s.scope.Kept != nil && !slices.Contains(s.scope.Kept[user.FirstVisit:user.LastVisit+1], false)
}

// priceFates gives each train that may be cancelled the cheaper fate. The network
// must have the cheapest times of each on its own.
func (s *Solver) priceFates() {
	for u := range int32(len(s.index.Users)) {
		if user, i := &s.index.Users[u], s.fate(u); !s.bound[i] && !marked(s.scope.Absent, u) {
			price := user.CancelCost - s.index.RunningCost(s.current, user)
			if s.setSwitch(i, kept, price, false); price < 0 {
				s.current.Options[i], s.switchCost = dropped, s.switchCost+price
			}
		}
	}
}

// pick sets a switch, and has the visits that it concerns searched for clashes again.
func (s *Solver) pick(i, option int32) {
	x := s.index
	s.current.Options[i] = option
	var first, last int32
	switch {
	case s.isStretch(i):
		first, last = x.Stretches[i].FirstVisit, x.Stretches[i].LastVisit
	case i < s.linkSwitch(0):
		first, last = x.Users[i-s.fate(0)].FirstVisit, x.Users[i-s.fate(0)].LastVisit
	default:
		first = x.Links[i-s.linkSwitch(0)].To
		last, s.sections[x.Visits[first].Section].slots[s.place[first]].track = first, unsearched
	}
	for v := first; v <= last; v++ {
		s.touch(v)
	}
}

// optionIn returns the option that a switch has in a timetable.
func (s *Solver) optionIn(t *visits.Timetable, i int32) int32 {
	switch {
	case s.isStretch(i):
		return t.Options[i]
	case i < s.linkSwitch(0) && t.Cancelled[i-s.fate(0)], i >= s.linkSwitch(0) && !s.index.Holds(t, &s.index.Links[i-s.linkSwitch(0)]):
		return dropped
	}
	return kept
}

// timetable returns a copy of the current timetable, and its true cost. That is less
// than the search reckons if a cancelled train has been held up, or if a link that was
// given up holds all the same.
func (s *Solver) timetable() (*visits.Timetable, float64) {
	x, cost := s.index, s.cost()
	t := s.current.Clone()
	t.Options = t.Options[:len(x.Stretches)]
	for u := range int32(len(x.Users)) {
		if t.Cancelled[u] = s.cancelled(u); !t.Cancelled[u] {
			continue
		}
		user := &x.Users[u]
		if !s.bound[s.fate(u)] && !marked(s.scope.Absent, u) {
			cost -= x.RunningCost(t, user) + s.costs(s.fate(u))[dropped] - user.CancelCost
		}
		x.Cancel(t, u)
	}
	for i := range x.Links {
		if link := &x.Links[i]; s.current.Options[s.linkSwitch(int32(i))] == dropped && x.Holds(t, link) {
			cost -= link.BreakCost
		}
	}
	return t, cost
}
