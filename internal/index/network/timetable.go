package network

import (
	"github.com/railmilp/railmilp/internal/algo/arith"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/periodic"
)

// Departure is when and where the first train of a leg leaves: a slot below the
// network's Slots, and lane 0 or 1. It is an alias, so that a public path is one too.
type Departure = struct {
	Slot int16 `json:"t"`
	Lane int16 `json:"l,omitempty"`
}

// Timetable holds the departure of each leg.
type Timetable []Departure

// Dwell returns the seconds that a train stands before a leg.
func (n *Network) Dwell(leg int, t Timetable) int {
	if n.Legs[leg].First {
		return 0
	}
	return arith.Mod(n.DwellAt(leg, int(t[leg].Slot-t[leg-1].Slot)), n.Period)
}

// TrainTime returns the seconds that all trains of a period run and stand.
func (n *Network) TrainTime(t Timetable) float64 {
	total := 0
	for i, leg := range n.Legs {
		total += leg.Trains * (leg.Run + n.Dwell(i, t))
	}
	return float64(total)
}

// Solution writes a timetable in the problem's terms, with the objective that it
// claims. Times rise along each train.
func (n *Network) Solution(t Timetable, objective float64) *periodic.Solution {
	p := n.Problem
	s := &periodic.Solution{ObjectiveValue: objective, Lines: make([]periodic.LineTimes, len(p.Lines)), Version: n.version}
	var clock problem.Instant
	for i, leg := range n.Legs {
		line := &s.Lines[leg.Line]
		line.ID = p.Lines[leg.Line].ID
		calls := &line.Out
		if leg.Back {
			calls = &line.Back
		}
		if leg.First {
			clock = problem.Instant(int(t[i].Slot) * n.Step)
			*calls = append(*calls, periodic.TimedCall{Station: p.Stations[leg.From].ID})
		}
		departure := clock + problem.Instant(n.Dwell(i, t))
		arrival := departure + problem.Instant(leg.Run)
		call := &(*calls)[len(*calls)-1]
		call.Departure, clock = &departure, arrival
		if leg.Lanes == 2 {
			call.Lane = int(t[i].Lane) + 1
		}
		*calls = append(*calls, periodic.TimedCall{Station: p.Stations[leg.To].ID, Arrival: &arrival})
	}
	return s
}

// Timetable reads the departures from a solution that passes the problem's Check.
func (n *Network) Timetable(s *periodic.Solution) Timetable {
	timed := map[string]periodic.LineTimes{}
	for _, line := range s.Lines {
		timed[line.ID] = line
	}
	t := make(Timetable, len(n.Legs))
	var calls []periodic.TimedCall
	for i, leg := range n.Legs {
		switch line := timed[n.Problem.Lines[leg.Line].ID]; {
		case !leg.First:
			calls = calls[1:]
		case leg.Back:
			calls = line.Back
		default:
			calls = line.Out
		}
		t[i].Slot = int16(arith.Mod(int(*calls[0].Departure), n.Period) / n.Step)
		if calls[0].Lane == 2 {
			t[i].Lane = 1
		}
	}
	return t
}
