package validinequalities

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/formulate/eventbased"
	"github.com/railmilp/railmilp/milp"
)

func symmetry() Family {
	return Family{
		Name: "symmetry", Summary: "interchangeable tracks are taken into use in a fixed order", Default: true,
		Inequality: "x[B, q] ≤ Σ[A < B] x[A, q − 1]",
		Why: "If two tracks are alike to every train, swapping them throughout changes neither feasibility nor cost. " +
			"So the tracks can be numbered in the order in which they are first used.",
		Label: TrainsAt, Rows: firstUseOrder,
	}
}

// symmetryDepth is how many of a station's first stays get rows. Later rows are
// long, and hardly ever bind.
const symmetryDepth = 6

func firstUseOrder(s *Sink) {
	if s.Relaxed() { // the rows would tie trains that such a model treats on their own
		return
	}
	for _, tracks := range interchangeable(s.Model) {
		stays := s.On[tracks[0]]
		if start := s.Start(); start != nil { // keep the start feasible
			slices.SortStableFunc(tracks, func(q, r int32) int { return cmp.Compare(firstUse(s.Model, start, q), firstUse(s.Model, start, r)) })
		}
		for k, stay := range stays[:min(len(stays), symmetryDepth)] {
			for q := 1; q < len(tracks); q++ {
				sum := s.Sum().Lit(1, s.Holds(stay, tracks[q]))
				for _, earlier := range stays[:k] {
					sum.Lit(-1, s.Holds(earlier, tracks[q-1]))
				}
				s.AtMost(milp.Key{stays[0], stay, tracks[q]}, sum, 0)
			}
		}
	}
}

func firstUse(m *eventbased.Model, start *disjunctive.Schedule, resource int32) int {
	for k, stay := range m.On[resource] {
		if slices.ContainsFunc(m.Stays[stay].Tracks, func(t eventbased.Track) bool { return t.Resource == resource && start.Picked[t.When] }) {
			return k
		}
	}
	return len(m.On[resource])
}

// interchangeable groups the resources that have the same stays, under choices
// that differ in nothing but the resource.
func interchangeable(m *eventbased.Model) [][]int32 {
	roles := rolesOf(m)
	var groups [][]int32
	groupOf := map[string]int{}
	for resource, stays := range m.On {
		var signature []byte
		for _, s := range stays {
			stay := &m.Stays[s]
			i := slices.IndexFunc(stay.Tracks, func(t eventbased.Track) bool { return t.Resource == int32(resource) })
			role := roles[stay.Tracks[i].When]
			if !stay.Exclusive || role.uses != 1 || role.leads {
				signature = nil
				break
			}
			signature = fmt.Appendf(signature, "%d:%s;", s, role.text)
		}
		if signature == nil {
			continue
		}
		if _, known := groupOf[string(signature)]; !known {
			groupOf[string(signature)], groups = len(groups), append(groups, nil)
		}
		g := groupOf[string(signature)]
		groups[g] = append(groups[g], int32(resource))
	}
	return slices.DeleteFunc(groups, func(g []int32) bool { return len(g) < 2 })
}

// role is all that a choice does in a program.
type role struct {
	text  []byte // its cost, decisions, arcs and cost terms
	uses  int
	leads bool // other events or decisions depend on it, or it is settled
}

func rolesOf(m *eventbased.Model) []role {
	p := m.Program
	roles := make([]role, len(p.Choices))
	for c, info := range p.Choices {
		roles[c] = role{text: fmt.Append(nil, info.Cost), leads: m.Choice(disjunctive.Choice(c)).Constant()}
	}
	note := func(c disjunctive.Choice, describe func([]byte) []byte) {
		if !roles[c].leads {
			roles[c].text = describe(roles[c].text)
		}
	}
	for _, e := range p.Events {
		roles[e.When].leads = true
	}
	for i, d := range p.Decisions {
		roles[d.When].leads = true
		for _, c := range d.Choices {
			note(c, func(text []byte) []byte { return fmt.Appendf(text, " d%d", i) })
		}
	}
	for _, a := range p.Arcs {
		for side, c := range a.When {
			note(c, func(text []byte) []byte { return fmt.Append(text, " a", a.From, a.To, a.Gap, a.When[1-side], a.Ranked) })
		}
	}
	for _, c := range p.Costs {
		note(c.When, func(text []byte) []byte { return fmt.Append(text, " c", c.From, c.To, c.Threshold, c.Slope, c.Step) })
	}
	for _, u := range p.Uses {
		roles[u.When].uses++
	}
	return roles
}
