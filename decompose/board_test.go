package decompose_test

import (
	"math"
	"testing"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/problem/dispatch"
)

// oneTrain costs the time at which its only train starts, which is 5 at the least.
func oneTrain() *dispatch.Problem {
	return &dispatch.Problem{Trains: []dispatch.Train{{{StartLB: 5}}}, Objective: []dispatch.Cost{{Type: dispatch.OpDelay, Coeff: 1}}}
}

func at(time int64) *dispatch.Solution {
	return &dispatch.Solution{ObjectiveValue: time, Events: []dispatch.Event{{Time: time}}}
}

func TestABoardKeepsTheBestAndClosesWhenTheBoundMeetsIt(t *testing.T) {
	var updates []decompose.Update
	board, ctx := decompose.NewBoard(t.Context(), oneTrain(), func(u decompose.Update) { updates = append(updates, u) })
	defer board.Stop()
	for _, offer := range []struct {
		time          int64
		taken, faulty bool
	}{{9, true, false}, {12, false, false}, {4, false, true}, {5, true, false}} {
		if taken, err := board.Offer("test", at(offer.time)); taken != offer.taken || (err != nil) != offer.faulty {
			t.Errorf("%+v: got %v, %v", offer, taken, err)
		}
	}
	board.Prove("test", 4.00001) // within a solver's error of 4
	if board.Prove("test", 2); board.State().Bound != 4 || ctx.Err() != nil {
		t.Fatalf("the bound is %v", board.State().Bound)
	}
	if board.Prove("test", 4.3); !board.State().Optimal() || ctx.Err() == nil || len(updates) != 4 {
		t.Errorf("%+v after %v", board.State(), updates)
	}
}

func TestABoardRefusesContradictions(t *testing.T) {
	board, _ := decompose.NewBoard(t.Context(), oneTrain(), nil)
	defer board.Stop()
	board.Prove("test", 7)
	if _, err := board.Offer("test", at(6)); err == nil {
		t.Error("a solution below the bound is taken")
	}
	if _, err := board.Offer("test", at(8)); err != nil || board.Refute("test") == nil {
		t.Errorf("a refutation is taken beside a solution (%v)", err)
	}
	if board.Prove("test", math.NaN()); board.State().Bound != 7 {
		t.Errorf("the bound is %v", board.State().Bound)
	}
}

func TestABoundAboveACheckedSolutionIsAnError(t *testing.T) {
	board, _ := decompose.NewBoard(t.Context(), oneTrain(), nil)
	defer board.Stop()
	if _, err := board.Offer("test", at(9)); err != nil {
		t.Fatal(err)
	}
	if err := board.Bound("test", 9.6); err == nil || board.State().Closed() {
		t.Errorf("a false bound gives %v, and the state %+v", err, board.State())
	}
	if err := board.Bound("test", 9.00001); err != nil || !board.State().Optimal() {
		t.Errorf("a bound within a solver's error gives %v, and the state %+v", err, board.State())
	}
}

func TestABoardKeepsAGapOfOneStepInAHugeObjective(t *testing.T) {
	p, s := oneTrain(), at(6)
	p.Objective[0].Increment, s.ObjectiveValue = 1<<50, 1<<50+6
	board, _ := decompose.NewBoard(t.Context(), p, nil)
	defer board.Stop()
	if _, err := board.Offer("test", s); err != nil {
		t.Fatal(err)
	}
	if board.Prove("test", 1<<50+5); board.State().Bound != 1<<50+5 {
		t.Errorf("the bound is %.0f", board.State().Bound)
	}
}
