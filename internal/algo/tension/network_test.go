package tension

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

const (
	nodes  = 5
	latest = 6
)

// cheapest enumerates all times. An infinite price makes a constraint hard.
func cheapest(constraints []soft) float64 {
	best, times := math.Inf(1), make([]int64, nodes)
	for code := range int(math.Pow(latest+1, nodes-1)) {
		for node := 1; node < nodes; node++ {
			times[node], code = int64(code%(latest+1)), code/(latest+1)
		}
		best = min(best, priceOf(constraints, times))
	}
	return best
}

func priceOf(constraints []soft, times []int64) float64 {
	sum := 0.0
	for _, c := range constraints {
		if lack := times[c.from] + c.gap - times[c.to]; lack > 0 {
			sum += c.price * float64(lack)
		}
	}
	return sum
}

func TestNetworkAgreesWithEnumeration(t *testing.T) {
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 0))
		draw := func(price float64) soft {
			return soft{from: random.Int32N(nodes), to: random.Int32N(nodes), gap: random.Int64N(8) - 4, price: price}
		}
		n := New(make([]int64, nodes))
		var all []soft
		for node := int32(1); node < nodes; node++ {
			n.Require(Origin, node, 0)
			n.Require(node, Origin, -latest)
			all = append(all, soft{Origin, node, 0, math.Inf(1)}, soft{node, Origin, -latest, math.Inf(1)})
		}
		for range 10 {
			c := draw(float64(1+random.IntN(30)) / 10)
			n.Prefer(c.from, c.to, c.gap, c.price)
			all = append(all, c)
		}
		n.Optimise()
		for range 8 {
			want := cheapest(all)
			if got := priceOf(all, n.Times()); math.Abs(got-want) > 1e-9 || math.Abs(n.Cost()-want) > 1e-9 {
				t.Fatalf("seed %d: the times cost %v and claim %v, want %v", seed, got, n.Cost(), want)
			}
			var binding []soft
			for a, c := range all {
				if n.Binds(Arc(a)) {
					binding = append(binding, c)
				}
			}
			if got := cheapest(binding); math.Abs(got-want) > 1e-9 {
				t.Fatalf("seed %d: the binding constraints cost %v, want %v", seed, got, want)
			}
			all = imposeOrUndo(t, n, all, draw(math.Inf(1)), random.IntN(4) == 0)
		}
	}
}

func imposeOrUndo(t *testing.T, n *Network, all []soft, c soft, undo bool) []soft {
	t.Helper()
	mark, before := n.Mark(), slices.Clone(n.Times())
	cycle, ok := n.Impose(c.from, c.to, c.gap)
	if ok && !undo {
		return append(all, c)
	}
	if !ok {
		culprits := []soft{c}
		for _, a := range cycle {
			culprits = append(culprits, all[a])
		}
		if !math.IsInf(cheapest(culprits), 1) {
			t.Fatalf("the cycle %v can be kept", culprits)
		}
	}
	if n.Undo(mark); !slices.Equal(n.Times(), before) {
		t.Fatalf("undo gives %v, want %v", n.Times(), before)
	}
	return all
}
