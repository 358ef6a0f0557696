package network

import (
	"slices"

	"github.com/railmilp/railmilp/internal/algo/arith"
	"github.com/railmilp/railmilp/problem/periodic"
)

// Wish holds a departure or a connection in a window. It is granted if any of its
// ways holds: there is one for each time, or pair of times, that the lines call at
// the station. All From legs are of one train, and so are all To legs.
type Wish struct {
	Rule Rule
	Ways []Way
}

// Way holds if the seconds from the departure of one leg to that of another lie
// from Least to Most, modulo Repeat. If From is -1, they count from zero.
type Way struct{ From, To, Least, Most, Repeat int }

// Other returns the way's leg that is not the given one, or that if it has no other.
func (w Way) Other(leg int) int {
	if w.From < 0 {
		return leg
	}
	return w.From + w.To - leg
}

// Holds reports whether a way holds if its leg takes a slot, and its other leg,
// if it has one, departs as in the timetable.
func (n *Network) Holds(w Way, leg, slot int, t Timetable) bool {
	switch {
	case leg == w.From:
		slot = int(t[w.To].Slot) - slot
	case w.From >= 0:
		slot -= int(t[w.From].Slot)
	}
	return arith.Mod(slot*n.Step-w.Least, w.Repeat) <= w.Most-w.Least
}

// Granted reports whether a timetable fulfils a wish.
func (n *Network) Granted(w *Wish, t Timetable) bool {
	return slices.ContainsFunc(w.Ways, func(way Way) bool { return n.Holds(way, way.To, int(t[way.To].Slot), t) })
}

// WishesOf returns the indices of the wishes whose first way has a leg.
func (n *Network) WishesOf(leg int) []int { return n.wishesOf[leg] }

// MayDepart reports whether a slot of a leg keeps the departures that only this leg can keep.
func (n *Network) MayDepart(leg, slot int) bool {
	return !slices.ContainsFunc(n.wishesOf[leg], func(i int) bool {
		ways := n.Wishes[i].Ways
		return len(ways) == 1 && !n.Holds(ways[0], leg, slot, nil)
	})
}

// Pinned lays out a problem in which some legs must keep their slots in a solution.
func Pinned(p *periodic.Problem, legs []int, s *periodic.Solution) *Network {
	n := New(p)
	t := n.Timetable(s)
	for _, leg := range legs {
		at := int(t[leg].Slot) * n.Step
		n.wishesOf[leg] = append(n.wishesOf[leg], len(n.Wishes))
		n.Wishes = append(n.Wishes, Wish{Departs, []Way{{From: -1, To: leg, Least: at, Most: at, Repeat: n.Period}}})
	}
	return n
}

// addWindows adds turnarounds, departures and connections.
func (n *Network) addWindows() {
	p := n.Problem
	n.wishesOf = make([][]int, len(n.Legs))
	line := map[string]int{}
	for l, legs := range n.Lines {
		line[p.Lines[l].ID] = l
		if w := p.Lines[l].Turnaround.First; w != nil {
			n.addWish(Turnaround, []int{legs.End - 1}, []int{legs.Begin}, *w)
		}
		if middle := (legs.Begin + legs.End) / 2; p.Lines[l].Turnaround.Last != nil {
			n.addWish(Turnaround, []int{middle - 1}, []int{middle}, *p.Lines[l].Turnaround.Last)
		}
	}
	if len(p.Departures)+len(p.Connections) == 0 {
		return
	}
	type stop struct {
		line, station int
		back          bool
	}
	arriving, leaving := map[stop][]int{}, map[stop][]int{}
	for i, leg := range n.Legs {
		from, to := stop{leg.Line, leg.From, leg.Back}, stop{leg.Line, leg.To, leg.Back}
		leaving[from], arriving[to] = append(leaving[from], i), append(arriving[to], i)
	}
	at := func(station, id string, d periodic.Direction) stop {
		return stop{line[id], n.station[station], d == periodic.Back}
	}
	for _, d := range p.Departures {
		n.addWish(Departs, []int{-1}, leaving[at(d.Station, d.Line, d.Direction)], d.At)
	}
	for _, c := range p.Connections {
		n.addWish(Connection, arriving[at(c.Station, c.From.Line, c.From.Direction)], leaving[at(c.Station, c.To.Line, c.To.Direction)], c.Time)
	}
}

// addWish holds in a window the time from the arrival of one of some legs to the
// departure of one of some others. Between just two legs, that is a clash.
func (n *Network) addWish(rule Rule, arriving, leaving []int, window periodic.Window) {
	var ways []Way
	for _, from := range arriving {
		for _, to := range leaving {
			way := Way{From: from, To: to, Least: int(window[0]), Repeat: n.Legs[to].Spacing}
			if from >= 0 {
				way.Least, way.Repeat = way.Least+n.Legs[from].Run, n.Repeat(from, to)
			}
			way.Least = arith.Mod(way.Least, way.Repeat)
			way.Most = way.Least + min(int(window[1]-window[0]), way.Repeat-1)
			ways = append(ways, way)
		}
	}
	switch way := ways[0]; {
	case len(ways) > 1 || way.From < 0:
		for _, leg := range []int{way.From, way.To} {
			if leg >= 0 {
				n.wishesOf[leg] = append(n.wishesOf[leg], len(n.Wishes))
			}
		}
		n.Wishes = append(n.Wishes, Wish{rule, ways})
	case way.From < way.To:
		n.keepApart(Clash{Rule: rule, A: way.From, B: way.To}, way.Least, way.Repeat-way.Most)
	default:
		n.keepApart(Clash{Rule: rule, A: way.To, B: way.From, Arrives: true}, way.Repeat-way.Most, way.Least)
	}
}
