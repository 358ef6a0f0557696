package smt_test

import (
	"slices"
	"testing"

	"github.com/railmilp/railmilp/decompose/smt"
	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/problem/dispatch"
)

func TestRefuteKeepsOnlyItsOwnTrainsApart(t *testing.T) {
	p := &dispatch.Problem{}
	for train, track := range []string{"bridge", "tunnel", "bridge"} {
		p.Trains = append(p.Trains, dispatch.Train{
			{Successors: []int{1}},
			{MinDuration: 10, Resources: []dispatch.Use{{Resource: track}}, Successors: []int{2}},
			{},
		})
		p.Objective = append(p.Objective, dispatch.Cost{Type: "op_delay", Train: train, Operation: 2, Threshold: 10, Coeff: 1})
	}
	s := smt.New(disjunctive.FromDispatch(p))
	punctual := []smt.Assumption{s.Budget(0, 0), s.Budget(1, 0), s.Budget(2, 0)}
	if core, found := s.Refute(t.Context(), []int32{0, 1}, punctual, 100); found {
		t.Errorf("trains on different tracks have the core %v", core)
	}
	if core, found := s.Refute(t.Context(), []int32{0, 2}, punctual, 100); !found || len(core) != 2 || core[0].Tag != 0 || core[1].Tag != 2 {
		t.Errorf("the two trains on the bridge have the core %v", core)
	}
	if got := s.Neighbours(0); !slices.Equal(got, []int32{2}) {
		t.Errorf("the first train has the neighbours %v", got)
	}
}
