package deviation_test

import (
	"context"
	"fmt"
	"log"

	"github.com/railmilp/railmilp/examples"
	"github.com/railmilp/railmilp/formulate/deviation"
	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/formulate/eventbased"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/problem/dispatch"
)

// No train may be more than half an hour late, and lateness is paid for in steps of ten minutes.
func ExampleBuild() {
	data, err := examples.Read("single-track")
	if err != nil {
		log.Fatal(err)
	}
	p, err := dispatch.Parse(data)
	if err != nil {
		log.Fatal(err)
	}
	program, grid := disjunctive.FromDispatch(p), deviation.Grid{Max: 1800, Steps: 3}
	if !deviation.Limit(program, grid.Max) {
		log.Fatal("no timetable keeps within the grid")
	}
	m, err := deviation.Build(context.Background(), program, grid, eventbased.Options{})
	if err != nil {
		log.Fatal(err)
	}
	last := milp.Col(m.MILP.NumCols() - 1)
	for c := last - 2; c <= last; c++ {
		fmt.Println(m.MILP.ColName(c), "costs", m.MILP.Cost[c])
	}
	// Output:
	// exceeds(Freight77,Aspen,late,0) costs 600
	// exceeds(Freight77,Aspen,late,600) costs 600
	// exceeds(Freight77,Aspen,late,1200) costs 600
}
