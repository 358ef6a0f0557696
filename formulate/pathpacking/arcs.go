package pathpacking

import (
	"context"
	"errors"
	"slices"

	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/milp"
)

// Arcs returns the compact model, in which each train is a unit of flow through
// the graph. The binary run(j,i,o) says that train j leaves station i at offset o,
// and wait(j,i,o) that it stays there from offset o to the next. The first run
// earns the profit less the shift penalty, and each wait costs the stretch penalty.
func (g *Graph) Arcs(ctx context.Context, opts ModelOptions) (*formulate.Formulation, error) {
	if err := g.CheckArcs(opts); err != nil {
		return nil, err
	}
	if opts.Editable && slices.ContainsFunc(g.Trains, func(t Train) bool { return !t.atAnyLoss }) {
		return nil, errors.New("an editable model needs a graph that was made with a leeway for each train")
	}
	m := arcs{model: newModel(g, "arcs", opts), waits: make([]milp.Col, g.Departures), variants: map[[3]int]milp.Col{}}
	m.Grow(estimateArcs(g, opts))
	for j := range g.Trains {
		m.addRuns(j)
		m.addTrainRow(j, m.runs(g.Trains[j].FirstLeg))
		m.limitStretch(j, m.conserveFlow(j))
		if slices.ContainsFunc(opts.Families, func(f Family) bool { return f.OnVariants }) {
			m.addVariants(j)
		}
		if opts.Editable {
			m.addHandles(j)
		}
	}
	if err := m.addCliques(ctx); err != nil {
		return nil, err
	}
	f := m.formulation(m.encode)
	if opts.Editable {
		m.open(f)
	}
	return f, nil
}

// CheckArcs returns a [formulate.TooLargeError] if the model of [Graph.Arcs] would pass
// the limit even without the rows that strengthen it.
func (g *Graph) CheckArcs(opts ModelOptions) error {
	return formulate.CheckSize(estimateArcs(g, opts), opts.MaxNonzeros, sizeAdvice)
}

func estimateArcs(g *Graph, opts ModelOptions) milp.Size {
	rows, nonzeros := g.countOvertaking(opts.listed())
	return milp.Size{Rows: rows + g.Departures, Columns: 2 * g.Departures, Nonzeros: nonzeros + 4*g.Departures}
}

type arcs struct {
	*model
	// waits is by the node that is not taken.
	waits []milp.Col
	// variants is by train, shift and stretch.
	variants map[[3]int]milp.Col
	// handles is by train, in an editable model.
	handles []handles
}

// addRuns adds a binary run(j,i,o) for each node of a train that is needed.
func (m *arcs) addRuns(j int) {
	t, family := &m.g.Trains[j], m.family("run", byNode)
	for l := t.FirstLeg; l < t.FirstLeg+t.Legs; l++ {
		for o := -t.MaxShift; o <= t.Latest; o++ {
			profit := 0.0
			if l == t.FirstLeg {
				if o > t.MaxShift {
					break
				}
				profit = t.Earns(o, o)
			}
			if node := m.g.Legs[l].Ideal + o; m.needs(node) {
				m.through[node] = []milp.Col{m.AddCol(family, milp.Key{int32(l), int32(o)}, milp.Binary(profit))}
				m.legend.add(m.through[node][0], j, l-t.FirstLeg, int32(o))
			}
		}
	}
}

func (m *arcs) needs(node int) bool { return m.opts.Needed == nil || m.opts.Needed(node) }

// run appends the term of a leg's run at an offset, if it has one.
func (m *arcs) run(terms []milp.Term, l, offset int, coef float64) []milp.Term {
	for _, col := range m.through[m.g.Legs[l].Ideal+offset] {
		terms = append(terms, milp.Term{Col: col, Coef: coef})
	}
	return terms
}

// runs returns the sum of all runs of a leg.
func (m *arcs) runs(l int) (terms []milp.Term) {
	for o := m.g.Legs[l].Earliest; o <= m.g.Legs[l].Latest; o++ {
		terms = m.run(terms, l, o, 1)
	}
	return terms
}

// conserveFlow says that a train which is ready to leave either leaves or waits,
// and returns the sum of its waits:
//
//	run(j,i−1,o) + wait(j,i,o−1) = run(j,i,o) + wait(j,i,o)
func (m *arcs) conserveFlow(j int) (waits []milp.Term) {
	t := &m.g.Trains[j]
	for l := t.FirstLeg + 1; l < t.FirstLeg+t.Legs; l++ {
		for o := -t.MaxShift; o <= t.Latest; o++ {
			node, key := m.g.Legs[l].Ideal+o, milp.Key{int32(l), int32(o)}
			terms := m.run(m.run(nil, l-1, o, 1), l, o, -1)
			if o > -t.MaxShift {
				terms = append(terms, milp.Term{Col: m.waits[node-1], Coef: 1})
			}
			if o < t.Latest {
				m.waits[node] = m.AddCol(m.family("wait", byNode), key, milp.Column{Upper: 1, Cost: -t.StretchPenalty})
				terms, waits = append(terms, milp.Term{Col: m.waits[node], Coef: -1}), append(waits, milp.Term{Col: m.waits[node], Coef: 1})
			}
			m.Equal(m.family("flow", byNode), key, 0, terms...)
		}
	}
	return waits
}

// limitStretch holds a train that runs to its most stretch:
//
//	Σ wait(j,i,o) ≤ most × Σ run(j,first,o)
func (m *arcs) limitStretch(j int, waits []milp.Term) {
	t := &m.g.Trains[j]
	if len(waits) == 0 || t.MaxStretch >= t.Width()-1 {
		return
	}
	for o := -t.MaxShift; o <= t.MaxShift; o++ {
		waits = m.run(waits, t.FirstLeg, o, -float64(t.MaxStretch))
	}
	m.AtMost(m.family("stretch", byTrain), milp.Key{int32(j)}, 0, waits...)
}

// maxVariantColumns is the most for one train. One with more takes no part in
// cliques of variants.
const maxVariantColumns = 20_000

// addVariants adds change(j,s,μ), which is 1 if the train has shift s and stretch μ:
//
//	run(j,first,s) = Σ over μ, change(j,s,μ)
//	run(j,last,o)  = Σ over s + μ = o, change(j,s,μ)
func (m *arcs) addVariants(j int) {
	t := &m.g.Trains[j]
	if (2*t.MaxShift+1)*(t.MaxStretch+1) > maxVariantColumns {
		return
	}
	starts, ends := make([][]milp.Term, t.Width()), make([][]milp.Term, t.Width())
	for shift := -t.MaxShift; shift <= t.MaxShift; shift++ {
		for stretch, at := 0, shift+t.MaxShift; t.Useful(shift, stretch); stretch++ {
			node := t.Variants.Node(shift, stretch)
			if node >= 0 && !m.needs(node) {
				continue
			}
			z := m.AddCol(m.family("change", byVariant), milp.Key{int32(j), int32(shift), int32(stretch)}, milp.Column{Upper: 1})
			starts[at], ends[at+stretch] = append(starts[at], milp.Term{Col: z, Coef: -1}), append(ends[at+stretch], milp.Term{Col: z, Coef: -1})
			m.variants[[3]int{j, shift, stretch}] = z
			if node >= 0 {
				m.through[node] = []milp.Col{z}
			}
		}
	}
	first, last := t.FirstLeg, t.FirstLeg+t.Legs-1
	for o := -t.MaxShift; o <= t.Latest; o++ {
		if o <= t.MaxShift {
			m.Equal(m.family("starts", byNode), milp.Key{int32(first), int32(o)}, 0, m.run(starts[o+t.MaxShift], first, o, 1)...)
		}
		if last != first {
			m.Equal(m.family("ends", byNode), milp.Key{int32(last), int32(o)}, 0, m.run(ends[o+t.MaxShift], last, o, 1)...)
		}
	}
}

func (m *arcs) encode(paths []Path) []float64 {
	values := make([]float64, m.NumCols())
	for _, p := range paths {
		first, last := int(p.Offsets[0]), int(p.Offsets[0])
		for i, offset := range p.Offsets {
			ideal := m.g.Legs[m.g.Trains[p.Train].FirstLeg+i].Ideal
			for ; last < int(offset); last++ {
				values[m.waits[ideal+last]] = 1
			}
			for _, run := range m.through[ideal+last] {
				values[run] = 1
			}
		}
		if z, ok := m.variants[[3]int{p.Train, first, last - first}]; ok {
			values[z] = 1
		}
	}
	if m.opts.Editable {
		m.setHandles(values, paths)
	}
	return values
}
