package validinequalities

import (
	"slices"

	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/formulate/eventbased"
	"github.com/railmilp/railmilp/milp"
)

func stretch() Family {
	return Family{
		Name: "stretch", Summary: "one order along a stretch where two trains cannot pass", Default: true,
		Inequality: "z[A, B, here] + z[B, A, there] ≤ 1",
		Why: "If B waits here for A, and A waits there for B, each for a point that the other reaches only after its own wait, " +
			"neither can move. So two trains keep their order where they cannot pass, and opposing trains cross only once.",
		Universal: true, Implied: withFixedRoutes, Label: TrainsAt, Rows: oneOrder,
	}
}

// stretchReach is how many of the following pairs of two trains each pair is tied
// to, besides the certain pairs on either side. Those pass an order on, so that ties
// across them would be implied.
const stretchReach = 6

func oneOrder(s *Sink) {
	shortest := s.shortest()
	for list := range encounters(s.Model) {
		for i, here := range list {
			for j, there := range list[i+1:] {
				if j < stretchReach || here.certain() || there.certain() {
					excludeDeadlock(s, shortest, here, there)
					excludeDeadlock(s, shortest, there, here)
				}
				if there.certain() {
					break
				}
			}
		}
	}
}

// excludeDeadlock forbids my train to lead in one encounter and follow in another,
// if the two orders close a cycle.
func excludeDeadlock(s *Sink, shortest []int64, leading, following encounter) {
	if leading.lead == following.follow.Not() {
		return
	}
	out, n := s.Arcs(eventbased.Order{First: leading.mine, Second: leading.yours, Literal: leading.lead})
	back, m := s.Arcs(eventbased.Order{First: following.yours, Second: following.mine, Literal: following.follow})
	for _, a := range out[:n] {
		if slices.ContainsFunc(back[:m], func(b disjunctive.Arc) bool { return closeCycle(shortest, a, b) }) {
			key := milp.Key{leading.mine, leading.yours, s.Pairs[leading.pair].Resource}
			s.AtMost(key, s.Sum().Lit(1, leading.lead).Lit(1, following.follow), 1)
			return
		}
	}
}

// closeCycle reports whether an arc from one train to another and an arc back
// cannot both hold, because each train runs from the head of one to the tail of the other.
func closeCycle(shortest []int64, a, b disjunctive.Arc) bool {
	if a.To > b.From || b.To > a.From {
		return false
	}
	length := a.Gap + b.Gap + max(0, shortest[b.From]-shortest[a.To]) + max(0, shortest[a.From]-shortest[b.To])
	return length > 0 || a.Ranked && b.Ranked
}
