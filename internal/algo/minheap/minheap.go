// Package minheap is the priority queue of the shortest-path searches. Unlike
// container/heap, it neither boxes its items nor calls through an interface.
package minheap

// Heap holds indices, the one with the least key first. The zero value is empty,
// and h[:0] empties a heap but keeps its memory.
type Heap []item

type item struct {
	key   int64
	index int32
}

// Push adds an index, which may be there already.
func (h *Heap) Push(key int64, index int32) {
	*h = append(*h, item{})
	items := *h
	i := len(items) - 1
	for ; i > 0 && items[(i-1)/2].key > key; i = (i - 1) / 2 {
		items[i] = items[(i-1)/2]
	}
	items[i] = item{key, index}
}

// Pop removes an index with the least key. The heap must not be empty.
func (h *Heap) Pop() (key int64, index int32) {
	items := *h
	size := len(items) - 1
	top, last := items[0], items[size]
	i := 0
	for child := 1; child < size; child = 2*i + 1 {
		if items[child+1].key < items[child].key {
			child++
		}
		if last.key <= items[child].key {
			break
		}
		items[i], i = items[child], child
	}
	items[i] = last
	*h = items[:size]
	return top.key, top.index
}
