package outline

import (
	"context"
	"errors"
	"testing"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/problem/dispatch"
)

// queue returns trains that all want one track for a second at time 0, and pay for each second
// that they wait. The solution sends them in their order.
func queue(trains int) (*dispatch.Problem, *dispatch.Solution) {
	p, s := &dispatch.Problem{}, &dispatch.Solution{}
	for t := range trains {
		p.Trains = append(p.Trains, dispatch.Train{{MinDuration: 1, Resources: []dispatch.Use{{Resource: "track"}}, Successors: []int{1}}, {}})
		p.Objective = append(p.Objective, dispatch.Cost{Type: dispatch.OpDelay, Train: t, Coeff: 1})
		s.Events = append(s.Events, dispatch.Event{Time: int64(t), Train: t}, dispatch.Event{Time: int64(t + 1), Train: t, Operation: 1})
		s.ObjectiveValue += int64(t)
	}
	return p, s
}

func TestALongSurveyPausesAndStops(t *testing.T) {
	p, s := queue(600)
	board, ctx := decompose.NewBoard(t.Context(), p, nil)
	if _, err := board.Offer("test", s); err != nil {
		t.Fatal(err)
	}
	pr := newProver(ctx, p, board)
	pr.pause = func(int64) { board.Stop() }
	if _, err := pr.step(ctx, 0, 1); err != nil || !pr.whole.halted || pr.whole.work > 2*stint {
		t.Errorf("halted is %v after %d steps: %v", pr.whole.halted, pr.whole.work, err)
	}
}

func TestItGivesUpOnTooManyClashes(t *testing.T) {
	p, _ := queue(3000)
	f := newFinder(&draw(disjunctive.FromDispatch(p), nil).line, func() bool { return false })
	if !f.halted || len(f.clashes) > maxClashes+len(p.Trains) {
		t.Errorf("halted is %v with %d clashes", f.halted, len(f.clashes))
	}
}

func TestAHaltedSearchProvesNothing(t *testing.T) {
	p, _ := queue(12)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	a := (&prover{typical: 1}).newAttempt(&group{trains: []int32{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11}}, 66)
	err := a.advance(ctx, &draw(disjunctive.FromDispatch(p), nil).line, []*lore{{}}, 2*stint, 0)
	if !errors.Is(err, errHalted) || a.bound != 0 {
		t.Errorf("bound %d: %v", a.bound, err)
	}
}

func TestLimitsReachACostFarAboveTheUsual(t *testing.T) {
	p, _ := queue(2)
	p.Objective[0].Coeff, p.Objective[1].Coeff = 1e12, 1e12
	whole, lores := &draw(disjunctive.FromDispatch(p), nil).line, []*lore{{}}
	a := (&prover{typical: 1}).newAttempt(&group{trains: []int32{0, 1}}, 1)
	for i := 0; i < 1000 && !a.solved; i++ {
		if err := a.advance(t.Context(), whole, lores, slice, 0); err != nil {
			t.Fatal(err)
		}
	}
	if a.bound != 1e12 {
		t.Errorf("the bound is %d", a.bound)
	}
}
