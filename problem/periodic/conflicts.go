package periodic

import (
	"fmt"
	"slices"
	"strings"

	"github.com/railmilp/railmilp/internal/algo/arith"
	"github.com/railmilp/railmilp/problem"
)

// Conflicts lists the segments and stations that the line plan overloads, the
// legs that cannot be symmetric, and the windows that miss the grid. Each proves
// that no timetable exists. A plan without them may still have none.
func (p *Problem) Conflicts() []problem.Violation {
	c := &checker{Problem: p, index: p.index()}
	for i := range p.Lines {
		c.addPlanned(&p.Lines[i])
		c.canBeSymmetric(&p.Lines[i])
	}
	for s, legs := range c.bySegment() {
		if c.tracksHold(p.Segments[s], legs) {
			c.pairsFit(p.Segments[s], legs)
		}
	}
	for s, visits := range c.byStation() {
		if station := p.Stations[s]; station.SinglePlatform {
			c.platformsHold(station.ID, 1, visits)
		} else if station.Platforms != nil {
			c.platformsHold(station.ID, int64(*station.Platforms), visits)
		}
	}
	c.windowsOnGrid()
	return c.verdict.Violations
}

// addPlanned adds the visits of a line's first trains, with the least dwells, and
// times that are right modulo the step.
func (c *checker) addPlanned(l *Line) {
	for _, d := range l.directions() {
		route := l.route(d)
		for i, call := range route {
			v := visit{line: l.ID, direction: d, station: call.Station, arrives: call.Run % c.Step, dwell: c.leastDwell(call.Run, call), first: i == 0, last: i == len(route)-1}
			if !v.last {
				v.next, v.run = route[i+1].Station, route[i+1].Run
			}
			c.visits = append(c.visits, v)
		}
	}
}

// trains returns how many trains a period make a planned visit.
func (c *checker) trains(v *visit) int64 { return int64(c.Lines[c.line[v.line]].Trains()) }

func (c *checker) canBeSymmetric(l *Line) {
	if c.SymmetryGap == nil || l.OneWay {
		return
	}
	for i, call := range l.Calls[1:] {
		differ := mod(call.Run-call.Back(), c.Period)
		if min(differ, c.Period-differ) > 2**c.SymmetryGap {
			place := l.Calls[i].Station + "–" + call.Station
			c.lineBreaks("symmetry", l.ID, place, "%s cannot be symmetric on %s: it takes %d s out and %d s back, which differ by more than twice the symmetry gap of %d s",
				l.ID, place, call.Run, call.Back(), *c.SymmetryGap)
		}
	}
}

func (c *checker) overloaded(place, what string, visits []*visit, need, have int64) {
	lines := linesOf(visits...)
	c.verdict.Add(problem.Violation{
		Rule: "capacity", Place: place, Trains: lines, Missing: need - have,
		Message: fmt.Sprintf("%s %s is overloaded by %s: their trains need at least %d s of every %d s", what, place, strings.Join(lines, ", "), need, have),
	})
}

// tracksHold reports whether a segment has time for all its trains.
func (c *checker) tracksHold(s Segment, legs []*visit) bool {
	holds := true
	var turnAbout int64 // the least time for both directions to use a single track
	directions := 0
	for _, ends := range [][2]string{{s.From, s.To}, {s.To, s.From}} {
		oneWay := slices.DeleteFunc(slices.Clone(legs), func(v *visit) bool { return v.station != ends[0] })
		if len(oneWay) == 0 {
			continue
		}
		departure, arrival := c.headways(ends[0], ends[1])
		headway := max(departure, arrival)
		trains, fastest := int64(0), oneWay[0].run
		for _, v := range oneWay {
			trains, fastest = trains+c.trains(v), min(fastest, v.run)
		}
		if s.Tracks == 4 {
			trains = (trains + 1) / 2
		}
		if trains > 1 && trains*headway > c.Period {
			c.overloaded(ends[0]+"–"+ends[1], "segment", oneWay, trains*headway, c.Period)
			holds = false
		}
		directions++
		turnAbout += fastest + s.Clearance + (trains-1)*min(headway, fastest+s.Clearance)
	}
	if holds && s.Tracks == 1 && directions == 2 && turnAbout > c.Period {
		c.overloaded(s.From+"–"+s.To, "the single track", legs, turnAbout, c.Period)
		return false
	}
	return holds
}

// pairsFit looks for two legs that leave each other no room. The gaps between
// the trains of two lines repeat with the greatest common divisor of their spacings.
func (c *checker) pairsFit(s Segment, legs []*visit) {
	var rules []spacing
	eachPair(legs, func(j, k *visit) {
		repeat := arith.GCD(c.Period/c.trains(j), c.Period/c.trains(k))
		rules = c.legSpacings(rules[:0], j, k)
		for _, rule := range rules {
			if rule.after+rule.before > repeat && rule.after > 0 && (rule.rule != "headway" || s.Tracks != 4) {
				c.verdict.Add(problem.Violation{
					Rule: rule.rule, Place: rule.place, Trains: linesOf(j, k), Missing: rule.after + rule.before - repeat,
					Message: fmt.Sprintf("at any times, %s and %s %s %s: they need %d s of every %d s",
						j.train(), k.train(), rule.what, rule.place, rule.after+rule.before, repeat),
				})
			}
		}
	})
}

func (c *checker) platformsHold(station string, platforms int64, visits []*visit) {
	var need int64
	for _, v := range visits {
		need += c.trains(v) * min(v.dwell+c.Step, c.Period)
	}
	what := "the single platform of"
	if platforms > 1 {
		what = fmt.Sprintf("with %d platforms, the station", platforms)
	}
	if need > platforms*c.Period {
		c.overloaded(station, what, visits, need, platforms*c.Period)
	}
}
