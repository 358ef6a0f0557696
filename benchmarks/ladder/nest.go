package ladder

import (
	"math"
	"slices"

	"github.com/railmilp/railmilp/benchmarks/internal/measure"
	"github.com/railmilp/railmilp/milp"
)

// tolerance returns the difference from a bound that is only a solver's rounding.
func tolerance(bound float64) float64 { return 1e-5 + 1e-8*math.Abs(bound) }

// above reports whether a rung has a bound, and differs from one below it in its cuts alone.
func (s *solved) above(below *solved) bool {
	if below == nil || s.LPBound == nil || s.Name == "chosen" {
		return false
	}
	return s.step.Options.Model == below.step.Options.Model && s.step.Options.BigM == below.step.Options.BigM
}

func (s *solved) weaker(below *solved) bool {
	loss := *below.LPBound - *s.LPBound
	if s.f.Model.Maximise {
		loss = -loss
	}
	return loss > tolerance(*s.LPBound)
}

// inherit gives a rung the rows on which the bound of the one below rests, and rules out
// the columns which that one has. A model whose cuts are separated or picked by a
// heuristic may have missed them.
func (s *solved) inherit(below *solved) {
	m, from := s.f.Model, below.f.Model
	match := measure.Match(from, m)
	if slices.Contains(match, measure.Foreign) {
		return
	}
	for c, twin := range measure.Match(m, from) {
		if twin == measure.Pruned {
			m.Upper[c] = 0
		}
	}
	family := m.NewFamily("inherited", nil)
	for r := range milp.Row(from.NumRows()) {
		if below.lp.Duals != nil && below.lp.Duals[r] == 0 {
			continue
		}
		var terms []milp.Term
		cols, coefs := from.Terms(r)
		for i, c := range cols {
			if match[c] >= 0 {
				terms = append(terms, milp.Term{Col: match[c], Coef: coefs[i]})
			}
		}
		m.AddRow(family, milp.Key{int32(r)}, from.RowLower[r], from.RowUpper[r], terms...)
	}
	s.Change += "; with the rows of the rung below, some of which its flags alone would miss"
}
