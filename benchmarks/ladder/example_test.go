package ladder_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/benchmarks/ladder"
)

// Climbing needs a MILP solver, and its figures depend on which.
func ExampleClimb() {
	p, err := railmilp.ReadProblem("../../examples/single-track.json")
	if err != nil {
		log.Fatal(err)
	}
	rungs, err := ladder.Climb(context.Background(), p, ladder.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(strings.Join(ladder.Table(rungs), "\n"))
}
