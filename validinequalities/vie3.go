package validinequalities

import (
	"cmp"
	"slices"

	"github.com/railmilp/railmilp/formulate/eventbased"
	"github.com/railmilp/railmilp/milp"
)

func vie3() Family {
	return Family{
		Name: "vie3", Summary: "as many tracks are taken in a section as it has events",
		Inequality: "Σ[A, q] x[A, q] = the number of stays in the section",
		Why:        "Each event takes one track, and one of a cancelled train counts as if it did. The row is the sum of those rows, so it cannot move the LP bound.",
		Universal:  true, Implied: always, Label: resourceName, Rows: sectionBalance,
	}
}

// sectionBalance is the paper's (7). A section is known by its first track.
func sectionBalance(s *Sink) {
	sections := make([][]*eventbased.Stay, len(s.On))
	oneTrack := s.oneTrack()
	for i := range s.Stays {
		if stay := &s.Stays[i]; len(stay.Tracks) > 1 && oneTrack[i] {
			first := slices.MinFunc(stay.Tracks, func(a, b eventbased.Track) int { return cmp.Compare(a.Resource, b.Resource) })
			sections[first.Resource] = append(sections[first.Resource], stay)
		}
	}
	for section, stays := range sections {
		sum := s.Sum()
		for _, stay := range stays {
			sum.Lit(1, runs(s.Model, stay.Train).Not())
			for _, track := range stay.Tracks {
				sum.Lit(1, s.Choice(track.When))
			}
		}
		s.Between(milp.Key{int32(section)}, sum, float64(len(stays)), float64(len(stays)))
	}
}
