package smt_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/railmilp/railmilp/decompose/smt"
	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/problem/dispatch"
)

// bridge has two trains that want one bridge at the same time, and must be on it by the given one.
func bridge(deadline int64) *disjunctive.Program {
	p := &dispatch.Problem{TrainNames: []string{"IC1", "RE2"}}
	for train, crossing := range []int64{60, 90} {
		p.Trains = append(p.Trains, dispatch.Train{
			{Name: "Bridge", StartUB: &deadline, MinDuration: crossing, Resources: []dispatch.Use{{Resource: "Bridge"}}, Successors: []int{1}},
			{Name: "Exit"},
		})
		p.Objective = append(p.Objective, dispatch.Cost{Type: dispatch.OpDelay, Train: train, Operation: 1, Threshold: crossing, Coeff: 1})
	}
	return disjunctive.FromDispatch(p)
}

func ExampleSolver_Solve() {
	ctx, program := context.Background(), bridge(600)
	s := smt.New(program)
	answer, err := s.Solve(ctx, []smt.Assumption{s.Budget(0, 0), s.Budget(1, 0)}, 0)
	if err != nil {
		log.Fatal(err)
	}
	for _, budget := range s.Sharpen(ctx, answer.Core) {
		fmt.Println(program.Trains[budget.Tag], "is later than", budget.Limit, "s, unless the other is")
	}
	// Output:
	// IC1 is later than 89 s, unless the other is
	// RE2 is later than 59 s, unless the other is
}

func ExampleSolver_Optimise() {
	optimum, err := smt.New(bridge(600)).Optimise(context.Background(), smt.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(optimum.Bound, optimum.Proven)
	// Output: 60 true
}

func ExampleExplain() {
	fmt.Println(strings.Join(smt.Explain(context.Background(), bridge(30)), "\n"))
	// Output:
	// IC1 and RE2 cannot both be scheduled:
	//   IC1 must be at Bridge by 00:00:30 (start_ub): 60 s short
	//   RE2 must be at Bridge by 00:00:30 (start_ub): 30 s short
	//   IC1 and RE2 use Bridge one at a time (resources)
}
