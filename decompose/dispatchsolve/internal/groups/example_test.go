package groups_test

import (
	"context"
	"fmt"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/dispatchsolve/internal/groups"
	"github.com/railmilp/railmilp/decompose/internal/insertion"
	"github.com/railmilp/railmilp/problem/dispatch"
)

// Each hour of a day, two trains want a bridge for the same minute.
func ExampleSolve() {
	p := &dispatch.Problem{}
	for train := range 48 {
		hour := int64(train/2) * 3600
		p.Trains = append(p.Trains, dispatch.Train{
			{StartLB: hour, MinDuration: 60, Resources: []dispatch.Use{{Resource: "bridge"}}, Successors: []int{1}},
			{},
		})
		p.Objective = append(p.Objective, dispatch.Cost{Type: dispatch.OpDelay, Train: train, Operation: 1, Threshold: hour + 60, Coeff: 1})
	}

	board, ctx := decompose.NewBoard(context.Background(), p, nil)
	defer board.Stop()
	first, err := insertion.Dispatch(ctx, p, insertion.DispatchOptions{})
	if err == nil {
		_, err = board.Offer("insertion", first)
	}
	if err == nil {
		err = groups.Solve(ctx, p, board, groups.Options{})
	}
	state := board.State()
	fmt.Println(state.Objective, state.Bound, state.Stats["largest_group"], err)
	// Output: 1440 1440 2 <nil>
}
