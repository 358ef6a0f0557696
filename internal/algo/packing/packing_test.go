package packing_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/railmilp/railmilp/internal/algo/packing"
)

type column struct {
	value float64
	rows  []int32
	loads []float64
}

// A solution and prices that are both feasible and have one objective are both optimal.
func TestSolutionAndPricesProveEachOtherOptimal(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 200 {
		room := make([]float64, 1+random.IntN(12))
		for i := range room {
			room[i] = float64(random.IntN(4))
		}
		var cols []column
		lp := packing.New(room)
		for range 30 {
			c := column{value: float64(random.IntN(20))}
			for _, row := range random.Perm(len(room))[:1+random.IntN(min(4, len(room)))] {
				c.rows, c.loads = append(c.rows, int32(row)), append(c.loads, float64(1+random.IntN(3)))
			}
			lp.Add(c.value, c.rows, c.loads)
			cols = append(cols, c)
			changed := random.IntN(len(cols))
			cols[changed].value += float64(random.IntN(11) - 6)
			lp.SetValue(changed, cols[changed].value)
			if fault := faultOf(lp, room, cols); fault != "" {
				t.Fatalf("trial %d, %d columns: %s", trial, len(cols), fault)
			}
		}
	}
}

func faultOf(lp *packing.LP, room []float64, cols []column) string {
	const slack = 1e-7
	value, filled, primal, dual := lp.Solve(), make([]float64, len(room)), 0.0, 0.0
	for _, use := range lp.Solution() {
		primal += use.Level * cols[use.Col].value
		for k, row := range cols[use.Col].rows {
			filled[row] += use.Level * cols[use.Col].loads[k]
		}
	}
	for row, price := range lp.Prices() {
		if dual += price * room[row]; price < -slack || filled[row] > room[row]+slack {
			return "a price is negative, or a row too full"
		}
	}
	for _, c := range cols {
		for k, row := range c.rows {
			c.value -= lp.Prices()[row] * c.loads[k]
		}
		if c.value > slack {
			return "a column would gain"
		}
	}
	if math.Abs(primal-value) > slack || math.Abs(dual-value) > slack {
		return "the objectives differ"
	}
	return ""
}
