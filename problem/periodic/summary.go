package periodic

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/railmilp/railmilp/problem"
)

// worstShown is the number of connections that a summary lists.
const worstShown = 5

// connection is a change from one train to another that passengers make.
type connection struct {
	name       string
	wait       int64
	passengers float64
}

// Summary describes a timetable that passes Check: its dwells, the mean journey,
// the waits at transfers, the connections at which passengers lose most time, and
// the times that the problem holds in windows.
func (p *Problem) Summary(s problem.Solution) []string {
	timetable, ok := s.(*Solution)
	if !ok || timetable == nil {
		return nil
	}
	c := p.unroll(timetable)
	if !c.verdict.OK() {
		return nil
	}
	return slices.Concat([]string{c.trainSummary()}, c.passengerSummary(), c.windowSummary())
}

func (c *checker) trainSummary() string {
	var trains, least int64
	for i := range c.Lines {
		l := &c.Lines[i]
		for _, d := range l.directions() {
			trains += int64(l.Trains())
			for _, call := range l.route(d) {
				least += int64(l.Trains()) * (call.Run + c.leastDwell(call.Run, call))
			}
		}
	}
	total := c.trainTime()
	return fmt.Sprintf("trains: %d a period, for %s in all, of which %s is dwell beyond the least", trains, minutes(float64(total)), minutes(float64(total-least)))
}

func (c *checker) passengerSummary() []string {
	var passengers, seconds, changing, transfers, waited float64
	used := map[string]connection{}
	names := map[[2]int]string{}
	c.eachJourney(func(trip Trip, j journey) {
		passengers += trip.Passengers
		seconds += trip.Passengers * float64(j.seconds)
		if j.labels[j.lastLeg].transfers > 0 {
			changing += trip.Passengers
		}
		c.eachTransfer(j, func(alights, boards int, wait int64) {
			transfers += trip.Passengers
			waited += trip.Passengers * float64(wait)
			name, named := names[[2]int{alights, boards}]
			if !named {
				name = fmt.Sprintf("at %s, %s to %s waits %s", c.visits[alights].station, c.visits[alights].train(), c.visits[boards].train(), minutes(float64(wait)))
				names[[2]int{alights, boards}] = name
			}
			used[name] = connection{name, wait, used[name].passengers + trip.Passengers}
		})
	})
	if passengers == 0 {
		return nil
	}
	lines := []string{fmt.Sprintf("mean journey: %s for %s passengers", minutes(seconds/passengers), count(passengers))}
	if transfers == 0 {
		return append(lines, "transfers: nobody changes trains")
	}
	lines = append(lines, fmt.Sprintf("transfers: %.1f %% of passengers change trains, with a mean wait of %s (the least allowed is %s)",
		100*changing/passengers, minutes(waited/transfers), minutes(float64(c.MinTransfer))))
	return append(lines, c.worst(slices.Collect(maps.Values(used)))...)
}

// worst lists the connections by passengers times their wait beyond the least.
func (c *checker) worst(connections []connection) []string {
	lost := func(x connection) float64 { return x.passengers * float64(x.wait-c.MinTransfer) }
	connections = slices.DeleteFunc(connections, func(x connection) bool { return lost(x) == 0 })
	if len(connections) == 0 {
		return nil
	}
	slices.SortFunc(connections, func(a, b connection) int { return cmp.Or(cmp.Compare(lost(b), lost(a)), cmp.Compare(a.name, b.name)) })
	lines := []string{"worst connections:"}
	for _, x := range connections[:min(len(connections), worstShown)] {
		lines = append(lines, fmt.Sprintf("  %s: %s passengers lose %s in all", x.name, count(x.passengers), minutes(lost(x))))
	}
	return lines
}

func minutes(seconds float64) string { return count(seconds/60) + " min" }

// count writes a number with at most one decimal.
func count(x float64) string { return fmt.Sprintf("%.15g", math.Round(10*x)/10) }
