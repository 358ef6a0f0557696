package floors

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"github.com/railmilp/railmilp/decompose/smt"
	"github.com/railmilp/railmilp/formulate/disjunctive"
)

// group is a few trains that are solved with the track to themselves.
type group struct {
	trains []int32 // in ascending order
	// excess is the least that they cost together, and best a schedule of their excerpt, or nil.
	excess float64
	best   *disjunctive.Schedule
	// points has the trains' excess in each schedule of the group that is known, best's first.
	points [][]float64
	// hard says that a search has given up, and stale that best has left the windows.
	hard, stale bool
	// rivals lists the trains that are in best's way, the worst first, once it is asked for.
	rivals []int32
}

// members is the trains of a group as a key, each one too high.
type members [largestGroup]int32

const (
	// breadth is how many rivals are tried as a group's next train.
	breadth = 3
	// patience is the conflicts after which the search of a group gives up.
	patience = 500
)

// growAll grows a group from each train that the LP lets off more cheaply than the start does,
// and from each that costs nothing, such as a work.
func (s *search) growAll(ctx context.Context, size int) {
	prices := slices.Clone(s.lp.Prices())
	var seeds []int32
	for t := range prices {
		if s.share[t] > prices[t]+tolerance || !s.priced(int32(t)) {
			seeds = append(seeds, int32(t))
		}
	}
	slices.SortStableFunc(seeds, func(a, b int32) int { return cmp.Compare(s.share[b]-prices[b], s.share[a]-prices[a]) })
	for _, seed := range seeds {
		if !s.going(ctx) {
			break
		}
		for g := s.group(ctx, []int32{seed}, 0); g != nil && len(g.trains) < size; {
			g = s.grow(ctx, g, prices)
		}
		s.bound = s.lp.Solve()
	}
}

// grow returns the dearest group that has one train more, or nil. What the LP
// charges a train already counts for half.
func (s *search) grow(ctx context.Context, g *group, prices []float64) (dearest *group) {
	most := math.Inf(-1)
	for _, rival := range s.rivalsOf(g) {
		if !s.going(ctx) {
			break
		}
		trains := append(slices.Clone(g.trains), rival)
		slices.Sort(trains)
		if h := s.group(ctx, trains, g.excess); !h.hard && h.excess-prices[rival]/2 > most {
			dearest, most = h, h.excess-prices[rival]/2
		}
	}
	return dearest
}

// group returns the group of some trains, solved. Its floor is kept if it is above a known one.
func (s *search) group(ctx context.Context, trains []int32, known float64) *group {
	var key members
	for i, t := range trains {
		key[i] = t + 1
	}
	g := s.groups[key]
	if g == nil {
		g = &group{trains: trains, stale: true}
		s.groups[key], s.list = g, append(s.list, g)
	}
	if g.stale && !g.hard {
		known, g.stale, g.rivals = max(known, g.excess), false, nil
		if g.excess, g.best = s.solve(ctx, g, ones(len(trains))); g.best != nil {
			last := len(g.points) - 1
			g.points[0], g.points[last] = g.points[last], g.points[0]
		}
		if g.excess > known+tolerance {
			s.add(trains, ones(len(trains)), g.excess)
		}
	}
	return g
}

// solve returns a bound on the weighted excess of a group, and the best schedule that it
// has found, if any. That gives the group one more point.
func (s *search) solve(ctx context.Context, g *group, weights []float64) (float64, *disjunctive.Schedule) {
	x, opts := s.cut(g.trains, weights), smt.Options{Conflicts: patience}
	if s.Start != nil {
		opts.Start = x.share(s.Start)
	}
	solver := smt.New(x.Program)
	optimum, err := solver.Optimise(ctx, opts)
	const setUp = 5 // for each part of the excerpt
	s.work += solver.Stats().Propagations + setUp*int64(len(x.Events)+len(x.Choices)+len(x.Uses))
	s.err, g.hard = cmp.Or(s.err, err), !optimum.Proven || optimum.Schedule == nil
	if optimum.Schedule != nil {
		s.lay(g.trains, optimum.Schedule, s.scratch)
		point := make([]float64, len(g.trains))
		for i, t := range g.trains {
			point[i] = max(0, s.costOf(t, s.scratch)-s.least[t])
		}
		g.points = append(g.points, point)
	}
	return max(0, optimum.Bound-weighted(g.trains, weights, s.least)), optimum.Schedule
}

// rivalsOf returns the few trains that are most in the way of a group's best schedule,
// be it as they run in the start or alone.
func (s *search) rivalsOf(g *group) []int32 {
	if g.rivals != nil || g.best == nil {
		return g.rivals
	}
	s.lay(g.trains, g.best, s.scratch)
	trouble := map[int32]int64{}
	for _, t := range g.trains {
		for _, u := range s.trains[t].uses {
			if s.scratch.Picked[s.program.Uses[u].When] {
				s.noteClashes(trouble, u, s.alone)
				s.noteClashes(trouble, u, cmp.Or(s.Start, s.alone))
			}
		}
	}
	maps.DeleteFunc(trouble, func(t int32, _ int64) bool { return slices.Contains(g.trains, t) })
	g.rivals = slices.AppendSeq([]int32{}, maps.Keys(trouble))
	slices.SortFunc(g.rivals, func(a, b int32) int { return cmp.Or(cmp.Compare(trouble[b], trouble[a]), cmp.Compare(a, b)) })
	g.rivals = g.rivals[:min(len(g.rivals), breadth)]
	return g.rivals
}

// noteClashes adds, for each train of another schedule, how long it or a use of the scratch
// schedule would have to wait for the other. That counts for less if one may take another track.
func (s *search) noteClashes(trouble map[int32]int64, use int32, other *disjunctive.Schedule) {
	const longest, unavoidable = 3600, 8
	p := s.program
	wait := func(first, second int32, ahead, behind *disjunctive.Schedule) int64 {
		arcs, n := p.Precede(first, second)
		if n == 0 {
			return longest
		}
		lack := func(a disjunctive.Arc) int64 { return ahead.Times[a.From] + a.Gap - behind.Times[a.To] }
		return min(longest, max(lack(arcs[0]), lack(arcs[n-1])))
	}
	u := &p.Uses[use]
	resource := &p.Resources[u.Resource]
	s.work += int64(len(resource.Uses) / 40)
	apart := func(first, second *disjunctive.Use, ahead, behind *disjunctive.Schedule) bool {
		return first.End != disjunctive.Never && ahead.Times[first.End]+max(first.Release, resource.Headway) < behind.Times[second.Begin]
	}
	for _, rival := range resource.Uses {
		v := &p.Uses[rival]
		if !other.Picked[v.When] || apart(u, v, s.scratch, other) || apart(v, u, other, s.scratch) {
			continue
		}
		seconds := 1 + min(wait(use, rival, s.scratch, other), wait(rival, use, other, s.scratch))
		if p.Choices[u.When].State == disjunctive.Picked && p.Choices[v.When].State == disjunctive.Picked {
			seconds *= unavoidable
		}
		if seconds > 0 {
			trouble[v.Train] += seconds
		}
	}
}
