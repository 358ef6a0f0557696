package pesp_test

import (
	"context"
	"fmt"
	"log"

	"github.com/railmilp/railmilp/formulate/pesp"
	"github.com/railmilp/railmilp/problem/periodic"
)

// In a period of ten steps, Y leaves from two to eight steps after X.
func ExampleBuild() {
	p, err := periodic.Parse([]byte(`{"kind": "periodic", "version": 1, "period": 600, "step": 60, "min_transfer": 60,
	"stations": [{"id": "A", "arrival_headway": 120, "departure_headway": 120}, {"id": "B", "arrival_headway": 120, "departure_headway": 120}],
	"segments": [{"from": "A", "to": "B", "tracks": 2}],
	"lines": [
		{"id": "X", "one_way": true, "calls": [{"station": "A"}, {"station": "B", "run": 180}]},
		{"id": "Y", "one_way": true, "calls": [{"station": "A"}, {"station": "B", "run": 180}]}]}`))
	if err != nil {
		log.Fatal(err)
	}
	f, err := pesp.Build(context.Background(), p, pesp.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(f.Model.FormatRow(0))
	// Output: 12 ≤ -depart(X,A,B) + depart(Y,A,B) - 10 turns(X,A,B,Y,A,B,0) ≤ 18
}
