package disjunctive

import (
	"errors"
	"fmt"
	"slices"

	"github.com/railmilp/railmilp/internal/algo/tension"
)

// ErrNoTimes is wrapped by the error of [Program.Time] when no times fit.
var ErrNoTimes = errors.New("no times fit the choices and orders")

// Time returns the cheapest schedule that picks the given choices and keeps the
// given orders: integer times within the windows, under the arcs of the program
// and of orders that apply, with ranks from a topological order of the ranked
// ones. The schedule shares picked. It does not look for pairs of uses that the
// orders leave out.
//
// If every cost that applies is lateness, each event is as early as it can be,
// and the work is near-linear. Otherwise the times are an exact optimum of the
// costs' slopes; steps, which only dispatch problems have, are then not weighed.
func (p *Program) Time(picked []bool, orders []Arc) (*Schedule, error) {
	g := p.newTimingGraph(picked, orders)
	ranks, err := g.ranks()
	if err != nil {
		return nil, err
	}
	times, err := g.earliestTimes()
	if err != nil {
		return nil, err
	}
	if slices.ContainsFunc(p.Costs, func(c Cost) bool { return picked[c.When] && c.From != Origin && c.Slope > 0 }) {
		g.cheapen(times)
	}
	return &Schedule{Picked: picked, Times: times, Ranks: ranks}, nil
}

// timingGraph holds the arcs that apply, by the event that they leave.
type timingGraph struct {
	program *Program
	picked  []bool
	first   []int32
	arcs    []timingArc
}

type timingArc struct {
	gap    int64
	to     Event
	ranked bool
}

func (p *Program) newTimingGraph(picked []bool, orders []Arc) *timingGraph {
	g := &timingGraph{program: p, picked: picked, first: make([]int32, len(p.Events)+1)}
	each := func(visit func(*Arc)) {
		for _, arcs := range [...][]Arc{p.Arcs, orders} {
			for i := range arcs {
				if arc := &arcs[i]; picked[arc.When[0]] && picked[arc.When[1]] {
					visit(arc)
				}
			}
		}
	}
	each(func(arc *Arc) { g.first[arc.From]++ })
	for e := range p.Events {
		g.first[e+1] += g.first[e]
	}
	g.arcs = make([]timingArc, g.first[len(p.Events)])
	each(func(arc *Arc) {
		g.first[arc.From]--
		g.arcs[g.first[arc.From]] = timingArc{to: arc.To, gap: arc.Gap, ranked: arc.Ranked}
	})
	return g
}

func (g *timingGraph) leaving(e Event) []timingArc { return g.arcs[g.first[e]:g.first[e+1]] }

// sort orders the events along the arcs that count, by depth-first search. It
// also returns an event on a cycle of such arcs, or [Never].
func (g *timingGraph) sort(counts func(timingArc) bool) (order []Event, cyclic Event) {
	const unseen, open, closed = 0, 1, 2
	n := len(g.program.Events)
	state, next := make([]uint8, n), slices.Clone(g.first)
	order, cyclic = make([]Event, 0, n), Never
	var stack []Event
	for root := Event(n) - 1; root >= 0; root-- {
		if state[root] == unseen {
			state[root], stack = open, append(stack, root)
		}
		for len(stack) > 0 {
			e := stack[len(stack)-1]
			if next[e] == g.first[e+1] {
				state[e], order, stack = closed, append(order, e), stack[:len(stack)-1]
				continue
			}
			arc := g.arcs[next[e]]
			next[e]++
			switch {
			case !counts(arc):
			case state[arc.to] == unseen:
				state[arc.to], stack = open, append(stack, arc.to)
			case state[arc.to] == open:
				cyclic = arc.to
			}
		}
	}
	slices.Reverse(order)
	return order, cyclic
}

func (g *timingGraph) ranks() ([]int32, error) {
	order, cyclic := g.sort(func(arc timingArc) bool { return arc.ranked })
	if cyclic != Never {
		return nil, g.failure(cyclic, "would have to come before itself")
	}
	ranks := make([]int32, len(order))
	for rank, e := range order {
		ranks[e] = int32(rank)
	}
	return ranks, nil
}

// earliestTimes finds longest paths in sweeps along the arcs that lead forward
// in time. It takes one sweep, and one more for each arc that leads back on a
// longest path.
func (g *timingGraph) earliestTimes() ([]int64, error) {
	events := g.program.Events
	order, _ := g.sort(func(arc timingArc) bool { return arc.gap >= 0 && arc.to != Origin })
	times, pusher, stale := make([]int64, len(events)), make([]Event, len(events)), make([]bool, len(events))
	for e := range events {
		times[e], stale[e] = events[e].Earliest, g.picked[events[e].When]
	}
	for slices.Contains(stale, true) {
		if e := pushesItself(pusher); e != Never {
			return nil, g.failure(e, "would have to wait for itself")
		}
		for _, e := range order {
			if !stale[e] {
				continue
			}
			stale[e] = false
			if late := times[e] - events[e].Latest; late > 0 {
				return nil, g.failure(e, fmt.Sprintf("would be %d s too late", late))
			}
			for _, arc := range g.leaving(e) {
				switch lack := times[e] + arc.gap - times[arc.to]; {
				case lack <= 0:
				case arc.to == Origin:
					return nil, g.failure(e, fmt.Sprintf("would be %d s too late", lack))
				default:
					times[arc.to], pusher[arc.to], stale[arc.to] = times[arc.to]+lack, e, true
				}
			}
		}
	}
	return times, nil
}

// pushesItself returns an event on a cycle of events that each last pushed the
// next, or [Never]. Such a cycle has a positive length.
func pushesItself(pusher []Event) Event {
	walk := make([]Event, len(pusher))
	for start := Origin + 1; int(start) < len(pusher); start++ {
		e := start
		for ; e != Origin && walk[e] == 0; e = pusher[e] {
			walk[e] = start
		}
		if walk[e] == start {
			return e
		}
	}
	return Never
}

// cheapen turns feasible times into the cheapest.
func (g *timingGraph) cheapen(times []int64) {
	network := tension.New(times)
	for e, event := range g.program.Events {
		if !g.picked[event.When] {
			continue
		}
		network.Require(tension.Origin, int32(e), event.Earliest)
		network.Require(int32(e), tension.Origin, -event.Latest)
		for _, arc := range g.leaving(Event(e)) {
			if event.Latest+arc.gap > g.program.Events[arc.to].Earliest {
				network.Require(int32(e), int32(arc.to), arc.gap)
			}
		}
	}
	for _, c := range g.program.Costs {
		if g.picked[c.When] {
			network.Prefer(int32(c.To), int32(c.From), -c.Threshold, c.Slope)
		}
	}
	network.Optimise()
}

func (g *timingGraph) failure(e Event, what string) error {
	event := g.program.Events[e]
	if event.Train < 0 {
		return ErrNoTimes
	}
	return fmt.Errorf("%w: %s at %s %s", ErrNoTimes, g.program.Trains[event.Train], event.Place, what)
}
