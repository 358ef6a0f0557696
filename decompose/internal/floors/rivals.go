package floors

import (
	"cmp"
	"maps"
	"slices"

	"github.com/railmilp/railmilp/formulate/disjunctive"
)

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
