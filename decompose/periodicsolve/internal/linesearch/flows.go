package linesearch

import (
	"github.com/railmilp/railmilp/internal/algo/arith"
	"github.com/railmilp/railmilp/internal/index/linegraph"
	"github.com/railmilp/railmilp/internal/index/network"
)

// flows is where passengers ride and change. While they keep to these routes,
// their time is a sum of dwells and waits, which a line graph can price.
type flows struct {
	net *network.Network
	// through holds, for each leg, the passengers who stay on board before it.
	through []float64
	// changes holds, for each leg, the transfers from it and to it.
	changes [][]change
	total   float64
}

// change is the passengers who transfer from one leg to another.
type change struct {
	from, to   int
	passengers float64
}

// other returns the leg of a transfer that is not the given one.
func (c change) other(leg int) int { return c.from + c.to - leg }

func newFlows(n *network.Network) *flows {
	return &flows{net: n, through: make([]float64, len(n.Legs)), changes: make([][]change, len(n.Legs))}
}

// set takes the passengers on each link of the journeys.
func (f *flows) set(j *network.Journeys, loads []float64) {
	clear(f.through)
	for leg := range f.changes {
		f.changes[leg] = f.changes[leg][:0]
	}
	f.total = 0
	for i, load := range loads {
		if load == 0 {
			continue
		}
		f.total += load
		link := j.Links[i]
		c := change{j.Rides[link.From].Leg, j.Rides[link.To].Leg, load}
		if link.Transfer {
			f.changes[c.from], f.changes[c.to] = append(f.changes[c.from], c), append(f.changes[c.to], c)
		} else {
			f.through[c.to] += load
		}
	}
}

// wait returns the seconds beyond the least that a transfer takes, between the
// two trains that suit it best.
func (f *flows) wait(c change, fromSlot, toSlot int) int {
	n := f.net
	return arith.Mod((toSlot-fromSlot)*n.Step-n.Legs[c.from].Run-int(n.Problem.MinTransfer), n.Repeat(c.from, c.to))
}

// delay returns the passenger-seconds by which dwells and waits at some legs
// pass their least. Each of a transfer's two legs bears half.
func (f *flows) delay(t network.Timetable, legs network.Range) float64 {
	n, total := f.net, 0.0
	for leg := legs.Begin; leg < legs.End; leg++ {
		total += f.through[leg] * float64(n.Dwell(leg, t)-n.DwellAt(leg, n.Legs[leg].MinAdvance))
		for _, c := range f.changes[leg] {
			total += c.passengers * float64(f.wait(c, int(t[c.from].Slot), int(t[c.to].Slot))) / 2
		}
	}
	return total
}

// loss returns how much more one timetable delays passengers than another.
func (f *flows) loss(t, before network.Timetable) float64 {
	all := network.Range{End: len(t)}
	return f.delay(t, all) - f.delay(before, all)
}

// chargeChange adds the wait of a transfer to each slot of one of its legs, with
// the other leg where it is.
func (f *flows) chargeChange(costs *linegraph.Costs, leg int, c change, t network.Timetable, weight float64) {
	repeat := f.net.Repeat(c.from, c.to)
	wait, stride := f.wait(c, int(t[c.from].Slot), 0), f.net.Step%repeat
	if leg == c.from {
		wait, stride = f.wait(c, 0, int(t[c.to].Slot)), repeat-stride
	}
	bySlot := costs.BySlot(leg, linegraph.AnyLane)
	for slot := range bySlot {
		bySlot[slot] += weight * c.passengers * float64(wait)
		if wait += stride; wait >= repeat {
			wait -= repeat
		}
	}
}
