package validinequalities

import (
	"cmp"
	"math"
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
func delayInTheObjective(s *Sink, earliest []int64) {
	following := make([][]int32, len(s.Program.Trains)) // 2 × pair + side
	for i, pair := range s.Pairs {
		for side, order := range pair.Orders() {
			if train := s.Stays[order.Second].Train; order.Literal != eventbased.False {
				following[train] = append(following[train], int32(2*i+side))
			}
		}
	}
	var all []holdUp
	for train, list := range s.meters() {
		for _, m := range list {
			all = holdUps(all[:0], s.Model, earliest, m, following[train])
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

// holdUps appends those of the orders that raise a meter, in ascending order of value.
func holdUps(dst []holdUp, model *eventbased.Model, earliest []int64, m meter, orders []int32) []holdUp {
	for _, index := range orders {
		h := holdUp{Order: model.Pairs[index/2].Orders()[index%2], pair: index / 2, value: math.Inf(-1)}
		arcs, n := model.Arcs(h.Order)
		for _, a := range arcs[:n] {
			if until := earliest[a.From] + a.Gap; until > earliest[a.To] {
				h.value = max(h.value, m.held(a.To, until))
			}
		}
		if h.value > m.least && h.value <= model.MILP.Upper[m.col] {
			dst = append(dst, h)
		}
	}
	slices.SortFunc(dst, byValue)
	return dst
}

func byValue(a, b holdUp) int {
	return cmp.Or(cmp.Compare(a.value, b.value), cmp.Compare(a.pair, b.pair))
}

// stars offers a star inequality for each group of the orders.
func stars(s *Sink, m meter, all []holdUp, group func(holdUp) int32) {
	slices.SortFunc(all, func(a, b holdUp) int { return cmp.Or(cmp.Compare(group(a), group(b)), byValue(a, b)) })
	for len(all) > 0 {
		n := 1
		for n < len(all) && group(all[n]) == group(all[0]) {
			n++
		}
		star(s, m, all[:n])
		all = all[n:]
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
