package tolls

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/internal/insertion"
	"github.com/railmilp/railmilp/internal/test/testproblems"
	"github.com/railmilp/railmilp/problem/dispatch"
)

func boundOf(t *testing.T, p *dispatch.Problem, known *dispatch.Solution) float64 {
	t.Helper()
	board, ctx := decompose.NewBoard(t.Context(), p, nil)
	defer board.Stop()
	_, err := board.Offer("test", known)
	if err == nil {
		err = Solve(ctx, p, board, func(int64) {}) // the board refuses a bound above its solution
	}
	if err != nil {
		t.Fatal(err)
	}
	return board.State().Bound
}

func TestNoTollsGiveABoundAboveTheEnumeratedOptimum(t *testing.T) {
	raised := 0
	for seed := range uint64(600) {
		p := testproblems.Dispatch(seed)
		optimum := testproblems.DispatchOptimum(p)
		m := newMarket(p, optimum)
		if m == nil {
			continue
		}
		m.step = 1
		free := m.evaluate(t.Context())
		random := rand.New(rand.NewPCG(seed, 0))
		for range 20 {
			for r := range len(m.rates) / int(m.periods+1) {
				for k := range m.periods {
					m.of(m.rates, r)[k] = max(0, 3*random.NormFloat64()-2)
				}
			}
			if bound := m.evaluate(t.Context()); bound > optimum.Objective() {
				t.Fatalf("seed %d: random tolls give %v, but the optimum is %v", seed, bound, optimum.Objective())
			}
		}
		if boundOf(t, p, optimum) > math.Ceil(free) {
			raised++
		}
	}
	if raised < 20 {
		t.Errorf("tolls raised only %d bounds", raised)
	}
}

// queue returns trains that all want to do the same at time zero, and pay for each second until they have.
func queue(trains int, ops dispatch.Train) *dispatch.Problem {
	p := &dispatch.Problem{}
	for train := range trains {
		p.Trains = append(p.Trains, ops)
		p.Objective = append(p.Objective, dispatch.Cost{Type: dispatch.OpDelay, Train: train, Operation: len(ops) - 1, Coeff: 1})
	}
	return p
}

func TestTollsSeeALongQueue(t *testing.T) {
	bridge := []dispatch.Use{{Resource: "bridge", ReleaseTime: 40}}
	for name, ops := range map[string]dispatch.Train{
		"once": {{Successors: []int{1}}, {MinDuration: 80, Resources: bridge, Successors: []int{2}}, {}},
		// The train is back before its release time is over, and must not pay twice.
		"twice": {
			{Successors: []int{1}}, {MinDuration: 30, Resources: bridge, Successors: []int{2}},
			{MinDuration: 10, Successors: []int{3}}, {MinDuration: 40, Resources: bridge, Successors: []int{4}}, {},
		},
	} {
		const trains = 15
		p, optimum := queue(trains, ops), float64(80*trains+120*trains*(trains-1)/2)
		first, err := insertion.Dispatch(t.Context(), p, insertion.DispatchOptions{})
		if err != nil {
			t.Fatal(err)
		}
		if got := boundOf(t, p, first); got > optimum || got < 0.75*optimum {
			t.Errorf("%s: bound %v, optimum %v", name, got, optimum)
		}
	}
}
