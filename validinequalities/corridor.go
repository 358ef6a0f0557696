package validinequalities

import (
	"github.com/railmilp/railmilp/formulate/pathpacking"
	"github.com/railmilp/railmilp/validinequalities/internal/corridorcuts"
)

// corridorFamilies lists those that are quickest to separate first.
func corridorFamilies() []Family {
	return []Family{
		cliqueFamily(corridorcuts.Arrival(), "one train at most reaches a station within any arrival headway",
			"Σ[j] Σ[u ≤ t + r[j] < u + a] y[j, t] ≤ 1",
			"Any two of these trains would arrive less than the headway a apart."),
		cliqueFamily(corridorcuts.Departure(), "one train at most leaves a station within any departure headway",
			"Σ[j] Σ[v ≤ t < v + d] y[j, t] ≤ 1",
			"Any two of these trains would leave less than the headway d apart."),
		cliqueFamily(corridorcuts.Staircase(), "one train at most of any set that all conflict on a segment, by headway or by overtaking",
			"Σ[(j, t) ∈ K] y[j, t] ≤ 1,  where a falling staircase meets each box  [t, t + d) × [t + r[j], t + r[j] + a)  of K",
			"Of two compatible runs, one box lies above and to the right of the other, and no falling staircase meets both."),
		cliqueFamily(corridorcuts.Variant(), "one at most of any set of shifts and stretches that all conflict somewhere along the line",
			"Σ[(j, s, μ) ∈ K] change[j, s, μ] ≤ 1,  for a set K of variants that all conflict",
			"A train has one shift and one stretch, and any two trains here would conflict wherever they spent their stretch."),
	}
}

func cliqueFamily(f pathpacking.Family, summary, inequality, why string) Family {
	return Family{Name: f.Name, Summary: summary, Inequality: inequality, Why: why, Default: true, Universal: true, Cliques: &f}
}

// Cliques returns the cliques of those families that have them.
func Cliques(families []Family) []pathpacking.Family {
	var all []pathpacking.Family
	for _, f := range families {
		if f.Cliques != nil {
			all = append(all, *f.Cliques)
			all[len(all)-1].Name = f.RowFamily()
		}
	}
	return all
}
