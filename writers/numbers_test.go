package writers

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"
)

func TestCoefficientsAreSpelledAsStrconvDoes(t *testing.T) {
	values := []float64{0, 0.5, 1e-9, 1 << 30, 1<<30 - 1, 1<<30 + 1, 1 << 31, 1 << 32, 1e15, 1e300}
	random := rand.New(rand.NewPCG(1, 2))
	for power := 1.0; power < 1e15; power *= 10 {
		values = append(values, power-1, power, power+1)
		for range 100 {
			values = append(values, math.Floor(power*random.Float64()))
		}
	}
	for _, size := range values {
		for _, v := range []float64{size, -size} {
			want := "x " + strconv.FormatFloat(v, 'g', -1, 64)
			if size < 1e15 && size == math.Floor(size) {
				want = "x " + strconv.FormatInt(int64(v), 10)
			}
			if got := string(appendNumber([]byte("x"), v)); got != want {
				t.Errorf("%g as a number: got %q, want %q", v, got, want)
			}
			if got := string(newEntry(0, 1, v).appendCoefficient([]byte("x"), []float64{7, v})); got != want {
				t.Errorf("%g as an entry: got %q, want %q", v, got, want)
			}
		}
	}
}
