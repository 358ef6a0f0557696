package milp

import (
	"math"
	"slices"
)

// Notation states a model as a paper would. Its mathematics is plain text that can be
// typeset: "t[i]" is a subscript, "Σ[i ∈ S]" a sum over a set, and a comma or a semicolon
// with two spaces after it ends a line. The letter M stands for a big M.
type Notation struct {
	// Sets defines the indices and the data.
	Sets []Definition
	// Objective begins with "min" or "max".
	Objective     string
	Columns, Rows []Definition
}

// Definition gives a symbol, or a row in general, with what it means.
type Definition struct {
	Math, Meaning string
	// Families names those of a model that it stands for.
	Families []string
}

// Define returns a definition.
func Define(math, meaning string, families ...string) Definition {
	return Definition{math, meaning, families}
}

// Row returns the definition of a family of rows, which is empty if there is none.
func (n Notation) Row(family string) Definition {
	if i := slices.IndexFunc(n.Rows, func(d Definition) bool { return slices.Contains(d.Families, family) }); i >= 0 {
		return n.Rows[i]
	}
	return Definition{}
}

// IsBinary reports whether a column is integer and lies within 0 and 1.
func (m *Model) IsBinary(c Col) bool { return m.Integer[c] && m.Lower[c] >= 0 && m.Upper[c] <= 1 }

// BigM returns the coefficient by which a binary switches a row off: with the binary
// at one of its values, the bounds of the other columns make the row hold. It
// returns 0 for a row of binaries alone, or with no such switch.
func (m *Model) BigM(r Row) float64 {
	sign, bound := 1.0, m.RowLower[r]
	if math.IsInf(bound, -1) {
		sign, bound = -1, -m.RowUpper[r]
	} else if !math.IsInf(m.RowUpper[r], 1) {
		return 0
	}
	cols, coefs := m.Terms(r)
	most, largest, mixed := 0.0, 0.0, false
	for i, c := range cols {
		if coef := sign * coefs[i]; m.IsBinary(c) {
			most, largest = most+max(coef, 0), max(largest, math.Abs(coef))
		} else {
			most, mixed = most+min(coef*m.Lower[c], coef*m.Upper[c]), true
		}
	}
	if !mixed || most < bound-1e-6 {
		return 0
	}
	return largest
}
