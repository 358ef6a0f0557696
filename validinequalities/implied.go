package validinequalities

import (
	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/formulate/eventbased"
)

// Implied returns the names that the rows of those families have which a model implies.
func Implied(m *eventbased.Model, families []Family) []string {
	var names []string
	for _, f := range families {
		if f.Implied != nil && f.Implied(m) {
			names = append(names, f.RowFamily())
		}
	}
	return names
}

func always(*eventbased.Model) bool { return true }

// withFixedRoutes is for rows that follow an order along its trains. The model may
// set the order of a stay that is absent, whose times are tied to nothing.
func withFixedRoutes(m *eventbased.Model) bool {
	for e := disjunctive.Origin + 1; int(e) < len(m.Program.Events); e++ {
		if m.Present(e) != eventbased.True {
			return false
		}
	}
	return m.Program.Runs == nil
}
