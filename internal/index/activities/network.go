// Package activities indexes a periodic event-activity network for its models,
// cuts and solvers: events and activities by position, spanning trees and their
// cycles, and the passengers' shortest paths.
package activities

import (
	"github.com/railmilp/railmilp/internal/algo/arith"
	"github.com/railmilp/railmilp/problem/pesp"
)

// Arc is an activity between two nodes. Its slack is the time from From to To,
// less Lower, modulo the period; and may not exceed Span.
type Arc struct {
	From, To int32
	Lower    int32
	Span     int32 // less than the period
}

// Other returns the end that is not the given one.
func (a Arc) Other(node int32) int32 { return a.From + a.To - node }

// Graph is a set of arcs on a clock.
type Graph struct {
	Period int32
	Arcs   []Arc
	// At lists the arcs at each node, except those that lead back to it.
	At [][]int32
}

// NewGraph indexes arcs between so many nodes.
func NewGraph(period int32, nodes int, arcs []Arc) *Graph {
	g := &Graph{Period: period, Arcs: arcs, At: make([][]int32, nodes)}
	for i, a := range arcs {
		if a.From != a.To {
			g.At[a.From], g.At[a.To] = append(g.At[a.From], int32(i)), append(g.At[a.To], int32(i))
		}
	}
	return g
}

// Only returns the graph of some arcs, in their order, and of the nodes that they join.
func (g *Graph) Only(some []int32) *Graph {
	nodes, arcs := map[int32]int32{}, make([]Arc, len(some))
	for i, arc := range some {
		arcs[i] = g.Arcs[arc]
		for _, end := range []*int32{&arcs[i].From, &arcs[i].To} {
			if _, seen := nodes[*end]; !seen {
				nodes[*end] = int32(len(nodes))
			}
			*end = nodes[*end]
		}
	}
	return NewGraph(g.Period, len(nodes), arcs)
}

// Mod returns a time on the clock.
func (g *Graph) Mod(time int) int32 { return int32(arith.Mod(time, int(g.Period))) }

// Slack returns an arc's slack at the given times of the nodes.
func (g *Graph) Slack(a Arc, times []int32) int32 {
	return g.Mod(int(times[a.To] - times[a.From] - a.Lower))
}

// Free reports whether an arc holds at any times.
func (g *Graph) Free(a Arc) bool { return a.Span == g.Period-1 }

// Network is the graph of a problem: a node for each event and an arc for each
// activity, in the problem's order.
type Network struct {
	*Graph
	Problem *pesp.Problem
	// Origins holds the demand.
	Origins []Origin
	index   map[int]int32
}

// Origin is a stop where journeys begin.
type Origin struct {
	Stop       int
	Departures []int32
	Trips      []Trip
}

// Trip is the demand from an origin to one stop.
type Trip struct {
	Stop      int
	Arrivals  []int32
	Customers float64
}

// New indexes a valid problem.
func New(p *pesp.Problem) *Network {
	n := &Network{Problem: p, index: make(map[int]int32, len(p.Events))}
	departures, arrivals := map[int][]int32{}, map[int][]int32{}
	for i, e := range p.Events {
		n.index[e.ID] = int32(i)
		switch e.Type {
		case pesp.Departure:
			departures[e.Stop] = append(departures[e.Stop], int32(i))
		case pesp.Arrival:
			arrivals[e.Stop] = append(arrivals[e.Stop], int32(i))
		}
	}
	arcs := make([]Arc, len(p.Activities))
	for i, a := range p.Activities {
		arcs[i] = Arc{n.index[a.From], n.index[a.To], int32(a.Lower), int32(min(a.Upper, a.Lower+p.Period-1) - a.Lower)}
	}
	n.Graph = NewGraph(int32(p.Period), len(p.Events), arcs)

	origins, trips := map[int]int{}, map[[2]int]int{}
	for _, trip := range p.Demand {
		if trip.Customers == 0 || trip.Origin == trip.Destination {
			continue
		}
		if _, seen := origins[trip.Origin]; !seen {
			origins[trip.Origin] = len(n.Origins)
			n.Origins = append(n.Origins, Origin{Stop: trip.Origin, Departures: departures[trip.Origin]})
		}
		origin, pair := &n.Origins[origins[trip.Origin]], [2]int{trip.Origin, trip.Destination}
		if _, seen := trips[pair]; !seen {
			trips[pair] = len(origin.Trips)
			origin.Trips = append(origin.Trips, Trip{Stop: trip.Destination, Arrivals: arrivals[trip.Destination]})
		}
		origin.Trips[trips[pair]].Customers += trip.Customers
	}
	return n
}

// Times returns the time of each node in a timetable, or 0 where that has none.
func (n *Network) Times(s *pesp.Solution) []int32 {
	times := make([]int32, len(n.At))
	for _, t := range s.Times {
		if node, known := n.index[t.Event]; known {
			times[node] = n.Mod(t.Time)
		}
	}
	return times
}

// Solution returns the timetable of the nodes' times, with its objective.
func (n *Network) Solution(times []int32, objective float64) *pesp.Solution {
	s := &pesp.Solution{ObjectiveValue: objective, Times: make([]pesp.EventTime, len(times))}
	for i, t := range times {
		s.Times[i] = pesp.EventTime{Event: n.Problem.Events[i].ID, Time: int(t)}
	}
	return s
}

// Slacks returns the slack of each arc at the given times.
func (n *Network) Slacks(times []int32) []int32 {
	slacks := make([]int32, len(n.Arcs))
	for i, a := range n.Arcs {
		slacks[i] = n.Slack(a, times)
	}
	return slacks
}

// Least returns what an arc costs a passenger if it has no slack.
func (n *Network) Least(arc int32) int64 {
	a := &n.Problem.Activities[arc]
	if a.Type == pesp.Change {
		return int64(a.Lower + n.Problem.ChangePenalty)
	}
	return int64(a.Lower)
}
