package revise_test

import (
	"context"
	"fmt"
	"log"

	"github.com/railmilp/railmilp/decompose"
	"github.com/railmilp/railmilp/examples"
	"github.com/railmilp/railmilp/internal/decompose/revise"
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
	if err := revise.Solve(ctx, p, board, revise.Options{}); err != nil {
		log.Fatal(err)
	}
	board.Stop()
	fmt.Println(board.State().Objective, board.State().Optimal())
	// Output: 5580 true
}
