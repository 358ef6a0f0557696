package linepacking

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/internal/index/linecolumns"
	"github.com/railmilp/railmilp/internal/index/linegraph"
	"github.com/railmilp/railmilp/internal/index/network"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/problem/periodic"
)

// Options chooses a model. The zero value works.
type Options struct {
	// TrainGraphs gives each direction of a symmetric line its own paths, with
	// symmetry in rows (section 5.2.1).
	TrainGraphs bool
	// MaxNonzeros is the size limit; see [formulate.CheckSize].
	MaxNonzeros int
}

// Build returns the model that combines the paths of some timetables, each of
// which must pass the problem's Check. The first is its start. It is not exact.
func Build(ctx context.Context, p *periodic.Problem, timetables []*periodic.Solution, opts Options) (*formulate.Formulation, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	if len(timetables) == 0 {
		return nil, errors.New("there is no timetable to take paths from")
	}
	n := network.New(p)
	graphs := linegraph.NewGraphs(n, opts.TrainGraphs)
	pool := make(linegraph.Pool, len(graphs))
	for i, s := range timetables {
		if verdict := p.Check(s); !verdict.OK() {
			return nil, fmt.Errorf("timetables[%d]: %w", i, verdict.Err())
		}
		pool.AddTimetable(graphs, n.Timetable(s))
	}
	return BuildPaths(ctx, p, pool, opts)
}

// Path is the departure of each leg of a line or, where it has no symmetric line
// graph, of one direction: a time in steps of the problem, and lane 0 or 1.
type Path = []struct {
	Slot int16 `json:"t"`
	Lane int16 `json:"l,omitempty"`
}

// BuildPaths returns the model (1) to (9) over some paths for each line or
// direction, in the problem's order. It is not exact. If the first paths of all
// make a timetable, that is its start.
func BuildPaths(ctx context.Context, p *periodic.Problem, pool [][]Path, opts Options) (*formulate.Formulation, error) {
	if err := cmp.Or(p.Validate(), linegraph.Holds(p)); err != nil {
		return nil, err
	}
	j := network.NewJourneys(network.New(p))
	graphs := linegraph.NewGraphs(j.Net, opts.TrainGraphs)
	if err := fit(j.Net, pool, graphs); err != nil {
		return nil, err
	}
	b := &builder{Journeys: j, point: linegraph.NewPoint(j.Net), m: &milp.Model{Name: "periodic"}, colOf: map[*network.Departure]milp.Col{}}
	b.addChoices(graphs, pool)
	if err := b.addPacking(ctx, opts.MaxNonzeros); err != nil {
		return nil, err
	}
	columns := linecolumns.Columns{Paths: pool}
	read := columns.Reader(j, len(b.columns))
	f := &formulate.Formulation{
		Model: b.m, Read: read, Decode: read.Decode, Record: columns.Record, Meanings: b.meanings, Conflicts: b.packing,
		Restriction: "it holds only the paths that were generated, and minimises the time of trains",
		Notes:       []string{fmt.Sprintf("%d paths through %d graphs", len(b.columns), len(graphs))},
	}
	if b.m.Verify(b.start, 0) == nil {
		f.Start = b.start
	}
	return f, nil
}

func fit(n *network.Network, p linegraph.Pool, graphs []*linegraph.Graph) error {
	if len(p) != len(graphs) {
		return fmt.Errorf("the pool has paths for %d graphs, not %d", len(p), len(graphs))
	}
	for i, g := range graphs {
		outside := func(d network.Departure) bool {
			return d.Slot < 0 || int(d.Slot) >= n.Slots || d.Lane < 0 || d.Lane > 1
		}
		for _, path := range p[i] {
			if len(path) != g.Legs.Len() || slices.ContainsFunc(path, outside) {
				return fmt.Errorf("a path of the pool does not fit the graph that begins with %s", n.LegName(g.Legs.Begin))
			}
		}
	}
	return nil
}

type builder struct {
	*network.Journeys
	m       *milp.Model
	point   *linegraph.Point
	columns []linegraph.Share
	colOf   map[*network.Departure]milp.Col // by a path's first element
	start   []float64
	// packing names the families of packing rows.
	packing  []string
	meanings map[string]func(milp.Key) formulate.Meaning
}

// label names a leg, and numbers the columns or rows that are about it.
func (b *builder) label(dst []byte, key milp.Key) []byte {
	return fmt.Appendf(dst, "%s,%d", b.Net.LegName(int(key[0])), key[1])
}

// addChoices adds a binary λ(q) of cost c(q) for each path, and (2):
//
//	Σ λ(q) over the paths of a graph = 1
func (b *builder) addChoices(graphs []*linegraph.Graph, pool linegraph.Pool) {
	paths, choose := b.m.NewFamily("path", b.label), b.m.NewFamily("choose", b.label)
	ofLine := func(key milp.Key) formulate.Meaning {
		return formulate.Meaning{Train: b.Net.Problem.Lines[b.Net.Legs[key[0]].Line].ID}
	}
	b.meanings = map[string]func(milp.Key) formulate.Meaning{"path": ofLine, "choose": ofLine}
	for i, g := range graphs {
		var terms []milp.Term
		for q, path := range pool[i] {
			c := linegraph.Column{Graph: g, Path: path}
			col := b.m.AddCol(paths, milp.Key{int32(g.Legs.Begin), int32(q)}, milp.Binary(c.Length()))
			b.columns, b.colOf[&path[0]] = append(b.columns, linegraph.Share{Column: c, Value: 1}), col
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
	b.point.Load(b.columns)
	families, seen := map[string]milp.Family{}, map[string]bool{}
	places := map[int32]string{} // by row
	atPlace := func(key milp.Key) formulate.Meaning { return formulate.Meaning{Place: places[key[1]]} }
	for row := range b.rows {
		if err := ctx.Err(); err != nil {
			return err
		}
		terms := b.bindingTerms(row)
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
			b.packing, b.meanings[row.Family] = append(b.packing, row.Family), atPlace
		}
		place, _ := row.About(b.Net)
		_, places[int32(b.m.NumRows())], _ = strings.Cut(place, " ")
		b.m.AtMost(families[row.Family], milp.Key{int32(row.Leg), int32(b.m.NumRows())}, 1, terms...)
		size := milp.Size{Rows: b.m.NumRows(), Columns: b.m.NumCols(), Integers: b.m.NumCols(), Nonzeros: len(b.m.Index)}
		if err := formulate.CheckSize(size, maxNonzeros, "solve with --method auto"); err != nil {
			return err
		}
	}
	return nil
}

// rows yields rows that between them forbid every fault among the columns.
func (b *builder) rows(yield func(*linegraph.Row) bool) {
	for i := range b.point.Ends {
		for _, first := range b.point.Passings(&b.point.Ends[i]) {
			if !yield(linegraph.HeadwayRow(b.Net, &b.point.Ends[i], first.Second)) {
				return
			}
		}
	}
	for _, visits := range b.Net.Platforms {
		for _, row := range b.point.PlatformRows(visits) {
			if !yield(row) {
				return
			}
		}
	}
	for leg := range b.Net.Legs {
		if linegraph.NeedsLaneRows(b.Net, leg) && (!yield(linegraph.LaneRow(b.Net, leg, 0)) || !yield(linegraph.LaneRow(b.Net, leg, 1))) {
			return
		}
	}
	for i := range b.Net.Clashes {
		c := &b.Net.Clashes[i]
		for _, a := range b.point.Uses[c.A] {
			lane := linegraph.AnyLane
			if c.SameLane {
				lane = int(a.Lane)
			}
			if !yield(linegraph.PairRow(c, lane, int(a.Slot), int(a.Slot))) {
				return
			}
		}
	}
}

// bindingTerms returns the terms of a row, or nil if (2) implies it.
func (b *builder) bindingTerms(row *linegraph.Row) []milp.Term {
	var terms []milp.Term
	var first *linegraph.Graph
	binds := false
	b.point.EachShare(row, func(share linegraph.Share) {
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
