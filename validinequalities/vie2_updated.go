package validinequalities

import "github.com/railmilp/railmilp/formulate/eventbased"

func vie2Updated() Family {
	return Family{
		Name: "vie2-updated", Summary: "transitivity, only for three trains on one track",
		Inequality: "z[A, B] + z[B, C] + x[A, q] + x[B, q] + x[C, q] ≤ 4 + z[A, C]",
		Why:        "Three trains on track q use it one after the other, and that order is transitive.",
		Universal:  true, Label: TrainsAt, Rows: transitivityOnATrack,
	}
}

// transitivityOnATrack is the paper's (8) and (9).
func transitivityOnATrack(s *Sink) {
	for t := range triples(s.Model) {
		onTrack := func() *eventbased.Sum {
			sum := s.Sum()
			for _, stay := range t.stays {
				sum.Lit(1, s.Holds(stay, t.resource))
			}
			return sum
		}
		s.AtMost(t.key(), t.ahead(onTrack()), 4)
		s.AtMost(t.key(), t.behind(onTrack()), 4)
	}
}
