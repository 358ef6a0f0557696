package cyclecuts

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/railmilp/railmilp/internal/algo/minheap"
	"github.com/railmilp/railmilp/internal/index/activities"
)

const (
	// mostRoots is the number of shortest-path trees in one call.
	mostRoots = 200
	// Each arc is longer by hop, and a cheap wide one by about toll more, as shares of the period.
	hop, toll = 0.002, 0.2
)

// separator looks for broken inequalities at one point of an LP.
type separator struct {
	*activities.Graph
	kind   Kind
	slacks []float64
	// ease is how cheaply the LP can change each slack: the inverse of its cost.
	ease []float64
	rng  *rand.Rand

	tree     *activities.Forest
	length   []int64
	distance []int64
	branch   []int32 // the root's arc that leads to each node, or unsettled
	queue    minheap.Heap
	cycle    []activities.Step
	cut      Cut
	best     []found // for each arc, among the cuts in which it is the cheapest
}

type found struct {
	Cut
	depth float64
}

const (
	unsettled = -2
	unit      = 1 << 16 // of lengths, for each unit of time
)

// Separate returns inequalities that the slacks break. A cycle can give one only if
// its slacks are near their bounds, so it tries the cycles of shortest-path trees
// in which an arc is as long as that distance. It prefers the inequalities that
// cost most to mend. The same arguments give the same result.
func Separate(g *activities.Graph, kind Kind, slacks, costs []float64) []Cut {
	nodes, arcs := len(g.At), len(g.Arcs)
	s := &separator{
		Graph: g, kind: kind, slacks: slacks, ease: make([]float64, arcs), tree: activities.NewForest(g),
		length: make([]int64, arcs), distance: make([]int64, nodes), branch: make([]int32, nodes), best: make([]found, arcs),
	}
	var roots []int32
	sum, typical, wide := 0.0, 0.0, 0.0
	for i, a := range g.Arcs {
		if sum += slacks[i]; 2*a.Span >= g.Period && costs[i] > 0 {
			typical, wide = typical+costs[i], wide+1
		}
	}
	typical = cmp.Or(typical, 1) / max(wide, 1)
	for i := range s.ease {
		s.ease[i] = typical / (max(costs[i], 0) + typical/50)
	}
	for node, at := range g.At {
		if len(at) > 2 || len(at) == 2 && (nodes <= mostRoots || node%8 == 0) {
			roots = append(roots, int32(node))
		}
	}
	s.rng = rand.New(rand.NewPCG(math.Float64bits(sum), uint64(kind)))
	s.rng.Shuffle(len(roots), func(i, j int) { roots[i], roots[j] = roots[j], roots[i] })
	for i, root := range roots[:min(len(roots), mostRoots)] {
		if i%8 == 0 {
			s.drawLengths()
		}
		s.grow(root)
	}
	return s.choose()
}

// drawLengths adds to each arc's distance from its bounds a toll, which is higher
// for cheap arcs, and differs from one call to the next.
func (s *separator) drawLengths() {
	drawn := toll * s.rng.ExpFloat64() * float64(s.Period)
	for i, a := range s.Arcs {
		off := s.slacks[i]
		if s.kind != ChangeCycle {
			off = min(off, float64(a.Span)-off)
		}
		s.length[i] = int64(unit * (max(off, 0) + (drawn*math.Sqrt(s.ease[i])*float64(a.Span)/float64(s.Period)+hop*float64(s.Period))*(0.5+s.rng.Float64())))
	}
}

// grow builds the tree of shortest paths from a root, and tries each cycle that
// passes through the root.
func (s *separator) grow(root int32) {
	for node := range s.distance {
		s.distance[node], s.branch[node] = unit*int64(s.Period)/2, unsettled
	}
	s.tree.Order, s.tree.Up[root], s.distance[root] = s.tree.Order[:0], -1, 0
	for s.queue.Push(0, root); len(s.queue) > 0; {
		distance, node := s.queue.Pop()
		if s.branch[node] != unsettled {
			continue
		}
		up := s.tree.Up[node]
		if s.tree.Add(node, up); s.tree.Depth[node] <= 1 {
			s.branch[node] = up
		} else {
			s.branch[node] = s.branch[s.tree.Parent(node)]
		}
		for _, arc := range s.At[node] {
			switch other := s.Arcs[arc].Other(node); {
			case s.branch[other] != unsettled:
				if arc != up && s.branch[other] != s.branch[node] {
					s.try(arc)
				}
			case distance+s.length[arc] < s.distance[other]:
				s.distance[other], s.tree.Up[other] = distance+s.length[arc], arc
				s.queue.Push(s.distance[other], other)
			}
		}
	}
}

// try keeps the most broken inequality of the cycle that an arc closes. If the
// cycle takes r more than whole periods, that is the one with the least
// (T − r) P + r N, and it is broken if this is below r (T − r). So each arc's
// flip can be chosen by itself.
func (s *separator) try(arc int32) {
	s.cycle = s.tree.Cycle(s.cycle[:0], arc)
	period, takes, off := float64(s.Period), 0.0, 0.0
	for _, step := range s.cycle {
		a, slack := &s.Arcs[step.Arc], s.slacks[step.Arc]
		takes += float64(step.Sign) * (float64(a.Lower) + slack)
		if rest := float64(a.Span) - slack; rest < slack {
			slack = rest
		}
		off += slack
	}
	r := takes - period*math.Floor(takes/period)
	if off >= max(r, period-r) || min(r, period-r) < 1e-3 {
		return
	}
	switch s.kind {
	case Cycle:
		s.keep(along)
		s.keep(against)
	case ChangeCycle:
		s.keep(none)
	case Flip:
		s.keep(func(step activities.Step) bool {
			share := r
			if step.Sign < 0 {
				share = period - r
			}
			return s.slacks[step.Arc]*period > share*float64(s.Arcs[step.Arc].Span)
		})
	}
}

func (s *separator) keep(flipped func(activities.Step) bool) {
	if !s.cut.set(s.Graph, s.cycle, flipped) {
		return
	}
	missing, norm, cheapest, most := s.cut.Lower, 0.0, int32(-1), 0.0
	for i, arc := range s.cut.Arcs {
		coef := s.cut.Coefs[i]
		missing -= coef * s.slacks[arc]
		norm += coef * coef * s.ease[arc]
		if ease := math.Abs(coef) * s.ease[arc]; ease > most {
			cheapest, most = arc, ease
		}
	}
	if missing < 1e-3 || cheapest < 0 {
		return
	}
	depth := missing / norm
	if depth > s.best[cheapest].depth {
		s.best[cheapest] = found{s.cut.clone(), depth}
	}
}

// choose takes the deepest cuts, but only one on any wide arc, since a change of
// its slack would mend them all.
func (s *separator) choose() []Cut {
	slices.SortStableFunc(s.best, func(a, b found) int { return cmp.Compare(b.depth, a.depth) })
	var cuts []Cut
	taken := make([]bool, len(s.Arcs))
	for _, f := range s.best {
		if f.depth == 0 {
			break
		}
		if slices.ContainsFunc(f.Arcs, func(arc int32) bool { return taken[arc] && 2*s.Arcs[arc].Span >= s.Period }) {
			continue
		}
		for _, arc := range f.Arcs {
			taken[arc] = true
		}
		cuts = append(cuts, f.Cut)
	}
	return cuts
}
