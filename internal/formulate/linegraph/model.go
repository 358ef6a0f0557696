package linegraph

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/internal/index/network"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/problem"
)

// Pool holds paths for each graph, in the order of the graphs.
type Pool [][]Path

// Add adds a path to a graph's, unless it is there.
func (p Pool) Add(graph int, path Path) {
	if !slices.ContainsFunc(p[graph], func(known Path) bool { return slices.Equal(known, path) }) {
		p[graph] = append(p[graph], path)
	}
}

// AddTimetable adds each graph's part of a timetable.
func (p Pool) AddTimetable(graphs []*Graph, t network.Timetable) {
	for i, g := range graphs {
		p.Add(i, Path(t[g.Legs.Begin:g.Legs.End]))
	}
}

// Build returns the model (1) to (9) over a pool of paths. It is not exact. If
// the first paths of all graphs make a timetable, that is its start. For the
// size limit, see [formulate.CheckSize].
func Build(ctx context.Context, j *network.Journeys, graphs []*Graph, pool Pool, maxNonzeros int) (*formulate.Formulation, error) {
	if err := pool.fits(graphs); err != nil {
		return nil, err
	}
	b := &builder{Journeys: j, m: &milp.Model{Name: "periodic"}, colOf: map[*network.Departure]milp.Col{}}
	b.addChoices(graphs, pool)
	if err := b.addPacking(ctx, maxNonzeros); err != nil {
		return nil, err
	}
	f := &formulate.Formulation{
		Model: b.m, Decode: b.decode,
		Restriction: "it holds only the paths that were generated, and minimises the time of trains",
		Notes:       []string{fmt.Sprintf("%d paths through %d graphs", len(b.columns), len(graphs))},
	}
	if b.m.Verify(b.start, 0) == nil {
		f.Start = b.start
	}
	return f, nil
}

func (p Pool) fits(graphs []*Graph) error {
	if len(p) != len(graphs) {
		return fmt.Errorf("the pool has paths for %d graphs, not %d", len(p), len(graphs))
	}
	for i, g := range graphs {
		outside := func(d network.Departure) bool {
			return d.Slot < 0 || int(d.Slot) >= g.net.Slots || d.Lane < 0 || d.Lane > 1
		}
		for _, path := range p[i] {
			if len(path) != g.Legs.Len() || slices.ContainsFunc(path, outside) {
				return fmt.Errorf("a path of the pool does not fit the graph that begins with %s", g.net.LegName(g.Legs.Begin))
			}
		}
	}
	return nil
}

type builder struct {
	*network.Journeys
	m       *milp.Model
	columns []Share
	colOf   map[*network.Departure]milp.Col // by a path's first element
	start   []float64
}

// label names a leg, and numbers the columns or rows that are about it.
func (b *builder) label(dst []byte, key milp.Key) []byte {
	return fmt.Appendf(dst, "%s,%d", b.Net.LegName(int(key[0])), key[1])
}

// addChoices adds a binary λ(q) of cost c(q) for each path, and (2):
//
//	Σ λ(q) over the paths of a graph = 1
func (b *builder) addChoices(graphs []*Graph, pool Pool) {
	paths, choose := b.m.NewFamily("path", b.label), b.m.NewFamily("choose", b.label)
	for i, g := range graphs {
		var terms []milp.Term
		for q, path := range pool[i] {
			c := Column{g, path}
			col := b.m.AddCol(paths, milp.Key{int32(g.Legs.Begin), int32(q)}, milp.Binary(c.Length()))
			b.columns, b.colOf[&path[0]] = append(b.columns, Share{c, 1}), col
			b.start, terms = append(b.start, 0), append(terms, milp.Term{Col: col, Coef: 1})
			if q == 0 {
				b.start[col] = 1
			}
		}
		b.m.Equal(choose, milp.Key{int32(g.Legs.Begin)}, 1, terms...)
	}
}

// addPacking adds the packing rows, but for repeats and those that (2) implies.
func (b *builder) addPacking(ctx context.Context, maxNonzeros int) error {
	s := NewSeparator(b.Net)
	s.load(b.columns)
	families, seen := map[string]milp.Family{}, map[string]bool{}
	for row := range s.allRows {
		if err := ctx.Err(); err != nil {
			return err
		}
		terms := b.bindingTerms(s, row)
		if terms == nil {
			continue
		}
		text := fmt.Sprint(terms)
		if seen[text] {
			continue
		}
		seen[text] = true
		if families[row.Family] == 0 {
			families[row.Family] = b.m.NewFamily(row.Family, b.label)
		}
		b.m.AtMost(families[row.Family], milp.Key{int32(row.leg), int32(b.m.NumRows())}, 1, terms...)
		size := milp.Size{Rows: b.m.NumRows(), Columns: b.m.NumCols(), Integers: b.m.NumCols(), Nonzeros: len(b.m.Index)}
		if err := formulate.CheckSize(size, maxNonzeros, "solve with --method auto"); err != nil {
			return err
		}
	}
	return nil
}

// bindingTerms returns the terms of a row, or nil if (2) implies it.
func (b *builder) bindingTerms(s *Separator, row *Row) []milp.Term {
	var terms []milp.Term
	var first *Graph
	binds := false
	s.eachShare(row, func(share Share) {
		if coef := row.Coefficient(share.Column); coef != 0 {
			terms, first = append(terms, milp.Term{Col: b.colOf[&share.Path[0]], Coef: coef}), cmp.Or(first, share.Graph)
			binds = binds || coef > 1 || share.Graph != first
		}
	})
	if !binds {
		return nil
	}
	return terms
}

func (b *builder) decode(values []float64) (problem.Solution, error) {
	if len(values) != len(b.columns) {
		return nil, fmt.Errorf("there are %d values for %d columns", len(values), len(b.columns))
	}
	var t network.Timetable
	for col, c := range b.columns {
		if values[col] > 0.5 {
			if len(t) != c.Graph.Legs.Begin {
				break
			}
			t = append(t, c.Path...)
		}
	}
	if len(t) != len(b.Net.Legs) {
		return nil, errors.New("the values do not choose one path for each line")
	}
	return b.Checked(t)
}
