package pathpacking

import (
	"cmp"
	"slices"

	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/milp"
)

// strand is a path with the flow on it, and the column that carries that on each leg.
type strand struct {
	Path
	weight float64
	cols   []milp.Col
}

// Limits of a sketch.
const (
	maxLayers  = 8
	maxClashes = 1000
	noFlow     = 1e-6
)

// sketch is [formulate.Formulation.Sketch].
func (m *model) sketch(values []float64) formulate.Sketch {
	strands := m.strands(values)
	sketch := formulate.Sketch{Clashes: m.clashes(strands)}
	for k := range maxLayers {
		var paths []Path
		weights := map[string]float64{}
		for j, own := range strands {
			if k < len(own) {
				paths, weights[m.g.Problem.Trains[j].ID] = append(paths, own[k].Path), own[k].weight
			}
		}
		if paths != nil || k == 0 {
			sketch.Layers = append(sketch.Layers, formulate.Layer{Solution: m.g.Solution(paths), Weights: weights})
		}
	}
	return sketch
}

// strands splits the flow of each train into paths, the heaviest first. Flow never makes
// up time, so the earliest that is left on each leg forms a path.
func (m *model) strands(values []float64) [][]strand {
	left, all := slices.Clone(values), make([][]strand, len(m.g.Trains))
	parts := make([][][]int32, len(m.g.Legs)) // of the legend, by their first leg
	for _, e := range m.legend {
		if l := m.g.Trains[e[1]].FirstLeg + int(e[2]); values[e[0]] > noFlow {
			parts[l] = append(parts[l], e)
		}
	}
	for j, t := range m.g.Trains {
		for {
			s := strand{Path: Path{Train: j}, weight: 1}
			for len(s.Offsets) < t.Legs {
				own := parts[t.FirstLeg+len(s.Offsets)]
				i := slices.IndexFunc(own, func(e []int32) bool { return left[e[0]] > noFlow })
				if i < 0 {
					break
				}
				e := own[i]
				s.Offsets, s.weight = append(s.Offsets, e[3:]...), min(s.weight, left[e[0]])
				s.cols = append(s.cols, slices.Repeat([]milp.Col{milp.Col(e[0])}, len(e)-3)...)
			}
			if len(s.Offsets) < t.Legs {
				break
			}
			for _, col := range slices.Compact(slices.Clone(s.cols)) {
				left[col] -= s.weight
			}
			all[j] = append(all[j], s)
		}
		slices.SortStableFunc(all[j], func(a, b strand) int { return cmp.Compare(b.weight, a.weight) })
		all[j] = all[j][:min(len(all[j]), maxLayers)]
	}
	return all
}

// clashes returns the first conflict of each two paths that have one.
func (m *model) clashes(strands [][]strand) []formulate.Clash {
	clashes, seen := []formulate.Clash{}, map[[2]*strand]bool{}
	for l, leg := range m.g.Legs {
		for _, rival := range leg.Rivals {
			other := m.g.Legs[rival.Leg].Train
			i, k := l-m.g.Trains[leg.Train].FirstLeg, int(rival.Leg)-m.g.Trains[other].FirstLeg
			for n := 0; other > leg.Train && n < len(strands[leg.Train])*len(strands[other]) && len(clashes) < maxClashes; n++ {
				a, b := &strands[leg.Train][n/len(strands[other])], &strands[other][n%len(strands[other])]
				if apart := a.Offsets[i] - b.Offsets[k]; apart < rival.Low || apart > rival.High || seen[[2]*strand{a, b}] {
					continue
				}
				for _, v := range m.g.Problem.Check(m.g.Solution([]Path{a.Path, b.Path})).Violations {
					if len(v.Trains) == 2 && !seen[[2]*strand{a, b}] {
						clashes, seen[[2]*strand{a, b}] = append(clashes, formulate.Clash{Violation: v, Columns: [2]milp.Col{a.cols[i], b.cols[k]}}), true
					}
				}
			}
		}
	}
	return clashes
}
