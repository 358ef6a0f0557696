package outline

import (
	"cmp"
	"math"
	"slices"

	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/problem"
)

// fill turns times without a clash into a solution: each train in turn takes a track that
// is free. It returns nil if that fails, as it can if the outline has lost something.
func (o *outline) fill(t *times) problem.Solution {
	p := o.program
	time := func(point int32) int64 { return o.points[point].offset + t.lag[point] }
	s := &disjunctive.Schedule{Picked: slices.Clone(o.sure), Times: make([]int64, len(p.Events)), Ranks: make([]int32, len(p.Events))}
	for i, point := range o.points {
		s.Times[point.source], s.Ranks[point.source] = time(int32(i))>>rankBits, int32(time(int32(i))&(1<<rankBits-1))
		if steps := o.steps[point.source]; len(steps) > 0 {
			s.Picked[steps[0].When[0]] = true // unless a visit picks another
		}
	}
	type holder struct {
		train int32
		until int64
	}
	holders := slices.Repeat([]holder{{-1, math.MinInt64}}, len(p.Resources))
	for _, v := range slices.SortedStableFunc(slices.Values(o.visits), func(a, b visit) int { return cmp.Compare(time(a.begin), time(b.begin)) }) {
		train := o.points[v.begin].train
		i := slices.IndexFunc(v.uses, func(u *disjunctive.Use) bool {
			return holders[u.Resource].until <= time(v.begin) || holders[u.Resource].train == train
		})
		if v.fork != 0 {
			i = int(t.left[v.fork].first)
		}
		if i < 0 {
			return nil
		}
		u := v.uses[i]
		s.Picked[v.uses[0].When] = false
		s.Picked[u.When], holders[u.Resource] = true, holder{train, max(holders[u.Resource].until, time(v.end)+after(u.Release))}
	}
	if solution := p.Solution(s); p.Problem.Check(solution).OK() {
		return solution
	}
	return nil
}
