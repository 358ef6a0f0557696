package groups

import (
	"cmp"
	"maps"
	"slices"

	"github.com/railmilp/railmilp/decompose/internal/plan"
)

// noteDelays records the waits on the critical path of each cost in the plan.
func (pr *prover) noteDelays() {
	p := pr.plan
	seen := make([]bool, p.Size())
	for t := range p.Trains() {
		first, last := p.Ends(t)
		for e := last; e != first; e = p.Prev(e) {
			if p.Pays(e) {
				pr.notePath(e, seen)
			}
		}
	}
}

func (pr *prover) notePath(e plan.Event, seen []bool) {
	p := pr.plan
	for !seen[e] && !p.OnTime(e) {
		seen[e] = true
		blocker := p.Blocker(e)
		if blocker == plan.None {
			e = p.Prev(e)
			continue
		}
		s, t := p.Train(e), p.Train(blocker)
		pair := [2]int{min(s, t), max(s, t)}
		pr.delays[pair] = max(pr.delays[pair], min(p.Wait(e), p.TrainCost(s)+1))
		e = blocker
	}
}

// mergeDelayed merges groups that delay each other, longest wait first, as far as
// the limit on size allows. It leaves alone those that have been too hard to solve.
func (pr *prover) mergeDelayed() {
	pairs := slices.SortedFunc(maps.Keys(pr.delays), func(a, b [2]int) int {
		return cmp.Or(cmp.Compare(pr.delays[b], pr.delays[a]), slices.Compare(a[:], b[:]))
	})
	for _, pair := range pairs {
		if a, b := pr.groupOf[pair[0]], pr.groupOf[pair[1]]; pr.shouldMerge(a, b) && len(a.trains)+len(b.trains) <= pr.size {
			pr.merge(a, b)
		}
	}
}

// sizeBinds reports whether only the limit on size keeps two groups apart.
func (pr *prover) sizeBinds() bool {
	for pair := range pr.delays {
		if pr.shouldMerge(pr.groupOf[pair[0]], pr.groupOf[pair[1]]) {
			return true
		}
	}
	return false
}

func (pr *prover) shouldMerge(a, b *group) bool {
	return a != b && !pr.isHard(a) && !pr.isHard(b) && (pr.isOpen(a) || pr.isOpen(b))
}

// mergeClashing merges an open group that is solved, but delays nobody, with the
// trains that were in the way of its optimum. If there were none, connections are
// to blame, and all other trains will do. It reports whether it merged any.
func (pr *prover) mergeClashing(g *group) bool {
	others := slices.DeleteFunc(slices.Clone(g.clashes), func(t int) bool { return pr.groupOf[t] == g })
	if len(others) == 0 {
		for t := range pr.groupOf {
			others = append(others, t)
		}
	}
	if slices.ContainsFunc(others, func(t int) bool { return pr.isHard(pr.groupOf[t]) }) {
		return false
	}
	for _, t := range others {
		if other := pr.groupOf[t]; other != g {
			g = pr.merge(g, other)
		}
	}
	return !g.solved
}

func (pr *prover) merge(a, b *group) *group {
	merged := &group{trains: slices.Concat(a.trains, b.trains), bound: a.bound + b.bound}
	slices.Sort(merged.trains)
	for _, t := range merged.trains {
		pr.groupOf[t] = merged
	}
	return merged
}
