package validinequalities

import (
	"fmt"
	"slices"
	"strings"

	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/formulate/eventbased"
	"github.com/railmilp/railmilp/formulate/pathpacking"
	"github.com/railmilp/railmilp/internal/suggest"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/problem"
)

// Family is one kind of valid inequality. It gives its rows by one of Rows,
// Cliques and Linear.
type Family struct {
	// Name is its word in --cuts, and Summary a few words for help texts.
	Name, Summary string
	// Inequality is its row in mathematics, and Why the reason that it is valid.
	Inequality, Why string
	// Default is set for those that pay for their rows in benchmarks.
	Default bool
	// Universal says that every timetable keeps the rows, and not just some optimum.
	// Only such a family goes into an editable model.
	Universal bool
	// Kinds lists the kinds of problem that it is for. Without it, Rows is for
	// dispatch and revision problems, and Cliques for corridors.
	Kinds []problem.Kind

	// Rows offers every row for an event-based model to the sink.
	Rows func(s *Sink)
	// Label, if set, names those rows by their keys; see [TrainsAt].
	Label func(m *eventbased.Model) milp.Label
	// Implied, if set, reports whether every integer solution of a model keeps those
	// rows, and not just the plain assignment of each timetable. They may then be user cuts.
	Implied func(m *eventbased.Model) bool
	// Columns, if set, first adds the columns that they need, with the rows that define them.
	Columns func(s *Sink)

	// Cliques gives the rows for a corridor's models and solvers.
	Cliques *pathpacking.Family

	// Linear returns rows over the columns of any finished model. Values is nil to
	// ask for all of them, and otherwise a point of the LP to cut off.
	Linear func(p problem.Problem, f *formulate.Formulation, values []float64) []Row
}

// Families lists the families that need only an event-based model: the paper's first.
func Families() []Family {
	return []Family{vie1(), vie2(), vie2Updated(), vie3(), routes(), stretch(), delay(), slots(), capacity(), symmetry()}
}

// Builtin lists our families for all kinds of problem. [Groups] has no floors yet.
func Builtin() []Family {
	return slices.Concat(Families(), []Family{Groups(nil)}, corridorFamilies(), cycleFamilies())
}

// For reports whether the family is for a kind of problem.
func (f Family) For(kind problem.Kind) bool {
	switch {
	case len(f.Kinds) > 0:
		return slices.Contains(f.Kinds, kind)
	case f.Cliques != nil:
		return kind == problem.Corridor
	default:
		return f.Rows != nil && (kind == problem.Dispatch || kind == problem.Revision)
	}
}

// RowFamily returns the name that the family's rows have in a model.
func (f Family) RowFamily() string { return strings.ReplaceAll(f.Name, "-", "_") }

// Select is [SelectFrom] for [Families].
func Select(list string) ([]Family, error) { return SelectFrom(Families(), list) }

// SelectFrom returns the families that a list with commas names. "none", "default"
// and "all" may stand in it too, and the empty list is "default".
func SelectFrom(families []Family, list string) ([]Family, error) {
	if strings.TrimSpace(list) == "" {
		list = "default"
	}
	known := []string{"none", "default", "all"}
	for _, f := range families {
		known = append(known, f.Name)
	}
	var names []string
	for name := range strings.SplitSeq(list, ",") {
		if name = strings.ToLower(strings.TrimSpace(name)); !slices.Contains(known, name) {
			return nil, fmt.Errorf("the cut family %q is unknown%s", name, suggest.Among(name, known))
		}
		names = append(names, name)
	}
	return slices.DeleteFunc(slices.Clone(families), func(f Family) bool {
		return !slices.Contains(names, f.Name) && !slices.Contains(names, "all") && (!f.Default || !slices.Contains(names, "default"))
	}), nil
}
