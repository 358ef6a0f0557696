package arith_test

import (
	"testing"

	"github.com/railmilp/railmilp/internal/algo/arith"
)

func TestDivisionOnBothSidesOfZero(t *testing.T) {
	for _, c := range []struct{ a, floor, ceil, mod int }{
		{-61, -2, -1, 59}, {-60, -1, -1, 0}, {-1, -1, 0, 59}, {0, 0, 0, 0}, {1, 0, 1, 1}, {60, 1, 1, 0}, {61, 1, 2, 1},
	} {
		floor, ceil, mod := arith.FloorDiv(c.a, 60), arith.CeilDiv(c.a, 60), arith.Mod(c.a, 60)
		if floor != c.floor || ceil != c.ceil || mod != c.mod {
			t.Errorf("got %d, %d and %d, want %+v", floor, ceil, mod, c)
		}
	}
}

func TestGCD(t *testing.T) {
	for _, c := range [][3]int64{{0, 0, 0}, {0, 7, 7}, {7, 0, 7}, {1200, 1800, 600}, {9, 4, 1}} {
		if got := arith.GCD(c[0], c[1]); got != c[2] {
			t.Errorf("GCD(%d, %d) is %d, want %d", c[0], c[1], got, c[2])
		}
	}
}
