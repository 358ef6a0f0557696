package validinequalities

import (
	"slices"

	"github.com/railmilp/railmilp/formulate/eventbased"
	"github.com/railmilp/railmilp/milp"
)

// holdUp is an order in which a train follows another, with the value that it forces on a meter.
type holdUp struct {
	eventbased.Order
	pair  int32
	value float64
}

// delayInTheObjective charges the orders in which a train follows others on its
// meters. A star inequality is strongest over orders of which each implies those
// that force less: so there is one for the certain pairs with each other train, and
// one for each stay with all its rivals. Separation tries all of a train's orders at once.
func delayInTheObjective(s *Sink) {
	var all []holdUp
	for _, list := range s.meters() {
		for _, m := range list {
			all = all[:0]
			for _, r := range m.raises {
				all = append(all, holdUp{s.Pairs[r.order/2].Orders()[r.order%2], r.order / 2, r.value})
			}
			if s.values != nil {
				star(s, m, steepest(all, s.values))
				continue
			}
			stars(s, m, all, func(h holdUp) int32 { return h.Second })
			all = slices.DeleteFunc(all, func(h holdUp) bool { return !s.Pairs[h.pair].Certain() })
			stars(s, m, all, func(h holdUp) int32 { return s.Stays[h.First].Train })
		}
	}
}

// stars offers a star inequality for each group of the orders, which are in ascending
// order of value.
func stars(s *Sink, m meter, all []holdUp, group func(holdUp) int32) {
	keys := make([]uint64, len(all)) // the group, then the place in all
	for i, h := range all {
		keys[i] = uint64(group(h))<<32 | uint64(i)
	}
	slices.Sort(keys)
	var orders []holdUp
	for i, key := range keys {
		if orders = append(orders, all[uint32(key)]); i == len(keys)-1 || keys[i+1]>>32 != key>>32 {
			star(s, m, orders)
			orders = orders[:0]
		}
	}
}

// star offers the star inequality of orders in ascending order of their values v.
//
//	meter ≥ v₀ + Σ (vₖ − vₖ₋₁) zₖ,  with v₀ the meter's least
func star(s *Sink, m meter, orders []holdUp) {
	if len(orders) == 0 {
		return
	}
	sum, reached := s.Sum().Col(1, m.col), m.least
	for _, h := range orders {
		if h.value > reached {
			sum.Lit(reached-h.value, h.Literal)
			reached = h.value
		}
	}
	s.AtLeast(milp.Key{orders[0].First, orders[0].Second, s.Pairs[orders[0].pair].Resource}, sum, m.least)
}

// steepest picks the orders whose star inequality the values break the most: each
// is set to a larger degree than all that force more.
func steepest(orders []holdUp, values []float64) []holdUp {
	var picked []holdUp
	most := 0.0
	for _, h := range slices.Backward(orders) {
		if v := h.Literal.Value(values); v > most {
			picked, most = append(picked, h), v
		}
	}
	slices.Reverse(picked)
	return picked
}
