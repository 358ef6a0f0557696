package corridorsolve

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/railmilp/railmilp/formulate/pathpacking"
	"github.com/railmilp/railmilp/internal/test/corridortest"
)

func TestPricingFindsTheBestPath(t *testing.T) {
	var pricer pathFinder
	for seed := range uint64(500) {
		g, err := pathpacking.NewGraph(corridortest.Random(seed, 4), pathpacking.Limits{})
		if err != nil {
			t.Fatal(err)
		}
		random := rand.New(rand.NewPCG(seed, 1))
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
