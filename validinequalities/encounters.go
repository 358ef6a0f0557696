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
		var all []encounter
		for train, pairs := range byTrain {
			all = all[:0]
			for _, i := range pairs {
				if p := m.Pairs[i]; m.Stays[p.A].Train == int32(train) {
					all = append(all, encounter{i, p.A, p.B, p.Ahead, p.Behind})
				} else {
					all = append(all, encounter{i, p.B, p.A, p.Behind, p.Ahead})
				}
			}
			slices.SortFunc(all, func(a, b encounter) int {
				if other := m.Stays[a.yours].Train - m.Stays[b.yours].Train; other != 0 {
					return int(other)
				}
				return cmp.Or(int(m.Stays[a.mine].Begin-m.Stays[b.mine].Begin), int(a.pair-b.pair))
			})
			for rest := all; len(rest) > 0; {
				n := 1
				for n < len(rest) && m.Stays[rest[n].yours].Train == m.Stays[rest[0].yours].Train {
					n++
				}
				if !yield(rest[:n]) {
					return
				}
				rest = rest[n:]
			}
		}
	}
}
