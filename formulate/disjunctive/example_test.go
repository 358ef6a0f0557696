package disjunctive_test

import (
	"fmt"
	"log"

	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/problem/dispatch"
)

// bridge has a slow train and an express that both want a bridge at time 0.
func bridge() *dispatch.Problem {
	train := func(seconds int64) dispatch.Train {
		return dispatch.Train{{MinDuration: seconds, Resources: []dispatch.Use{{Resource: "bridge"}}, Successors: []int{1}}, {}}
	}
	return &dispatch.Problem{
		TrainNames: []string{"slow", "express"},
		Trains:     []dispatch.Train{train(300), train(60)},
		Objective: []dispatch.Cost{
			{Type: dispatch.OpDelay, Train: 0, Operation: 1, Threshold: 300, Coeff: 1},
			{Type: dispatch.OpDelay, Train: 1, Operation: 1, Threshold: 60, Coeff: 1},
		},
	}
}

// Each order of the two uses of a bridge has its own cheapest times.
func ExampleProgram_Time() {
	program := disjunctive.FromDispatch(bridge())
	picked := []bool{disjunctive.Always: true} // no train has a choice of route
	for _, uses := range [][2]int32{{0, 1}, {1, 0}} {
		arcs, n := program.Precede(uses[0], uses[1])
		s, err := program.Time(picked, arcs[:n])
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(program.Trains[program.Uses[uses[0]].Train], "first costs", program.Cost(s))
	}
	// Output:
	// slow first costs 300
	// express first costs 60
}

// Once a timetable of cost 100 is known, the express must go first.
func ExampleProgram_Tighten() {
	program := disjunctive.FromDispatch(bridge())
	if !program.Tighten(100) {
		log.Fatal("no timetable costs so little")
	}
	for _, use := range program.Uses {
		enters := program.Events[use.Begin]
		fmt.Println(program.Trains[use.Train], "enters from", enters.Earliest, "to", enters.Latest)
	}
	// Output:
	// slow enters from 60 to 60
	// express enters from 0 to 0
}
