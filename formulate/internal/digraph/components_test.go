package digraph

import (
	"math/rand/v2"
	"testing"
)

func TestComponentsAreTheMutuallyReachableNodes(t *testing.T) {
	const n = 9
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		var arcs [][2]int32
		var reaches [n][n]bool
		for range random.IntN(2 * n) {
			a := [2]int32{random.Int32N(n), random.Int32N(n)}
			arcs, reaches[a[0]][a[1]] = append(arcs, a), true
		}
		for via := range n {
			for ij := range n * n {
				i, j := ij/n, ij%n
				reaches[i][j] = reaches[i][j] || reaches[i][via] && reaches[via][j]
			}
		}
		component, sizes := Components(n, func(yield func(int32, int32) bool) {
			for _, a := range arcs {
				yield(a[0], a[1])
			}
		})
		for i := range n {
			var size int32
			for j := range n {
				together := i == j || reaches[i][j] && reaches[j][i]
				if together != (component[i] == component[j]) {
					t.Fatalf("%v: nodes %d and %d", arcs, i, j)
				}
				if together {
					size++
				}
			}
			if sizes[component[i]] != size {
				t.Fatalf("%v: the component of %d has size %d", arcs, i, sizes[component[i]])
			}
		}
	}
}
