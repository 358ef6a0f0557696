// Package digraph has graph routines on flat slices, for graphs of millions of arcs.
package digraph

import "iter"

// Components finds the strongly connected components of a graph on nodes 0 to n−1,
// by Tarjan's algorithm. It returns each node's component and each component's size.
// It runs through the arcs twice.
func Components(n int, arcs iter.Seq2[int32, int32]) (component, sizes []int32) {
	next := make([]int32, n+1) // each node's first arc that is not yet followed
	for from := range arcs {
		next[from]++
	}
	for node := range n {
		next[node+1] += next[node]
	}
	end, heads := append([]int32(nil), next...), make([]int32, next[n])
	for from, to := range arcs {
		next[from]--
		heads[next[from]] = to
	}

	const open = -1
	component = make([]int32, n)
	found, low := make([]int32, n), make([]int32, n) // 0 until a node is reached
	var path, stack []int32
	var clock int32
	reach := func(node int32) {
		clock++
		found[node], low[node], component[node] = clock, clock, open
		path, stack = append(path, node), append(stack, node)
	}
	for root := range int32(n) {
		if found[root] == 0 {
			reach(root)
		}
		for len(path) > 0 {
			node := path[len(path)-1]
			if next[node] < end[node] {
				head := heads[next[node]]
				if found[head] == 0 {
					reach(head) // the arc is looked at again on the way back
					continue
				}
				next[node]++
				if component[head] == open {
					low[node] = min(low[node], low[head])
				}
				continue
			}
			path = path[:len(path)-1]
			if low[node] == found[node] {
				size := 0
				for ; component[node] == open; size++ {
					component[stack[len(stack)-1-size]] = int32(len(sizes))
				}
				stack, sizes = stack[:len(stack)-size], append(sizes, int32(size))
			}
		}
	}
	return component, sizes
}
