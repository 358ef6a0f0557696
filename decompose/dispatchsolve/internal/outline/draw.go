package outline

import (
	"math"
	"slices"

	"github.com/railmilp/railmilp/formulate/disjunctive"
)

// outline is that of a whole problem.
type outline struct {
	line
	program *disjunctive.Program
	// steps has the running arcs that leave each event.
	steps [][]*disjunctive.Arc
	// pointOf is -1 for an event that some route misses.
	pointOf []int32
	// visits are the holds of the trains, the ones at stations included.
	visits []visit
}

// visit is a hold between two points on one of some resources.
type visit struct {
	begin, end int32
	release    int64
	// resources is sorted. uses has the use that comes with each step that the train may take.
	resources []int32
	uses      []*disjunctive.Use
}

// draw returns the outline of a dispatch problem's program, or nil if it has too many events.
func draw(p *disjunctive.Program) *outline {
	if len(p.Events) >= 1<<rankBits {
		return nil
	}
	o := &outline{line: line{trains: len(p.Trains)}, program: p, steps: make([][]*disjunctive.Arc, len(p.Events))}
	for i := range p.Arcs {
		if a := &p.Arcs[i]; a.Reason == disjunctive.Running {
			o.steps[a.From] = append(o.steps[a.From], a)
		}
	}
	o.drawPoints()
	for _, c := range p.Costs {
		if at := o.pointOf[c.To]; at >= 0 && c.When == disjunctive.Always {
			o.points[at].costs = append(o.points[at].costs, cost{c.Threshold, int64(c.Slope), int64(c.Step)})
		}
	}
	o.drawVisits()
	o.drawPlaces()
	return o
}

func (o *outline) drawPoints() {
	events := o.program.Events
	o.pointOf = slices.Repeat([]int32{-1}, len(events))
	// The least time at each event, and the least running time to it from its train's last point.
	soonest, distance := slices.Repeat([]int64{math.MaxInt64}, len(events)), slices.Repeat([]int64{math.MaxInt64}, len(events))
	for e := 1; e < len(events); e++ {
		info, first := &events[e], events[e].Train != events[e-1].Train
		if first || soonest[e] < info.Earliest {
			soonest[e] = info.Earliest
		}
		if info.When == disjunctive.Always {
			o.pointOf[e] = int32(len(o.points))
			p, lag := point{train: info.Train, source: int32(e), last: true}, int64(math.MinInt64)
			if n := len(o.points) - 1; !first {
				p.offset, lag, o.points[n].last = o.points[n].offset+after(distance[e]), o.earliest[n], false
			}
			p.latest, distance[e] = (info.Latest+1)<<rankBits-1-p.offset, 0
			o.points, o.earliest = append(o.points, p), append(o.earliest, max(lag, soonest[e]<<rankBits-p.offset))
		}
		for _, a := range o.steps[e] {
			soonest[a.To], distance[a.To] = min(soonest[a.To], soonest[e]+a.Gap), min(distance[a.To], distance[e]+a.Gap)
		}
	}
	for i := len(o.points) - 2; i >= 0; i-- {
		if p := &o.points[i]; !p.last {
			p.latest = min(p.latest, o.points[i+1].latest)
		}
	}
}

// drawVisits makes a visit of each use that every route has, and of each point from which
// every step holds a resource up to another point.
func (o *outline) drawVisits() {
	withStep := map[disjunctive.Choice]*disjunctive.Use{}
	for i := range o.program.Uses {
		switch u := &o.program.Uses[i]; {
		case u.End == disjunctive.Never || o.pointOf[u.Begin] < 0 || o.pointOf[u.End] < 0:
		case u.When == disjunctive.Always:
			o.visits = append(o.visits, visit{o.pointOf[u.Begin], o.pointOf[u.End], u.Release, []int32{u.Resource}, []*disjunctive.Use{u}})
		case withStep[u.When] == nil:
			withStep[u.When] = u
		}
	}
	for i, p := range o.points {
		steps := o.steps[p.source]
		v := visit{begin: int32(i), end: math.MaxInt32, release: math.MaxInt64}
		for _, a := range steps {
			if u := withStep[a.When[0]]; u != nil && u.Begin <= a.From && u.End > a.From {
				v.end, v.release = min(v.end, o.pointOf[u.End]), min(v.release, u.Release)
				v.resources, v.uses = append(v.resources, u.Resource), append(v.uses, u)
			}
		}
		if len(steps) > 1 && len(v.uses) == len(steps) {
			slices.Sort(v.resources)
			v.resources = slices.Compact(v.resources)
			o.visits = append(o.visits, v)
		}
	}
}

// drawPlaces makes a place of each set of resources that some visit chooses from. Its
// stays are all the visits that have no choice outside it.
func (o *outline) drawPlaces() {
	byFirst, sets := make([][]int32, len(o.program.Resources)), make([][][]int32, len(o.program.Resources))
	for i, v := range o.visits {
		first := v.resources[0]
		byFirst[first] = append(byFirst[first], int32(i))
		if !slices.ContainsFunc(sets[first], func(set []int32) bool { return slices.Equal(set, v.resources) }) {
			sets[first] = append(sets[first], v.resources)
		}
	}
	for _, set := range slices.Concat(sets...) {
		var stays []stay
		for _, r := range set {
			for _, i := range byFirst[r] {
				if v := &o.visits[i]; !slices.ContainsFunc(v.resources, func(r int32) bool { return !slices.Contains(set, r) }) {
					begin, end := &o.points[v.begin], &o.points[v.end]
					stays = append(stays, stay{
						from: begin.offset, until: end.offset + after(v.release), soonest: begin.offset + o.earliest[v.begin],
						begin: v.begin, end: v.end, train: begin.train, name: uint32(i),
					})
				}
			}
		}
		o.addPlace(len(set), stays)
	}
	o.link()
}
