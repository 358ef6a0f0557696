package linesearch

import (
	"context"
	"slices"

	"github.com/railmilp/railmilp/internal/algo/arith"
)

// move changes a whole timetable at random, and reports whether the result is
// whole again. The flows are those of the timetable and those of the ideal.
func (p *plan) move(ctx context.Context, now, ideal *flows) bool {
	w := wish{flows: now, noise: []float64{0, 0.3, 1}[p.rng.IntN(3)], push: 1}
	if p.rng.IntN(8) == 0 {
		w.flows = ideal
	}
	g := p.pick(now)
	switch draw := p.rng.IntN(20); {
	case draw < 6:
		p.removeAll(p.related(g, 1+p.rng.IntN(4), now))
	case draw < 8:
		p.shift(p.related(g, 1+p.rng.IntN(4), now), p.distance())
	case draw < 11:
		p.nudge(g)
	case draw < 12:
		if !p.swap(ctx, g, w) {
			return false
		}
	default:
		if !p.force(ctx, p.related(g, 1+p.rng.IntN(2), now), w) {
			return false
		}
	}
	for left := 2*len(p.waiting) + 4; len(p.waiting) > 0; left-- {
		if left < len(p.waiting) || !p.placeNext(ctx, w) {
			return false
		}
	}
	return true
}

// pick draws two graphs, and takes the one that delays its passengers more.
func (p *plan) pick(f *flows) int {
	a, b := p.rng.IntN(len(p.graphs)), p.rng.IntN(len(p.graphs))
	if f.delay(p.times, p.graphs[b].Legs) > f.delay(p.times, p.graphs[a].Legs) {
		return b
	}
	return a
}

// related returns up to so many graphs, from a first one on, each of which
// exchanges passengers or shares track with an earlier one.
func (p *plan) related(first, count int, f *flows) []int {
	group := []int{first}
	for tries := 4 * count; len(group) < count && tries > 0; tries-- {
		if next := p.neighbour(group[p.rng.IntN(len(group))], f); !slices.Contains(group, next) {
			group = append(group, next)
		}
	}
	return group
}

// neighbour draws a graph by the passengers that it exchanges with this one, or
// by the rules that they share. It may return the same graph.
func (p *plan) neighbour(g int, f *flows) int {
	legs := p.graphs[g].Legs
	chosen, total := legs.Begin, 0.0
	if p.rng.IntN(2) == 0 {
		for leg := legs.Begin; leg < legs.End; leg++ {
			for _, c := range f.changes[leg] {
				if total += c.passengers; p.rng.Float64()*total < c.passengers {
					chosen = c.other(leg)
				}
			}
		}
	}
	leg := p.drawLeg(legs)
	if clashes := p.net.ClashesOf(leg); total == 0 && len(clashes) > 0 {
		chosen = p.net.Clashes[clashes[p.rng.IntN(len(clashes))]].Other(leg)
	}
	return p.graphOf[chosen]
}

// distance draws a number of slots to move by: a few, any, or half the period,
// with which a symmetric line still crosses itself at the same places.
func (p *plan) distance() int {
	switch p.rng.IntN(5) {
	case 0:
		return p.net.Slots / 2
	case 1:
		return p.rng.IntN(p.net.Slots)
	default:
		return (1 + p.rng.IntN(1+p.rng.IntN(6))) * (2*p.rng.IntN(2) - 1)
	}
}

// swap gives a graph the slot of another on a track that they share. The other
// takes the best that is left, which may be the one set free.
func (p *plan) swap(ctx context.Context, g int, w wish) bool {
	legs := p.graphs[g].Legs
	w.leg = p.drawLeg(legs)
	clashes := p.net.ClashesOf(w.leg)
	if len(clashes) == 0 {
		return false
	}
	other := p.net.Clashes[clashes[p.rng.IntN(len(clashes))]].Other(w.leg)
	w.fixed, w.slot = true, int(p.times[other].Slot)
	p.removeAll([]int{g, p.graphOf[other]})
	return p.net.Legs[other].From == p.net.Legs[w.leg].From && p.placeNext(ctx, w)
}

// removeAll removes the graphs, each with the other direction of its line where
// symmetry ties the two.
func (p *plan) removeAll(group []int) {
	for _, g := range group {
		p.remove(g)
		if mirror := p.net.Legs[p.graphs[g].Legs.Begin].Mirror; mirror >= 0 && (p.net.Problem.SymmetryGap != nil || p.rng.IntN(2) == 0) {
			p.remove(p.graphOf[mirror])
		}
	}
}

// force removes the graphs, and puts the first back with one leg moved, whatever
// is in its way.
func (p *plan) force(ctx context.Context, group []int, w wish) bool {
	p.removeAll(group)
	legs := p.graphs[group[0]].Legs
	w.leg = p.drawLeg(legs)
	w.slot = arith.Mod(int(p.times[w.leg].Slot)+p.distance(), p.net.Slots)
	// At times leave the choice free, so that the line takes the best place there is.
	w.fixed = p.rng.IntN(2) == 0
	if !w.fixed || p.rng.IntN(3) == 0 {
		w.push = 1e-4 * p.rng.Float64() * p.rng.Float64()
	}
	return p.placeNext(ctx, w)
}

// shift moves graphs together. Under symmetry, trains back move the other way.
func (p *plan) shift(group []int, by int) {
	for _, g := range group {
		legs := p.graphs[g].Legs
		for leg := legs.Begin; leg < legs.End; leg++ {
			if p.net.Legs[leg].Back && p.net.Problem.SymmetryGap != nil {
				p.moveLeg(leg, -by)
			} else {
				p.moveLeg(leg, by)
			}
		}
	}
	for _, g := range group {
		p.settle(g)
	}
}

// nudge makes one dwell a step longer or shorter, by moving the part of the train
// before it or after it. At a train's first leg, it moves the whole train.
func (p *plan) nudge(g int) {
	n, legs := p.net, p.graphs[g].Legs
	at, by := p.drawLeg(legs), 2*p.rng.IntN(2)-1
	dwell := n.Dwell(at, p.times) + by*n.Step
	for !n.Legs[at].First && (dwell < n.DwellAt(at, n.Legs[at].MinAdvance) || dwell > n.DwellAt(at, n.Legs[at].MaxAdvance)) {
		at--
		dwell = n.Dwell(at, p.times) + by*n.Step
	}
	if n.Legs[at].First || p.rng.IntN(2) == 0 {
		for leg := at; leg == at || !n.Legs[leg-1].Last; leg++ {
			p.moveLeg(leg, by)
		}
	} else {
		for leg := at - 1; !n.Legs[leg+1].First; leg-- {
			p.moveLeg(leg, -by)
		}
	}
	p.settle(g)
}

func (p *plan) moveLeg(leg, by int) {
	p.times[leg].Slot = int16(arith.Mod(int(p.times[leg].Slot)+by, p.net.Slots))
}

// settle removes what is in the way of a graph that has been moved; itself, if
// it now has a fault of its own.
func (p *plan) settle(g int) {
	if p.placed[g] {
		p.faults = p.net.Faults(p.faults[:0], p.times, p.graphs[g].Legs, p.legPlaced)
		p.pushOut(g)
	}
}
