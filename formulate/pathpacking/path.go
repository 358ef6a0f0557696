package pathpacking

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/corridor"
)

// Path is a timetable for one train: the offset of each leg, never decreasing.
type Path struct {
	Train   int     `json:"train"`
	Offsets []int32 `json:"offsets"`
}

// Distinct sorts paths in place, and returns them without repeats.
func Distinct(paths []Path) []Path {
	order := func(a, b Path) int { return cmp.Or(a.Train-b.Train, slices.Compare(a.Offsets, b.Offsets)) }
	slices.SortFunc(paths, order)
	return slices.CompactFunc(paths, func(a, b Path) bool { return order(a, b) == 0 })
}

// Profit returns what a path earns.
func (g *Graph) Profit(p Path) float64 {
	return g.Trains[p.Train].EarnsOn(p.Offsets)
}

// Holds reports whether a path lies in the graph and is useful.
func (g *Graph) Holds(p Path) bool {
	if p.Train < 0 || p.Train >= len(g.Trains) || len(p.Offsets) != g.Trains[p.Train].Legs {
		return false
	}
	for i := 1; i < len(p.Offsets); i++ {
		if p.Offsets[i] < p.Offsets[i-1] {
			return false
		}
	}
	first, last := int(p.Offsets[0]), int(p.Offsets[len(p.Offsets)-1])
	return g.Trains[p.Train].Useful(first, last-first)
}

// Visits yields the nodes of a path: its departures, then its variant if it has one.
func (g *Graph) Visits(p Path) iter.Seq[int] {
	return func(yield func(int) bool) {
		t := &g.Trains[p.Train]
		for i, offset := range p.Offsets {
			if !yield(g.Legs[t.FirstLeg+i].Ideal + int(offset)) {
				return
			}
		}
		if node := t.Variants.Of(p.Offsets); node >= 0 {
			yield(node)
		}
	}
}

// Neighbours lists for each train, in ascending order, those it can conflict with.
func (g *Graph) Neighbours() [][]int {
	near := make([][]int, len(g.Trains))
	last := slices.Repeat([]int{-1}, len(g.Trains))
	for _, leg := range g.Legs {
		for _, r := range leg.Rivals {
			if k := g.Legs[r.Leg].Train; last[k] != leg.Train {
				last[k], near[leg.Train] = leg.Train, append(near[leg.Train], k)
			}
		}
	}
	for _, list := range near {
		slices.Sort(list)
	}
	return near
}

// Solution returns the timetable in which the trains take the paths, at most one
// each, and all others are cancelled.
func (g *Graph) Solution(paths []Path) *corridor.Solution {
	taken := make([]Path, len(g.Trains))
	for _, p := range paths {
		taken[p.Train] = p
	}
	s := &corridor.Solution{}
	for j, t := range g.Problem.Trains {
		if taken[j].Offsets == nil {
			s.Cancelled = append(s.Cancelled, t.ID)
			continue
		}
		calls := make([]corridor.Call, len(t.Calls))
		for i, c := range t.Calls {
			calls[i].Station = c.Station
		}
		for i, offset := range taken[j].Offsets {
			late := problem.Instant(int64(offset) * g.Problem.Grid())
			calls[i].Departure, calls[i+1].Arrival = new(*t.Calls[i].Departure+late), new(*t.Calls[i+1].Arrival+late)
		}
		s.Trains = append(s.Trains, corridor.Run{ID: t.ID, Calls: calls})
		s.ObjectiveValue += g.Profit(taken[j])
	}
	// Sums of decimal fractions carry noise that would pass for an improvement.
	if s.ObjectiveValue != math.Trunc(s.ObjectiveValue) {
		s.ObjectiveValue = math.Round(s.ObjectiveValue*1e9) / 1e9
	}
	return s
}

// PathsOf returns the paths that the departures of a solution stand for, less
// those that the graph does not hold. The solution may break any rule.
func (g *Graph) PathsOf(s *corridor.Solution) []Path {
	index := make(map[string]int, len(g.Trains))
	for j, t := range g.Problem.Trains {
		index[t.ID] = j
	}
	var paths []Path
	for _, run := range s.Trains {
		j, known := index[run.ID]
		if !known || len(run.Calls) != g.Trains[j].Legs+1 {
			continue
		}
		p := Path{Train: j}
		for i, l := range g.Legs[g.Trains[j].FirstLeg:][:g.Trains[j].Legs] {
			if leaves := run.Calls[i].Departure; leaves != nil {
				p.Offsets = append(p.Offsets, int32(max(min(g.Steps(int64(*leaves))-l.Departure, maxNodes), -maxNodes)))
			}
		}
		if g.Holds(p) {
			paths = append(paths, p)
		}
	}
	return paths
}
