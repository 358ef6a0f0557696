package deviation

import (
	"github.com/railmilp/railmilp/formulate/eventbased"
	"github.com/railmilp/railmilp/milp"
)

// Notation states the model in mathematics.
func Notation() milp.Notation {
	n := eventbased.Notation()
	n.Sets = append(n.Sets, milp.Define("δ[k],  c[i, k]", "The levels of deviation, and what it adds to an event's cost to pass each."))
	n.Objective = "min  Σ[i, k] c[i, k] v[i, k] + Σ[s] c[s] x[s]"
	n.Columns = append(n.Columns, milp.Define("v[i, k]", "The event deviates by more than level k.", "exceeds"))
	n.Rows = append(n.Rows,
		milp.Define("t[i] − due[i] ≤ δ[k] + M v[i, k] + M (1 − x[s])", "A deviation stays within a level unless it pays for the step past it.", "deviation"),
		milp.Define("v[i, k] ≤ v[i, k − 1]", "The steps are taken in turn.", "in_turn"))
	return n
}
