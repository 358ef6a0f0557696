package results_test

import (
	"fmt"

	"github.com/railmilp/railmilp/cmd/internal/campaign"
	"github.com/railmilp/railmilp/cmd/internal/results"
)

// Results usually come from [campaign.ReadResults].
func ExampleNew() {
	report := results.New(&campaign.Results{
		Plan: &campaign.Plan{Problems: []campaign.Problem{{Name: "junction"}}},
		Rows: []campaign.Row{
			{Problem: "junction", Entry: "search", Seed: 1, Status: campaign.Feasible, Objective: new(90.0), Checked: true},
			{Problem: "junction", Entry: "rival", Seed: 1, Status: campaign.Infeasible},
		},
	})
	fmt.Println(report.Contradictions[0])
	// Output: junction: rival (seed 1) says that it is infeasible, but search (seed 1) found a solution of 90.
}
