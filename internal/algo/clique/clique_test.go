package clique

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestTheHeaviestCliqueOfASmallGraphIsMostlyFound(t *testing.T) {
	const n = 12
	missed := 0
	for seed := range uint64(100) {
		random, s := rand.New(rand.NewPCG(seed, 0)), Search{Joined: make([][]int32, n), Patience: 20, Threads: 1 + int(seed%2)}
		var joined [n]uint
		for v := range int32(n) {
			s.Weights, joined[v] = append(s.Weights, 0.1+random.Float64()), 1<<v
			for u := range v {
				if random.IntN(3) > 0 {
					s.Joined[u], s.Joined[v] = append(s.Joined[u], v), append(s.Joined[v], u)
					joined[u], joined[v] = joined[u]|1<<v, joined[v]|1<<u
				}
			}
		}
		weights := make([]float64, 1<<n) // 0 for a set that is no clique
		for set := uint(1); set < 1<<n; set++ {
			if v, rest := bits.TrailingZeros(set), set&(set-1); set&^joined[v] == 0 && (rest == 0 || weights[rest] > 0) {
				weights[set] = weights[rest] + s.Weights[v]
			}
		}
		least := slices.Max(weights) - 1e-6
		found := s.Heavier(t.Context(), least)
		for _, members := range found {
			set := 0
			for _, v := range members {
				set |= 1 << v
			}
			if weights[set] <= least {
				t.Fatalf("seed %d: %v is no clique of more than %g", seed, members, least)
			}
		}
		if len(found) == 0 {
			missed++
		}
	}
	if missed > 12 {
		t.Errorf("it was missed %d times in 100", missed)
	}
}
