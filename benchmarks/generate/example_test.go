package generate_test

import (
	"fmt"
	"log"

	"github.com/railmilp/railmilp/benchmarks/generate"
	"github.com/railmilp/railmilp/problem/corridor"
)

func ExampleCorridor() {
	p, err := generate.Corridor(generate.CorridorOptions{Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(p.Trains), "trains on", len(p.Stations), "stations")
	// Output: 221 trains on 17 stations
}

func ExampleSubset() {
	whole, err := generate.Corridor(generate.CorridorOptions{Trains: 40})
	if err != nil {
		log.Fatal(err)
	}
	quarter, err := generate.Subset(whole, 25, 1)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(quarter.(*corridor.Problem).Trains), "trains")
	// Output: 10 trains
}
