package periodic

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/railmilp/railmilp/internal/algo/arith"
	"github.com/railmilp/railmilp/problem"
)

// The rules that hold a time in a window.
const (
	turnaroundRule = "turnaround"
	departureRule  = "departure"
	connectionRule = "connection"
)

// wish is a turnaround, a departure or a connection, with the visits that can fulfil it.
type wish struct {
	// key is its place in the file.
	rule, key, station string
	window             Window
	// arriving is empty for a departure, whose time counts from zero.
	arriving, leaving []*visit
}

// wishes lists those whose trains are all among the visits.
func (c *checker) wishes() []wish {
	var all []wish
	at := c.byStation()
	pick := func(station string, s Service, keep func(*visit) bool) (found []*visit) {
		for _, v := range at[c.station[station]] {
			if v.line == s.Line && v.direction == s.Direction && keep(v) {
				found = append(found, v)
			}
		}
		return found
	}
	arrives, leaves := func(v *visit) bool { return !v.first }, func(v *visit) bool { return !v.last }
	turn := func(l int, end string, w *Window, station string, from, to Direction) {
		if id := c.Lines[l].ID; w != nil {
			all = append(all, wish{turnaroundRule, fmt.Sprintf("lines[%d].turnaround.%s", l, end), station, *w,
				pick(station, Service{id, from}, func(v *visit) bool { return v.last }), pick(station, Service{id, to}, func(v *visit) bool { return v.first })})
		}
	}
	for i, l := range c.Lines {
		turn(i, "first", l.Turnaround.First, l.Calls[0].Station, Back, Out)
		turn(i, "last", l.Turnaround.Last, l.Calls[len(l.Calls)-1].Station, Out, Back)
	}
	for i, d := range c.Departures {
		all = append(all, wish{departureRule, fmt.Sprintf("departures[%d]", i), d.Station, d.At, nil, pick(d.Station, Service{d.Line, d.Direction}, leaves)})
	}
	for i, x := range c.Connections {
		all = append(all, wish{connectionRule, fmt.Sprintf("connections[%d]", i), x.Station, x.Time, pick(x.Station, x.From, arrives), pick(x.Station, x.To, leaves)})
	}
	return slices.DeleteFunc(all, func(w wish) bool { return len(w.leaving) == 0 || w.rule != departureRule && len(w.arriving) == 0 })
}

// nearest returns the wish's time that is nearest to its window, and by how many
// seconds it misses, where times repeat after every so many seconds.
func (w wish) nearest(every int64) (seconds, missing int64) {
	missing = math.MaxInt64
	try := func(t int64) {
		into, width := mod(t-int64(w.window[0]), every), int64(w.window[1]-w.window[0])
		if off := max(min(into-width, every-into), 0); off < missing {
			seconds, missing = mod(t, every), off
		}
	}
	for _, to := range w.leaving {
		if w.rule == departureRule {
			try(to.leaves())
		}
		for _, from := range w.arriving {
			try(to.leaves() - from.arrives)
		}
	}
	return seconds, missing
}

// subject says what the window is about.
func (w wish) subject() string {
	switch w.rule {
	case turnaroundRule:
		return fmt.Sprintf("the turnaround of %s at %s", w.leaving[0].line, w.station)
	case connectionRule:
		return fmt.Sprintf("the connection from %s to %s at %s", w.arriving[0].train(), w.leaving[0].train(), w.station)
	}
	return fmt.Sprintf("the departure of %s from %s", w.leaving[0].train(), w.station)
}

func (w wish) time(seconds int64) string {
	if w.rule == departureRule {
		return problem.Instant(seconds).String()
	}
	return fmt.Sprintf("%d s", seconds)
}

// missed is the violation of a wish, with what it has in place of its window.
func (w wish) missed(has string, missing int64) problem.Violation {
	return problem.Violation{
		Rule: w.rule, Place: w.station, Trains: linesOf(slices.Concat(w.arriving, w.leaving)...), Missing: missing,
		Message: fmt.Sprintf("%s must be from %s to %s (%s), but %s; %d s are missing",
			w.subject(), w.time(int64(w.window[0])), w.time(int64(w.window[1])), w.key, has, missing),
	}
}

// windowsHold checks turnarounds, departures and connections.
func (c *checker) windowsHold() {
	for _, w := range c.wishes() {
		if seconds, missing := w.nearest(c.Period); missing > 0 {
			broken := w.missed("the nearest is "+w.time(seconds), missing)
			broken.Time = new(w.leaving[0].leaves() % c.Period)
			c.verdict.Add(broken)
		}
	}
}

// windowsOnGrid looks, among planned visits, for a window that lies between the
// times that the grid allows.
func (c *checker) windowsOnGrid() {
	for _, w := range c.wishes() {
		every := c.Step
		for _, v := range slices.Concat(w.arriving, w.leaving) {
			every = arith.GCD(every, c.Period/c.trains(v))
		}
		if _, missing := w.nearest(every); missing > 0 {
			c.verdict.Add(w.missed(fmt.Sprintf("the %d s grid allows no such time", c.Step), missing))
		}
	}
}

// platformsSuffice counts the trains at a station whenever one arrives.
func (c *checker) platformsSuffice(s Station, visits []*visit) {
	seen := map[int64]bool{}
	for _, v := range visits {
		var standing []*visit
		var waits []int64 // until each frees its platform
		for _, other := range visits {
			if left := other.dwell + c.Step - mod(v.arrives-other.arrives, c.Period); left > 0 {
				standing, waits = append(standing, other), append(waits, left)
			}
		}
		if len(standing) <= *s.Platforms || seen[v.arrives] {
			continue
		}
		seen[v.arrives] = true
		slices.Sort(waits)
		lines := linesOf(standing...)
		c.verdict.Add(problem.Violation{
			Rule: "platform", Place: s.ID, Time: &v.arrives, Trains: lines, Missing: waits[len(waits)-*s.Platforms-1],
			Message: fmt.Sprintf("at %s, %d trains of %s are at %s, which has platforms for %d",
				problem.Instant(v.arrives), len(standing), strings.Join(lines, ", "), s.ID, *s.Platforms),
		})
	}
}

// windowSummary gives the times of the first few wishes of each rule.
func (c *checker) windowSummary() []string {
	var lines []string
	seen := map[string]int{}
	for _, w := range c.wishes() {
		if seen[w.rule]++; seen[w.rule] > worstShown {
			continue
		}
		seconds, _ := w.nearest(c.Period)
		time := minutes(float64(seconds))
		if w.rule == departureRule {
			time = w.time(seconds)
		}
		lines = append(lines, fmt.Sprintf("  %s: %s", w.subject(), time))
	}
	switch more := seen[turnaroundRule] + seen[departureRule] + seen[connectionRule] - len(lines); {
	case len(lines) == 0:
		return nil
	case more > 0:
		lines = append(lines, fmt.Sprintf("  and %d more", more))
	}
	return append([]string{"times held in windows:"}, lines...)
}
