package eventactivity

import "github.com/railmilp/railmilp/milp"

// Notation states the models in mathematics.
func Notation() milp.Notation {
	d := milp.Define
	return milp.Notation{
		Sets: []milp.Definition{
			d("T", "The period."),
			d("i, j", "Events."),
			d("a,  l[a],  u[a],  w[a]", "Activities from one event to another, with their lower and upper bounds and their weights."),
			d("C,  γ[a]", "Cycles; γ is 1 for the activities that a cycle follows and −1 for the others."),
			d("k,  n[k]", "Trips, and their passengers. On fixed paths these are part of the weights."),
			d("M", "The span of an activity, from its lower bound to its upper."),
		},
		Objective: "min  Σ[a] w[a] y[a] + Σ[k, a] n[k] (l[a] x[k, a] + delay[k, a])",
		Columns: []milp.Definition{
			d("y[a]", "The slack of an activity: its duration beyond its lower bound.", SlackFamily),
			d("t[i]", "The time of an event, within the period.", "time"),
			d("p[a]", "How often an activity passes the end of the period.", "offset"),
			d("z[C]", "The periods that a cycle takes.", "periods"),
			d("x[k, a]", "A trip boards, uses an activity, or alights.", "board", "flow", "alight"),
			d("delay[k, a]", "The slack that a trip pays for.", "delay"),
		},
		Rows: []milp.Definition{
			d("t[j] − t[i] + T p[a] = l[a] + y[a]", "The offset p counts how often an activity from i to j passes the end of the period T.", "duration"),
			d("Σ[a ∈ C] γ[a] (l[a] + y[a]) = T z[C]", "Round a cycle the times cancel, so its activities take whole periods; their bounds limit how many.", "round"),
			d("Σ[a boards] x[k, a] = 1", "Every trip boards a train.", "travel"),
			d("Σ[a into i] x[k, a] = Σ[a out of i] x[k, a]", "It goes on until it alights at its destination.", "balance"),
			d("delay[k, a] ≥ y[a] − M (1 − x[k, a])", "A trip pays for the slack of the activities that it uses.", "delayed"),
		},
	}
}
