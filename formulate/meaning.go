package formulate

import "github.com/railmilp/railmilp/milp"

// Meaning says what a column or a row is about, in the user's own spelling. What
// does not apply is empty.
type Meaning struct {
	Family                          string
	Train, OtherTrain, Place, Track string
	// Direction is that of a periodic line, and Event the id of an event in a network.
	Direction, Event string
}

// Column returns the meaning of a column.
func (f *Formulation) Column(c milp.Col) Meaning { return f.meaning(f.Model.ColFamily(c)) }

// Row returns the meaning of a row.
func (f *Formulation) Row(r milp.Row) Meaning { return f.meaning(f.Model.RowFamily(r)) }

func (f *Formulation) meaning(family milp.Family, key milp.Key) (m Meaning) {
	name := f.Model.FamilyName(family)
	if describe := f.Meanings[name]; describe != nil {
		m = describe(key)
	}
	m.Family = name
	return m
}
