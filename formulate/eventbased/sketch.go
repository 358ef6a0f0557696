package eventbased

import (
	"cmp"
	"math"
	"slices"

	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/formulate/disjunctive"
)

// sketch is [formulate.Formulation.Sketch]. It keeps the LP's times, and puts each train
// on its heaviest route. Of several tracks that a train is spread over it takes a free
// one, so that the clashes left are those that no choice of track would mend.
func (m *Model) sketch(values []float64) formulate.Sketch {
	p := m.Program
	s := &disjunctive.Schedule{Picked: make([]bool, len(p.Choices)), Times: make([]int64, len(p.Events))}
	for e := 1; e < len(s.Times); e++ {
		s.Times[e] = int64(math.Floor(values[m.times[e]] + 0.499))
	}
	for c, x := range m.choices {
		s.Picked[c] = x.Value(values) > 1-1e-6
	}
	usesOf := make([][]int32, len(p.Choices))
	for u, use := range p.Uses {
		usesOf[use.When] = append(usesOf[use.When], int32(u))
	}
	clashes := func(a int32) bool {
		return slices.ContainsFunc(p.Resources[p.Uses[a].Resource].Uses, func(b int32) bool {
			return s.Picked[p.Uses[b].When] && p.Uses[a].Train != p.Uses[b].Train && p.Slack(s, a, b) < 0 && p.Slack(s, b, a) < 0
		})
	}
	merit := func(c disjunctive.Choice) float64 {
		share := m.choices[c].Value(values)
		return share + one(share > 1e-6 && !slices.ContainsFunc(usesOf[c], clashes))
	}
	// A step decides the event that it leads to before anything is decided from there.
	ownersOf := p.DecisionsOf()
	var pick func(c disjunctive.Choice)
	pick = func(c disjunctive.Choice) {
		s.Picked[c] = true
		for _, d := range ownersOf[c] {
			if when := p.Decisions[d].When; !s.Picked[when] {
				pick(when)
			}
		}
	}
	open := func(d disjunctive.Decision) bool {
		return s.Picked[d.When] && len(d.Choices) > 0 && !slices.ContainsFunc(d.Choices, func(c disjunctive.Choice) bool { return s.Picked[c] })
	}
	for again := true; again; {
		again = false
		for _, d := range p.Decisions {
			if open(d) {
				pick(slices.MaxFunc(d.Choices, func(a, b disjunctive.Choice) int { return cmp.Compare(merit(a), merit(b)) }))
				again = true
			}
		}
	}
	m.rankTies(s)
	return formulate.Sketch{Layers: []formulate.Layer{{Solution: p.Solution(s)}}}
}

// rankTies lets a train leave a resource before another takes it in the same second, as
// far as a few passes can order them.
func (m *Model) rankTies(s *disjunctive.Schedule) {
	const passes = 8
	type moment struct {
		resource int32
		time     int64
	}
	p, leaves := m.Program, map[moment]disjunctive.Use{}
	for _, u := range p.Uses {
		if s.Picked[u.When] && u.End != disjunctive.Never && s.Times[u.Begin] < s.Times[u.End] {
			leaves[moment{u.Resource, s.Times[u.End]}] = u
		}
	}
	s.Ranks = make([]int32, len(p.Events))
	for range passes {
		for _, u := range p.Uses {
			if before, tied := leaves[moment{u.Resource, s.Times[u.Begin]}]; tied && s.Picked[u.When] && before.Train != u.Train {
				s.Ranks[u.Begin] = max(s.Ranks[u.Begin], s.Ranks[before.End]+1)
			}
		}
		for _, step := range m.Routes.Steps {
			if s.Picked[step.When] && s.Times[step.From] == s.Times[step.To] {
				s.Ranks[step.To] = max(s.Ranks[step.To], s.Ranks[step.From])
			}
		}
	}
}
