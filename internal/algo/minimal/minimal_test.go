package minimal_test

import (
	"slices"
	"testing"

	"github.com/railmilp/railmilp/internal/algo/minimal"
)

func TestSubsetKeepsJustTheLastCulprits(t *testing.T) {
	// Either pair fails.
	fails := func(kept []int) bool {
		return slices.Contains(kept, 0) && slices.Contains(kept, 3) || slices.Contains(kept, 5) && slices.Contains(kept, 8)
	}
	if got := minimal.Subset(t.Context(), []int{0, 1, 2, 3, 4, 5, 6, 7, 8}, fails); !slices.Equal(got, []int{5, 8}) {
		t.Errorf("got %v", got)
	}
}
