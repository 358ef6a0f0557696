package validinequalities

import (
	"github.com/railmilp/railmilp/formulate/pathpacking"
	"github.com/railmilp/railmilp/validinequalities/internal/corridorcuts"
)

// corridorFamilies lists those that are quickest to separate first.
func corridorFamilies() []Family {
	var all []Family
	for _, f := range corridorcuts.All() {
		all = append(all, Family{Name: f.Name, Summary: f.Summary, Inequality: f.Inequality, Why: f.Why, Default: true, Universal: true, Cliques: &f})
	}
	return all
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
