package activities_test

import (
	"math/rand/v2"
	"testing"

	"github.com/railmilp/railmilp/internal/index/activities"
	"github.com/railmilp/railmilp/internal/test/pesptest"
)

func TestTheRouterAgreesWithCheckAndItsLoadsAddUp(t *testing.T) {
	for seed := range uint64(400) {
		p, rng := pesptest.Random(2*seed+1), rand.New(rand.NewPCG(seed, 0))
		for i := range p.Activities {
			a := &p.Activities[i]
			a.Lower += []int{0, 0, 0, 700, 90_000}[rng.IntN(5)] // which makes the buckets coarse
			a.Upper = a.Lower + p.Period
		}
		n := activities.New(p)
		times, loads := make([]int32, len(n.At)), make([]float64, len(n.Arcs))
		for i := range times {
			times[i] = rng.Int32N(n.Period)
		}
		slacks := n.Slacks(times)
		cost, sum := activities.NewRouter(n, false).Price(slacks, loads), 0.0
		for i, load := range loads {
			sum += load * float64(n.Least(int32(i))+int64(slacks[i]))
		}
		if err := p.Check(n.Solution(times, cost)).Err(); err != nil || sum != cost {
			t.Errorf("seed %d: the cost is %v and the loads give %v (%v)", seed, cost, sum, err)
		}
	}
}
