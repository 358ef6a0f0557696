package backends_test

import (
	"context"
	"fmt"
	"log"

	"github.com/railmilp/railmilp/backends"
	"github.com/railmilp/railmilp/backends/catalog"
	"github.com/railmilp/railmilp/milp"
)

// This needs HiGHS or lp_solve. It prints "optimal 7" and then "optimal 9".
func ExampleLP() {
	var m milp.Model
	x := m.AddCol(0, milp.Key{}, milp.Column{Upper: 10, Cost: 1})
	row := m.AtLeast(0, milp.Key{}, 7, milp.Term{Col: x, Coef: 1})

	solver, err := catalog.InProcess()
	if err != nil {
		log.Fatal(err)
	}
	var lp backends.LP
	if lp, err = solver.NewLP(&m); err != nil {
		log.Fatal(err)
	}
	defer lp.Close()
	for _, least := range []float64{7, 9} {
		if err := lp.SetRowBounds(row, least, 10); err != nil {
			log.Fatal(err)
		}
		result, err := lp.Solve(context.Background())
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(result.Status, result.Objective)
	}
}
