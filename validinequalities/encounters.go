package validinequalities

import (
	"cmp"
	"iter"
	"slices"

	"github.com/railmilp/railmilp/formulate/eventbased"
)

// encounter is a pair seen from the train with the lower number.
type encounter struct {
	pair        int32
	mine, yours int32 // stays
	// lead is set if my train is ahead, and follow if yours is.
	lead, follow eventbased.Literal
}

func (e encounter) certain() bool { return e.lead == e.follow.Not() }

// encounters yields the pairs of any two trains, along the first one's route.
func encounters(m *eventbased.Model) iter.Seq[[]encounter] {
	return func(yield func([]encounter) bool) {
		byTrain := make([][]int32, len(m.Program.Trains))
		for i, pair := range m.Pairs {
			train := min(m.Stays[pair.A].Train, m.Stays[pair.B].Train)
			byTrain[train] = append(byTrain[train], int32(i))
		}
		with := make([][]encounter, len(byTrain)) // by the other train
		var others []int32
		for train, pairs := range byTrain {
			others = others[:0]
			for _, i := range pairs {
				p := &m.Pairs[i]
				e := encounter{i, p.A, p.B, p.Ahead, p.Behind}
				if m.Stays[p.A].Train != int32(train) {
					e = encounter{i, p.B, p.A, p.Behind, p.Ahead}
				}
				other := m.Stays[e.yours].Train
				if with[other] = append(with[other], e); len(with[other]) == 1 {
					others = append(others, other)
				}
			}
			slices.Sort(others)
			for _, other := range others {
				list := with[other]
				slices.SortStableFunc(list, func(a, b encounter) int { return cmp.Compare(m.Stays[a.mine].Begin, m.Stays[b.mine].Begin) })
				if with[other] = list[:0]; !yield(list) {
					return
				}
			}
		}
	}
}
