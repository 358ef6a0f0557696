package periodic

import (
	"fmt"
	"slices"

	"github.com/railmilp/railmilp/internal/suggest"
	"github.com/railmilp/railmilp/problem"
)

// visit is one train of the period at one station. The visits of a train follow
// each other in a list, so that the next one is where its leg ends.
type visit struct {
	line      string
	direction Direction
	station   string
	// arrives lies in [0, period).
	arrives, dwell    int64
	stop, first, last bool
	// The leg that leaves here, unless this is the last call.
	next string
	run  int64
	lane int
}

func (v *visit) leaves() int64 { return v.arrives + v.dwell }

func (v *visit) train() string { return v.line + " " + string(v.direction) }

// checker judges one solution.
type checker struct {
	*Problem
	index
	verdict problem.Verdict
	visits  []visit
}

// Check judges a solution by the problem's rules, and lists all that it breaks.
func (p *Problem) Check(s problem.Solution) problem.Verdict {
	timetable, ok := s.(*Solution)
	if !ok || timetable == nil {
		return problem.WrongKind(problem.Periodic)
	}
	c := p.unroll(timetable)
	c.legsKeepApart()
	c.visitsKeepApart()
	c.windowsHold()
	if c.verdict.OK() {
		c.verdict.Settle(timetable.ObjectiveValue, c.objective())
	}
	return c.verdict
}

// unroll checks each line by itself, and lists the visits of all its trains.
func (p *Problem) unroll(s *Solution) *checker {
	c := &checker{Problem: p, index: p.index()}
	timed := make([]*LineTimes, len(p.Lines))
	for i := range s.Lines {
		id := s.Lines[i].ID
		switch l, known := c.line[id]; {
		case !known && len(c.verdict.Violations) < 10:
			c.lineBreaks("line", id, "", "line %q is unknown%s", id, suggest.Hint(id, p.lineIDs()))
		case !known:
			c.lineBreaks("line", id, "", "line %q is unknown", id)
		case timed[l] != nil:
			c.lineBreaks("line", id, "", "line %q has two timetables", id)
		default:
			timed[l] = &s.Lines[i]
		}
	}
	for i := range p.Lines {
		c.checkLine(&p.Lines[i], timed[i])
	}
	return c
}

func (c *checker) lineBreaks(rule, line, place, format string, args ...any) {
	c.verdict.Add(problem.Violation{Rule: rule, Place: place, Trains: []string{line}, Message: fmt.Sprintf(format, args...)})
}

func (c *checker) checkLine(l *Line, timed *LineTimes) {
	if timed == nil {
		c.lineBreaks("line", l.ID, "", "line %q has no timetable", l.ID)
		return
	}
	outward := c.checkDirection(l, Out, timed.Out)
	if outward {
		c.lanesExist(l, timed.Out)
	}
	if l.OneWay || !c.checkDirection(l, Back, timed.Back) || !outward {
		return
	}
	last := len(l.Calls) - 1
	for i, call := range timed.Out {
		if i < last && call.lane() != timed.Back[last-1-i].lane() {
			c.lineBreaks("lane", l.ID, call.Station, "%s returns to %s on another lane than it left on", l.ID, call.Station)
		}
		c.symmetric(l, call.Station, call.Arrival, timed.Back[last-i].Departure)
		c.symmetric(l, call.Station, call.Departure, timed.Back[last-i].Arrival)
	}
}

func (t TimedCall) lane() int {
	if t.Lane == 0 {
		return 1
	}
	return t.Lane
}

// checkDirection checks one direction of a line and adds its visits. It reports
// whether the calls are complete enough for that.
func (c *checker) checkDirection(l *Line, d Direction, calls []TimedCall) bool {
	route := l.route(d)
	if !c.followsRoute(l, d, route, calls) {
		return false
	}
	train := make([]visit, len(calls))
	for i, call := range calls {
		v := visit{line: l.ID, direction: d, station: call.Station, stop: route[i].Stops(), first: i == 0, last: i == len(calls)-1}
		arrival, departure := call.Arrival, call.Departure
		if v.first {
			arrival = departure
		}
		if v.last {
			departure = arrival
		} else {
			v.next, v.run, v.lane = route[i+1].Station, route[i+1].Run, call.lane()
		}
		v.arrives = mod(int64(*arrival), c.Period)
		v.dwell = mod(mod(int64(*departure), c.Period)-v.arrives, c.Period)
		train[i] = v
	}
	c.keepsTimes(train, route)
	for n := range int64(l.Trains()) {
		for _, v := range train {
			v.arrives = (v.arrives + n*c.Period/int64(l.Trains())) % c.Period
			c.visits = append(c.visits, v)
		}
	}
	return true
}

func (c *checker) followsRoute(l *Line, d Direction, route []Call, calls []TimedCall) bool {
	for i, call := range calls[:min(len(calls), len(route))] {
		switch {
		case call.Station != route[i].Station:
			c.lineBreaks("route", l.ID, call.Station, "%s %s calls at %q where its route has %q", l.ID, d, call.Station, route[i].Station)
		case i > 0 && call.Arrival == nil:
			c.lineBreaks("route", l.ID, call.Station, "%s %s has no arrival at %s", l.ID, d, call.Station)
		case i < len(route)-1 && call.Departure == nil:
			c.lineBreaks("route", l.ID, call.Station, "%s %s has no departure from %s", l.ID, d, call.Station)
		default:
			continue
		}
		return false
	}
	if len(calls) != len(route) {
		c.lineBreaks("route", l.ID, "", "%s %s has %d calls, but its route has %d", l.ID, d, len(calls), len(route))
	}
	return len(calls) == len(route)
}

// keepsTimes checks the grid, the dwells and the running times of one train.
func (c *checker) keepsTimes(train []visit, route []Call) {
	for i, v := range train {
		breaks := func(rule string, missing int64, fault string) {
			c.verdict.Add(problem.Violation{
				Rule: rule, Place: v.station, Time: &v.arrives, Trains: []string{v.line}, Missing: max(missing, 0),
				Message: fmt.Sprintf("%s, at %s at %s, %s", v.train(), v.station, problem.Instant(v.arrives), fault),
			})
		}
		if v.leaves()%c.Step != 0 {
			breaks("grid", 0, fmt.Sprintf("is off the %d s grid", c.Step))
		}
		if allowed := route[i].Dwell; v.dwell < allowed[0] || v.dwell > allowed[1] {
			breaks("dwell", allowed[0]-v.dwell, fmt.Sprintf("dwells %d s, not %d to %d s", v.dwell, allowed[0], allowed[1]))
		}
		if i == 0 {
			continue
		}
		if takes := mod(v.arrives-train[i-1].leaves(), c.Period); takes != route[i].Run%c.Period {
			breaks("run", route[i].Run-takes, fmt.Sprintf("has taken %d s from %s, not %d s", takes, route[i-1].Station, route[i].Run))
		}
	}
}

func (c *checker) segmentOf(a, b string) Segment { return c.Segments[c.segment[unordered(a, b)]] }

func (c *checker) lanesExist(l *Line, calls []TimedCall) {
	wasWide := false
	for i, call := range calls[:len(calls)-1] {
		wide := c.segmentOf(call.Station, calls[i+1].Station).Tracks == 4
		switch {
		case call.lane() != 1 && (!wide || call.lane() != 2):
			c.lineBreaks("lane", l.ID, call.Station, "%s leaves %s on lane %d, which does not exist", l.ID, call.Station, call.Lane)
		case wide && wasWide && call.lane() != calls[i-1].lane():
			c.lineBreaks("lane", l.ID, call.Station, "%s changes lane at %s, between two four-track segments", l.ID, call.Station)
		}
		wasWide = wide
	}
}

func (c *checker) symmetric(l *Line, station string, outward, inward *problem.Instant) {
	if c.SymmetryGap == nil || outward == nil || inward == nil {
		return
	}
	sum := (mod(int64(*outward), c.Period) + mod(int64(*inward), c.Period)) % c.Period
	if off := min(sum, c.Period-sum); off > *c.SymmetryGap {
		c.lineBreaks("symmetry", l.ID, station, "%s is not symmetric at %s: %s out and %s back are %d s off, and the gap is %d s",
			l.ID, station, *outward, *inward, off, *c.SymmetryGap)
	}
}

// objective returns the value of a timetable that breaks no rule.
func (c *checker) objective() float64 {
	if len(c.Demand) == 0 {
		return float64(c.trainTime())
	}
	total := 0.0
	c.eachJourney(func(trip Trip, j journey) { total += trip.Passengers * float64(j.seconds) })
	return total
}

func (c *checker) trainTime() (total int64) {
	for _, v := range c.visits {
		total += v.run + v.dwell
	}
	return total
}

// linesOf returns the lines of the visits, each once, in order.
func linesOf(visits ...*visit) []string {
	lines := make([]string, len(visits))
	for i, v := range visits {
		lines[i] = v.line
	}
	return slices.Compact(lines)
}
