package validinequalities

import (
	"math"
	"slices"

	"github.com/railmilp/railmilp/formulate/eventbased"
	"github.com/railmilp/railmilp/milp"
)

// violation is the least by which values must break a row for it to be separated.
const violation = 1e-4

// Sink takes the rows that a family offers for an event-based model. It adds them
// all, adds only those that the LP breaks, or counts them; so one function serves
// every value of --cuts-as, and may be called several times.
type Sink struct {
	*eventbased.Model
	*outlook
	family  milp.Family
	values  []float64              // set while separating
	counted *milp.Size             // set while counting
	works   []slotted              // the columns of the slots family
	costs   []eventbased.TrainCost // those of the groups family
}

// Add appends every row of the families that the bounds do not already imply. It
// fails if that would take the model past its size limit.
func Add(m *eventbased.Model, families []Family) error {
	var more milp.Size
	families = eventFamilies(families)
	sinks := newSinks(m, families)
	for i, f := range families {
		sinks[i].counted = &more
		f.Rows(sinks[i])
		sinks[i].counted = nil
	}
	size := m.MILP.Size()
	size.Rows, size.Nonzeros = size.Rows+more.Rows, size.Nonzeros+more.Nonzeros
	if err := m.CheckSize(size); err != nil {
		return err
	}
	m.MILP.Grow(more)
	for i, f := range families {
		f.Rows(sinks[i])
	}
	return nil
}

// Separator adds the families' columns, and returns a function that appends those
// of their rows that given column values break, and counts them.
func Separator(m *eventbased.Model, families []Family) func(values []float64) int {
	families = eventFamilies(families)
	sinks := newSinks(m, families)
	return func(values []float64) int {
		before := m.MILP.NumRows()
		for i, f := range families {
			sinks[i].values = values
			f.Rows(sinks[i])
		}
		return m.MILP.NumRows() - before
	}
}

func eventFamilies(families []Family) []Family {
	return slices.DeleteFunc(slices.Clone(families), func(f Family) bool { return f.Rows == nil })
}

// newSinks returns a sink for each family, after adding its columns.
func newSinks(m *eventbased.Model, families []Family) []*Sink {
	sinks, shared := make([]*Sink, len(families)), newOutlook(m)
	for i, f := range families {
		var label milp.Label
		if f.Label != nil {
			label = f.Label(m)
		}
		sinks[i] = &Sink{Model: m, outlook: shared, family: m.MILP.NewFamily(f.RowFamily(), label)}
		if f.Columns != nil {
			f.Columns(sinks[i])
		}
	}
	return sinks
}

// Between offers the row lower ≤ sum ≤ upper. One that the columns' bounds imply is dropped.
func (s *Sink) Between(key milp.Key, sum *eventbased.Sum, lower, upper float64) {
	least, most := sum.Range()
	if s.values != nil {
		value := sum.Value(s.values)
		least, most = value+violation, value-violation
	}
	switch {
	case least >= lower && most <= upper:
	case s.counted != nil:
		s.counted.Rows++
		s.counted.Nonzeros += sum.Len()
	default:
		sum.Between(s.family, key, lower, upper)
	}
}

// AtLeast offers the row sum ≥ bound.
func (s *Sink) AtLeast(key milp.Key, sum *eventbased.Sum, bound float64) {
	s.Between(key, sum, bound, math.Inf(1))
}

// AtMost offers the row sum ≤ bound.
func (s *Sink) AtMost(key milp.Key, sum *eventbased.Sum, bound float64) {
	s.Between(key, sum, math.Inf(-1), bound)
}

// TrainsAt names a row by the trains of the stays key[0] and key[1], and the resource key[2].
func TrainsAt(m *eventbased.Model) milp.Label {
	return func(dst []byte, key milp.Key) []byte {
		for _, stay := range key[:2] {
			dst = append(append(dst, m.Program.Trains[m.Stays[stay].Train]...), ',')
		}
		return append(dst, m.Program.Resources[key[2]].Name...)
	}
}

// resourceName names a row by the resource key[0].
func resourceName(m *eventbased.Model) milp.Label {
	return func(dst []byte, key milp.Key) []byte { return append(dst, m.Program.Resources[key[0]].Name...) }
}
