package corridorsolve

import (
	"context"
	"slices"

	"github.com/railmilp/railmilp/formulate/pathpacking"
)

// ordering decides whether some trains can all run. It keeps each as early as
// the orders chosen so far allow, and tries both orders of the first conflict.
// Its timetable may hold conflicts until the search has succeeded.
type ordering struct {
	*timetable
	legs []int
	// pushes holds, by leg, the chosen orders in which it goes first.
	pushes [][]push
	// trail holds the offsets that raise has replaced.
	trail []legOffset
	work  int
}

// push says that a leg's offset is at least so much more than another's.
type push struct {
	leg, by int32
}

type legOffset struct {
	leg, offset int32
}

type answer int

const (
	undecided answer = iota
	fits
	clashes
)

// orderingWork limits a search to about a tenth of a second.
const orderingWork = 30_000_000

func newOrdering(g *pathpacking.Graph, trains []int) *ordering {
	o := &ordering{timetable: newTimetable(g), pushes: make([][]push, len(g.Legs))}
	for _, j := range trains {
		t := &g.Trains[j]
		o.place(j, slices.Repeat([]int32{int32(-t.MaxShift)}, t.Legs))
		for i := range t.Legs {
			o.legs = append(o.legs, t.FirstLeg+i)
		}
	}
	return o
}

func (o *ordering) search(ctx context.Context) answer {
	if o.work > orderingWork || ctx.Err() != nil {
		return undecided
	}
	l, r, found := o.conflict()
	if !found {
		o.timetable = o.clone() // works out the profits
		return fits
	}
	type order struct {
		first int32
		push
	}
	orders := [2]order{{r.Leg, push{l, r.High + 1}}, {l, push{r.Leg, 1 - r.Low}}}
	if 2*(o.offsets[l]-o.offsets[r.Leg]) < r.Low+r.High {
		orders[0], orders[1] = orders[1], orders[0]
	}
	for _, c := range orders {
		mark := len(o.trail)
		o.pushes[c.first] = append(o.pushes[c.first], c.push)
		if o.raise(c.leg, o.offsets[c.first]+c.by) {
			if answer := o.search(ctx); answer != clashes {
				return answer
			}
		}
		o.pushes[c.first] = o.pushes[c.first][:len(o.pushes[c.first])-1]
		for _, former := range slices.Backward(o.trail[mark:]) {
			o.offsets[former.leg] = former.offset
		}
		o.trail = o.trail[:mark]
	}
	return clashes
}

func (o *ordering) conflict() (leg int32, rival pathpacking.Rival, found bool) {
	for _, l := range o.legs {
		o.work += len(o.g.Legs[l].Rivals) + 1
		for _, r := range o.g.Legs[l].Rivals {
			if apart := o.offsets[l] - o.offsets[r.Leg]; r.Low <= apart && apart <= r.High {
				return int32(l), r, true
			}
		}
	}
	return 0, rival, false
}

// raise makes a leg's offset at least so much, with all that follows from it,
// and reports whether every train stays within its window.
func (o *ordering) raise(leg, least int32) bool {
	for queue := []legOffset{{leg, least}}; len(queue) > 0; queue = queue[1:] {
		l, offset := queue[0].leg, queue[0].offset
		if o.work += 4; offset <= o.offsets[l] {
			continue
		}
		t := &o.g.Trains[o.g.Legs[l].Train]
		if int(offset) > t.Latest || int(l) == t.FirstLeg && int(offset) > t.MaxShift {
			return false
		}
		o.trail, o.offsets[l] = append(o.trail, legOffset{l, o.offsets[l]}), offset
		if int(l) < t.FirstLeg+t.Legs-1 {
			queue = append(queue, legOffset{l + 1, offset})
		} else {
			queue = append(queue, legOffset{int32(t.FirstLeg), offset - int32(t.MaxStretch)})
		}
		for _, p := range o.pushes[l] {
			queue = append(queue, legOffset{p.leg, offset + p.by})
		}
	}
	return true
}
