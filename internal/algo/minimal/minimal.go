// Package minimal finds the few items that are to blame for a failure.
package minimal

import (
	"context"
	"slices"
)

// Subset drops items, the first ones first and many at a time, while what is left
// still fails. Unless the context ends, no single one more can go.
func Subset[T any](ctx context.Context, items []T, fails func(kept []T) bool) []T {
	for size := len(items); size > 0; size = (size + 1) / 2 {
		for from := 0; from < len(items) && ctx.Err() == nil; {
			if rest := slices.Concat(items[:from], items[min(from+size, len(items)):]); fails(rest) {
				items = rest
			} else {
				from += size
			}
		}
		if size == 1 {
			break
		}
	}
	return items
}
