package linesearch

import "testing"

func TestLeastGiveIsExactOnAndOffTheGrid(t *testing.T) {
	for _, most := range []int64{1, 7, 10, 35, 40} {
		for want := int64(1); want <= most; want++ {
			if got := leastGive(most, 10, func(by int64) bool { return by < want }); got != want {
				t.Errorf("up to %d: got %d, want %d", most, got, want)
			}
		}
	}
}
