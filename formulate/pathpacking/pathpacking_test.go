package pathpacking_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/formulate/pathpacking"
	"github.com/railmilp/railmilp/internal/backends/backendtest"
	"github.com/railmilp/railmilp/internal/corridortest"
	"github.com/railmilp/railmilp/internal/testenv"
	"github.com/railmilp/railmilp/problem/corridor"
	"github.com/railmilp/railmilp/validinequalities/corridorcuts"
)

func ExampleArcs() {
	p, err := corridor.Parse([]byte(`{"kind": "corridor", "version": 1, "stations": [
		{"id": "A", "arrival_headway": 120, "departure_headway": 120}, {"id": "B", "arrival_headway": 120, "departure_headway": 120}],
	"trains": [
		{"id": "X", "profit": 9, "shift_penalty": 5, "stretch_penalty": 5, "calls": [{"station": "A", "departure": "8:00"}, {"station": "B", "arrival": "8:10"}]},
		{"id": "Y", "profit": 4, "shift_penalty": 5, "stretch_penalty": 5, "calls": [{"station": "A", "departure": "8:01"}, {"station": "B", "arrival": "8:11"}]}]}`))
	if err != nil {
		panic(err)
	}
	g, err := pathpacking.NewGraph(p, pathpacking.Limits{})
	if err != nil {
		panic(err)
	}
	f, err := pathpacking.Arcs(context.Background(), g, pathpacking.Options{})
	if err != nil {
		panic(err)
	}
	fmt.Println(f.Model.RowName(2), f.Model.FormatRow(2))
	// Output: overtaking(X,Y,A,2) run(X,A,0) + run(Y,A,0) ≤ 1
}

func graph(t *testing.T, p *corridor.Problem, limits pathpacking.Limits) *pathpacking.Graph {
	t.Helper()
	g, err := pathpacking.NewGraph(p, limits)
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
		want, g := corridortest.Optimum(p), graph(t, p, pathpacking.Limits{})
		opts := pathpacking.Options{}
		if seed%2 == 0 {
			opts.Families = corridorcuts.All()
		}
		for name, build := range map[string]func(context.Context, *pathpacking.Graph, pathpacking.Options) (*formulate.Formulation, error){
			"arcs": pathpacking.Arcs, "paths": pathpacking.AllPaths,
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
		limits := pathpacking.Limits{}
		if seed%3 == 0 && !math.IsInf(want, 0) {
			limits.Known = &want
		}
		f, err := pathpacking.Arcs(t.Context(), graph(t, p, limits), pathpacking.Options{})
		if got := optimum(t, f, err); got != want {
			t.Fatalf("seed %d: got %g, want %g", seed, got, want)
		}
	}
}

func TestClippedPathsEarnNoMoreThanAbsent(t *testing.T) {
	clipped := 0
	for seed := range uint64(200) {
		p := corridortest.Random(seed, 4)
		whole, g := graph(t, p, pathpacking.Limits{}), graph(t, p, pathpacking.Limits{Reach: 1})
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
	var pricer pathpacking.Pricer
	for seed := range uint64(500) {
		g, random := graph(t, corridortest.Random(seed, 4), pathpacking.Limits{}), rand.New(rand.NewPCG(seed, 1))
		prices := make([]float64, g.Nodes)
		for n := range prices {
			prices[n] = []float64{0, 0, 1, 3, 8, 0.5, math.Inf(1)}[random.IntN(7)]
		}
		value := func(p pathpacking.Path) float64 {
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
			path := pathpacking.Path{Train: j, Offsets: offsets}
			if got != want || (offsets == nil) != (want == train.Absent) || offsets != nil && (!g.Holds(path) || value(path) != want) {
				t.Fatalf("seed %d: got %v worth %g, want %g", seed, path, got, want)
			}
		}
	}
}

func TestStartAndPool(t *testing.T) {
	p := corridortest.Read(t, testenv.Root("examples", "corridor.json"))
	g := graph(t, p, pathpacking.Limits{})
	pool := []pathpacking.Path{{Train: 1, Offsets: []int32{-1, 0, 2}}, {Train: 1, Offsets: []int32{0, 0, 0}}}
	opts := pathpacking.Options{Families: corridorcuts.All(), Start: g.Solution(pool[:1])}
	arcs, err := pathpacking.Arcs(t.Context(), g, opts)
	if err != nil || arcs.Start == nil || arcs.Model.Objective(arcs.Start) != 77 {
		t.Errorf("arcs has no start worth 77: %v", err)
	}
	paths, err := pathpacking.Paths(t.Context(), g, pool, opts)
	if got := optimum(t, paths, err); got != 100 || paths.Exact || paths.Model.Objective(paths.Start) != 77 {
		t.Errorf("the pool gives %g, exact %t", got, paths.Exact)
	}
	if _, err := paths.Decode([]float64{1, 1}); err == nil {
		t.Error("two paths of one train decode")
	}
	if _, err := pathpacking.Paths(t.Context(), g, []pathpacking.Path{{Train: 9}}, opts); err == nil {
		t.Error("a foreign path is taken")
	}
}

func TestTooLargeIsRefused(t *testing.T) {
	p := corridortest.Read(t, testenv.Root("examples", "corridor.json"))
	_, err := pathpacking.Arcs(t.Context(), graph(t, p, pathpacking.Limits{}), pathpacking.Options{MaxNonzeros: 100})
	if _, ok := errors.AsType[*formulate.TooLargeError](err); !ok {
		t.Errorf("got %v", err)
	}
	p.Step, p.Stations[1].ArrivalHeadway, p.Trains[2].Mandatory = 1, 100_000_000, true
	if _, err := pathpacking.NewGraph(p, pathpacking.Limits{}); !errors.Is(err, pathpacking.ErrTooLarge) {
		t.Errorf("got %v", err)
	}
}
