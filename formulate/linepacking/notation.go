package linepacking

import "github.com/railmilp/railmilp/milp"

// Notation states the model in mathematics.
func Notation() milp.Notation {
	d := milp.Define
	return milp.Notation{
		Sets: []milp.Definition{
			d("q,  c[q]", "Paths, which give the times of all trains of a line, and how long those trains take."),
			d("Q[l]", "The paths of line l."),
			d("K", "A set of paths of which any two clash."),
		},
		Objective: "min  Σ[q] c[q] λ[q]",
		Columns:   []milp.Definition{d("λ[q]", "The path is taken.", "path")},
		Rows: []milp.Definition{
			d("Σ[q ∈ Q[l]] λ[q] = 1", "Each line takes one path.", "choose"),
			d("Σ[q ∈ K] λ[q] ≤ 1", "K holds the paths that pass one end of a track within a headway.", "departure_headway", "arrival_headway"),
			d("Σ[q ∈ K] λ[q] ≤ 1", "K holds the paths with one leg in a range of times, and those with another leg where it clashes with all of these.",
				"overtaking", "crossing", "opposing", "sibling", "symmetry", "turnaround", "lane"),
			d("Σ[q ∈ K] λ[q] ≤ 1", "K holds the paths that stand at a single platform at one time.", "platform"),
		},
	}
}
