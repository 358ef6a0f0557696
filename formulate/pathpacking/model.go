package pathpacking

import (
	"context"
	"fmt"
	"iter"
	"slices"
	"strconv"

	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/problem"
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
	// last holds the terms of the last clique, to pass over repeats.
	terms, last []milp.Term
}

const sizeAdvice = "use --method auto or --model paths, a coarser step, or a smaller max_shift and max_stretch"

func newModel(g *Graph, name string, opts ModelOptions) *model {
	return &model{
		Model: &milp.Model{Name: name, Maximise: true}, g: g, opts: opts,
		through: make([][]milp.Col, g.Nodes), families: map[string]milp.Family{},
	}
}

// family returns the family of a name, which it registers on first use.
func (m *model) family(name string, label milp.Label) milp.Family {
	if m.families[name] == 0 {
		m.families[name] = m.NewFamily(name, label)
	}
	return m.families[name]
}

// addTrainRow says that a train takes at most one path, and one if mandatory:
//
//	Σ x(P) over the paths of j ≤ 1    (2)
func (m *model) addTrainRow(j int, starts []milp.Term) {
	family := m.family("train", m.trainLabel)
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
	m.AtMost(m.family(c.Family, m.cliqueLabel), milp.Key{owners[0], owners[1], int32(m.NumRows())}, 1, m.terms...)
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

// formulation finishes a model, given its ways between column values and paths.
func (m *model) formulation(encode func([]Path) []float64, decode func(values []float64) ([]Path, error)) *formulate.Formulation {
	f := &formulate.Formulation{Model: m.Model, Exact: m.g.Complete()}
	if !f.Exact {
		f.Restriction = "it limits how far a train may move"
	}
	if m.opts.Separated && len(m.opts.Families) > 0 {
		f.Separate = m.separate()
	}
	if m.opts.Start != nil {
		if start := encode(m.g.PathsOf(m.opts.Start)); m.Verify(start, 1e-9) == nil {
			f.Start = start
		}
	}
	f.Decode = func(values []float64) (problem.Solution, error) {
		if len(values) != m.NumCols() {
			return nil, fmt.Errorf("%d values for %d columns", len(values), m.NumCols())
		}
		paths, err := decode(values)
		if err != nil {
			return nil, err
		}
		s := m.g.Solution(paths)
		if verdict := m.g.Problem.Check(s); !verdict.OK() {
			return nil, verdict.Err()
		}
		return s, nil
	}
	return f
}

func (m *model) trainLabel(dst []byte, key milp.Key) []byte {
	return append(dst, m.g.Problem.Trains[key[0]].ID...)
}

// numberedLabel is a train and two numbers, such as a shift and a stretch.
func (m *model) numberedLabel(dst []byte, key milp.Key) []byte {
	return appendNumbers(m.trainLabel(dst, key), key[1], key[2])
}

// nodeLabel is the train, the station and the offset of a leg's node.
func (m *model) nodeLabel(dst []byte, key milp.Key) []byte {
	leg := &m.g.Legs[key[0]]
	dst = append(m.trainLabel(dst, milp.Key{int32(leg.Train)}), ',')
	return appendNumbers(append(dst, m.g.Problem.Stations[leg.Segment].ID...), key[1])
}

// cliqueLabel is a clique's first two trains, the station from which its segment
// leads, and the row's number.
func (m *model) cliqueLabel(dst []byte, key milp.Key) []byte {
	legs := int32(len(m.g.Legs))
	for _, owner := range key[:2] {
		train := owner - legs
		if owner < legs {
			train = int32(m.g.Legs[owner].Train)
		}
		dst = append(m.trainLabel(dst, milp.Key{train}), ',')
	}
	if key[0] < legs {
		dst = append(append(dst, m.g.Problem.Stations[m.g.Legs[key[0]].Segment].ID...), ',')
	}
	return strconv.AppendInt(dst, int64(key[2]), 10)
}

func appendNumbers(dst []byte, numbers ...int32) []byte {
	for _, n := range numbers {
		dst = strconv.AppendInt(append(dst, ','), int64(n), 10)
	}
	return dst
}
