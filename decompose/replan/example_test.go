package replan_test

import (
	"context"
	"fmt"
	"log"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/decompose/replan"
	"github.com/railmilp/railmilp/problem"
)

func Example() {
	p, err := railmilp.ReadProblem("../../examples/junction.json")
	if err != nil {
		log.Fatal(err)
	}
	morning, err := railmilp.Solve(context.Background(), p, railmilp.Options{Threads: 1})
	if err != nil {
		log.Fatal(err)
	}
	later, err := railmilp.Solve(context.Background(), p, railmilp.Options{Replan: replan.Options{
		Plan: morning.Solution, Now: new(problem.Instant(200)),
		Delays:    []replan.Delay{{Train: "RE12", Seconds: 600}},
		Objective: []replan.Level{replan.Total, replan.MaxDelay},
	}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(later.Status, later.Levels)
	// Output: optimal [3980 630]
}
