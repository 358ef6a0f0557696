package insertion_test

import (
	"context"
	"fmt"

	"github.com/railmilp/railmilp/decompose/internal/insertion"
	"github.com/railmilp/railmilp/problem/dispatch"
)

// Two trains stand on a single track, facing each other, with a loop between them.
func ExampleDispatch() {
	p, err := dispatch.Parse([]byte(`{"objective": [], "trains": [
		[{"start_ub": 0, "min_duration": 60, "resources": [{"resource": "west"}], "successors": [1, 2]},
		 {"resources": [{"resource": "main"}], "successors": [3]},
		 {"resources": [{"resource": "loop"}], "successors": [3]},
		 {"min_duration": 90, "resources": [{"resource": "east"}], "successors": [4]},
		 {"successors": []}],
		[{"start_ub": 0, "min_duration": 90, "resources": [{"resource": "east"}], "successors": [1]},
		 {"resources": [{"resource": "main"}], "successors": [2]},
		 {"min_duration": 60, "resources": [{"resource": "west"}], "successors": [3]},
		 {"successors": []}]]}`))
	if err != nil {
		fmt.Println(err)
		return
	}
	s, err := insertion.Dispatch(context.Background(), p, insertion.DispatchOptions{})
	if err != nil {
		fmt.Println(err)
		return
	}
	for _, e := range s.Events {
		for _, use := range p.Trains[e.Train][e.Operation].Resources {
			fmt.Println(e.Time, p.TrainName(e.Train), use.Resource)
		}
	}
	// Output:
	// 0 T0 west
	// 0 T1 east
	// 60 T0 loop
	// 90 T1 main
	// 90 T0 east
	// 90 T1 west
}
