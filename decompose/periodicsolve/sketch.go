package periodicsolve

import (
	"cmp"
	"math"
	"slices"

	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/internal/algo/arith"
	"github.com/railmilp/railmilp/internal/index/linegraph"
	"github.com/railmilp/railmilp/internal/index/network"
	"github.com/railmilp/railmilp/milp"
)

// sketchEvents is the [formulate.Formulation.Sketch] of the event model: its departures, rounded.
func sketchEvents(n *network.Network, m *milp.Model, values []float64) formulate.Sketch {
	t := make(network.Timetable, len(n.Legs))
	for c := range milp.Col(m.NumCols()) {
		family, key := m.ColFamily(c)
		switch whole := int(math.Floor(values[c] + 0.499)); m.FamilyName(family) {
		case "depart":
			t[key[0]].Slot = int16(arith.Mod(whole, n.Slots))
		case "lane":
			t[key[0]].Lane = int16(whole)
		}
	}
	for i, leg := range n.Legs {
		if leg.Back {
			t[i].Lane = t[leg.Mirror].Lane
		} else if n.KeepsLane(i) {
			t[i].Lane = t[i-1].Lane
		}
	}
	return formulate.Sketch{Layers: []formulate.Layer{{Solution: n.Solution(t, 0)}}}
}

// sketchLines is that of the model of lines, whose first columns are the pool's paths. A
// line whose directions have paths of their own is given the smaller of their weights.
func sketchLines(n *network.Network, pool linegraph.Pool, values []float64) (sketch formulate.Sketch) {
	const layers = 4
	for k := range layers {
		var t network.Timetable
		weights, shares := map[string]float64{}, values
		for _, paths := range pool {
			ranked := make([]int, len(paths))
			for i := range ranked {
				ranked[i] = i
			}
			slices.SortStableFunc(ranked, func(a, b int) int { return cmp.Compare(shares[b], shares[a]) })
			line, path, weight := n.Problem.Lines[n.Legs[len(t)].Line].ID, paths[ranked[0]], 0.0
			if k < len(paths) {
				path, weight = paths[ranked[k]], shares[ranked[k]]
			}
			if other, known := weights[line]; known {
				weight = min(weight, other)
			}
			t, weights[line], shares = append(t, path...), weight, shares[len(paths):]
		}
		sketch.Layers = append(sketch.Layers, formulate.Layer{Solution: n.Solution(t, 0), Weights: weights})
	}
	return sketch
}
