package validinequalities

import (
	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/problem"
)

// Row is the inequality Lower ≤ Σ Terms ≤ Upper. An absent bound is infinite.
type Row struct {
	Terms        []milp.Term
	Lower, Upper float64
}

// AddLinear gives a finished model the rows of those families that have a Linear:
// all at once, or by its Separate as the LP breaks them.
func AddLinear(p problem.Problem, f *formulate.Formulation, families []Family, separated bool) {
	for _, family := range families {
		if family.Linear == nil {
			continue
		}
		rows, count := f.Model.NewFamily(family.RowFamily(), nil), int32(0)
		add := func(values []float64) (added int) {
			for _, row := range family.Linear(p, f, values) {
				if values == nil || row.brokenBy(values) {
					added, count = added+1, count+1
					f.Model.AddRow(rows, milp.Key{count}, row.Lower, row.Upper, row.Terms...)
				}
			}
			return added
		}
		switch others := f.Separate; {
		case !separated:
			add(nil)
		case others == nil:
			f.Separate = add
		default:
			f.Separate = func(values []float64) int { return others(values) + add(values) }
		}
	}
}

func (r Row) brokenBy(values []float64) bool {
	sum := 0.0
	for _, t := range r.Terms {
		sum += t.Coef * values[t.Col]
	}
	return sum < r.Lower-violation || sum > r.Upper+violation
}
