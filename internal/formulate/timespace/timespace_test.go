package timespace_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/internal/formulate/timespace"
	"github.com/railmilp/railmilp/internal/test/backendtest"
	"github.com/railmilp/railmilp/internal/test/corridortest"
	"github.com/railmilp/railmilp/internal/test/testenv"
	"github.com/railmilp/railmilp/internal/validinequalities/corridorcuts"
	"github.com/railmilp/railmilp/problem/corridor"
)

func graph(t *testing.T, p *corridor.Problem, limits timespace.Limits) *timespace.Graph {
	t.Helper()
	g, err := timespace.NewGraph(p, limits)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// optimum returns the profit of the decoded optimum of a model, or −∞.
func optimum(t *testing.T, f *formulate.Formulation, err error) float64 {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	result, err := backendtest.Need(t, "highs").Solve(t.Context(), f.Model, backends.Options{})
	if result.Status == backends.Infeasible {
		return math.Inf(-1)
	}
	if err != nil || result.Status != backends.Optimal {
		t.Fatalf("ended as %s: %v", result.Status, err)
	}
	s, err := f.Decode(result.Values)
	if err != nil || math.Abs(s.Objective()-result.Objective) > 1e-5 {
		t.Fatalf("the optimum %g decodes to %v: %v", result.Objective, s, err)
	}
	return s.Objective()
}

func TestModelsMatchEnumeration(t *testing.T) {
	for seed := range uint64(70) {
		p := corridortest.Random(seed, 4)
		want, g := corridortest.Optimum(p), graph(t, p, timespace.Limits{})
		opts := timespace.Options{}
		if seed%2 == 0 {
			opts.Families = corridorcuts.All()
		}
		for name, build := range map[string]func(context.Context, *timespace.Graph, timespace.Options) (*formulate.Formulation, error){
			"arcs": timespace.Arcs, "paths": timespace.AllPaths,
		} {
			f, err := build(t.Context(), g, opts)
			if got := optimum(t, f, err); got != want || !f.Exact {
				t.Fatalf("seed %d: %s gives %g, want %g", seed, name, got, want)
			}
			if name == "paths" && f.Model.NumCols() != g.CountPaths(1000) {
				t.Fatalf("seed %d: %d paths, but counted %d", seed, f.Model.NumCols(), g.CountPaths(1000))
			}
		}
	}
}

// The windows of trains without limits must keep the optimum that enumeration
// finds under limits too generous to matter.
func TestWindowsKeepAnOptimum(t *testing.T) {
	for seed := range uint64(40) {
		p := corridortest.Random(seed, 3)
		for j := range p.Trains {
			p.Trains[j].Calls = p.Trains[j].Calls[:2]
			p.Trains[j].Calls[1].Departure = nil
			p.Trains[j].MaxShift, p.Trains[j].Mandatory = new(30*p.Step), seed%2 == 0
		}
		want := corridortest.Optimum(p)
		for j := range p.Trains {
			p.Trains[j].MaxShift, p.Trains[j].MaxStretch = nil, nil
		}
		limits := timespace.Limits{}
		if seed%3 == 0 && !math.IsInf(want, 0) {
			limits.Known = &want
		}
		f, err := timespace.Arcs(t.Context(), graph(t, p, limits), timespace.Options{})
		if got := optimum(t, f, err); got != want {
			t.Fatalf("seed %d: got %g, want %g", seed, got, want)
		}
	}
}

func TestClippedPathsEarnNoMoreThanAbsent(t *testing.T) {
	clipped := 0
	for seed := range uint64(200) {
		p := corridortest.Random(seed, 4)
		whole, g := graph(t, p, timespace.Limits{}), graph(t, p, timespace.Limits{Reach: 1})
		for j, train := range g.Trains {
			for _, path := range corridortest.Paths(whole, j) {
				if !g.Holds(path) {
					clipped++
					if !train.Clipped || whole.Profit(path) > train.Absent {
						t.Fatalf("seed %d: %v is lost, but the train is %+v", seed, path, train)
					}
				}
			}
		}
	}
	if clipped == 0 {
		t.Error("no path was clipped")
	}
}

func TestPricingFindsTheBestPath(t *testing.T) {
	var pricer timespace.Pricer
	for seed := range uint64(500) {
		g, random := graph(t, corridortest.Random(seed, 4), timespace.Limits{}), rand.New(rand.NewPCG(seed, 1))
		prices := make([]float64, g.Nodes)
		for n := range prices {
			prices[n] = []float64{0, 0, 1, 3, 8, 0.5, math.Inf(1)}[random.IntN(7)]
		}
		value := func(p timespace.Path) float64 {
			v := g.Profit(p)
			for node := range g.Visits(p) {
				v -= prices[node]
			}
			return v
		}
		for j := range g.Trains {
			train := &g.Trains[j]
			want := train.Absent
			for _, p := range corridortest.Paths(g, j) {
				want = max(want, value(p))
			}
			offsets, got := pricer.Best(train, prices[train.FirstNode:], prices[train.Variants.First:], train.Absent)
			path := timespace.Path{Train: j, Offsets: offsets}
			if got != want || (offsets == nil) != (want == train.Absent) || offsets != nil && (!g.Holds(path) || value(path) != want) {
				t.Fatalf("seed %d: got %v worth %g, want %g", seed, path, got, want)
			}
		}
	}
}

func TestStartAndPool(t *testing.T) {
	p := corridortest.Read(t, testenv.Root("examples", "corridor.json"))
	g := graph(t, p, timespace.Limits{})
	pool := []timespace.Path{{Train: 1, Offsets: []int32{-1, 0, 2}}, {Train: 1, Offsets: []int32{0, 0, 0}}}
	opts := timespace.Options{Families: corridorcuts.All(), Start: g.Solution(pool[:1])}
	arcs, err := timespace.Arcs(t.Context(), g, opts)
	if err != nil || arcs.Start == nil || arcs.Model.Objective(arcs.Start) != 77 {
		t.Errorf("arcs has no start worth 77: %v", err)
	}
	paths, err := timespace.Paths(t.Context(), g, pool, opts)
	if got := optimum(t, paths, err); got != 100 || paths.Exact || paths.Model.Objective(paths.Start) != 77 {
		t.Errorf("the pool gives %g, exact %t", got, paths.Exact)
	}
	if _, err := paths.Decode([]float64{1, 1}); err == nil {
		t.Error("two paths of one train decode")
	}
	if _, err := timespace.Paths(t.Context(), g, []timespace.Path{{Train: 9}}, opts); err == nil {
		t.Error("a foreign path is taken")
	}
}

func TestTooLargeIsRefused(t *testing.T) {
	p := corridortest.Read(t, testenv.Root("examples", "corridor.json"))
	_, err := timespace.Arcs(t.Context(), graph(t, p, timespace.Limits{}), timespace.Options{MaxNonzeros: 100})
	if _, ok := errors.AsType[*formulate.TooLargeError](err); !ok {
		t.Errorf("got %v", err)
	}
	// The paths alone are within the limit, but too many to list with their rows.
	g := graph(t, p, timespace.Limits{})
	count := g.CountPaths(formulate.DefaultMaxNonzeros)
	_, err = timespace.AllPaths(t.Context(), g, timespace.Options{MaxNonzeros: count})
	if tooLarge, ok := errors.AsType[*formulate.TooLargeError](err); !ok || tooLarge.Estimate.Rows != len(p.Trains) {
		t.Errorf("%d paths were not refused before they were listed: %v", count, err)
	}
	p.Step, p.Stations[1].ArrivalHeadway, p.Trains[2].Mandatory = 1, 100_000_000, true
	if _, err := timespace.NewGraph(p, timespace.Limits{}); !errors.Is(err, timespace.ErrTooLarge) {
		t.Errorf("got %v", err)
	}
}
