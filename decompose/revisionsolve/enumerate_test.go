package revisionsolve_test

import (
	"math"
	"slices"

	"github.com/railmilp/railmilp/formulate/disjunctive"
)

// enumerate returns the optimum of a lowered revision problem, or infinity. It
// tries both orders of each pair in conflict, and every choice of each decision.
func enumerate(p *disjunctive.Program) float64 {
	best, picked := math.Inf(1), make([]bool, len(p.Choices))
	picked[disjunctive.Always] = true
	var extend func(decided int, orders []disjunctive.Arc)
	extend = func(decided int, orders []disjunctive.Arc) {
		s, err := p.Time(picked, orders)
		if err != nil || p.Cost(s) >= best {
			return
		}
		ways := conflict(p, s)
		for _, arcs := range ways {
			extend(decided, slices.Concat(orders, arcs))
		}
		switch {
		case ways != nil:
		case decided == len(p.Decisions):
			best = p.Cost(s)
		default:
			for _, c := range p.Decisions[decided].Choices {
				picked[c] = true
				extend(decided+1, orders)
				picked[c] = false
			}
		}
	}
	extend(0, nil)
	return best
}

// conflict returns the two orders of a pair of uses that keeps neither, or nil.
func conflict(p *disjunctive.Program, s *disjunctive.Schedule) [][]disjunctive.Arc {
	broken := func(arc disjunctive.Arc) bool { return s.Times[arc.To]-s.Times[arc.From] < arc.Gap }
	for _, resource := range p.Resources {
		for i, a := range resource.Uses {
			for _, b := range resource.Uses[:i] {
				if !s.Picked[p.Uses[a].When] || !s.Picked[p.Uses[b].When] || p.Uses[a].Train == p.Uses[b].Train {
					continue
				}
				ahead, n := p.Precede(a, b)
				behind, m := p.Precede(b, a)
				if slices.ContainsFunc(ahead[:n], broken) && slices.ContainsFunc(behind[:m], broken) {
					return [][]disjunctive.Arc{ahead[:n], behind[:m]}
				}
			}
		}
	}
	return nil
}
