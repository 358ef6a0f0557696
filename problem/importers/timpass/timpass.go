// Package timpass writes a periodic problem as an event-activity network of
// TimPassLib, so that LinTim and other tools can solve it, and reads their
// timetables back.
package timpass

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/railmilp/railmilp/internal/algo/arith"
	"github.com/railmilp/railmilp/internal/index/network"
	"github.com/railmilp/railmilp/problem/periodic"
	"github.com/railmilp/railmilp/problem/pesp"
)

// Conversion is a periodic problem as a network. Its stops and lines are numbered
// from 1, in the problem's order. Higher stops stand for places where nobody boards.
type Conversion struct {
	Network *pesp.Problem
	// Unit is the seconds that one unit of the network's time stands for.
	Unit int
	// Unheld says in words what the network lacks of the problem.
	Unheld []string

	journeys *network.Journeys
	// clock is the event that stands for time zero, or 0 if none is needed.
	clock int
}

// Convert turns a problem into a network.
func Convert(p *periodic.Problem) (*Conversion, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	n := network.New(p)
	c := &Conversion{Unit: n.Step, journeys: network.NewJourneys(n)}
	for _, leg := range n.Legs {
		c.Unit = arith.GCD(c.Unit, leg.Spacing)
	}
	c.Network = &pesp.Problem{Name: p.Name, Period: n.Period / c.Unit}
	c.addTrains()
	c.addPassengers()
	c.addClashes()
	c.addWishes()
	c.addPlatforms()
	c.nameTheRest()
	c.Network.Note = fmt.Sprintf("One unit of time is %d s.", c.Unit)
	for _, rule := range c.Unheld {
		c.Network.Note += "\nNot held: " + rule + "."
	}
	if err := c.Network.Validate(); err != nil {
		return nil, fmt.Errorf("it does not fit an event-activity network: %w", err)
	}
	return c, nil
}

// Each ride, which is one train on one leg, has two events.
func departure(ride int) int { return 2*ride + 1 }
func arrival(ride int) int   { return 2*ride + 2 }

// firstRides returns the ride of the first train on each leg.
func (c *Conversion) firstRides() (first []int) {
	for i, ride := range c.journeys.Rides {
		if ride.Offset == 0 {
			first = append(first, i)
		}
	}
	return first
}

func (c *Conversion) addEvent(e pesp.Event) int {
	e.ID = len(c.Network.Events) + 1
	c.Network.Events = append(c.Network.Events, e)
	return e.ID
}

// addHelper adds an event that belongs to no train.
func (c *Conversion) addHelper() int {
	return c.addEvent(pesp.Event{Type: pesp.Departure, Stop: 2*len(c.journeys.Net.Problem.Stations) + 1, Line: "0", Direction: ">", Repetition: "1"})
}

func (c *Conversion) add(kind string, from, to, lower, upper int) {
	c.Network.Activities = append(c.Network.Activities, pesp.Activity{ID: len(c.Network.Activities) + 1, Type: kind, From: from, To: to, Lower: lower, Upper: upper})
}

// addTrains rounds each arrival down to a unit. The dwell or the change that
// follows makes up for it, so all rules still hold exactly.
func (c *Conversion) addTrains() {
	n := c.journeys.Net
	stop := func(station int, stops bool) int {
		if stops {
			return station + 1
		}
		return len(n.Problem.Stations) + station + 1
	}
	for i, ride := range c.journeys.Rides {
		leg := &n.Legs[ride.Leg]
		e := pesp.Event{Line: strconv.Itoa(leg.Line + 1), Direction: ">", Repetition: strconv.Itoa(ride.Offset/leg.Spacing + 1)}
		if leg.Back {
			e.Direction = "<"
		}
		e.Type, e.Stop = pesp.Departure, stop(leg.From, leg.Boards)
		c.addEvent(e)
		e.Type, e.Stop = pesp.Arrival, stop(leg.To, leg.Alights)
		c.addEvent(e)
		c.add(pesp.Drive, departure(i), arrival(i), leg.Run/c.Unit, leg.Run/c.Unit)
		if !leg.First {
			run := n.Legs[ride.Leg-1].Run / c.Unit
			c.add(pesp.Wait, arrival(i-leg.Trains), departure(i), leg.MinAdvance*n.Step/c.Unit-run, leg.MaxAdvance*n.Step/c.Unit-run)
		}
		if ride.Offset > 0 {
			c.add("sync", departure(i-1), departure(i), leg.Spacing/c.Unit, leg.Spacing/c.Unit)
		}
	}
}

func (c *Conversion) addPassengers() {
	j := c.journeys
	for _, link := range j.Links {
		if run := j.Rides[link.From].Run; link.Transfer {
			least := arith.CeilDiv(run+int(j.Net.Problem.MinTransfer), c.Unit) - run/c.Unit
			c.add(pesp.Change, arrival(int(link.From)), departure(int(link.To)), least, least+c.Network.Period-1)
		}
	}
	for _, origin := range j.Origins {
		for _, trip := range origin.Trips {
			c.Network.Demand = append(c.Network.Demand, pesp.Trip{Origin: origin.Station + 1, Destination: trip.To + 1, Customers: trip.Passengers})
		}
	}
}

// Timetable turns a timetable of the network into one of the problem, with every
// train on lane 1. It fails if that breaks a rule which the network does not hold.
func (c *Conversion) Timetable(s *pesp.Solution) (*periodic.Solution, error) {
	if err := c.Network.Check(s).Err(); err != nil {
		return nil, err
	}
	n, times := c.journeys.Net, map[int]int{}
	for _, t := range s.Times {
		times[t.Event] = t.Time
	}
	t := make(network.Timetable, len(n.Legs))
	for leg, ride := range c.firstRides() {
		seconds := arith.Mod(times[departure(ride)]-times[c.clock], c.Network.Period) * c.Unit
		if seconds%n.Step != 0 {
			return nil, fmt.Errorf("event %d is at %d s, which is off the step of %d s", departure(ride), seconds, n.Step)
		}
		t[leg].Slot = int16(seconds / n.Step)
	}
	checked, err := c.journeys.Checked(t)
	if err != nil {
		return nil, fmt.Errorf("it breaks a rule that the network does not hold: %w", err)
	}
	solution, _ := checked.(*periodic.Solution)
	return solution, nil
}

// nameTheRest names what is lacking, other than clashes and wishes.
func (c *Conversion) nameTheRest() {
	n := c.journeys.Net
	for _, hall := range n.Halls {
		c.lacks("the %d platforms of %s", hall.Platforms, n.Problem.Stations[n.StationOf(hall.Visits[0])].ID)
	}
	if c.Unit != n.Step {
		c.lacks("the step of %d s, as the trains of some line are no whole number of steps apart", n.Step)
	}
	if len(n.Problem.Demand) == 0 {
		c.lacks("the objective, as there is no demand and the format does not count the time of trains")
	} else if slices.ContainsFunc(n.Legs, func(leg network.Leg) bool { return leg.Alights && leg.Run%c.Unit != 0 }) {
		c.lacks("the last odd seconds of each journey, as arrivals are rounded down to %d s", c.Unit)
	}
}

func (c *Conversion) lacks(format string, args ...any) {
	if rule := fmt.Sprintf(format, args...); !slices.Contains(c.Unheld, rule) {
		c.Unheld = append(c.Unheld, rule)
	}
}
