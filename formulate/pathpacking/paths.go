package pathpacking

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/milp"
)

// Paths returns the paper's set-packing model over a pool of paths:
//
//	maximise Σ profit(P) x(P)    (1)
//
// with x binary, the rows (2) and (5), and those of the options. It is not exact,
// as the pool may lack the best paths; see [Graph.AllPaths] for the model that is.
func (g *Graph) Paths(ctx context.Context, pool []Path, opts ModelOptions) (*formulate.Formulation, error) {
	if i := slices.IndexFunc(pool, func(p Path) bool { return !g.Holds(p) }); i >= 0 {
		return nil, fmt.Errorf("path %d of the pool is not one of this problem", i)
	}
	f, err := pathModel(ctx, g, pool, opts)
	if err != nil {
		return nil, err
	}
	f.Exact, f.Restriction = false, fmt.Sprintf("it holds only a pool of %d paths", len(pool))
	return f, nil
}

// AllPaths returns the model of [Graph.Paths] over every useful path. Their number
// grows exponentially with the stations, so ask [Graph.CountPaths] first.
func (g *Graph) AllPaths(ctx context.Context, opts ModelOptions) (*formulate.Formulation, error) {
	count := g.CountPaths(cmp.Or(opts.MaxNonzeros, formulate.DefaultMaxNonzeros))
	// A path lies in its train's row, and in about one more for each leg.
	estimate := milp.Size{Rows: len(g.Trains), Columns: count, Nonzeros: count * (1 + len(g.Legs)/max(len(g.Trains), 1))}
	if err := formulate.CheckSize(estimate, opts.MaxNonzeros, "use --model arcs"); err != nil {
		return nil, err
	}
	var pool []Path
	var extend func(j int, offsets []int32)
	extend = func(j int, offsets []int32) {
		t := &g.Trains[j]
		if len(offsets) == t.Legs {
			pool = append(pool, Path{j, slices.Clone(offsets)})
			return
		}
		for next := offsets[len(offsets)-1]; t.Useful(int(offsets[0]), int(next-offsets[0])); next++ {
			extend(j, append(offsets, next))
		}
	}
	for j := range g.Trains {
		t := &g.Trains[j]
		for shift := -t.MaxShift; shift <= t.MaxShift; shift++ {
			if t.Useful(shift, 0) {
				extend(j, []int32{int32(shift)})
			}
		}
	}
	return pathModel(ctx, g, pool, opts)
}

// CountPaths returns the number of useful paths, or one more than the most. With
// m stations on the way, a shift has C(μ + m − 1, μ) paths of stretch μ.
func (g *Graph) CountPaths(most int) int {
	count := 0.0
	for j := range g.Trains {
		t := &g.Trains[j]
		for shift := -t.MaxShift; shift <= t.MaxShift; shift++ {
			for stretch, ways := 0, 1.0; t.Useful(shift, stretch) && count <= float64(most); stretch++ {
				count, ways = count+ways, ways*float64(stretch+t.Legs-1)/float64(stretch+1)
			}
		}
	}
	return int(min(count, float64(most)+1))
}

func pathModel(ctx context.Context, g *Graph, pool []Path, opts ModelOptions) (*formulate.Formulation, error) {
	m := newModel(g, "paths", opts)
	family := m.family("path", byPath)
	ofTrain := make([][]milp.Term, len(g.Trains))
	for _, p := range pool {
		x := m.AddCol(family, milp.Key{int32(p.Train), int32(len(ofTrain[p.Train]))}, milp.Binary(g.Profit(p)))
		ofTrain[p.Train] = append(ofTrain[p.Train], milp.Term{Col: x, Coef: 1})
		m.legend.add(x, p.Train, 0, p.Offsets...)
		for node := range g.Visits(p) {
			m.through[node] = append(m.through[node], x)
		}
	}
	for j, terms := range ofTrain {
		m.addTrainRow(j, terms)
	}
	if err := m.addCliques(ctx); err != nil {
		return nil, err
	}
	encode := func(paths []Path) []float64 {
		values := make([]float64, len(pool))
		for _, p := range paths {
			terms := ofTrain[p.Train]
			if i := slices.IndexFunc(terms, func(t milp.Term) bool { return slices.Equal(pool[t.Col].Offsets, p.Offsets) }); i >= 0 {
				values[terms[i].Col] = 1
			}
		}
		return values
	}
	return m.formulation(encode), nil
}
