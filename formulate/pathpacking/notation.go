package pathpacking

import "github.com/railmilp/railmilp/milp"

// ArcNotation states the model of [Graph.Arcs] in mathematics.
func ArcNotation() milp.Notation {
	d := milp.Define
	return milp.Notation{
		Sets:      packingSets("one of its columns run"),
		Objective: "max  Σ[j, o] (π[j] − α[j] |o|) run[j, first, o] − Σ[j, i, o] γ[j] wait[j, i, o]",
		Columns: []milp.Definition{
			d("run[j, i, o]", "Train j leaves station i at offset o.", "run"),
			d("wait[j, i, o]", "It stays there from offset o to the next.", "wait"),
			d("change[j, s, μ]", "It has the shift s and the stretch μ.", "change"),
			d("runs[j]", "It is not cancelled.", "runs"),
			d("time[j, i]", "Its departure in seconds, or at the last station its arrival.", "time"),
		},
		Rows: []milp.Definition{
			d("Σ[o] run[j, first, o] ≤ 1", onePath, "train"),
			d("run[j, i − 1, o] + wait[j, i, o − 1] = run[j, i, o] + wait[j, i, o]", "A train that is ready to leave either leaves or waits.", "flow"),
			d("Σ[i, o] wait[j, i, o] ≤ most[j] Σ[o] run[j, first, o]", "A train's stretch is limited.", "stretch"),
			d("run[j, first, s] = Σ[μ] change[j, s, μ]", "The first departure gives the shift.", "starts"),
			d("run[j, last, o] = Σ[s + μ = o] change[j, s, μ]", "The last gives the shift and the stretch together.", "ends"),
			d("runs[j] = Σ[o] run[j, first, o]", "A train runs if it leaves its first station.", "whether"),
			d("time[j, i] = ideal[j, i] + step Σ[o] o run[j, i, o]", "Its times follow from its offsets.", "when"),
			overtakingRow(),
		},
	}
}

// PathNotation states the model of [Graph.Paths] in mathematics.
func PathNotation() milp.Notation {
	return milp.Notation{
		Sets:      append(packingSets("the sum of x over the paths that do"), milp.Define("P", "Paths: the whole timetable of one train.")),
		Objective: "max  Σ[P] profit[P] x[P]",
		Columns:   []milp.Definition{milp.Define("x[P]", "The path is taken.", "path")},
		Rows:      []milp.Definition{milp.Define("Σ[P of j] x[P] ≤ 1", onePath, "train"), overtakingRow()},
	}
}

// BigMNotation states the model of [Graph.BigM] in mathematics.
func BigMNotation() milp.Notation {
	d := milp.Define
	return milp.Notation{
		Sets:      append(lineSets(), d("M", "For each row, the most by which it can fail.")),
		Objective: "max  Σ[j] (π[j] runs[j] − α[j] shift[j] − γ[j] (o[j, last] − o[j, first]))",
		Columns: []milp.Definition{
			d("runs[j]", "Train j is not cancelled.", "runs"),
			d("o[j, i]", "The offset at which it leaves station i.", "offset"),
			d("shift[j]", "The size of its first offset.", "shift"),
			d("z[j, k, i]", "Both trains run, and j leaves station i before k.", "ahead"),
		},
		Rows: []milp.Definition{
			d("shift[j] ≥ ± o[j, first]", "Leaving early and leaving late are both paid for.", "shifted"),
			d("o[j, i] ≥ o[j, i − 1]", "A train may wait at a station, and never makes up time.", "dwell"),
			d("o[j, last] − o[j, first] ≤ most[j]", "Its stretch is limited.", "stretch"),
			d("z[j, k, i] + z[k, j, i] ≥ runs[j] + runs[k] − 1", "Two trains that run have an order on each segment.", "one_order"),
			d("(ideal[k, i] + o[k, i]) − (ideal[j, i] + o[j, i]) ≥ b[j, k] − M (1 − z[j, k, i])", "The second follows the first by the least gap.", "follow"),
		},
	}
}

const onePath = "A train takes at most one path, and exactly one if it is mandatory."

func lineSets() []milp.Definition {
	return []milp.Definition{
		milp.Define("j, k,  i", "Trains, and stations."),
		milp.Define("o", "Offsets: the steps by which a departure is later than its ideal."),
		milp.Define("π[j],  α[j],  γ[j]", "A train's profit, and its penalties for a step of shift at its first station and of stretch on the way."),
		milp.Define("r[j],  d,  a", "On a segment, a train's running time and the headways of departure and arrival."),
		milp.Define("b[j, k]", "The least gap by which k leaves after j: the larger of d and a + r(j) − r(k)."),
	}
}

func packingSets(flow string) []milp.Definition {
	return append(lineSets(), milp.Define("y[j, t]", "The flow of train j that leaves onto a segment at time t: "+flow+"."))
}

func overtakingRow() milp.Definition {
	return milp.Define("Σ[u ≤ t < v + b[k, j]] y[j, t] + Σ[v ≤ t < u + b[j, k]] y[k, t] ≤ 1",
		"For any times u and v: whichever of the two trains left first, the other would follow it by less than the least gap b.", overtaking)
}
