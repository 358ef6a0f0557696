package disjunctive

import (
	"slices"
	"strconv"

	"github.com/railmilp/railmilp/internal/index/visits"
)

// duration bounds the time that a visit takes. Where speed restrictions can reach
// it, each zone of time is a step of its own, like the tracks of a dispatch problem:
//
//	Σ x[zone] = 1,  x[zone] = 1 ⇒ from ≤ tB ≤ to  and  tE − tB ≥ min + extra
func (l *revisionLowering) duration(v *visits.Visit) {
	if user := &l.Users[v.User]; user.Role == visits.Work && v != &l.Visits[user.FirstVisit] {
		return // the tracks of a work share its two events
	}
	fate, window := l.fates[v.User], l.program.Events[v.Begin]
	zones := slices.DeleteFunc(slices.Clone(l.ZonesOf(v)), func(z visits.Zone) bool { return z.To < window.Earliest || z.From > window.Latest })
	if !slices.ContainsFunc(zones, func(z visits.Zone) bool { return z.Extra > 0 }) {
		l.step(v, fate.present, 0)
		l.limits(v, fate.present, 0)
		return
	}
	choices := []Choice{fate.runs}
	if len(zones) > 1 {
		choices = l.zoneChoices(v, zones)
	}
	for z, when := range choices {
		l.step(v, when, zones[z].Extra)
		l.limits(v, when, zones[z].Extra)
	}
	if fate.present != fate.runs {
		l.step(v, fate.cancelled, 0)
		choices = append(choices, fate.cancelled)
	}
	if len(zones) > 1 {
		l.decide(fate.present, choices...)
	}
}

// zoneChoices makes a choice for each zone, with the window that it sets.
func (l *revisionLowering) zoneChoices(v *visits.Visit, zones []visits.Zone) (choices []Choice) {
	p := l.program
	for z, zone := range zones {
		info := ChoiceInfo{Train: v.User, Name: l.Section(v).ID + ".zone." + strconv.Itoa(z+1)}
		when := [2]Choice{l.choice(info, func(t *visits.Timetable) bool {
			return !t.Cancelled[v.User] && zone.From <= t.Times[v.Begin] && t.Times[v.Begin] <= zone.To
		})}
		if z > 0 {
			p.Arcs = append(p.Arcs, Arc{From: Origin, To: Event(v.Begin), Gap: zone.From, When: when, Reason: Window})
		}
		if z < len(zones)-1 {
			p.Arcs = append(p.Arcs, Arc{From: Event(v.Begin), To: Origin, Gap: -zone.To, When: when, Reason: Window})
		}
		choices = append(choices, when[0])
	}
	return choices
}

// step states tE − tB ≥ min + extra.
func (l *revisionLowering) step(v *visits.Visit, when Choice, extra int64) {
	arc := Arc{From: Event(v.Begin), To: Event(v.End()), Gap: v.MinDuration + extra, When: [2]Choice{when}, Reason: Running}
	l.program.Arcs = append(l.program.Arcs, arc)
}

// limits states tE − tB ≤ min + extra for a work and on a track that is too short to
// stand on, and allows only max_wait more than that on any track.
func (l *revisionLowering) limits(v *visits.Visit, when Choice, extra int64) {
	p := l.program
	atMost := func(most int64, when [2]Choice) {
		if begin, end := Event(v.Begin), Event(v.End()); p.Events[end].Latest-p.Events[begin].Earliest > most {
			p.Arcs = append(p.Arcs, Arc{From: end, To: begin, Gap: -most, When: when, Reason: Passing})
		}
	}
	for option, way := range v.Ways {
		if way.Rigid {
			atMost(v.MinDuration+extra, [2]Choice{l.choices[v.Stretch][option], when})
		}
	}
	atMost(v.MaxDuration(extra), [2]Choice{when})
}
