package railmilp

import (
	"slices"
	"strings"

	"github.com/railmilp/railmilp/formulate/bigm"
	"github.com/railmilp/railmilp/validinequalities"
)

// Rung is one step on the ladder from a textbook model to a strong one.
type Rung struct {
	Name string
	// Change says in a few words what differs from the rung below.
	Change string
	// Inequality is the new or changed row in mathematics, and Why the reason that it is valid.
	Inequality, Why string
	// RowFamily names the family of rows from which to show an instance.
	RowFamily string
	// Options build the rung's model.
	Options ModelOptions
}

// Ladder lists the rungs for a problem, weakest first, each with one change.
func Ladder(p Problem) ([]Rung, error) {
	k, err := kindOf(p)
	if err != nil {
		return nil, err
	}
	return k.ladder(p), nil
}

// eventLadder sharpens M, then adds the default cut families one by one, and then
// the others. So no rung's LP bound is below the one before.
func eventLadder(Problem) []Rung {
	var rungs []Rung
	for _, s := range bigm.Strategies() {
		if !s.Oracle && !s.Indicators {
			rungs = append(rungs, Rung{
				Name: s.Name, Change: "M: " + s.Summary, Inequality: s.Formula, Why: s.Why,
				RowFamily: "clear", Options: ModelOptions{BigM: s.Name, Cuts: "none"},
			})
		}
	}
	rungs[0].Name, rungs[0].Change = "textbook", "no cuts, and "+rungs[0].Change
	families := validinequalities.Families()
	others := slices.DeleteFunc(slices.Clone(families), func(f validinequalities.Family) bool { return f.Default })
	families = slices.DeleteFunc(families, func(f validinequalities.Family) bool { return !f.Default })
	var names []string
	for _, f := range append(families, others...) {
		names = append(names, f.Name)
		rungs = append(rungs, Rung{
			Name: f.Name, Change: f.Summary, Inequality: f.Inequality, Why: f.Why,
			RowFamily: f.RowFamily(), Options: ModelOptions{BigM: bigm.Default, Cuts: strings.Join(names, ",")},
		})
	}
	return rungs
}
