package validinequalities

import (
	"github.com/railmilp/railmilp/formulate/eventbased"
	"github.com/railmilp/railmilp/milp"
)

// Floor is the least that some trains of a program cost together: Σ Weights × cost ≥ Least.
type Floor struct {
	Trains  []int32
	Weights []float64
	Least   float64
}

// Groups returns the family that has a row for each floor. Finding floors takes an exact
// search, which a toolkit runs for each event-based model that is to have this family.
func Groups(floors []Floor) Family {
	return Family{
		Name: "groups", Summary: "a few trains cost at least what they would with the track to themselves", Default: true,
		Inequality: "Σ[A ∈ G] w[A] cost[A] ≥ the least of that sum for the trains G alone,  for small groups G and weights w ≥ 0",
		Why: "Take any timetable, and leave out all trains but G: what is left is a timetable of G alone, at the same costs. So the optimum " +
			"of G alone, which a small exact search finds, is a floor. It counts each delay that passes from one of these trains to the next.",
		Universal: true, Implied: always,
		Label: func(m *eventbased.Model) milp.Label {
			return func(dst []byte, key milp.Key) []byte {
				for i, train := range floors[key[0]].Trains {
					if i > 0 {
						dst = append(dst, ',')
					}
					dst = append(dst, m.Program.Trains[train]...)
				}
				return dst
			}
		},
		Columns: func(s *Sink) {
			if len(floors) > 0 {
				s.costs = s.TrainCosts()
			}
		},
		Rows: func(s *Sink) {
			for i, f := range floors {
				groupRow(s, milp.Key{int32(i)}, f)
			}
		},
	}
}

func groupRow(s *Sink, key milp.Key, f Floor) {
	sum := s.Sum()
	for i, train := range f.Trains {
		sum.Lit(f.Weights[i]*s.costs[train].Constant, eventbased.True)
		for _, term := range s.costs[train].Terms {
			sum.Col(f.Weights[i]*term.Coef, term.Col)
		}
	}
	if sum.Len() > 0 {
		s.AtLeast(key, sum, f.Least)
	}
}
