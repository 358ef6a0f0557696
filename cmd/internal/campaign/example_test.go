package campaign_test

import (
	"fmt"
	"log"

	"github.com/railmilp/railmilp/cmd/internal/campaign"
)

func ExampleLoad() {
	plan, err := campaign.Load("../../../benchmarks/campaigns/overhead.toml", campaign.LoadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(plan.Runs(), "runs of", plan.Entries, "on", plan.Problems[0].Name)
	// Output: 1000 runs of [lns] on two-trains
}
