package logicbenders

import (
	"context"
	"fmt"
	"slices"

	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/formulate/eventbased"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/validinequalities"
)

// formulate returns the MILP of a part of the master, which it changes, under some
// clauses. A start, if there is one, must keep them; its cost narrows the windows.
// Those serve this model alone: no cut rests on them.
func formulate(ctx context.Context, p *disjunctive.Program, clauses []clause, start *disjunctive.Schedule, maxNonzeros int) (*eventbased.Model, error) {
	if start != nil {
		p.Tighten(p.Cost(start))
	}
	var cuts [][]disjunctive.Arc
	clauses = slices.DeleteFunc(slices.Clone(clauses), func(c clause) bool { return c.idle(p) })
	for i, c := range essential(p, clauses) {
		if len(c.arcs) == 1 && len(c.when) <= 2 {
			arc := c.arcs[0]
			copy(arc.When[:], c.when)
			p.Arcs = append(p.Arcs, arc)
		} else {
			cuts = append(cuts, addCut(p, start, i, c))
		}
	}
	model, err := eventbased.Build(ctx, p, eventbased.Options{BigM: "bounds", Start: start, MaxNonzeros: maxNonzeros})
	if err != nil {
		return nil, err
	}
	model.MILP.Name = "benders_master"
	addLeastDelays(model, cuts)
	routes, err := validinequalities.Select("routes")
	if err == nil {
		err = validinequalities.Add(model, routes)
	}
	return model, err
}

// idle reports whether a program's windows alone satisfy the clause.
func (c clause) idle(p *disjunctive.Program) bool {
	dropped := func(choice disjunctive.Choice) bool { return p.Choices[choice].State == disjunctive.Dropped }
	sure := func(a disjunctive.Arc) bool { return p.Events[a.From].Latest+a.Gap < p.Events[a.To].Earliest }
	return slices.ContainsFunc(c.when, dropped) || slices.ContainsFunc(c.arcs, sure)
}

// addCut states a clause as a decision between its ways out, and has the start
// pick the first that it keeps. It returns the arcs of the paths.
//
//	Σ z[route] + Σ z[path] = 1
//	z[route] + x[route] ≤ 1
//	t[to] − t[from] ≥ length − M (1 − z[path])    (5)
func addCut(p *disjunctive.Program, start *disjunctive.Schedule, index int, c clause) []disjunctive.Arc {
	var decision disjunctive.Decision
	settled := false
	addWay := func(a disjunctive.Arc) {
		a.When[0] = disjunctive.Choice(len(p.Choices))
		p.Choices = append(p.Choices, disjunctive.ChoiceInfo{Train: -1, Name: fmt.Sprintf("cut%d.%d", index+1, len(decision.Choices)+1)})
		p.Arcs, decision.Choices = append(p.Arcs, a), append(decision.Choices, a.When[0])
		if start != nil {
			kept := !start.Picked[a.When[1]] || holds(a, start)
			start.Picked, settled = append(start.Picked, kept && !settled), settled || kept
		}
	}
	for _, route := range c.when {
		if p.Choices[route].State != disjunctive.Picked {
			addWay(disjunctive.Arc{Gap: 1, When: [2]disjunctive.Choice{1: route}, Reason: disjunctive.Order}) // an arc that cannot hold
		}
	}
	for _, a := range c.arcs {
		addWay(a)
	}
	p.Decisions = append(p.Decisions, decision)
	return p.Arcs[len(p.Arcs)-len(c.arcs):]
}

// addLeastDelays charges each train the lateness d that a cut's paths cause it even
// if they start as early as they can. These rows need no M, and carry the LP bound.
//
//	Σ d ≥ least + Σ (least after the path − least) z[path]
func addLeastDelays(m *eventbased.Model, cuts [][]disjunctive.Arc) {
	family, shortest := m.MILP.NewFamily("least_delay", m.ChoiceLabel), m.Routes.Shortest()
	for _, paths := range cuts {
		for i, path := range paths {
			train := m.Program.Events[path.To].Train
			other := func(a disjunctive.Arc) bool { return m.Program.Events[a.To].Train != train }
			if train >= 0 && len(slices.DeleteFunc(slices.Clone(paths[:i]), other)) == 0 {
				addLeastDelay(m, family, shortest, slices.DeleteFunc(slices.Clone(paths), other))
			}
		}
	}
}

// addLeastDelay adds the row for those paths of a cut that end on one train.
func addLeastDelay(m *eventbased.Model, family milp.Family, shortest []int64, paths []disjunctive.Arc) {
	train := m.Program.Events[paths[0].To].Train
	sum, least, more := m.Sum(), int64(0), make([]int64, len(paths))
	for e := m.Routes.First[train]; e < m.Routes.First[train+1]; e++ {
		late := m.Late(e)
		if !late.Exists || m.Program.Events[e].When != disjunctive.Always {
			continue
		}
		from, raised := max(late.Planned, m.Earliest(e)), false
		for i, a := range paths {
			if excess := m.Earliest(a.From) + a.Gap + shortest[e] - shortest[a.To] - from; a.To <= e && excess > 0 {
				more[i], raised = more[i]+excess, true
			}
		}
		if raised {
			sum.Col(1, late.Col)
			least += from - late.Planned
		}
	}
	if sum.Len() == 0 {
		return
	}
	for i, a := range paths {
		if more[i] > 0 {
			sum.Lit(-float64(more[i]), m.Choice(a.When[0]))
		}
	}
	sum.AtLeast(family, milp.Key{int32(paths[0].When[0])}, float64(least))
}
