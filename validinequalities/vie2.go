package validinequalities

import (
	"iter"

	"github.com/railmilp/railmilp/formulate/eventbased"
	"github.com/railmilp/railmilp/milp"
)

func vie2() Family {
	return Family{
		Name: "vie2", Summary: "the order of three successive trains is transitive",
		Inequality: "z[A, B] + z[B, C] ≤ 1 + z[A, C]",
		Why:        "If A is ahead of B on B's track, and B is ahead of C on that track, then A is ahead of C there.",
		Universal:  true, Label: TrainsAt, Rows: transitivity,
	}
}

// transitivity is the paper's (3) to (6). It needs the middle train to be on one
// track only; for any other, see [vie2Updated].
func transitivity(s *Sink) {
	written := map[[3]int32]bool{} // the tracks of a station have the same triples
	for t := range triples(s.Model) {
		if s.Stays[t.stays[1]].Exclusive && !written[t.stays] {
			written[t.stays] = true
			s.AtMost(t.key(), t.ahead(s.Sum()), 1)
			s.AtMost(t.key(), t.behind(s.Sum()), 1)
		}
	}
}

// triple is three stays that follow each other on a resource in the initial order.
type triple struct {
	resource   int32
	stays      [3]int32
	ab, bc, ac eventbased.Pair
}

func (t triple) key() milp.Key { return milp.Key{t.stays[0], t.stays[2], t.resource} }

func (t triple) ahead(sum *eventbased.Sum) *eventbased.Sum {
	return sum.Lit(1, t.ab.Ahead).Lit(1, t.bc.Ahead).Lit(-1, t.ac.Ahead)
}

func (t triple) behind(sum *eventbased.Sum) *eventbased.Sum {
	return sum.Lit(1, t.ab.Behind).Lit(1, t.bc.Behind).Lit(-1, t.ac.Behind)
}

// triples yields those whose three pairs are all in the model.
func triples(m *eventbased.Model) iter.Seq[triple] {
	return func(yield func(triple) bool) {
		for resource, on := range m.On {
			for k := 0; k+2 < len(on); k++ {
				ab, first := m.Pair(on[k], on[k+1])
				bc, second := m.Pair(on[k+1], on[k+2])
				ac, third := m.Pair(on[k], on[k+2])
				if first && second && third && !yield(triple{int32(resource), [3]int32(on[k:]), ab, bc, ac}) {
					return
				}
			}
		}
	}
}
