package disjunctive

import "github.com/railmilp/railmilp/internal/index/visits"

// fate holds the choices that say whether a user runs. They are all Always for one that must.
type fate struct {
	runs, cancelled Choice
	// present is the choice of its events, steps and costs. It is Always if the train
	// can rest on its plan at no cost while it is cancelled, since then no row of its
	// own needs an M, and every bound on what a delay costs holds as for any other train.
	// Otherwise it is runs.
	present Choice
}

// cancellations decides for each train that may be cancelled whether it is.
//
//	x[runs] + x[cancelled] = 1,  Σ x[track] = x[runs]
func (l *revisionLowering) cancellations() {
	l.fates = make([]fate, len(l.Users))
	for u := range int32(len(l.Users)) {
		user, f := &l.Users[u], &l.fates[u]
		if !user.Cancellable {
			continue
		}
		f.runs = l.choice(ChoiceInfo{Train: u, Name: "runs"}, func(t *visits.Timetable) bool { return !t.Cancelled[u] })
		f.cancelled = l.choice(ChoiceInfo{Train: u, Name: "cancelled", Cost: user.CancelCost}, func(t *visits.Timetable) bool { return t.Cancelled[u] })
		l.decide(Always, f.runs, f.cancelled)
		if !l.canRest(user) {
			f.present = f.runs
		}
		if l.program.Runs == nil {
			l.program.Runs = make([]Choice, len(l.Users))
		}
		l.program.Runs[u] = f.runs
	}
}

// canRest reports whether a train's planned times keep its windows and its durations
// at full speed, and cost nothing.
func (l *revisionLowering) canRest(user *visits.User) bool {
	for _, point := range l.Points[user.FirstPoint : user.LastPoint+1] {
		if point.Planned < point.Earliest || point.Planned > point.Latest {
			return false
		}
	}
	for _, v := range l.Visits[user.FirstVisit : user.LastVisit+1] {
		takes := l.Points[v.End()].Planned - l.Points[v.Begin].Planned
		if takes < v.MinDuration || takes > v.MaxDuration(0) || takes > v.MinDuration && user.TravelPrice > 0 {
			return false
		}
	}
	return true
}

// connections ties trains together. With x[kept] = x[second train runs] for a
// connection that must hold, and x[kept] + x[missed] = 1 for any other,
//
//	x[kept] = 1 ⇒ min ≤ tE[second] − tB[first] ≤ max,  x[kept] ≤ x[runs] of both
func (l *revisionLowering) connections() {
	p := l.program
	for i := range l.Links {
		link := &l.Links[i]
		from, to := &l.Visits[link.From], &l.Visits[link.To]
		name := "from_" + l.Users[from.User].ID + "_in_" + l.Section(to).ID
		kept, isKept := l.fates[to.User].runs, func(t *visits.Timetable) bool { return l.Holds(t, link) }
		if link.Soft {
			kept = l.choice(ChoiceInfo{Train: to.User, Name: name + ".kept"}, isKept)
			missed := l.choice(ChoiceInfo{Train: to.User, Name: name + ".missed", Cost: link.BreakCost}, func(t *visits.Timetable) bool { return !isKept(t) })
			l.decide(Always, kept, missed)
			l.needs(kept, isKept, to.User, name)
		}
		if from.User != to.User {
			l.needs(kept, isKept, from.User, "to_"+l.Users[to.User].ID+"_in_"+l.Section(from).ID)
		}
		begin, end, when := Event(from.Begin), Event(to.End()), [2]Choice{kept, l.fates[from.User].present}
		p.Arcs = append(p.Arcs, Arc{From: begin, To: end, Gap: link.Min, When: when, Reason: Connection})
		if link.Max < p.Events[end].Latest-p.Events[begin].Earliest {
			p.Arcs = append(p.Arcs, Arc{From: end, To: begin, Gap: -link.Max, When: when, Reason: Connection})
		}
	}
}

// needs states that a connection is kept only if a train runs.
//
//	x[kept] + x[runs without it] = x[runs]
func (l *revisionLowering) needs(kept Choice, isKept func(*visits.Timetable) bool, u int32, name string) {
	switch runs := l.fates[u].runs; {
	case runs == Always:
	case kept == Always:
		l.decide(Always, runs)
	default:
		without := l.choice(ChoiceInfo{Train: u, Name: name + ".without"}, func(t *visits.Timetable) bool { return !t.Cancelled[u] && !isKept(t) })
		l.decide(runs, kept, without)
	}
}
