package cyclecuts

import (
	"math/rand/v2"
	"testing"

	"github.com/railmilp/railmilp/internal/index/activities"
	"github.com/railmilp/railmilp/internal/test/pesptest"
)

func (c Cut) missing(slack func(arc int32) float64) float64 {
	missing := c.Lower
	for i, arc := range c.Arcs {
		missing -= c.Coefs[i] * slack(arc)
	}
	return missing
}

func TestEveryTimetableKeepsEveryCut(t *testing.T) {
	var separated [Flip + 1]int
	for seed := range uint64(150) {
		p, rng := pesptest.Random(2*seed), rand.New(rand.NewPCG(seed, 0))
		n := activities.New(p)
		g := n.Contract().Graph
		var cuts []Cut
		for kind := range Flip + 1 {
			cuts = append(cuts, Listed(g, kind)...)
			for range 5 {
				point, costs := make([]float64, len(g.Arcs)), make([]float64, len(g.Arcs))
				for i, a := range g.Arcs {
					point[i], costs[i] = float64(a.Span)*min(max(3*rng.Float64()-1, 0), 1), p.Activities[i].Weight
				}
				for _, c := range Separate(g, kind, point, costs) {
					if cuts = append(cuts, c); c.missing(func(arc int32) float64 { return point[arc] }) <= 0 {
						t.Errorf("seed %d: the point keeps %v", seed, c)
					}
					separated[kind]++
				}
			}
		}
		for _, s := range pesptest.Timetables(p) {
			slacks := n.Slacks(n.Times(s))
			for _, c := range cuts {
				if c.missing(func(arc int32) float64 { return float64(slacks[arc]) }) > 1e-9 {
					t.Fatalf("seed %d: %v cuts off %v", seed, c, s)
				}
			}
		}
	}
	for kind, count := range separated {
		if count < 50 {
			t.Errorf("family %d gave only %d cuts", kind, count)
		}
	}
}
