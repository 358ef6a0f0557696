package eventbased_test

import (
	"context"
	"fmt"
	"log"

	"github.com/railmilp/railmilp/examples"
	"github.com/railmilp/railmilp/formulate/disjunctive"
	"github.com/railmilp/railmilp/formulate/eventbased"
	"github.com/railmilp/railmilp/milp"
	"github.com/railmilp/railmilp/problem/dispatch"
)

// A rule of one's own: wherever the two intercities share a track, IC501 goes first.
func ExampleBuild() {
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
	family := m.MILP.NewFamily("priority", m.EventLabel)
	train := func(stay int32) string { return m.Program.Trains[m.Stays[stay].Train] }
	for _, pair := range m.Pairs {
		for _, order := range pair.Orders() {
			if train(order.First) == "IC502" && train(order.Second) == "IC501" {
				m.Sum().Lit(1, order.Literal).Equal(family, milp.Key{int32(m.Stays[order.Second].Begin)}, 0)
			}
		}
	}
	model := m.Formulation().Model // for a writer or a backend
	last := milp.Row(model.NumRows() - 1)
	fmt.Printf("%s: %s\n", model.RowName(last), model.FormatRow(last))
	// Output: priority(IC501,Cedar): behind(IC501,IC502,Cedar) = 0
}
