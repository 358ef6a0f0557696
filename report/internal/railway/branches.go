package railway

import (
	"cmp"
	"math"
	"slices"

	"github.com/railmilp/railmilp/problem/dispatch"
)

// branch is a row of places, measured in seconds of running time.
type branch struct {
	index int
	Extent
	places []*place
	// joins has the place on another branch that its top and its bottom lead to, or nil.
	joins [2]*place
	// junctions has the stations that stand for those.
	junctions [2]int
}

func end(bottom bool) int {
	if bottom {
		return 1
	}
	return 0
}

// arranger lays places on branches. The first train's route is the main line.
// Each later one adds tracks beside a branch, lengthens one, or starts a new one.
type arranger struct {
	*network
	branches []*branch
	// typical is the running time of a stretch of open line.
	typical float64
}

// arrange starts with a given train or, if that is -1, with the one that runs farthest.
func arrange(p *dispatch.Problem, n *network, first int) []*branch {
	a := &arranger{network: n}
	var seconds []float64
	for _, at := range n.places {
		if !at.station {
			seconds = append(seconds, at.seconds)
		}
	}
	a.typical = max(quantile(seconds, 0.6), 1)
	lengths, waiting := make([]float64, len(p.Trains)), make([]int, len(p.Trains))
	for i, train := range p.Trains {
		waiting[i], lengths[i] = i, total(a.routeThrough(train, i, 0))
	}
	if first >= 0 {
		lengths[first] = math.Inf(1)
	}
	slices.SortStableFunc(waiting, func(i, j int) int { return cmp.Compare(lengths[j], lengths[i]) })
	for len(waiting) > 0 {
		k := max(slices.IndexFunc(waiting, func(i int) bool { return slices.ContainsFunc(n.at[i], position.laid) }), 0)
		i := waiting[k]
		waiting = slices.Delete(waiting, k, k+1)
		for op, at := range n.at[i] {
			if at.place != nil && !at.laid() {
				a.lay(a.routeThrough(p.Trains[i], i, op))
			}
		}
	}
	return a.branches
}

func (p position) laid() bool { return p.place != nil && p.branch != nil }

func total(run []*place) (seconds float64) {
	for _, at := range run {
		seconds += at.seconds
	}
	return seconds
}

// routeThrough returns the places of a route through an operation, which keeps to laid places where it can.
func (a *arranger) routeThrough(train dispatch.Train, i, op int) []*place {
	var route []*place
	walk := func(onward func(op int) []int) {
		for op := op; ; {
			if at := a.at[i][op].place; at != nil {
				route = append(route, at)
			}
			choices := onward(op)
			if len(choices) == 0 {
				return
			}
			op = choices[max(slices.IndexFunc(choices, func(next int) bool { return a.at[i][next].laid() }), 0)]
		}
	}
	walk(func(op int) []int { return a.before[i][op] })
	slices.Reverse(route)
	walk(func(op int) []int { return train[op].Successors })
	return slices.Compact(route)
}

// lay lays each run of a route's places that are not laid yet.
func (a *arranger) lay(route []*place) {
	for i := range route {
		j, seen := i, map[*place]bool{}
		for ; j < len(route) && route[j].branch == nil && !seen[route[j]]; j++ {
			seen[route[j]] = true
		}
		if j == i {
			continue
		}
		behind, run, ahead := slices.Clone(route[:i]), slices.Clone(route[i:j]), route[j:]
		slices.Reverse(behind)
		if len(ahead) > 0 && ahead[0].branch == nil { // the train turns within the run
			ahead = nil
		}
		// The run is laid away from its neighbour on the newest branch.
		backwards := len(ahead) > 0 && (len(behind) == 0 || ahead[0].branch.index > behind[0].branch.index)
		if backwards {
			behind, ahead = ahead, behind
			slices.Reverse(run)
		}
		var far *place
		if len(ahead) > 0 {
			far = ahead[0]
		}
		down := a.layRun(behind, run, far, backwards)
		for _, at := range run {
			at.down = down != backwards
		}
	}
}

// layRun lays places that lead away from behind[0], and on to far unless that is
// nil. It reports whether they lead down.
func (a *arranger) layRun(behind, run []*place, far *place, backwards bool) (down bool) {
	if len(behind) == 0 {
		a.newBranch().extend(run, 0, true)
		return true
	}
	near := behind[0]
	b := near.branch
	if far != nil && far != near && far.branch == b {
		down = far.along.Middle() >= near.along.Middle()
		if from, to := near.along.edge(down), far.along.edge(!down); a.fits(run, from, to) {
			if (to > from) != down { // the two overlap
				from, to = (from+to)/2, (from+to)/2
			}
			b.spread(run, from, to, down)
			return down
		}
	}
	down = heading(behind, backwards)
	from, joined := near.along.edge(down), b.joins[end(down)]
	atEnd, leaves := from == b.edge(down), far != nil && far.branch != b
	switch {
	case atEnd && joined == nil && (far == nil || leaves):
		b.extend(run, from, down)
		b.joins[end(down)] = far
	case leaves && joined != nil && joined.branch == far.branch && a.fits(run, from, b.edge(down)):
		b.spread(run, from, b.edge(down), down)
	case far == nil && !atEnd && a.runsBeside(near, run, down, backwards):
		beside := b.chain(from, down, len(run))
		for k, at := range beside {
			b.put(run[k], at.along)
			from = at.along.edge(down)
		}
		b.extend(run[len(beside):], from, down)
	default:
		b = a.newBranch()
		b.extend(run, 0, down)
		b.joins[end(!down)] = near
		if far != near {
			b.joins[end(down)] = far
		}
	}
	return down
}

// fits reports whether a run is about as long as a stretch, and so a track beside it and no line of its own.
func (a *arranger) fits(run []*place, from, to float64) bool {
	length, gap := total(run), math.Abs(to-from)
	return gap <= 3*length+2*a.typical && (len(run) <= 3 || length <= 3*gap+2*a.typical)
}

// heading reports whether one goes on downwards after coming through some places, of which the last is first.
func heading(behind []*place, backwards bool) bool {
	near := behind[0]
	b := near.branch
	for _, at := range behind[1:] {
		switch {
		case at.branch == b && at.along.Middle() != near.along.Middle():
			return at.along.Middle() < near.along.Middle()
		case at.branch != b && (b.joins[0] == nil) != (b.joins[1] == nil) && cmp.Or(b.joins[0], b.joins[1]).branch == at.branch:
			return b.joins[0] != nil
		}
	}
	if top, bottom := near.along.Top == b.Top, near.along.Bottom == b.Bottom; top != bottom {
		return bottom
	}
	return near.down != backwards
}

// runsBeside reports whether a run that leaves a branch and ends is a further track
// of it: a stub, another track of a terminus, or the second of a double track.
func (a *arranger) runsBeside(near *place, run []*place, down, backwards bool) bool {
	if total(run) < 0.3*a.typical || len(run) == 1 && !near.station {
		return true
	}
	from := near.along.edge(down)
	return !run[0].twoWay() && !slices.ContainsFunc(near.branch.places, func(at *place) bool {
		return at.along.edge(!down) == from && (at.twoWay() || at.down == (down != backwards))
	})
}

func (a *arranger) newBranch() *branch {
	a.branches = append(a.branches, &branch{index: len(a.branches)})
	return a.branches[len(a.branches)-1]
}

func (b *branch) put(at *place, along Extent) {
	at.branch, at.along, b.places = b, along, append(b.places, at)
	b.Extent = Extent{min(b.Top, along.Top), max(b.Bottom, along.Bottom)}
}

// extend lays places at their own lengths.
func (b *branch) extend(run []*place, from float64, down bool) {
	for _, at := range run {
		to := from - at.seconds
		if down {
			to = from + at.seconds
		}
		b.put(at, between(from, to))
		from = to
	}
}

// spread lays places over a stretch: one beside each that is there if they are as many, and otherwise in proportion.
func (b *branch) spread(run []*place, from, to float64, down bool) {
	if beside := b.chain(from, down, len(run)); len(beside) == len(run) && beside[len(run)-1].along.edge(down) == to {
		for k, at := range run {
			b.put(at, beside[k].along)
		}
		return
	}
	scale := (to - from) / total(run)
	for k, at := range run {
		next := from + scale*at.seconds
		if k == len(run)-1 {
			next = to
		}
		b.put(at, between(from, next))
		from = next
	}
}

// chain returns up to n places that follow each other from a point.
func (b *branch) chain(from float64, down bool, n int) (chain []*place) {
	for len(chain) < n {
		k := slices.IndexFunc(b.places, func(at *place) bool { return at.along.edge(!down) == from && at.along.length() > 0 })
		if k < 0 {
			break
		}
		chain, from = append(chain, b.places[k]), b.places[k].along.edge(down)
	}
	return chain
}
