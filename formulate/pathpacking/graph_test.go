package pathpacking_test

import (
	"context"
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/formulate"
	"github.com/railmilp/railmilp/formulate/pathpacking"
	"github.com/railmilp/railmilp/internal/test/backendtest"
	"github.com/railmilp/railmilp/internal/test/corridortest"
	"github.com/railmilp/railmilp/internal/test/testenv"
	"github.com/railmilp/railmilp/problem/corridor"
	"github.com/railmilp/railmilp/validinequalities"
)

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
		opts := pathpacking.ModelOptions{}
		if seed%2 == 0 {
			opts.Families = validinequalities.Cliques(validinequalities.Builtin())
		}
		for name, build := range map[string]func(context.Context, pathpacking.ModelOptions) (*formulate.Formulation, error){
			"arcs": g.Arcs, "paths": g.AllPaths,
		} {
			f, err := build(t.Context(), opts)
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
		f, err := graph(t, p, limits).Arcs(t.Context(), pathpacking.ModelOptions{})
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

func TestStartAndPool(t *testing.T) {
	p := corridortest.Read(t, testenv.Root("examples", "corridor.json"))
	g := graph(t, p, pathpacking.Limits{})
	pool := []pathpacking.Path{{Train: 1, Offsets: []int32{-1, 0, 2}}, {Train: 1, Offsets: []int32{0, 0, 0}}}
	opts := pathpacking.ModelOptions{Families: validinequalities.Cliques(validinequalities.Builtin()), Start: g.Solution(pool[:1])}
	arcs, err := g.Arcs(t.Context(), opts)
	if err != nil || arcs.Start == nil || arcs.Model.Objective(arcs.Start) != 77 {
		t.Errorf("arcs has no start worth 77: %v", err)
	}
	paths, err := g.Paths(t.Context(), pool, opts)
	if got := optimum(t, paths, err); got != 100 || paths.Exact || paths.Model.Objective(paths.Start) != 77 {
		t.Errorf("the pool gives %g, exact %t", got, paths.Exact)
	}
	if _, err := paths.Decode([]float64{1, 1}); err == nil {
		t.Error("two paths of one train decode")
	}
	if _, err := g.Paths(t.Context(), []pathpacking.Path{{Train: 9}}, opts); err == nil {
		t.Error("a foreign path is taken")
	}
}

func TestTooLargeIsRefused(t *testing.T) {
	p := corridortest.Read(t, testenv.Root("examples", "corridor.json"))
	_, err := graph(t, p, pathpacking.Limits{}).Arcs(t.Context(), pathpacking.ModelOptions{MaxNonzeros: 100})
	if _, ok := errors.AsType[*formulate.TooLargeError](err); !ok {
		t.Errorf("got %v", err)
	}
	// The paths alone are within the limit, but too many to list with their rows.
	g := graph(t, p, pathpacking.Limits{})
	count := g.CountPaths(formulate.DefaultMaxNonzeros)
	_, err = g.AllPaths(t.Context(), pathpacking.ModelOptions{MaxNonzeros: count})
	if tooLarge, ok := errors.AsType[*formulate.TooLargeError](err); !ok || tooLarge.Estimate.Rows != len(p.Trains) {
		t.Errorf("%d paths were not refused before they were listed: %v", count, err)
	}
	p.Step, p.Stations[1].ArrivalHeadway, p.Trains[2].Mandatory = 1, 100_000_000, true
	if _, err := pathpacking.NewGraph(p, pathpacking.Limits{}); err == nil || !strings.Contains(err.Error(), "set a coarser step") {
		t.Errorf("got %v", err)
	}
}
