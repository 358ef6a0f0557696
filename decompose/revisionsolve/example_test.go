package revisionsolve_test

import (
	"context"
	"fmt"
	"log"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/decompose/revisionsolve"
	"github.com/railmilp/railmilp/examples"
	"github.com/railmilp/railmilp/problem/revision"
)

func ExampleSolve() {
	data, err := examples.Read("valley")
	if err != nil {
		log.Fatal(err)
	}
	p, err := revision.Parse(data)
	if err != nil {
		log.Fatal(err)
	}
	board, ctx := decompose.NewBoard(context.Background(), p, nil)
	if err := revisionsolve.Solve(ctx, p, board, revisionsolve.Options{}); err != nil {
		log.Fatal(err)
	}
	board.Stop()
	fmt.Println(board.State().Objective, board.State().Optimal())
	// Output: 5580 true
}
