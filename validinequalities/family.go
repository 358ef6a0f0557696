package validinequalities

import (
	"fmt"
	"slices"
	"strings"

	"github.com/railmilp/railmilp/formulate/eventbased"
	"github.com/railmilp/railmilp/internal/suggest"
	"github.com/railmilp/railmilp/milp"
)

// Family is one kind of valid inequality. Get one from [Families] or [Select].
type Family struct {
	// Name is its word in --cuts, and Summary a few words for help texts.
	Name, Summary string
	// Inequality is its row in mathematics, and Why the reason that it is valid.
	Inequality, Why string
	// Default is set for those that pay for their rows in benchmarks.
	Default bool

	// label names its rows.
	label func(m *eventbased.Model) milp.Label
	// columns, if set, adds the columns that its rows need, with the rows that define them.
	columns func(s *sink)
	// rows offers every row of the family to the sink.
	rows func(s *sink)
}

// Families lists every family: the paper's first.
func Families() []Family {
	return []Family{vie1(), vie2(), vie2Updated(), vie3(), routes(), stretch(), delay(), slots(), capacity(), symmetry()}
}

// Select returns the families of a list with commas, in which "none", "default"
// and "all" may stand too. The empty list is "default".
func Select(list string) ([]Family, error) {
	if list == "" {
		list = "default"
	}
	all, known := Families(), []string{"none", "default", "all"}
	for _, f := range all {
		known = append(known, f.Name)
	}
	var names []string
	for name := range strings.SplitSeq(list, ",") {
		if name = strings.ToLower(strings.TrimSpace(name)); !slices.Contains(known, name) {
			return nil, fmt.Errorf("the cut family %q is unknown%s", name, suggest.Among(name, known))
		}
		names = append(names, name)
	}
	return slices.DeleteFunc(all, func(f Family) bool {
		return !slices.Contains(names, f.Name) && !slices.Contains(names, "all") && (!f.Default || !slices.Contains(names, "default"))
	}), nil
}

// RowFamily returns the name that the family's rows have in a model.
func (f Family) RowFamily() string { return strings.ReplaceAll(f.Name, "-", "_") }

// Add appends every row of the families that the bounds do not already imply. It
// fails if that would take the model past its size limit.
func Add(m *eventbased.Model, families []Family) error {
	var more milp.Size
	sinks := newSinks(m, families)
	for i, f := range families {
		sinks[i].counted = &more
		f.rows(sinks[i])
		sinks[i].counted = nil
	}
	size := m.MILP.Size()
	size.Rows, size.Nonzeros = size.Rows+more.Rows, size.Nonzeros+more.Nonzeros
	if err := m.CheckSize(size); err != nil {
		return err
	}
	m.MILP.Grow(more)
	for i, f := range families {
		f.rows(sinks[i])
	}
	return nil
}

// Separator adds the families' columns, and returns a function that appends those
// of their rows that given column values break, and counts them.
func Separator(m *eventbased.Model, families []Family) func(values []float64) int {
	sinks := newSinks(m, families)
	return func(values []float64) int {
		before := m.MILP.NumRows()
		for i, f := range families {
			sinks[i].values = values
			f.rows(sinks[i])
		}
		return m.MILP.NumRows() - before
	}
}
