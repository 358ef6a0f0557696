package linesearch

import (
	"fmt"
	"slices"

	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/periodic"
)

// rule is something that a problem's file asks for, and that could give way.
type rule struct {
	// text names its place in the file, and says what it asks.
	text string
	// ease loosens it in a copy of the problem. With most, it asks nothing.
	ease func(q *periodic.Problem, by int64)
	most int64
	unit string
}

// rulesOf lists the rules that concern some lines: those of the infrastructure
// first, and the planner's own wishes last.
func rulesOf(p *periodic.Problem, lines []string) []rule {
	runs := func(line string) bool { return slices.Contains(lines, line) }
	served := map[string]bool{}
	for _, l := range only(p, lines).Lines {
		for _, c := range l.Calls {
			served[c.Station] = true
		}
	}
	r := &ruleList{Problem: p}
	for i, s := range p.Stations {
		if served[s.ID] {
			r.addStation(i)
		}
	}
	for i, s := range p.Segments {
		if served[s.From] && served[s.To] {
			r.addSegment(i)
		}
	}
	if p.SymmetryGap != nil {
		r.add(p.Period, " s", func(q *periodic.Problem, by int64) { q.SymmetryGap = new(*p.SymmetryGap + by) }, "symmetry_gap: %d s", *p.SymmetryGap)
	}
	for i, s := range p.Siblings {
		if runs(s.Lines[0]) && runs(s.Lines[1]) {
			r.addGap(&s.Headway, func(q *periodic.Problem, to int64) { q.Siblings[i].Headway = to }, fmt.Sprintf("siblings[%d]", i), "between "+s.Lines[0]+" and "+s.Lines[1])
		}
	}
	for i, l := range p.Lines {
		if runs(l.ID) {
			r.addLine(i)
		}
	}
	for i, c := range p.Connections {
		if runs(c.From.Line) && runs(c.To.Line) {
			r.add(p.Period, " s", func(q *periodic.Problem, by int64) { q.Connections[i].Time = widened(c.Time, by) },
				"connections[%d]: %d to %d s from %s %s to %s %s at %s", i, c.Time[0], c.Time[1], c.From.Line, c.From.Direction, c.To.Line, c.To.Direction, c.Station)
		}
	}
	for i, d := range p.Departures {
		if runs(d.Line) {
			r.add(p.Period, " s", func(q *periodic.Problem, by int64) { q.Departures[i].At = widened(d.At, by) },
				"departures[%d]: %s %s leaves %s from %s to %s", i, d.Line, d.Direction, d.Station, d.At[0], d.At[1])
		}
	}
	return r.rules
}

type ruleList struct {
	*periodic.Problem
	rules []rule
}

func (r *ruleList) add(most int64, unit string, ease func(*periodic.Problem, int64), format string, args ...any) {
	r.rules = append(r.rules, rule{fmt.Sprintf(format, args...), ease, most, unit})
}

// addGap adds a least time between trains, unless there is none.
func (r *ruleList) addGap(seconds *int64, set func(q *periodic.Problem, to int64), key, where string) {
	if seconds != nil && *seconds > 0 {
		r.add(*seconds, " s", func(q *periodic.Problem, by int64) { set(q, *seconds-by) }, "%s: %d s %s", key, *seconds, where)
	}
}

func (r *ruleList) addStation(i int) {
	const plenty = 64 // more platforms count as no limit
	s := r.Stations[i]
	key, at := fmt.Sprintf("stations[%d].", i), "at "+s.ID
	r.addGap(&s.ArrivalHeadway, func(q *periodic.Problem, to int64) { q.Stations[i].ArrivalHeadway = to }, key+"arrival_headway", at)
	r.addGap(&s.DepartureHeadway, func(q *periodic.Problem, to int64) { q.Stations[i].DepartureHeadway = to }, key+"departure_headway", at)
	r.addGap(&s.OpposingHeadway, func(q *periodic.Problem, to int64) { q.Stations[i].OpposingHeadway = to }, key+"opposing_headway", at)
	if key += "platforms"; s.SinglePlatform {
		s.Platforms, key = new(1), fmt.Sprintf("stations[%d].single_platform", i)
	}
	if s.Platforms == nil {
		return
	}
	r.add(plenty, "", func(q *periodic.Problem, by int64) {
		if q.Stations[i].SinglePlatform, q.Stations[i].Platforms = false, nil; by < plenty {
			q.Stations[i].Platforms = new(*s.Platforms + int(by))
		}
	}, "%s: room for %d %s", key, *s.Platforms, at)
}

func (r *ruleList) addSegment(i int) {
	s := r.Segments[i]
	key, on := fmt.Sprintf("segments[%d].", i), "on "+s.From+"–"+s.To
	r.addGap(&s.Clearance, func(q *periodic.Problem, to int64) { q.Segments[i].Clearance = to }, key+"clearance", on)
	r.addGap(s.ArrivalHeadway, func(q *periodic.Problem, to int64) { q.Segments[i].ArrivalHeadway = &to }, key+"arrival_headway", on)
	r.addGap(s.DepartureHeadway, func(q *periodic.Problem, to int64) { q.Segments[i].DepartureHeadway = &to }, key+"departure_headway", on)
}

func (r *ruleList) addLine(i int) {
	l := r.Lines[i]
	last := len(l.Calls) - 1
	if last > 1 {
		r.add(r.Period, " s at each call", func(q *periodic.Problem, by int64) {
			calls := slices.Clone(l.Calls)
			for k := 1; k < last; k++ {
				if calls[k].Dwell = [2]int64{max(calls[k].Dwell[0]-by, 0), calls[k].Dwell[1] + by}; calls[k].DwellBack != nil {
					calls[k].DwellBack = &[2]int64{max(calls[k].DwellBack[0]-by, 0), calls[k].DwellBack[1] + by}
				}
			}
			q.Lines[i].Calls = calls
		}, "lines[%d].calls: the dwell limits of %s", i, l.ID)
	}
	const turns = "lines[%d].turnaround.%s: %s turns at %s in %d to %d s"
	if w := l.Turnaround.First; w != nil {
		r.add(r.Period, " s", func(q *periodic.Problem, by int64) { q.Lines[i].Turnaround.First = new(widened(*w, by)) }, turns, i, "first", l.ID, l.Calls[0].Station, w[0], w[1])
	}
	if w := l.Turnaround.Last; w != nil {
		r.add(r.Period, " s", func(q *periodic.Problem, by int64) { q.Lines[i].Turnaround.Last = new(widened(*w, by)) }, turns, i, "last", l.ID, l.Calls[last].Station, w[0], w[1])
	}
}

func widened(w periodic.Window, by int64) periodic.Window {
	return periodic.Window{w[0] - problem.Instant(by), w[1] + problem.Instant(by)}
}

// editable returns a copy of a problem in which a rule may be eased.
func editable(p *periodic.Problem) *periodic.Problem {
	q := *p
	q.Stations, q.Segments, q.Lines = slices.Clone(p.Stations), slices.Clone(p.Segments), slices.Clone(p.Lines)
	q.Siblings, q.Departures, q.Connections = slices.Clone(p.Siblings), slices.Clone(p.Departures), slices.Clone(p.Connections)
	return &q
}

// only returns a problem with just these lines and their rules, and no demand.
func only(p *periodic.Problem, lines []string) *periodic.Problem {
	gone := func(line string) bool { return !slices.Contains(lines, line) }
	q := editable(p)
	q.Demand = nil
	q.Lines = slices.DeleteFunc(q.Lines, func(l periodic.Line) bool { return gone(l.ID) })
	q.Siblings = slices.DeleteFunc(q.Siblings, func(s periodic.Sibling) bool { return gone(s.Lines[0]) || gone(s.Lines[1]) })
	q.Departures = slices.DeleteFunc(q.Departures, func(d periodic.Departure) bool { return gone(d.Line) })
	q.Connections = slices.DeleteFunc(q.Connections, func(c periodic.Connection) bool { return gone(c.From.Line) || gone(c.To.Line) })
	return q
}
