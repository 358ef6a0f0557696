package validinequalities

import "github.com/railmilp/railmilp/milp"

func vie1() Family {
	return Family{
		Name: "vie1", Summary: "no order between trains on different tracks",
		Inequality: "|x[A, q] − x[B, q]| ≤ 1 − z[A, B] − z[B, A]  for each track q",
		Why: "If just one of two trains takes track q, they are on different tracks and need no order. " +
			"The row removes solutions that set an order all the same, and each has a twin of the same cost that does not.",
		Universal: true, Label: TrainsAt, Rows: noOrderApart,
	}
}

// noOrderApart is the paper's (1) and (2).
func noOrderApart(s *Sink) {
	for _, pair := range s.Pairs {
		if pair.Certain() || !s.Stays[pair.A].Exclusive || !s.Stays[pair.B].Exclusive {
			continue
		}
		for _, order := range pair.Orders() {
			for _, track := range s.Stays[order.First].Tracks {
				sum := s.Sum().Lit(1, s.Choice(track.When)).Lit(-1, s.Holds(order.Second, track.Resource))
				s.AtMost(milp.Key{order.First, order.Second, track.Resource}, sum.Lit(1, pair.Ahead).Lit(1, pair.Behind), 1)
			}
		}
	}
}
