package outline

import "math"

// stages has a search take up groups one after the other, if they have little to do with
// each other. Until its turn, a group counts with its optimum alone and its clashes count
// for nothing. Otherwise the tree would be as large as the product of theirs.
type stages struct {
	// of has the stage of each train. Those of stage 0 never wait their turn.
	of []int32
	// optima has what the trains of each stage cost alone, and paying their points that have costs.
	optima []int64
	paying [][]int32
}

// newStages returns the stages of a group on its own line, or nil if it puts nothing off.
func newStages(l *line, whole *group) *stages {
	trains, groups := whole.trains, whole.later
	if len(groups) == 0 {
		return nil
	}
	s := &stages{of: make([]int32, l.trains), optima: make([]int64, len(groups)+1), paying: make([][]int32, len(groups)+1)}
	for i, g := range groups {
		s.optima[i+1] = g.bound
		for at, t := range trains {
			if g.has(t) {
				s.of[at] = int32(i + 1)
			}
		}
	}
	for i, p := range l.points {
		if stage := s.of[p.train]; stage > 0 && p.costs != nil {
			s.paying[stage] = append(s.paying[stage], int32(i))
		}
	}
	return s
}

// postpone finds the first stage at which some dilemma must cost something. It strikes the
// shares of all later ones, and returns what those must add to the cost.
func (n *node) postpone() (owed int64) {
	if n.stage = math.MaxInt32; n.stages == nil {
		return 0
	}
	n.owed = n.owed[:0]
	for stage, optimum := range n.stages.optima {
		for _, i := range n.stages.paying[stage] {
			optimum -= n.points[i].cost(n.lag[i])
		}
		n.owed = append(n.owed, max(optimum, 0))
	}
	stageOf := func(s share) int32 {
		if stage := n.stages.of[s.train]; n.owed[stage] > 0 {
			return stage
		}
		return 0
	}
	for _, d := range n.dilemmas {
		var last int32
		for i := d.first; i < d.end && last < n.stage; i++ {
			first := int32(math.MaxInt32)
			for _, s := range n.sharesOf(&n.ways[i]) {
				first = min(first, stageOf(s))
			}
			last = max(last, first)
		}
		n.stage = min(n.stage, last)
	}
	for stage := len(n.owed) - 1; stage > int(n.stage); stage-- {
		owed += n.owed[stage]
	}
	for k := 0; k < len(n.dilemmas) && owed > 0; k++ {
		d := &n.dilemmas[k]
		d.least = math.MaxInt64
		for i := d.first; i < d.end; i++ {
			w := &n.ways[i]
			for j := w.first; j < w.end; j++ {
				if s := &n.shares[j]; stageOf(*s) > n.stage {
					w.added, s.rise = w.added-s.rise, 0
				}
			}
			d.least = min(d.least, w.added)
		}
	}
	return owed
}
