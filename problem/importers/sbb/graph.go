package sbb

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/railmilp/railmilp/internal/algo/unionfind"
)

// arc is a section in the graph of a route, whose nodes are entries and exits.
type arc struct {
	*section
	name     string // its route_section_id
	path     id
	from, to int
}

// arcs returns a route's sections, each after all that lead to it. Sections join
// where they follow each other in a path or share a route alternative marker.
func (r *route) arcs() ([]arc, error) {
	var arcs []arc
	var same unionfind.Forest[int]
	marked := map[string]int{}
	mark := func(node int, markers []string) {
		for _, marker := range markers {
			if other, known := marked[marker]; known && marker != "" {
				same[same.Find(node)] = same.Find(other)
			}
			marked[marker] = node
		}
	}
	for _, path := range r.Paths {
		slices.SortStableFunc(path.Sections, func(a, b section) int { return cmp.Compare(a.Sequence, b.Sequence) })
		same = append(same, len(same))
		for i := range path.Sections {
			s, exit := &path.Sections[i], len(same)
			same = append(same, exit)
			arcs = append(arcs, arc{s, fmt.Sprintf("%s#%d", r.ID, s.Sequence), path.ID, exit - 1, exit})
			mark(exit-1, s.EntryMarkers)
			mark(exit, s.ExitMarkers)
		}
	}
	for i := range arcs {
		arcs[i].from, arcs[i].to = same.Find(arcs[i].from), same.Find(arcs[i].to)
	}
	return inOrder(arcs, len(same))
}

func inOrder(arcs []arc, nodes int) ([]arc, error) {
	waiting, leaving := make([]int, nodes), make([][]arc, nodes)
	for _, a := range arcs {
		waiting[a.to]++
		leaving[a.from] = append(leaving[a.from], a)
	}
	ordered := slices.DeleteFunc(slices.Clone(arcs), func(a arc) bool { return waiting[a.from] > 0 })
	for i := 0; i < len(ordered); i++ {
		if waiting[ordered[i].to]--; waiting[ordered[i].to] == 0 {
			ordered = append(ordered, leaving[ordered[i].to]...)
		}
	}
	if len(ordered) < len(arcs) {
		return nil, errors.New("its sections form a cycle")
	}
	return ordered, nil
}

// step is one operation of a train: a section, with the requirements that the
// train meets on it and has met just before. A section makes several steps if
// it can be reached in ways that differ in these, since a rule on an exit binds
// the start of the next operation.
type step struct {
	arc *arc // nil before the first section and after the last
	// enters and leaves are nil if there is no such requirement.
	enters, leaves *requirement
	next           []int
}

// progress is how a train arrives at a node: with a number of requirements met,
// and perhaps the last of them on the section before.
type progress struct {
	met      int
	justDone bool
}

// arrival is the steps that end at a node with the same progress.
type arrival struct {
	progress
	steps []int
}

// steps returns the graph of the ways through a route that meet all requirements
// in order. The first step is the entry, and the last the exit.
func steps(arcs []arc, requirements []requirement) ([]step, error) {
	all := []step{{}}
	arrivals, continues := map[int][]arrival{}, map[int]bool{}
	follow := func(from arrival, s step) int {
		if from.justDone {
			s.leaves = &requirements[from.met-1]
		}
		for _, before := range from.steps {
			all[before].next = append(all[before].next, len(all))
		}
		all = append(all, s)
		return len(all) - 1
	}
	for i := range arcs {
		a := &arcs[i]
		if continues[a.from] = true; arrivals[a.from] == nil {
			arrivals[a.from] = []arrival{{steps: []int{0}}}
		}
		for _, from := range arrivals[a.from] {
			if from.met < len(requirements) && slices.Contains(a.Markers, requirements[from.met].Marker) {
				n := follow(from, step{arc: a, enters: &requirements[from.met]})
				arrivals[a.to] = arrive(arrivals[a.to], progress{from.met + 1, true}, n)
			}
			arrivals[a.to] = arrive(arrivals[a.to], progress{from.met, false}, follow(from, step{arc: a}))
		}
	}
	var ends []arrival
	for _, a := range arcs {
		for _, end := range arrivals[a.to] {
			if !continues[a.to] && end.met == len(requirements) {
				ends = arrive(ends, end.progress, end.steps...)
			}
		}
		continues[a.to] = true // so that it is not taken twice
	}
	if len(ends) == 0 {
		return nil, errors.New("no way through its route meets all its section requirements in order")
	}
	var exits arrival
	for _, end := range ends {
		exits.steps = append(exits.steps, follow(end, step{}))
	}
	if len(exits.steps) > 1 {
		follow(exits, step{})
	}
	return withoutDeadEnds(all), nil
}

func arrive(arrivals []arrival, p progress, steps ...int) []arrival {
	i := slices.IndexFunc(arrivals, func(a arrival) bool { return a.progress == p })
	if i < 0 {
		i, arrivals = len(arrivals), append(arrivals, arrival{progress: p})
	}
	arrivals[i].steps = append(arrivals[i].steps, steps...)
	return arrivals
}

func withoutDeadEnds(all []step) []step {
	alive := make([]bool, len(all))
	for i := len(all) - 1; i >= 0; i-- {
		all[i].next = slices.DeleteFunc(all[i].next, func(n int) bool { return !alive[n] })
		alive[i] = len(all[i].next) > 0 || i == len(all)-1
	}
	var kept []step
	index := make([]int, len(all))
	for i, s := range all {
		if alive[i] {
			index[i], kept = len(kept), append(kept, s)
		}
	}
	for _, s := range kept {
		for k, n := range s.next {
			s.next[k] = index[n]
		}
	}
	return kept
}
