package minheap_test

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/railmilp/railmilp/internal/algo/minheap"
)

func TestPopReturnsALeastKey(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var heap minheap.Heap
	held := map[int32]int64{}
	for next := int32(0); next < 2000 || len(held) > 0; {
		if next < 2000 && (len(held) == 0 || random.IntN(5) < 3) {
			held[next] = random.Int64N(50) - 25
			heap.Push(held[next], next)
			next++
			continue
		}
		least := slices.Min(slices.Collect(maps.Values(held)))
		key, index := heap.Pop()
		if pushed, ok := held[index]; !ok || key != pushed || key != least {
			t.Fatalf("popped %d with key %d, but the least is %d", index, key, least)
		}
		delete(held, index)
	}
	if len(heap) != 0 {
		t.Errorf("%d items are left", len(heap))
	}
}
