package validinequalities

import (
	"math"

	"github.com/railmilp/railmilp/formulate/eventbased"
	"github.com/railmilp/railmilp/milp"
)

// violation is the least by which values must break a row for it to be separated.
const violation = 1e-4

// sink takes the rows of a family: all of them, only those that some values
// break, or none but their count.
type sink struct {
	*eventbased.Model
	*outlook
	family  milp.Family
	values  []float64  // set while separating
	counted *milp.Size // set while counting
	works   []slotted  // the columns of the slots family
}

// newSinks returns a sink for each family, after adding its columns.
func newSinks(m *eventbased.Model, families []Family) []*sink {
	sinks, shared := make([]*sink, len(families)), newOutlook(m)
	for i, f := range families {
		sinks[i] = &sink{Model: m, outlook: shared, family: m.MILP.NewFamily(f.RowFamily(), f.label(m))}
		if f.columns != nil {
			f.columns(sinks[i])
		}
	}
	return sinks
}

// between offers the row lower ≤ sum ≤ upper. One that the columns' bounds imply is dropped.
func (s *sink) between(key milp.Key, sum *eventbased.Sum, lower, upper float64) {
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

func (s *sink) atLeast(key milp.Key, sum *eventbased.Sum, bound float64) {
	s.between(key, sum, bound, math.Inf(1))
}

func (s *sink) atMost(key milp.Key, sum *eventbased.Sum, bound float64) {
	s.between(key, sum, math.Inf(-1), bound)
}

// trainsAt names a row by the trains of the stays key[0] and key[1], and the resource key[2].
func trainsAt(m *eventbased.Model) milp.Label {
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
