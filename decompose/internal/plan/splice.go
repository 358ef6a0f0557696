package plan

import (
	"slices"

	"github.com/railmilp/railmilp/problem/dispatch"
)

// Splice gives the trains that have events in a solution their routes and times
// from it. The timetable may then break rules, and its cost is out of date.
func (n *Network) Splice(table *Timetable, s *dispatch.Solution) {
	from := n.Read(s)
	for _, e := range s.Events {
		table.runs[e.Train] = from.runs[e.Train]
	}
}

// stay is the time for which a step of a run keeps a resource from other trains.
type stay struct {
	from, until int64
	train       int
}

// eachStay calls visit for each resource that each step of a train's run holds.
func (n *Network) eachStay(table *Timetable, t int, visit func(resource int32, s stay)) {
	steps := table.runs[t].steps
	for i, st := range steps {
		end := never
		if i+1 < len(steps) {
			end = steps[i+1].time
		}
		for _, u := range n.uses[n.events[st.event].firstUse:n.events[st.event].endUse] {
			visit(u.resource, stay{st.time.second(), (end + u.release).second(), t})
		}
	}
}

// Clashes lists the trains that hold a resource in a whole timetable while one of
// the given trains does, or in the very second that it comes or goes.
func (n *Network) Clashes(table *Timetable, trains []int) []int {
	stays := make([][]stay, n.resources)
	for _, t := range trains {
		n.eachStay(table, t, func(r int32, s stay) { stays[r] = append(stays[r], s) })
	}
	var clashing []int
	for t := range table.runs {
		clash := false
		n.eachStay(table, t, func(r int32, s stay) {
			clash = clash || slices.ContainsFunc(stays[r], func(o stay) bool { return s.from <= o.until && o.from <= s.until })
		})
		if clash && !slices.Contains(trains, t) {
			clashing = append(clashing, t)
		}
	}
	return clashing
}
