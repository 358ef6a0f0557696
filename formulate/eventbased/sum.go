package eventbased

import (
	"math"

	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/milp"
)

// Sum is a linear expression under construction.
type Sum struct {
	model    *Model
	terms    []milp.Term
	constant float64
}

// Sum starts an expression. A model has only one: starting the next ends the last.
func (m *Model) Sum() *Sum {
	m.sum = Sum{model: m, terms: m.sum.terms[:0]}
	return &m.sum
}

// Col adds a multiple of a column.
func (s *Sum) Col(coef float64, c milp.Col) *Sum {
	s.terms = append(s.terms, milp.Term{Col: c, Coef: coef})
	return s
}

// Lit adds a multiple of a literal.
func (s *Sum) Lit(coef float64, l Literal) *Sum {
	if l.negated() {
		s.constant, coef = s.constant+coef, -coef
	}
	if l.Constant() {
		return s
	}
	return s.Col(coef, l.col())
}

// Time adds a multiple of an event's time.
func (s *Sum) Time(coef float64, e disjunctive.Event) *Sum {
	if e == disjunctive.Origin {
		return s
	}
	return s.Col(coef, s.model.times[e])
}

// Len returns the number of terms so far.
func (s *Sum) Len() int { return len(s.terms) }

// Value returns the sum at the given column values.
func (s *Sum) Value(values []float64) float64 {
	total := s.constant
	for _, t := range s.terms {
		total += t.Coef * values[t.Col]
	}
	return total
}

// Range returns limits on the sum within the bounds of its columns.
func (s *Sum) Range() (least, most float64) {
	least, most = s.constant, s.constant
	for _, t := range s.terms {
		a, b := t.Coef*s.model.MILP.Lower[t.Col], t.Coef*s.model.MILP.Upper[t.Col]
		least, most = least+min(a, b), most+max(a, b)
	}
	return least, most
}

// Between appends the row lower ≤ sum ≤ upper, unless it has no column and holds.
func (s *Sum) Between(f milp.Family, key milp.Key, lower, upper float64) {
	if len(s.terms) > 0 || s.constant < lower || s.constant > upper {
		s.model.MILP.AddRow(f, key, lower-s.constant, upper-s.constant, s.terms...)
	}
}

// AtLeast appends the row sum ≥ bound.
func (s *Sum) AtLeast(f milp.Family, key milp.Key, bound float64) {
	s.Between(f, key, bound, math.Inf(1))
}

// AtMost appends the row sum ≤ bound.
func (s *Sum) AtMost(f milp.Family, key milp.Key, bound float64) {
	s.Between(f, key, math.Inf(-1), bound)
}

// Equal appends the row sum = value.
func (s *Sum) Equal(f milp.Family, key milp.Key, value float64) { s.Between(f, key, value, value) }
