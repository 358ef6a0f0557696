package plan

// heap is a priority queue of indices, lowest key first. Unlike container/heap
// it neither boxes its items nor calls through an interface.
type heap []heapItem

type heapItem struct {
	key   int64
	index int32
}

func (h *heap) push(key int64, index int32) {
	*h = append(*h, heapItem{})
	items := *h
	i := len(items) - 1
	for i > 0 && items[(i-1)/2].key > key {
		items[i] = items[(i-1)/2]
		i = (i - 1) / 2
	}
	items[i] = heapItem{key, index}
}

func (h *heap) pop() int32 {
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
		items[i] = items[child]
		i = child
	}
	items[i] = last
	*h = items[:size]
	return top.index
}
