package outline

import (
	"cmp"
	"math"
	"slices"

	"github.com/railmilp/railmilp/formulate/disjunctive"
)

// outline is that of a whole problem.
type outline struct {
	line
	program *disjunctive.Program
	// sure says of each choice whether every route that the outline stands for has it.
	sure []bool
	// steps has the running arcs that leave each event, the fastest first.
	steps [][]*disjunctive.Arc
	// pointOf is -1 for an event that some route misses.
	pointOf []int32
	visits  []visit
	// tangled says that some routes part for more than one step.
	tangled bool
}

// visit is a hold between two points on one of some resources.
type visit struct {
	begin, end int32
	release    int64
	// resources is sorted. uses has the use that comes with each step that the train may take.
	resources []int32
	uses      []*disjunctive.Use
	// fork is not 0 if it matters which of those the train takes.
	fork int32
}

// draw returns the outline of a dispatch problem's program. Given a schedule, trains keep its
// routes wherever those part for more than one step; the outline is then no relaxation.
func draw(p *disjunctive.Program, routes *disjunctive.Schedule) *outline {
	o := &outline{line: line{trains: len(p.Trains), forks: [][]int64{nil}}, program: p, sure: make([]bool, len(p.Choices))}
	o.drawSteps(routes)
	o.drawPoints()
	for _, c := range p.Costs {
		if at := o.pointOf[c.To]; at >= 0 && o.sure[c.When] {
			o.points[at].costs = append(o.points[at].costs, cost{c.Threshold, int64(c.Slope), int64(c.Step)})
		}
	}
	o.drawVisits()
	o.drawForks()
	o.drawPlaces()
	return o
}

func (o *outline) drawSteps(routes *disjunctive.Schedule) {
	events := o.program.Events
	o.steps, o.sure[disjunctive.Always] = make([][]*disjunctive.Arc, len(events)), true
	for i := range o.program.Arcs {
		if a := &o.program.Arcs[i]; a.Reason == disjunctive.Running {
			o.steps[a.From] = append(o.steps[a.From], a)
		}
	}
	for e, steps := range o.steps {
		slices.SortStableFunc(steps, func(a, b *disjunctive.Arc) int { return cmp.Compare(a.Gap, b.Gap) })
		parts := slices.ContainsFunc(steps, func(a *disjunctive.Arc) bool { return a.To != steps[0].To })
		if o.tangled = o.tangled || parts; routes == nil {
			continue
		}
		if when := events[e].When; !routes.Picked[when] {
			o.steps[e] = nil
		} else if o.sure[when] = true; parts {
			o.steps[e] = slices.DeleteFunc(steps, func(a *disjunctive.Arc) bool { return !routes.Picked[a.When[0]] })
			o.sure[o.steps[e][0].When[0]] = true
		}
	}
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
		if o.sure[info.When] {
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
		case o.sure[u.When]:
			o.visits = append(o.visits, visit{o.pointOf[u.Begin], o.pointOf[u.End], u.Release, []int32{u.Resource}, []*disjunctive.Use{u}, 0})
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

// drawForks makes a fork of each visit to tracks that are not alike: some train is slower on one
// than on another, or may use only some of them.
func (o *outline) drawForks() {
	unlike, sets := make([]bool, len(o.program.Resources)), make([][]int32, len(o.program.Resources))
	for _, v := range o.visits {
		steps := o.steps[o.points[v.begin].source]
		for _, r := range v.resources {
			unlike[r] = unlike[r] || len(v.uses) > 1 && steps[0].Gap != steps[len(steps)-1].Gap || sets[r] != nil && !slices.Equal(sets[r], v.resources)
			sets[r] = v.resources
		}
	}
	for i := range o.visits {
		v := &o.visits[i]
		steps := o.steps[o.points[v.begin].source]
		if len(v.uses) == 1 || !slices.ContainsFunc(v.resources, func(r int32) bool { return unlike[r] }) ||
			slices.ContainsFunc(steps, func(a *disjunctive.Arc) bool { return o.pointOf[a.To] != v.begin+1 }) {
			continue
		}
		var longer []int64
		for _, a := range steps {
			longer = append(longer, (a.Gap-steps[0].Gap)<<rankBits)
		}
		v.fork, o.forks = int32(len(o.forks)), append(o.forks, longer)
	}
}

// drawPlaces makes a place of each set of resources that some visit chooses from. Its stays are
// all the visits that have no choice outside it. Each branch of a fork is a stay on its own resource.
func (o *outline) drawPlaces() {
	type choice struct {
		resources []int32
		stay
	}
	byFirst, sets := make([][]choice, len(o.program.Resources)), make([][][]int32, len(o.program.Resources))
	var name uint32
	add := func(v *visit, resources []int32, release int64, fork, branch int32) {
		begin, end, first := &o.points[v.begin], &o.points[v.end], resources[0]
		name++
		byFirst[first] = append(byFirst[first], choice{resources, stay{
			from: begin.offset, until: end.offset + after(release), soonest: begin.offset + o.earliest[v.begin],
			begin: v.begin, end: v.end, train: begin.train, name: name, fork: fork, branch: branch,
		}})
		if !slices.ContainsFunc(sets[first], func(set []int32) bool { return slices.Equal(set, resources) }) {
			sets[first] = append(sets[first], resources)
		}
	}
	for i := range o.visits {
		v := &o.visits[i]
		add(v, v.resources, v.release, 0, 0)
		for branch := range o.forks[v.fork] {
			add(v, []int32{v.uses[branch].Resource}, v.uses[branch].Release, v.fork, int32(branch))
		}
	}
	for _, set := range slices.Concat(sets...) {
		var stays []stay
		for _, r := range set {
			for _, c := range byFirst[r] {
				if (c.fork == 0 || len(set) == 1) && !slices.ContainsFunc(c.resources, func(r int32) bool { return !slices.Contains(set, r) }) {
					stays = append(stays, c.stay)
				}
			}
		}
		o.addPlace(len(set), stays)
	}
	o.link()
}
