package validinequalities

import (
	"math"

	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/formulate/eventactivity"
	"github.com/railmilp/railmilp/internal/index/activities"
	"github.com/railmilp/railmilp/internal/index/cyclecuts"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/problem"
	"github.com/railmilp/railmilp/problem/pesp"
)

// cycleFamilies lists the families of event-activity networks, the most general last.
// In each, T is the period, y an activity's slack, and γ is 1 for the activities that
// a cycle follows and −1 for the others.
func cycleFamilies() []Family {
	return []Family{
		onCycles(cyclecuts.Cycle, Family{
			Name: "cycle", Summary: "a cycle takes a whole number of periods that its bounds allow",
			Inequality: "T ⌈least / T⌉ ≤ Σ[a ∈ C] γ[a] (l[a] + y[a]) ≤ T ⌊most / T⌋",
			Why:        "The sum is a multiple of T, and lies between the least and the most that the bounds give (Odijk, 1996).",
		}),
		onCycles(cyclecuts.ChangeCycle, Family{
			Name: "change-cycle", Summary: "a cycle whose lower bounds miss the period needs slack one way or the other",
			Inequality: "(T − α) Σ[a along C] y[a] + α Σ[a against C] y[a] ≥ α (T − α),  where  α = −Σ[a ∈ C] γ[a] l[a] mod T",
			Why:        "Either the activities along the cycle have α of slack, or those against it have T − α (Nachtigall, 1996).",
		}),
		onCycles(cyclecuts.Flip, Family{
			Name: "flip", Summary: "change-cycle, with some activities measured from their upper bounds",
			Inequality: "(T − α) Σ[a along C] y′[a] + α Σ[a against C] y′[a] ≥ α (T − α),  where  y′[a] = u[a] − l[a] − y[a]  if a is reversed",
			Why:        "An activity from i to j within [lower, upper] is also one from j to i within [−upper, −lower] (Lindner and Liebchen, 2020).",
		}),
	}
}

// onCycles completes a family. A network has too many cycles to list, so its rows
// are those of one cycle basis unless they are separated.
func onCycles(kind cyclecuts.Kind, family Family) Family {
	family.Default, family.Universal, family.Kinds = true, true, []problem.Kind{problem.PESP}
	family.Linear = func(p problem.Problem, f *formulate.Formulation, values []float64) []Row {
		network, ok := p.(*pesp.Problem)
		if !ok {
			return nil
		}
		cols := slackColumns(f.Model)
		if len(cols) != len(network.Activities) {
			return nil
		}
		g := activities.New(network).Contract().Graph
		if values == nil {
			return rowsOf(cyclecuts.Listed(g, kind), cols)
		}
		slacks, costs := make([]float64, len(cols)), make([]float64, len(cols))
		for i, col := range cols {
			slacks[i], costs[i] = values[col], f.Model.Cost[col]
		}
		return rowsOf(cyclecuts.Separate(g, kind, slacks, costs), cols)
	}
	return family
}

// slackColumns returns the column y of each activity.
func slackColumns(m *milp.Model) (cols []milp.Col) {
	for col := range milp.Col(m.NumCols()) {
		if family, key := m.ColFamily(col); m.FamilyName(family) == eventactivity.SlackFamily && int(key[0]) == len(cols) {
			cols = append(cols, col)
		}
	}
	return cols
}

func rowsOf(cuts []cyclecuts.Cut, cols []milp.Col) []Row {
	rows := make([]Row, len(cuts))
	for r, c := range cuts {
		rows[r] = Row{Lower: c.Lower, Upper: math.Inf(1)}
		for i, arc := range c.Arcs {
			rows[r].Terms = append(rows[r].Terms, milp.Term{Col: cols[arc], Coef: c.Coefs[i]})
		}
	}
	return rows
}
