package pathpacking

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/problem"
)

// BigM returns the model with an integer for each departure and a binary for each order,
// as [BigMNotation] states it. It has the optimum of the packing models and a far weaker
// relaxation, though each M is as small as the graph's windows allow. Of the options it
// reads Start and MaxNonzeros.
func (g *Graph) BigM(ctx context.Context, opts ModelOptions) (*formulate.Formulation, error) {
	if g.Period != 0 {
		return nil, errors.New("the model big-m has no clock, and this corridor has a period; use --model arcs")
	}
	rivals := 0
	for _, leg := range g.Legs {
		rivals += len(leg.Rivals)
	}
	if err := formulate.CheckSize(milp.Size{Rows: 2 * rivals, Columns: rivals, Nonzeros: 5 * rivals}, opts.MaxNonzeros, "use --method auto"); err != nil {
		return nil, err
	}
	m := &ordered{model: newModel(g, "big_m", opts)}
	for j := range g.Trains {
		m.addTrain(j)
	}
	for l, leg := range g.Legs {
		for _, rival := range leg.Rivals {
			if int(rival.Leg) > l {
				m.addOrder(int32(l), rival)
			}
		}
	}
	f := &formulate.Formulation{
		Model: m.Model, Exact: g.Complete(), LargestM: m.largestM, Meanings: m.meanings, Conflicts: []string{"follow", "one_order"}, Decode: m.decode,
		Sketch: func(values []float64) formulate.Sketch {
			layer := formulate.Layer{Solution: g.Solution(m.paths(values, 1e-6)), Weights: map[string]float64{}}
			for j, runs := range m.runs {
				layer.Weights[g.Problem.Trains[j].ID] = values[runs]
			}
			return formulate.Sketch{Layers: []formulate.Layer{layer}}
		},
	}
	if !f.Exact {
		f.Restriction = "it limits how far a train may move"
	}
	if opts.Start != nil {
		if start := m.encode(g.PathsOf(opts.Start)); m.Verify(start, 1e-9) == nil {
			f.Start = start
		}
	}
	return f, ctx.Err()
}

// ordered is the big-M model.
type ordered struct {
	*model
	runs, shifts []milp.Col // by train
	offsets      []milp.Col // by leg
	orders       []order
	largestM     float64
}

// order is the binary that makes the second leg's offset exceed the first's by a gap.
type order struct {
	col                milp.Col
	first, second, gap int32
}

func term(col milp.Col, coef float64) milp.Term { return milp.Term{Col: col, Coef: coef} }

// addTrain adds a train's columns, and its rows shifted, dwell and stretch.
func (m *ordered) addTrain(j int) {
	t, key := &m.g.Trains[j], milp.Key{int32(j)}
	runs := milp.Binary(t.Profit)
	if t.Mandatory {
		runs.Lower = 1
	}
	m.runs = append(m.runs, m.AddCol(m.family("runs", byTrain), key, runs))
	m.shifts = append(m.shifts, m.AddCol(m.family("shift", byTrain), key, milp.Column{Upper: float64(t.MaxShift), Cost: -t.ShiftPenalty}))
	for l := t.FirstLeg; l < t.FirstLeg+t.Legs; l++ {
		call := milp.Key{int32(j), int32(m.g.Legs[l].Segment)}
		m.offsets = append(m.offsets, m.AddCol(m.family("offset", byCall), call, milp.Column{Lower: float64(-t.MaxShift), Upper: float64(t.Latest), Integer: true}))
		if l == t.FirstLeg {
			m.Upper[m.offsets[l]] = float64(t.MaxShift)
		} else {
			m.AtLeast(m.family("dwell", byCall), call, 0, term(m.offsets[l], 1), term(m.offsets[l-1], -1))
		}
	}
	first, last := m.offsets[t.FirstLeg], m.offsets[t.FirstLeg+t.Legs-1]
	for _, sign := range []int32{1, -1} {
		m.AtLeast(m.family("shifted", byPath), milp.Key{int32(j), sign}, 0, term(m.shifts[j], 1), term(first, float64(-sign)))
	}
	if first != last {
		m.Cost[first], m.Cost[last] = t.StretchPenalty, -t.StretchPenalty
		m.AtMost(m.family("stretch", byTrain), key, float64(t.MaxStretch), term(last, 1), term(first, -1))
	}
}

// addOrder keeps two legs out of the offsets at which they conflict.
//
//	o[second] − o[first] ≥ gap − M (1 − z)    and    z[j,k] + z[k,j] ≥ runs[j] + runs[k] − 1
func (m *ordered) addOrder(l int32, rival Rival) {
	legs := m.g.Legs
	either := []milp.Term{term(m.runs[legs[l].Train], -1), term(m.runs[legs[rival.Leg].Train], -1)}
	for _, o := range []order{{first: l, second: rival.Leg, gap: 1 - rival.Low}, {first: rival.Leg, second: l, gap: rival.High + 1}} {
		key, first, second := milp.Key{o.first, o.second}, m.offsets[o.first], m.offsets[o.second]
		bigM := max(0, float64(o.gap)+m.Upper[first]-m.Lower[second])
		o.col = m.AddCol(m.family("ahead", byLegs), key, milp.Binary(0))
		m.AtLeast(m.family("follow", byLegs), key, float64(o.gap)-bigM, term(second, 1), term(first, -1), term(o.col, -bigM))
		m.orders, m.largestM, either = append(m.orders, o), max(m.largestM, bigM), append(either, term(o.col, 1))
	}
	m.AtLeast(m.family("one_order", byLegs), milp.Key{l, rival.Leg}, -1, either...)
}

// paths returns those of the trains of which more than a share runs.
func (m *ordered) paths(values []float64, share float64) (paths []Path) {
	for j, t := range m.g.Trains {
		if values[m.runs[j]] > share {
			p := Path{Train: j}
			for _, col := range m.offsets[t.FirstLeg:][:t.Legs] {
				p.Offsets = append(p.Offsets, int32(math.Floor(values[col]+0.499)))
			}
			paths = append(paths, p)
		}
	}
	return paths
}

func (m *ordered) decode(values []float64) (problem.Solution, error) {
	if len(values) != m.NumCols() {
		return nil, fmt.Errorf("%d values for %d columns", len(values), m.NumCols())
	}
	s := m.g.Solution(m.paths(values, 0.5))
	return s, m.g.Problem.Check(s).Err()
}

func (m *ordered) encode(paths []Path) []float64 {
	values := make([]float64, m.NumCols())
	for _, p := range paths {
		values[m.runs[p.Train]], values[m.shifts[p.Train]] = 1, math.Abs(float64(p.Offsets[0]))
		for i, offset := range p.Offsets {
			values[m.offsets[m.g.Trains[p.Train].FirstLeg+i]] = float64(offset)
		}
	}
	for _, o := range m.orders {
		if values[m.offsets[o.second]]-values[m.offsets[o.first]] >= float64(o.gap) {
			values[o.col] = 1
		}
	}
	return values
}
