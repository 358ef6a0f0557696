package disjunctive

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestLastWithinAgreesWithAScan(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 5000 {
		costs, slope := make([]float64, 1+random.IntN(200)), 0.0
		for i := 1; i < len(costs); i++ {
			switch costs[i] = costs[i-1] + slope; random.IntN(60) {
			case 0, 1, 2:
				slope = float64(random.IntN(4)) * 0.7
			case 3:
				costs[i] += 20
			case 4:
				costs[i] += []float64{0, 0, 0, math.Inf(1)}[trial%4]
			}
		}
		first, limit := random.Int64N(100)-50, float64(random.IntN(150)-5)
		want := first - 1
		for _, cost := range costs {
			if cost <= limit {
				want++
			}
		}
		if got := lastWithin(first, first+int64(len(costs))-1, limit, func(time int64) float64 { return costs[time-first] }); got != want {
			t.Fatalf("trial %d: got %d, want %d", trial, got, want)
		}
	}
}
