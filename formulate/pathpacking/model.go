package pathpacking

import (
	"context"
	"fmt"
	"iter"
	"slices"

	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/problem/corridor"
)

// ModelOptions choose what a model holds beyond the rows that define feasibility.
type ModelOptions struct {
	// Families strengthen the model. Those that can be listed are given as rows.
	Families []Family
	// Separated leaves all of the families to [formulate.Formulation.Separate].
	Separated bool
	// Cliques are further rows, such as a separator has found.
	Cliques []Clique
	// Needed, if not nil, reports whether a node is on some path that can be part
	// of an optimum. [Graph.Arcs] leaves out the others.
	Needed func(node int) bool
	// Editable gives [Graph.Arcs] columns for a modeller's rules, and portable names.
	// The graph must have been made with [Limits.Leeway].
	Editable bool
	// Start is a solution that passes Check, or nil.
	Start *corridor.Solution
	// MaxNonzeros limits the size; 0 is [formulate.DefaultMaxNonzeros].
	MaxNonzeros int
}

// listed returns the families that a model is given in full.
func (o ModelOptions) listed() []Family {
	return slices.DeleteFunc(slices.Clone(o.Families), func(f Family) bool { return f.Rows == nil || o.Separated })
}

// model is what the two models share: their rows are cliques of nodes, and the
// flow through a node is a sum of columns.
type model struct {
	*milp.Model
	g    *Graph
	opts ModelOptions
	// through lists the columns of each node.
	through  [][]milp.Col
	families map[string]milp.Family
	meanings map[string]func(milp.Key) formulate.Meaning
	// legend says, by column, what a binary stands for.
	legend legend
	// last holds the terms of the last clique, to pass over repeats.
	terms, last []milp.Term
}

const sizeAdvice = "use --method auto or --model paths, a coarser step, or a smaller max_shift and max_stretch"

func newModel(g *Graph, name string, opts ModelOptions) *model {
	return &model{
		Model: &milp.Model{Name: name, Maximise: true}, g: g, opts: opts,
		through: make([][]milp.Col, g.Nodes), families: map[string]milp.Family{}, meanings: map[string]func(milp.Key) formulate.Meaning{},
	}
}

// family returns the family of a name, which it registers on first use.
func (m *model) family(name string, keys keying) milp.Family {
	if m.families[name] == 0 {
		m.families[name], m.meanings[name] = m.NewFamily(name, m.label(keys)), func(key milp.Key) formulate.Meaning { return m.meaning(keys, key) }
	}
	return m.families[name]
}

// addTrainRow says that a train takes at most one path, and one if mandatory:
//
//	Σ x(P) over the paths of j ≤ 1    (2)
func (m *model) addTrainRow(j int, starts []milp.Term) {
	family := m.family("train", byTrain)
	if m.g.Trains[j].Mandatory {
		m.Equal(family, milp.Key{int32(j)}, 1, starts...)
	} else {
		m.AtMost(family, milp.Key{int32(j)}, 1, starts...)
	}
}

// addCliques adds the rows (5), then those that strengthen.
func (m *model) addCliques(ctx context.Context) error {
	lists := []iter.Seq[Clique]{m.g.overtakingRows(m.opts.listed())}
	for _, f := range m.opts.listed() {
		lists = append(lists, f.Rows(m.g))
	}
	for _, list := range append(lists, slices.Values(m.opts.Cliques)) {
		for c := range list {
			m.addClique(c)
			size := milp.Size{Rows: m.NumRows(), Columns: m.NumCols(), Nonzeros: len(m.Index)}
			if err := formulate.CheckSize(size, m.opts.MaxNonzeros, sizeAdvice); err != nil {
				return err
			}
			if err := ctx.Err(); err != nil {
				return err
			}
		}
	}
	return nil
}

// addClique adds the row Σ flow through the clique's nodes ≤ 1, unless it has the
// columns of only one train or repeats the last.
func (m *model) addClique(c Clique) {
	m.terms = m.terms[:0]
	var owners []int32
	for _, s := range c.Spans {
		if s.From >= s.To {
			continue
		}
		for _, cols := range m.through[s.From:s.To] {
			for _, col := range cols {
				m.terms = append(m.terms, milp.Term{Col: col, Coef: 1})
			}
			if len(cols) > 0 && len(owners) < 2 && !slices.Contains(owners, s.Owner) {
				owners = append(owners, s.Owner)
			}
		}
	}
	if len(owners) < 2 || slices.Equal(m.terms, m.last) {
		return
	}
	key := milp.Key{owners[0], owners[1], int32(m.NumRows())}
	if m.opts.Editable {
		key[2] = c.Spans[slices.IndexFunc(c.Spans, func(s Span) bool { return s.Owner == owners[0] })].From
	}
	m.AtMost(m.family(c.Family, byClique), key, 1, m.terms...)
	m.terms, m.last = m.last, m.terms
}

// separate adds the rows of the families that the values break.
func (m *model) separate() func(values []float64) int {
	separators := []Separator{m.g.separateOvertaking}
	for _, f := range m.opts.Families {
		separators = append(separators, f.Separator(m.g))
	}
	return func(values []float64) int {
		flow, before := make([]float64, m.g.Nodes), m.NumRows()
		for node, cols := range m.through {
			for _, col := range cols {
				flow[node] += max(values[col], 0)
			}
		}
		for _, find := range separators {
			for _, c := range find(flow, 0.01) {
				m.addClique(c)
			}
		}
		return m.NumRows() - before
	}
}

// formulation finishes a model, given its way from paths to column values.
func (m *model) formulation(encode func([]Path) []float64) *formulate.Formulation {
	f := &formulate.Formulation{Model: m.Model, Exact: m.g.Complete(), Meanings: m.meanings, Record: m.legend.record, Conflicts: []string{overtaking}, Sketch: m.sketch}
	for _, family := range m.opts.listed() {
		if family.Forbids != nil { // its rows stand in for some of (5)
			f.Conflicts = append(f.Conflicts, family.Name)
		}
	}
	if !f.Exact {
		f.Restriction = "it limits how far a train may move"
	}
	if m.opts.Separated && len(m.opts.Families) > 0 {
		f.Separate = m.separate()
	}
	if m.opts.Start != nil {
		paths := m.g.PathsOf(m.opts.Start) // an editable model must not cancel what it cannot hold
		if start := encode(paths); m.Verify(start, 1e-9) == nil && (!m.opts.Editable || len(paths) == len(m.opts.Start.Trains)) {
			f.Start = start
		}
	}
	f.Read = func(a formulate.Answer) (formulate.Decoded, error) {
		if len(a.Values) != m.NumCols() {
			return formulate.Decoded{}, fmt.Errorf("%d values for %d columns", len(a.Values), m.NumCols())
		}
		return m.legend.read(m.g, a)
	}
	f.Decode = f.Read.Decode
	return f
}
