package eventbased

import "github.com/railmilp/railmilp/milp"

// Literal is a binary column z, its complement 1 − z, or a constant. The zero
// value is False.
type Literal int32

// The constant literals.
const (
	False Literal = 0
	True  Literal = 1
)

// LiteralOf returns the literal of a binary column.
func LiteralOf(c milp.Col) Literal { return Literal(2 * (c + 1)) }

// Not returns the complement.
func (l Literal) Not() Literal { return l ^ 1 }

// Constant reports whether the literal is True or False.
func (l Literal) Constant() bool { return l <= True }

func (l Literal) col() milp.Col { return milp.Col(l/2 - 1) }

func (l Literal) negated() bool { return l&1 == 1 }

// Value returns the literal's value at the given column values.
func (l Literal) Value(values []float64) float64 {
	switch {
	case l.Constant():
		return float64(l)
	case l.negated():
		return 1 - values[l.col()]
	default:
		return values[l.col()]
	}
}
