package validinequalities

import (
	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/formulate/eventbased"
	"github.com/railmilp/railmilp/milp"
)

func delay() Family {
	return Family{
		Name: "delay", Summary: "each order is charged the least delay that it forces", Default: true,
		Inequality: "late[B] + early[A] ≥ n z[A, B],  and for orders with the needs n[1] ≤ n[2] ≤ …:  late[B] ≥ Σ[k] (n[k] − n[k − 1]) z[k]",
		Why: "If B follows A, then B is late, or A early, by what their planned times lack. With z = 0 the row says only that " +
			"a delay is not negative, so it needs no M. In the sum, the terms up to the largest order that is set add up to at most its need.",
		Universal: true, Implied: withFixedRoutes, Label: TrainsAt, Rows: leastDelay,
	}
}

func leastDelay(s *Sink) {
	earliest := s.earliest()
	for _, pair := range s.Pairs {
		for _, order := range pair.Orders() {
			arcs, n := s.Arcs(order)
			for _, a := range arcs[:n] {
				delayAtTheSpot(s, earliest, milp.Key{order.First, order.Second, pair.Resource}, a, order.Literal)
			}
		}
	}
	delayInTheObjective(s)
}

// delayAtTheSpot charges an order at the two events that it separates. Each is
// measured from its planned time if it has one, and otherwise from its earliest.
//
//	late[second] + early[first] ≥ (planned[first] + gap − planned[second]) z
func delayAtTheSpot(s *Sink, earliest []int64, key milp.Key, a disjunctive.Arc, z eventbased.Literal) {
	sum, from, to, floor := s.Sum(), earliest[a.From], earliest[a.To], int64(0)
	early, late := s.Early(a.From), s.Late(a.To)
	if early.Exists && early.Planned > from {
		sum.Col(1, early.Col)
		from = early.Planned
	}
	switch {
	case late.Exists && late.Planned >= to:
		sum.Col(1, late.Col)
		to = late.Planned
	case sum.Len() > 0 && from+a.Gap > s.Latest(a.To):
		to = s.Latest(a.To)
	case s.Present(a.To) == eventbased.True:
		sum.Time(1, a.To)
		floor = to
	default: // an absent event may stand at the start of its window
		sum.Time(1, a.To)
		to = s.Earliest(a.To)
		floor = to
	}
	if need := from + a.Gap - to; need > 0 {
		s.AtLeast(key, sum.Lit(-float64(need), z), float64(floor))
	}
}
