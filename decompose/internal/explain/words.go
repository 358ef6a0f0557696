package explain

import (
	"fmt"
	"slices"
	"strings"
)

// maxNamed is the most names in one sentence.
const maxNamed = 12

// Heading says that some trains cannot all run, and ends in a colon.
func Heading(trains []string) string {
	switch len(trains) {
	case 1:
		return trains[0] + " cannot keep its own rules, even with the network to itself:"
	case 2:
		return List(trains) + " cannot both be scheduled:"
	default:
		return List(trains) + " cannot all be scheduled:"
	}
}

// List joins different items, of which there must be one, as in "a, b and c".
func List(items []string) string { return joined(items, "and") }

func joined(items []string, last string) string {
	var distinct []string
	for _, item := range items {
		if !slices.Contains(distinct, item) {
			distinct = append(distinct, item)
		}
	}
	if len(distinct) > maxNamed {
		distinct = append(distinct[:maxNamed-1], fmt.Sprintf("%d more", len(distinct)-maxNamed+1))
	}
	n := len(distinct) - 1
	if n == 0 {
		return distinct[0]
	}
	return strings.Join(distinct[:n], ", ") + " " + last + " " + distinct[n]
}

// span words the limits of a connection.
func span(least int64, most *int64) string {
	if most == nil {
		return fmt.Sprintf("at least %d s", least)
	}
	return fmt.Sprintf("%d to %d s", least, *most)
}

// plus returns an optional limit that is so many seconds higher, or nil if that waives it.
func plus[T ~int64](limit *T, seconds int64) *T {
	if limit == nil || seconds == waived {
		return nil
	}
	return new(*limit + T(seconds))
}

// without returns a copy of the items that are not left out.
func without[T any](items []T, out []bool) (kept []T) {
	for i, item := range items {
		if !out[i] {
			kept = append(kept, item)
		}
	}
	return kept
}
