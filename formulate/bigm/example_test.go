package bigm_test

import (
	"fmt"
	"log"

	"github.com/railmilp/railmilp/formulate/bigm"
)

// Two trains must be 30 s apart. In a model of three hours, their own windows let
// the row fail by ten minutes at most.
func ExampleStrategy_M() {
	row := bigm.Row{Gap: 30, Shortfall: 600, Needed: 600, Span: 10_800, Worst: 10_830}
	for _, name := range []string{"global", "horizon", "bounds"} {
		strategy, err := bigm.Named(name)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(name, strategy.M(row))
	}
	// Output:
	// global 86400
	// horizon 10830
	// bounds 600
}
