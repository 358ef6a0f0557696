package validinequalities_test

import (
	"context"
	"fmt"
	"log"

	"github.com/railmilp/railmilp/examples"
	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/formulate/eventbased"
	"github.com/railmilp/railmilp/problem/dispatch"
	"github.com/railmilp/railmilp/validinequalities"
)

func ExampleAdd() {
	data, err := examples.Read("single-track")
	if err != nil {
		log.Fatal(err)
	}
	p, err := dispatch.Parse(data)
	if err != nil {
		log.Fatal(err)
	}
	m, err := eventbased.Build(context.Background(), disjunctive.FromDispatch(p), eventbased.Options{BigM: "bounds"})
	if err != nil {
		log.Fatal(err)
	}
	families, err := validinequalities.Select("stretch,delay")
	if err != nil {
		log.Fatal(err)
	}
	before := m.MILP.NumRows()
	if err := validinequalities.Add(m, families); err != nil {
		log.Fatal(err)
	}
	fmt.Println(before, "rows and", m.MILP.NumRows()-before, "cuts")
	// Output: 290 rows and 274 cuts
}
