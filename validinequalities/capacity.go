package validinequalities

import (
	"slices"

	"github.com/railmilp/railmilp/formulate/eventbased"
	"github.com/railmilp/railmilp/milp"
)

func capacity() Family {
	return Family{
		Name: "capacity", Summary: "a station of k tracks cannot hold k + 1 trains at once", Default: true,
		Inequality: "Σ[A ≠ B ∈ K] z[A, B] ≥ 1 − Σ[A ∈ K] cancelled[A],  for any set K of k + 1 trains",
		Why: "Two of any k + 1 trains that run share one of the k tracks, and those two have an order. Without this row, " +
			"the LP puts a fraction of each train on each track and sets no order at all.",
		Universal: true, Implied: always, Label: TrainsAt, Rows: stationCapacity,
	}
}

// capacityReach is how many more than k of a stay's nearest rivals are tried as
// its company. Separation looks twice as far.
const capacityReach = 2

// mostTracks is the largest station that gets rows, which have a term for each pair.
const mostTracks = 5

func stationCapacity(s *Sink) {
	oneTrack, reach := s.oneTrack(), capacityReach
	if s.values != nil {
		reach *= 2
	}
	for a, stay := range s.Stays {
		k := len(stay.Tracks)
		if !oneTrack[a] || k < 2 || k > mostTracks {
			continue
		}
		var rivals []int32
		pairs, _ := s.PairsOf(int32(a))
		for _, pair := range pairs {
			if len(rivals) < k+reach && oneTrack[pair.B] && fitsIn(&s.Stays[pair.B], &stay) {
				rivals = append(rivals, pair.B)
			}
		}
		crowd(s, []int32{int32(a)}, rivals, k+1)
	}
}

// fitsIn reports whether one stay has no track that another lacks.
func fitsIn(inner, outer *eventbased.Stay) bool {
	return !slices.ContainsFunc(inner.Tracks, func(t eventbased.Track) bool {
		return !slices.ContainsFunc(outer.Tracks, func(u eventbased.Track) bool { return u.Resource == t.Resource })
	})
}

// crowd grows a group to the given size in every way in which any two of it are a
// pair of the model, and offers each such group's row.
func crowd(s *Sink, group, rivals []int32, size int) {
	if len(group) < size {
		for i, b := range rivals {
			if !slices.ContainsFunc(group, func(a int32) bool { _, listed := s.Pair(a, b); return !listed }) {
				crowd(s, append(group, b), rivals[i+1:], size)
			}
		}
		return
	}
	sum := s.Sum()
	for i, a := range group {
		sum.Lit(1, runs(s.Model, s.Stays[a].Train).Not())
		for _, b := range group[i+1:] {
			pair, _ := s.Pair(a, b)
			if pair.Certain() {
				return
			}
			sum.Lit(1, pair.Ahead).Lit(1, pair.Behind)
		}
	}
	s.AtLeast(milp.Key{group[0], group[size-1], s.Stays[group[0]].Tracks[0].Resource}, sum, 1)
}
