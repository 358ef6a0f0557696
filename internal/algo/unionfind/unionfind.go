// Package unionfind keeps disjoint sets of the numbers from 0.
package unionfind

// Forest holds each number's parent. The root of a tree stands for its set, and
// two sets are joined by making one root the parent of the other.
type Forest[T ~int | ~int32] []T

// New returns n sets of one number each.
func New[T ~int | ~int32](n int) Forest[T] {
	f := make(Forest[T], n)
	for i := range f {
		f[i] = T(i)
	}
	return f
}

// Find returns the root of a number's set.
func (f Forest[T]) Find(x T) T {
	for ; f[x] != x; x = f[x] {
		f[x] = f[f[x]]
	}
	return x
}
